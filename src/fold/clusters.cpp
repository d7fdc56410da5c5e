#include "fold/clusters.hpp"

#include <cassert>

#include "steps.hpp"
#include "unicode/words.hpp"

namespace occur::fold {
namespace {

constexpr std::string_view zero_width_space = "\u200b";

struct WordNeighbour {
  bool is_word = false;
  bool is_unspaced = false;
};

WordNeighbour neighbour_before(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  bool has_mark = false;
  bool is_parted = false;
  for (std::size_t begin = at; begin > 0 && at - begin <= longest_gap; detail::take_steps(1)) {
    begin = utf8::previous_character(text, begin);
    const std::string_view rest = text.substr(begin);
    const Glyph glyph = alphabet.read(rest).glyph;
    if (glyph.is_gap() || glyph.joins_as == link::mark) {
      is_parted |= unicode::is_emoji_mark(utf8::first_character(rest).code) ||
                   (!has_mark && rest.starts_with(zero_width_space));
      has_mark |= !glyph.is_gap();
    } else if (!has_mark || (glyph.takes & link::mark) != 0) {
      return {glyph.is_word && !is_parted, glyph.is_unspaced};
    } else {
      break;
    }
  }
  return {has_mark && !is_parted};
}

WordNeighbour neighbour_after(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  for (std::size_t end = at; end < text.size() && end - at <= longest_gap; detail::take_steps(1)) {
    const std::string_view rest = text.substr(end);
    const auto [glyph, size] = alphabet.read(rest);
    if (!glyph.is_gap()) return {glyph.is_word, glyph.is_unspaced};
    if (rest.starts_with(zero_width_space)) break;
    end += size;
  }
  return {};
}

}  // namespace

bool Cluster::grow(const Alphabet& alphabet, const Window& text) {
  assert(text.offset <= read_to_ && read_to_ <= text.end());
  for (; takes_ != 0 && read_to_ < text.end(); detail::take_steps(1)) {
    const auto [glyph, size] = alphabet.read(rest_of(text, read_to_));
    const std::uint64_t end = read_to_ + size;
    if ((glyph.joins_as & takes_) != 0) {
      bytes_.end = counted_to_ = end;
      takes_ = glyph.takes;
    } else if (!glyph.is_gap() || end - counted_to_ > longest_gap) {
      return true;
    } else if (glyph.joins_as == link::silent_mark && (takes_ & link::mark) != 0 &&
               read_to_ == bytes_.end) {
      bytes_.end = end;
    }
    read_to_ = end;
  }
  return takes_ == 0;
}

/// Steps back to the last character before `at` that does not fold to nothing, and takes it as the
/// start of a cluster. It may really lie inside one, but that does not change the later clusters.
std::size_t start_of_folding(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  std::size_t begin = at;
  for (; begin > 0 && at - begin <= longest_gap + utf8::longest_character; detail::take_steps(1)) {
    begin = utf8::previous_character(text, begin);
    if (!alphabet.read(text.substr(begin)).glyph.is_gap()) break;
  }
  return begin;
}

bool may_start_word(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  const WordNeighbour outer = neighbour_before(alphabet, text, at);
  return !outer.is_word || outer.is_unspaced || neighbour_after(alphabet, text, at).is_unspaced;
}

bool may_end_word(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  const WordNeighbour outer = neighbour_after(alphabet, text, at);
  return !outer.is_word || outer.is_unspaced || neighbour_before(alphabet, text, at).is_unspaced;
}

}  // namespace occur::fold
