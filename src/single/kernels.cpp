// Compiled once per instruction set.
//
// On a short text, saving registers takes as long as the search. So a direct kernel only finds the
// first candidate, and answers if there is none or if that is plainly a match. It jumps to another
// function for all else. Each direct kernel is also compiled twice: for a text of at most 64
// starts, and with `is_longer` for any other.
#include "single/kernels.hpp"

#include "single/direct.hpp"
#include "single/search.hpp"
#include "thresholds.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {
namespace {

using detail::Lead;
using detail::no_key;
constexpr std::size_t none = std::string_view::npos;

void search(const Needle& needle, Strategy& strategy, KmpTask& task) {
  task.found = needle.fold ? KmpSearch<true>(needle, strategy, task).run()
                           : KmpSearch<false>(needle, strategy, task).run();
  task.next = task.to;
}

/// The part of a text that a look for the first match covers. It gives up after short_text starts,
/// since the full search adapts its probes and is faster on a long text.
std::string_view near_part(std::string_view text, std::size_t pattern_size) {
  return {text.data(), std::min(text.size(), detail::short_text + pattern_size)};
}

/// The direct searches for a Needle. Fewer probes may serve to find the first candidate.
template <bool fold, std::size_t probes, std::size_t first_probes = probes>
struct Prepared {
  template <std::size_t count = probes>
  [[gnu::always_inline]] static Direct<fold, count> direct(const Needle& needle,
                                                           std::string_view text) {
    return {text, {needle.bytes.data(), needle.size}, needle.rarest.at.data()};
  }

  template <bool is_longer = false>
  [[gnu::flatten, gnu::noinline]] static Lead lead(const Needle& needle, std::string_view text) {
    if (!is_longer && text.size() - needle.size >= 64) {
      if (text.size() < needle.size) return {text.size(), no_key};
      return text.size() > detail::short_text ? lead_from(needle, text, 0)
                                              : lead<true>(needle, text);
    }
    const auto search = direct<first_probes>(needle, text);
    const CandidateBlock block = is_longer ? search.next(0) : search.only();
    if (block.candidates == 0) return {text.size(), no_key};
    const std::size_t start = block.start + simd::lowest_bit(block.candidates);
    return search.surely_occurs_at(start) ? Lead{start, 0} : lead_from(needle, text, start);
  }

  [[gnu::flatten, gnu::noinline]] static Lead lead_from(const Needle& needle, std::string_view text,
                                                        std::size_t from) {
    auto search = direct(needle, near_part(text, needle.size));
    detail::Key key = no_key;
    const std::size_t start = search.forwards(search.next(from), true, [&](std::size_t) {
      key = 0;
      return true;
    });
    return {start + needle.size > text.size() ? text.size() : start, key};
  }

  template <bool is_longer = false>
  [[gnu::flatten, gnu::noinline]] static std::size_t count(const Needle& needle,
                                                           std::string_view text,
                                                           std::size_t step) {
    if (!is_longer && text.size() - needle.size >= 64)
      return text.size() < needle.size ? 0 : count<true>(needle, text, step);
    const auto search = direct<first_probes>(needle, text);
    if (search.is_exact() && step == 1)
      return is_longer ? search.count_candidates() : simd::count_bits(search.only().candidates);
    const CandidateBlock block = is_longer ? search.next(0) : search.only();
    return block.candidates == 0 ? 0 : count_from(needle, text, step, block.start);
  }

  [[gnu::flatten, gnu::noinline]] static std::size_t count_from(const Needle& needle,
                                                                std::string_view text,
                                                                std::size_t step,
                                                                std::size_t from) {
    auto search = direct(needle, text);
    std::size_t total = 0;
    std::size_t free = 0;  // the first start that may count
    const std::size_t end = search.forwards(search.next(from), true, [&](std::size_t start) {
      total += start >= free ? 1 : 0;
      free = start >= free ? start + step : free;
      return false;
    });
    return end == search.starts() ? total : gave_up;
  }

