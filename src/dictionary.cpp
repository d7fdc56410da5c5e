#include "dictionary.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <ranges>

#include "counting_sort.hpp"
#include "platform/compiler.hpp"
#include "simd/word.hpp"
#include "steps.hpp"

namespace occur::detail {
namespace {

/// A string's index, with some of its bytes as a number, so that sorting seldom reads the string.
struct Sortable {
  std::uint64_t head;
  std::uint32_t index;
};

constexpr std::size_t head_size = 7;

/// Packs a string's first seven bytes into the high bytes of a number. The lowest byte is the
/// string's length, capped at eight. So heads sort as their strings do, and a head tells whether
/// its string has more bytes.
std::uint64_t head_of(std::string_view bytes) {
  const std::uint64_t word = platform::byteswap(simd::load_word(bytes.data(), bytes.size()));
  return (word & ~std::uint64_t{0xff}) | std::min(bytes.size(), head_size + 1);
}

bool goes_on(std::uint64_t head) { return (head & 0xff) > head_size; }

/// An MSD radix sort, which takes time linear in the strings' total length. A string is visited a
/// bounded number of times for each byte that it shares with another.
class StringSorter {
 public:
  explicit StringSorter(const Strings& strings) : strings_(strings), spare_(strings.size()) {}

  /// The strings in byte order, and equal strings in list order.
  std::vector<Sortable> sorted() {
    std::vector<Sortable> items(strings_.size());
    for (std::uint32_t i = 0; i < items.size(); ++i) items[i] = {head_of(strings_[i]), i};
    sort({items, 0});
    while (!unsorted_.empty()) {
      const Unsorted group = unsorted_.back();
      unsorted_.pop_back();
      sort(group);
    }
    return items;
  }

 private:
  /// Strings, in list order, whose first `depth` bytes are equal. Their heads hold the next bytes.
  struct Unsorted {
    std::span<Sortable> items;
    std::size_t depth;
  };

  /// Fewer items do not repay a pass over 256 counters. Each is compared a bounded number of times.
  static constexpr std::size_t fewest_to_deal = 64;

  [[nodiscard]] std::string_view rest(const Sortable& item, std::size_t depth) const {
    return strings_[item.index].substr(depth);
  }

  void sort(Unsorted group) {
    if (group.items.size() < fewest_to_deal) return sort_few(group);
    while (true) {
      take_steps(group.items.size());
      std::uint64_t differing = 0;
      for (const Sortable& item : group.items) differing |= item.head ^ group.items[0].head;
      if (differing != 0) return deal(group, (63 - std::countl_zero(differing)) / 8 * 8);
      if (!goes_on(group.items[0].head)) return;
      group.depth += head_size;
      for (Sortable& item : group.items) item.head = head_of(rest(item, group.depth));
    }
  }

  /// Splits the group by one byte of the heads.
  void deal(const Unsorted& group, int shift) {
    const std::span<Sortable> items = group.items;
    std::array<std::uint32_t, 256> ends{};
    counting_sort(items, spare_.data(), ends,
                  [=](const Sortable& item) { return item.head >> shift & 0xff; });
    std::copy_n(spare_.begin(), items.size(), items.begin());
    std::size_t begin = 0;
    for (const std::size_t end : ends) {
      if (end > begin + 1) unsorted_.push_back({items.subspan(begin, end - begin), group.depth});
      begin = end;
    }
  }

  void sort_few(const Unsorted& group) const {
    std::ranges::sort(group.items, [&](const Sortable& a, const Sortable& b) {
      take_steps(1);
      if (a.head != b.head) return a.head < b.head;
      const int order = rest(a, group.depth).compare(rest(b, group.depth));
      return order != 0 ? order < 0 : a.index < b.index;
    });
  }

  const Strings& strings_;
  std::vector<Sortable> spare_;
  std::vector<Unsorted> unsorted_;  // a stack, since recursion would go as deep as a string is long
};

}  // namespace

Dictionary::Dictionary(const Strings& spellings, std::span<const std::uint32_t> numbers) {
  const std::vector<Sortable> order = StringSorter(spellings).sorted();
  bytes_.reserve(spellings.bytes.size() + padding);
  keys_.reserve(order.size());
  outputs_.resize(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::uint32_t index = order[i].index;
    add(spellings[index], numbers.empty() ? index : numbers[index], i);
  }
  bytes_.append(padding, '\0');
}

/// Adds the next spelling in byte order. `added` is the number of spellings before it.
void Dictionary::add(std::string_view spelling, std::uint32_t number, std::size_t added) {
  // In byte order, every prefix of a key is the key before it or a prefix of that.
  Key prefix = keys_.empty() ? no_key : size() - 1;
  while (prefix != no_key && !spelling.starts_with(bytes(prefix))) prefix = keys_[prefix].prefix;

  const auto length = static_cast<std::uint32_t>(spelling.size());
  std::uint32_t next = prefix;
  if (prefix != no_key && keys_[prefix].length == length) {
    // A repeated spelling becomes the first output of its key. The output that was first moves to
    // the end of the table.
    next = static_cast<std::uint32_t>(outputs_.size() - 1 - (added - size()));
    outputs_[next] = outputs_[prefix];
  } else {
    const Key rival = prefix == no_key ? no_key : keys_[prefix].first_listed;
    keys_.push_back({
        .offset = static_cast<std::uint32_t>(bytes_.size()),
        .length = length,
        .prefix = prefix,
        .first_listed = rival != no_key && keys_[rival].number < number ? rival : size(),
        .number = number,
    });
    bytes_ += spelling;
    shortest_ = std::min(shortest_, spelling.size());
    longest_ = std::max(longest_, spelling.size());
  }
  outputs_[size() - 1] = {length, number, next, 1 + (next == no_key ? 0 : outputs_[next].count)};
}

Key Dictionary::lower_bound(std::string_view text) const {
  const auto before = [&](const KeyInfo& info) {
    return std::string_view(bytes_).substr(info.offset, info.length) < text;
  };
  return static_cast<Key>(std::ranges::partition_point(keys_, before) - keys_.begin());
}

}  // namespace occur::detail
