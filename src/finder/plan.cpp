#include "finder/plan.hpp"

#include <stdexcept>

#include "single/single.hpp"

namespace occur::detail {

Plan::Plan(const Strings& patterns, Options chosen)
    : options(chosen), pattern_count(patterns.ends.size()), keys(patterns) {
  if (options.ignore_case || options.whole_words) throw std::invalid_argument("unsupported option");
  engine = single::make_engine(keys.bytes(0), false);
}

}  // namespace occur::detail
