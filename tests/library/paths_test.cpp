// Each search path is taken, and agrees with the oracle.
#include <gtest/gtest.h>

#include "path_cases.hpp"

namespace {

TEST(Paths, TheOracleReachesEach) {
  for (std::size_t number = 0; number < occur::detail::path_names.size(); ++number) {
    for (unsigned seed = 0; seed < 4; ++seed) {
      inputs::Random random(seed);
      const auto path = static_cast<paths::Path>(number);
      EXPECT_EQ(paths::fault_on(path, paths::case_for(path, random), random), "")
          << occur::detail::path_names.at(number) << ", seed " << seed;
    }
  }
}

}  // namespace
