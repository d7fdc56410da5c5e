#include "passages/shared/segments.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

#include "passages/first_copies.hpp"
#include "passages/window_hasher.hpp"

namespace occur::passages {
namespace {

using Name = std::int32_t;
constexpr Name separator = FirstCopies::none;

/// Names grams by numbers. A gram's name is the offset of its first copy in known_, which joins the
/// parts that come from the texts.
class GramNames {
 public:
  GramNames(std::span<const JoinedPart> parts, std::size_t gram_size)
      : gram_size_(gram_size), hasher_(gram_size, mixer_b) {
    std::size_t grams = 0;
    for (const JoinedPart& part : parts) {
      if (!part.is_in_texts) continue;
      known_ += part.text;
      grams += part.text.size() - gram_size + 1;
    }
    // A sparse table is faster, and a small one can afford that.
    table_.reset(grams + std::min<std::size_t>(2 * grams, 1 << 16));
  }

  /// An upper bound for the names.
  [[nodiscard]] std::size_t bound() const { return known_.size(); }

  /// Writes a name for each gram. The parts of the texts must come first, and in their order.
  void name(const JoinedPart& part, Name* names) {
    constexpr std::size_t at_once = 512;
    for (std::size_t done = 0; done + gram_size_ <= part.text.size(); done += at_once) {
      hasher_.hash(part.text.substr(done, at_once + gram_size_ - 1), hashes_);
      for (const std::uint64_t hash : hashes_) table_.prefetch(hash);
      for (std::size_t i = 0; i < hashes_.size(); ++i) {
        const auto is_equal = [&](std::uint32_t known) {
          return std::memcmp(&known_[known], &part.text[done + i], gram_size_) == 0;
        };
        const auto own = static_cast<std::uint32_t>(next_known_ + done + i);
        names[done + i] =
            static_cast<Name>(part.is_in_texts ? table_.find_or_add(hashes_[i], own, is_equal)
                                               : table_.find(hashes_[i], is_equal));
      }
    }
    if (part.is_in_texts) next_known_ += part.text.size();
  }

 private:
  std::size_t gram_size_;
  WindowHasher hasher_;
  std::string known_ = " ";  // offset 0 is unused, since it is the name `separator`
  std::size_t next_known_ = 1;
  FirstCopies table_;
  std::vector<std::uint64_t> hashes_;
};

/// The names seen on each side of a name: `unseen` at first, then the neighbour while that is
/// always the same, and `separator` once it has varied.
struct Neighbours {
  static constexpr Name unseen = -1;
  static void note(Name& side, Name met) { side = side == unseen || side == met ? met : separator; }

  Name before = unseen;
  Name after = unseen;
};

}  // namespace

SegmentedText::SegmentedText(std::span<const JoinedPart> parts, std::size_t gram_size) {
  std::vector<std::size_t> positions{0};
  for (const JoinedPart& part : parts)
    positions.push_back(positions.back() + part.text.size() - gram_size + 2);
  std::vector<Name> names(positions.back(), separator);
  std::size_t bound = 0;
  {
    GramNames known(parts, gram_size);
    for (const bool of_texts : {true, false}) {
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (parts[i].is_in_texts == of_texts) known.name(parts[i], &names[positions[i]]);
      }
    }
    bound = known.bound();
  }

  std::vector<Neighbours> neighbours(bound);
  const auto of = [&](Name name) -> Neighbours& {
    return neighbours[static_cast<std::size_t>(name)];
  };
  for (Name before = separator; const Name name : names) {
    Neighbours::note(of(before).after, name);
    Neighbours::note(of(name).before, std::exchange(before, name));
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (positions[i] + parts[i].cut < positions[i + 1])
      of(names[positions[i] + parts[i].cut]).before = separator;
  }

  // The symbols take the place of the names, and are numbered densely for the sorter.
  std::vector<Name> symbol_of(bound, separator);
  Name before = Neighbours::unseen;
  for (std::size_t position = 0; position < names.size(); ++position) {
    const Name name = names[position];
    const bool goes_on = name == separator ? before == separator
                                           : before > separator && of(name).before == before &&
                                                 of(before).after == name;
    before = name;
    if (goes_on) continue;
    Name& symbol = symbol_of[static_cast<std::size_t>(name)];
    if (symbol == separator && name != separator) symbol = alphabet++;
    names[starts.size()] = symbol;
    starts.push_back(static_cast<std::uint32_t>(position));
  }
  symbols.assign(names.begin(), names.begin() + std::ssize(starts));
  starts.push_back(static_cast<std::uint32_t>(names.size()));
}

}  // namespace occur::passages
