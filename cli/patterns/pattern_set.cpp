#include "patterns/pattern_set.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "failure.hpp"
#include "patterns/notation.hpp"

namespace cli {

std::size_t PatternSet::insert(std::string_view pattern, std::string_view mask) {
  if (pattern.empty()) throw Failure("a pattern is empty");
  const FoundSlot found = look_up(pattern, mask);
  if (found.folded_size == 0)
    throw Failure("a pattern folds to nothing, since --fold passes over all of its characters");
  if (slots_[found.slot].number != vacant) return slots_[found.slot].number;
  if (pattern.size() > occur::max_pattern_bytes - bytes().size()) {
    throw Failure("the patterns pass the limit of {} MiB in total", occur::max_pattern_bytes >> 20);
  }
  slots_[found.slot] = {found.hash, static_cast<std::uint32_t>(size())};
  patterns_.add(pattern);
  longest_ = std::max({longest_, pattern.size(), found.folded_size});
  if (2 * size() > slots_.size()) rehash(2 * slots_.size());
  return size() - 1;
}

std::size_t PatternSet::add(const Pattern& pattern) {
  const std::size_t before = size();
  const std::size_t number = insert(pattern.bytes, pattern.mask);
  if (number < before || pattern.mask.empty()) return number;
  masks_.resize(size());
  names_.resize(size());
  masks_.back() = pattern.mask;
  names_.back() = in_hex(pattern);
  return number;
}

void PatternSet::add(std::string_view pattern, std::string name) {
  const std::size_t before = size();
  const std::size_t number = add(pattern);
  if (number == before) {
    names_.resize(size());
    names_.back() = std::move(name);
  } else if (!name.empty() && name != name_of(number)) {
    aliases_.push_back({number, std::move(name), size()});
  }
}

void PatternSet::expect(std::size_t count) {
  // The announced patterns may all be duplicates, so only this many get room in advance.
  constexpr std::size_t most_trusted = std::size_t{1} << 19;
  const std::size_t needed = 2 * (size() + std::min(count, most_trusted));
  if (needed > slots_.size()) rehash(std::bit_ceil(needed));
}

bool PatternSet::contains(std::string_view text) const {
  const std::size_t most =
      options_.fold == occur::Fold::none ? longest_ : occur::longest_folded_match(longest_);
  return text.size() <= most && slots_[look_up(text).slot].number != vacant;
}

bool PatternSet::has_byte(char byte) const {
  if (!has_open_positions()) return bytes().find(byte) != std::string::npos;
  for (std::size_t number = 0; number < size(); ++number) {
    const std::string_view mask = mask_of(number);
    for (std::size_t at = 0; const char own : (*this)[number]) {
      if ((mask.empty() || mask[at++] == '\xff') && own == byte) return true;
    }
  }
  return false;
}

PatternSet::FoundSlot PatternSet::look_up(std::string_view text, std::string_view mask) const {
  const bool folds = options_.ignore_case || options_.fold != occur::Fold::none;
  const std::string folded = folds ? occur::folded(text, options_) : std::string();
  if (folds) text = folded;
  const std::hash<std::string_view> hash_of;
  const auto hash = static_cast<std::uint32_t>(hash_of(text) + (mask.empty() ? 0 : hash_of(mask)));
  for (std::size_t slot = hash;; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot].number == vacant) return {slot, hash, text.size()};
    if (slots_[slot].hash != hash || mask_of(slots_[slot].number) != mask) continue;
    const std::string_view known = (*this)[slots_[slot].number];
    if (folds ? occur::folded(known, options_) == text : known == text)
      return {slot, hash, text.size()};
  }
}

void PatternSet::rehash(std::size_t slot_count) {
  for (const HashSlot& moved : std::exchange(slots_, std::vector<HashSlot>(slot_count))) {
    if (moved.number == vacant) continue;
    std::size_t slot = moved.hash & (slots_.size() - 1);
    while (slots_[slot].number != vacant) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = moved;
  }
}

}  // namespace cli
