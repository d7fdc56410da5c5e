#include "finder/landmarks.hpp"

#include <algorithm>
#include <string>

#include "thresholds.hpp"
#include "unicode/characters.hpp"

namespace occur::detail {
namespace {

using fold::Alphabet;

/// The size of a key's first character with its marks.
std::size_t letter_size(const Alphabet& alphabet, std::string_view key) {
  std::size_t size = alphabet.read(key).size;
  while (size < key.size() && alphabet.read(key.substr(size)).glyph.joins_as == fold::link::mark)
    size += alphabet.read(key.substr(size)).size;
  return size;
}

/// The one character that usually spells a letter of a key, or "" if there is none.
std::string_view usual_spelling(const Alphabet& alphabet, std::string_view letter) {
  const auto [code, size] = utf8::first_character(letter);
  if (alphabet.read(letter).glyph.joins_as != 0 || unicode::hangul::is_lead(code)) return "";
  if (size == letter.size()) return letter;
  const auto& all = alphabet.respellings();
  const auto composed = std::ranges::find(all, letter, &Alphabet::Respelling::folded);
  return composed == all.end() ? std::string_view() : composed->character;
}

struct Word {
  std::string_view folded;
  std::string spelled;
};

/// The longest run of letters that have a usual spelling.
Word word_of(const Alphabet& alphabet, std::string_view key) {
  Word longest;
  Word word{key.substr(0, 0)};
  for (std::string_view rest = key; !rest.empty();) {
    const std::string_view letter = rest.substr(0, letter_size(alphabet, rest));
    const std::string_view spelling = usual_spelling(alphabet, letter);
    rest.remove_prefix(letter.size());
    word.spelled += spelling;
    word.folded = {word.folded.data(), word.folded.size() + letter.size()};
    if (spelling.empty()) word = {rest.substr(0, 0)};
    if (word.spelled.size() > longest.spelled.size()) longest = word;
  }
  return longest;
}

/// Whether a character that folds to these bytes could spell some of the word, in a match of the
/// key. If the bytes are not ASCII, each of their characters is looked up alone, since canonical
/// ordering may put other marks between them.
bool could_spell(std::string_view folded, std::string_view word, std::string_view key) {
  bool is_in_key = !utf8::is_ascii(folded) || key.find(folded) != std::string_view::npos;
  bool is_in_word = false;
  utf8::each_character(folded, [&](char32_t code) {
    const std::string part = utf8::encoded(code);
    is_in_key = is_in_key && key.find(part) != std::string_view::npos;
    is_in_word = is_in_word || word.find(part) != std::string_view::npos;
  });
  return is_in_key && is_in_word;
}

void add_oddities(const Alphabet& alphabet, std::string_view key, const Word& word,
                  fold::CharacterSet& oddities) {
  const auto cased = [&](std::string_view text) {
    return includes(alphabet.fold(), Fold::letter_case) ? fold_case(text) : std::string(text);
  };
  const std::string usual = cased(word.spelled);
  for (const auto& [character, folded, may_vanish, is_mark] : alphabet.respellings()) {
    // An ASCII character is either a usual spelling, or followed by a mark that is an oddity
    // itself.
    if (character.size() == 1) continue;
    if (!may_vanish && !could_spell(folded, word.folded, key)) continue;
    if (!is_mark && usual.find(cased(character)) != std::string::npos) continue;
    oddities.add(character);
  }
  utf8::each_character(word.folded, [&](char32_t code) {
    if (unicode::traits_of(code).has(unicode::Trait::mark)) oddities.add(utf8::encoded(code));
  });
}

}  // namespace

std::unique_ptr<Landmarks> Landmarks::of(const Plan& plan) {
  const Dictionary& keys = plan.keys;
  if (keys.size() == 0 || keys.size() > most_for_anchors || keys.longest() > longest_for_landmarks)
    return nullptr;
  const Alphabet& alphabet = plan.fold->alphabet;
  Strings words;
  fold::CharacterSet oddities;
  std::size_t most_before = 0;
  bool are_whole = plan.pattern_count == 1;
  for (Key number = 0; number < keys.size(); ++number) {
    const std::string_view key = keys.bytes(number);
    if (key.find(fold::stray_prefix) != std::string_view::npos) return nullptr;
    const Word word = word_of(alphabet, key);
    if (word.spelled.empty()) return nullptr;
    words.add(word.spelled);
    add_oddities(alphabet, key, word, oddities);
    const auto word_end =
        static_cast<std::size_t>(word.folded.data() - key.data()) + word.folded.size();
    most_before = std::max(most_before, utf8::characters_in(key.substr(0, word_end)) - 1);
    are_whole = are_whole && word.folded == key;
  }
  auto landmarks =
      std::make_unique<Landmarks>(std::move(words), includes(alphabet.fold(), Fold::letter_case));
  landmarks->oddities = oddities;
  landmarks->most_before = most_before;
  landmarks->are_whole = are_whole;
  return landmarks;
}

}  // namespace occur::detail