  [[gnu::flatten]] static DirectHits list(const Needle& needle, std::string_view text,
                                          detail::Hit* hits) {
    auto search = direct(needle, text);
    std::size_t found = 0;
    const std::size_t next = search.forwards(search.next(0), true, [&](std::size_t start) {
      hits[found++] = {static_cast<std::uint32_t>(start), 0};
      return false;
    });
    return {found, next};
  }

  static constexpr DirectKernels kernels{lead<>, count<>, list};
};

DirectKernels direct_for(const Needle& needle) {
  if (needle.fold) return Prepared<true, 3>::kernels;
  if (needle.size == 1) return Prepared<false, 1>::kernels;
  return needle.has_rare_pair ? Prepared<false, 3, 2>::kernels : Prepared<false, 3>::kernels;
}

/// The direct searches for a bare pattern. The probes are its last, first and middle bytes.
template <std::size_t probes>
struct Unprepared {
  [[gnu::always_inline]] static Direct<false, probes> direct(std::string_view text,
                                                             std::string_view pattern) {
    const auto size = static_cast<std::uint32_t>(pattern.size());
    return {text, pattern, std::array{0U, size - 1, size / 2}.data()};
  }

  template <bool is_longer = false>
  [[gnu::flatten, gnu::noinline]] static std::size_t first(std::string_view text,
                                                           std::string_view pattern, GoOn go_on) {
    if (!is_longer && text.size() - pattern.size() >= 64) {
      return text.size() > detail::short_text ? first_from(text, pattern, go_on, 0)
                                              : first<true>(text, pattern, go_on);
    }
    const auto search = direct(text, pattern);
    const CandidateBlock block = is_longer ? search.next(0) : search.only();
    if (block.candidates == 0) return none;
    const std::size_t start = block.start + simd::lowest_bit(block.candidates);
    return search.surely_occurs_at(start) ? start : first_from(text, pattern, go_on, start);
  }

  [[gnu::flatten, gnu::noinline]] static std::size_t first_from(std::string_view text,
                                                                std::string_view pattern,
                                                                GoOn go_on, std::size_t from) {
    auto search = direct(near_part(text, pattern.size()), pattern);
    bool is_found = false;
    const std::size_t start =
        search.forwards(search.next(from), text.size() > detail::short_stretch,
                        [&](std::size_t) { return is_found = true; });
    if (is_found) return start;
    return start + pattern.size() > text.size() ? none : go_on(text, pattern, start);
  }

  template <bool is_longer = false>
  [[gnu::flatten, gnu::noinline]] static std::size_t last(std::string_view text,
                                                          std::string_view pattern, GoOn go_on) {
    if (!is_longer && text.size() - pattern.size() >= 64) return last<true>(text, pattern, go_on);
    const auto search = direct(text, pattern);
    const CandidateBlock block = is_longer ? search.previous(search.starts()) : search.only();
    if (block.candidates == 0) return none;
    const std::size_t start = block.start + simd::highest_bit(block.candidates);
    return search.surely_occurs_at(start) ? start : last_before(text, pattern, go_on, start + 1);
  }

  [[gnu::flatten, gnu::noinline]] static std::size_t last_before(std::string_view text,
                                                                 std::string_view pattern,
                                                                 GoOn go_on, std::size_t to) {
    auto search = direct(text, pattern);
    const Lead lead = search.backwards(search.previous(to), text.size() > detail::short_stretch);
    if (lead.key != no_key) return lead.start;
    return lead.start == 0 ? none : go_on(text, pattern, lead.start);
  }
};

[[gnu::flatten]] std::size_t count_byte(std::string_view text, std::string_view pattern) {
  return Unprepared<1>::direct(text, pattern).count_candidates();
}

}  // namespace
}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::single::OneKeyKernels&
occur::simd::compiled<occur::single::OneKeyKernels, occur::simd::Isa::OCCUR_ISA>() {
  using namespace single::OCCUR_ISA;
  static constexpr single::OneKeyKernels table{search,
                                               direct_for,
                                               {Unprepared<1>::first<>, Unprepared<3>::first<>},
                                               {Unprepared<1>::last<>, Unprepared<3>::last<>},
                                               count_byte};
  return table;
}
