// The engine for one key: a direct search for short ranges, and Knuth-Morris-Pratt behind a filter
// for all else.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "hit.hpp"
#include "paths.hpp"
#include "simd/isa.hpp"
#include "single/kernels.hpp"
#include "thresholds.hpp"

namespace occur::single {

struct OneKeyEngine {
  OneKeyEngine(std::string_view key, bool fold_ascii)
      : needle(key, fold_ascii),
        kernels(simd::kernels<OneKeyKernels>()),
        direct(kernels.direct_for(needle)) {}

  /// See detail::Engine.
  [[nodiscard]] detail::Lead lead(std::string_view text) const {
    if (!detail::is_open(detail::Path::direct)) return {0, detail::no_key};
    return direct.lead(needle, text);
  }

  /// See DirectKernels. It gives up at once on a long text.
  [[nodiscard]] std::size_t count_directly(std::string_view text, std::size_t step) const {
    return is_for_direct(text.size()) ? direct.count(needle, text, step) : gave_up;
  }

  static bool is_for_direct(std::size_t size) {
    return size <= detail::longest_direct && detail::is_open(detail::Path::direct);
  }

  Needle needle;
  const OneKeyKernels& kernels;
  DirectKernels direct;
};

class OneKeyScanner {
 public:
  explicit OneKeyScanner(const OneKeyEngine& engine) : engine_(engine) {}

  /// See detail::Scanner.
  std::size_t scan(std::string_view text, std::size_t from, std::size_t to, detail::Hit* hits) {
    const Needle& needle = engine_.needle;
    if (text.size() < needle.size) return 0;
    to = std::min(to, text.size() - needle.size + 1);
    if (from >= to) return 0;
    const std::string_view range(text.data() + from, to - from + needle.size - 1);
    DirectHits listed{0, 0};
    if (hits == nullptr) {
      if (const std::size_t total = engine_.count_directly(range, 1); total != gave_up)
        return total;
    } else if (OneKeyEngine::is_for_direct(to - from)) {
      listed = engine_.direct.list(needle, range, hits);
      if (listed.next == to - from) return listed.found;
    }
    KmpTask task{text, from, to, from + listed.next, hits, listed.found};
    if (!strategy_) strategy_.emplace(needle);
    const OneKeyKernels& kernels = text.size() < detail::longest_cached
                                       ? engine_.kernels
                                       : simd::kernels_for_memory<OneKeyKernels>();
    kernels.search(needle, *strategy_, task);
    return task.found;
  }

 private:
  const OneKeyEngine& engine_;
  std::optional<Strategy> strategy_;
};

}  // namespace occur::single
