#include "suffixes/lms_substrings.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "suffixes/radix_sort.hpp"

namespace occur::sorting {
namespace {

enum class Slope : std::uint8_t { rising, falling, turned };

/// Suffixes that share their first `depth` symbols, and room for a key for each.
struct SuffixGroup {
  Position* starts = nullptr;
  std::span<std::uint64_t> keys;
  std::size_t depth = 1;
  Slope slope = Slope::rising;  // at the end of the shared symbols
};

template <class Symbol>
class GroupSorter {
 public:
  /// The groups lie in one array, whose last entry is `last`.
  GroupSorter(std::span<const Symbol> text, Position alphabet, const Position* last)
      : text_(text),
        last_(last),
        bits_(simd::highest_bit(static_cast<std::uint64_t>(alphabet - 1) | 0xff) + 1),
        width_(64 / bits_) {}

  /// Returns the number of entries that it has marked.
  [[nodiscard]] Position sort(SuffixGroup group) const {
    Position marked = 0;
    while (group.keys.size() > 1) {
      load_keys(group);
      const auto [starts, keys, depth, slope] = std::exchange(group, {});
      radix_sort(keys, starts);
      for (std::size_t first = 0, end = 1; first < keys.size(); first = end++) {
        while (end < keys.size() && keys[end] == keys[first]) ++end;
        if (end - first == 1) continue;
        const SuffixGroup part{starts + first, keys.subspan(first, end - first), depth + width_,
                               follow(slope, static_cast<std::size_t>(starts[first]) + depth)};
        if (part.slope == Slope::turned) {
          for (std::size_t i = first; i + 1 < end; ++i, ++marked) starts[i] = ~starts[i];
        } else if (part.keys.size() > keys.size() / 2) {
          group = part;  // left to the loop, so that the recursion has logarithmic depth
        } else {
          marked += sort(part);
        }
      }
    }
    return marked;
  }

 private:
  void load_keys(const SuffixGroup& group) const {
    for (std::size_t i = 0; i < group.keys.size(); ++i) {
      // Most groups are small, so the prefetch runs on into the next ones.
      const Position* const start = group.starts + i;
      const auto soon =
          static_cast<std::size_t>(start[std::min<std::ptrdiff_t>(ahead, last_ - start)]);
      platform::prefetch(text_.data(), (soon + group.depth) * sizeof(Symbol));
      platform::prefetch(text_.data(), (soon + group.depth + 2 * width_) * sizeof(Symbol));
      group.keys[i] = key_at(static_cast<std::size_t>(*start) + group.depth);
    }
  }

  /// A key is padded with zeros at the text's end. Those never turn upwards, so they make no tie.
  [[nodiscard]] std::uint64_t key_at(std::size_t from) const {
    if (sizeof(Symbol) == 1 && from + 8 <= text_.size())
      return platform::byteswap(simd::load_word(reinterpret_cast<const char*>(&text_[from])));
    std::uint64_t key = 0;
    for (std::size_t at = from; at < from + width_; ++at)
      key = key << bits_ | (at < text_.size() ? static_cast<std::uint64_t>(text_[at]) : 0);
    return key;
  }

  /// The slope after the symbols of the key that starts at `from`.
  [[nodiscard]] Slope follow(Slope slope, std::size_t from) const {
    for (std::size_t at = from; at < std::min(from + width_, text_.size()); ++at) {
      if (text_[at - 1] > text_[at]) slope = Slope::falling;
      if (text_[at - 1] < text_[at] && slope == Slope::falling) return Slope::turned;
    }
    return slope;
  }

  std::span<const Symbol> text_;
  const Position* last_;
  std::size_t bits_;   // for each symbol in a key
  std::size_t width_;  // the symbols in a key
};

}  // namespace

template <class Symbol>
Position sort_lms_substrings(std::span<const Symbol> text, Position alphabet,
                             std::span<const Position> starts, Position* order) {
  std::vector<Position> heads;
  detail::resize_table(heads, static_cast<std::size_t>(alphabet));
  const auto head_for = [&](std::size_t i) -> Position& {
    const auto start = static_cast<std::size_t>(starts[std::min(i, starts.size() - 1)]);
    return heads[static_cast<std::size_t>(text[start])];
  };
  for (std::size_t i = 0; i < starts.size(); ++i) ++head_for(i);
  std::vector<std::uint64_t> keys(static_cast<std::size_t>(std::ranges::max(heads)));
  std::exclusive_scan(heads.begin(), heads.end(), heads.begin(), 0);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    platform::prefetch(&head_for(i + ahead / 2));
    platform::prefetch(order + head_for(i + ahead / 4));
    order[head_for(i)++] = starts[i];
  }

  const GroupSorter sorter(text, alphabet, order + starts.size() - 1);
  auto distinct = static_cast<Position>(starts.size());
  Position first = 0;
  for (const Position end : heads) {
    const auto size = static_cast<std::size_t>(end - first);
    if (size > 1) distinct -= sorter.sort({order + first, {keys.data(), size}});
    first = end;
  }
  return distinct;
}

template Position sort_lms_substrings(std::span<const std::uint8_t>, Position,
                                      std::span<const Position>, Position*);
template Position sort_lms_substrings(std::span<const Position>, Position,
                                      std::span<const Position>, Position*);

}  // namespace occur::sorting
