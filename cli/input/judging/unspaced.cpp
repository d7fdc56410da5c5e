#include "input/judging/unspaced.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "common/utf8.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// A quick look for the first bytes of those scripts, which spares most texts a second search.
bool may_have_unspaced_script(std::string_view text) {
  static const occur::Finder starts = occur::Finder::any_of(
      {"\xe0\xb8", "\xe0\xb9", "\xe0\xba", "\xe0\xbb", "\xe1\x80", "\xe1\x9e", "\xe3", "\xe4",
       "\xe5", "\xe6", "\xe7", "\xe8", "\xe9", "\xef\xbd", "\xef\xbe"});
  text.remove_prefix(occur::utf8::ascii_prefix(text));
  return starts.contains(text) && !contains(text, '\0');
}

/// What the library's word test makes of a character, found by putting it next to a word.
struct WordNeighbour {
  explicit WordNeighbour(std::string_view character) {
    static const occur::Finder plain("x", {.whole_words = true});
    static const occur::Finder folding("x", {.whole_words = true, .fold = occur::Fold::forms});
    const std::string probe = std::string(character) + "x";
    const auto is_parted_by = [&](const occur::Finder& finder) {
      return finder.find(probe, character.size()).has_value();
    };
    is_word = !is_parted_by(plain);
    is_unspaced = is_word && is_parted_by(folding);
    static const occur::Finder clusters("x", {.fold = occur::Fold::forms});
    is_mark = !clusters.contains('x' + std::string(character));
  }

  bool is_word;
  bool is_unspaced;
  bool is_mark;
};

std::string_view character_before(std::string_view text, std::size_t at) {
  const std::size_t begin = at == 0 ? 0 : occur::utf8::floor(text, at - 1);
  return text.substr(begin, at - begin);
}

std::string_view character_at(std::string_view text, std::size_t at) {
  return at == text.size() ? ""
                           : text.substr(at, occur::utf8::first_character(text.substr(at)).size);
}

bool is_word_only_under_a_fold(std::string_view text, std::size_t start, std::size_t end) {
  const std::array characters{character_before(text, start), character_at(text, start),
                              character_before(text, end), character_at(text, end)};
  if (std::ranges::none_of(characters, [](std::string_view one) { return one.size() >= 3; }))
    return false;
  const WordNeighbour before(characters[0]);
  const WordNeighbour after(characters[3]);
  if (!before.is_word && !after.is_word) return false;
  const WordNeighbour first(characters[1]);
  return !first.is_mark && !after.is_mark &&
         (!before.is_word || before.is_unspaced || first.is_unspaced) &&
         (!after.is_word || after.is_unspaced || WordNeighbour(characters[2]).is_unspaced);
}

}  // namespace

bool has_unspaced_word(const Block& block, const LazyFinder& finder) {
  if (!may_have_unspaced_script(block.text)) return false;
  return std::ranges::any_of(finder().matches(block.text), [&](const occur::Match& match) {
    const occur::Window own = block.window_of(block.document_at(block.offset + match.start));
    const std::size_t begin = own.offset - block.offset;
    return match.end - begin <= own.bytes.size() &&
           is_word_only_under_a_fold(own.bytes, match.start - begin, match.end - begin);
  });
}

}  // namespace cli
