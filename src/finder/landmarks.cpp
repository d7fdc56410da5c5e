#include "finder/landmarks.hpp"

#include <algorithm>
#include <string>

#include "fold/kernels.hpp"
#include "simd/isa.hpp"
#include "steps.hpp"
#include "unicode/characters.hpp"

namespace occur::detail {
namespace {

using fold::Alphabet;

std::size_t characters_in(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::ranges::count_if(text, unicode::is_continuation));
}

/// The size of a key's first character with its marks.
std::size_t letter_size(const Alphabet& alphabet, std::string_view key) {
  std::size_t size = alphabet.read(key).size;
  while (size < key.size() && alphabet.read(key.substr(size)).glyph.joins_as == fold::link::mark)
    size += alphabet.read(key.substr(size)).size;
  return size;
}

/// The one character that usually spells a letter of a key, or "" if there is none.
std::string_view usual_spelling(const Alphabet& alphabet, std::string_view letter) {
  const auto [code, size] = unicode::first_character(letter);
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
/// key. Beyond ASCII each part is looked for alone, since later marks may be sorted in between.
bool could_spell(std::string_view folded, std::string_view word, std::string_view key) {
  bool is_in_key =
      !std::ranges::all_of(folded, unicode::is_ascii) || key.find(folded) != std::string_view::npos;
  bool is_in_word = false;
  unicode::each_character(folded, [&](char32_t code) {
    const std::string part = unicode::encoded(code);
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
    if (character.size() == 1) continue;  // It is usual, or comes with a mark that is odd.
    if (!may_vanish && !could_spell(folded, word.folded, key)) continue;
    if (!is_mark && usual.find(cased(character)) != std::string::npos) continue;
    oddities.add(character);
  }
  unicode::each_character(word.folded, [&](char32_t code) {
    if (unicode::traits_of(code).has(unicode::Trait::mark)) oddities.add(unicode::encoded(code));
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
    most_before = std::max(most_before, characters_in(key.substr(0, word_end)) - 1);
    are_whole = are_whole && word.folded == key;
  }
  auto landmarks =
      std::make_unique<Landmarks>(std::move(words), includes(alphabet.fold(), Fold::letter_case));
  landmarks->oddities = oddities;
  landmarks->most_before = most_before;
  landmarks->are_whole = are_whole;
  return landmarks;
}

LandmarkScan::LandmarkScan(const Plan& plan)
    : plan_(plan),
      landmarks_(*plan.landmarks()),
      words_(landmarks_.words, std::string_view::npos) {}

void LandmarkScan::start(const Window& window, Range starts) {
  offset_ = window.offset;
  scanned_ = decided_ = static_cast<std::size_t>(starts.begin - offset_);
  to_ = static_cast<std::size_t>(starts.end - offset_);
  text_ = window.bytes.substr(0, to_ + plan_.margin());
}

std::span<const LandmarkScan::Place> LandmarkScan::next() {
  places_.clear();
  while (places_.empty() && decided_ < to_ && scanned_ < text_.size()) scan_stretch();
  return places_;
}

void LandmarkScan::scan_stretch() {
  // Folding and searching around a landmark takes as long as so many bytes more would.
  constexpr std::size_t bytes_worth_a_place = 192;
  // A longer pause wastes fewer searches for landmarks, but notices later that they have become
  // rare.
  constexpr std::size_t pause_in_stretches = 16;
  const std::size_t from = scanned_;
  const std::size_t to = scanned_ += std::min(text_.size() - from, words_.next_stretch());
  if (stretches_to_skip_ > 0) {
    --stretches_to_skip_;
    return add_starts(earliest_start(from), to);
  }
  // A whole word is taken only once the oddities within it and at its end are known.
  const std::size_t word_size = landmarks_.words.keys.longest();
  const std::size_t ahead = landmarks_.are_whole ? word_size + 1 : 0;
  const std::span<const Hit> words = words_.scan(text_, from, to);
  take_steps(Path::landmarks, 1 + words.size());
  const std::size_t most_searches = (to - from) / (2 * plan_.keys.longest() + bytes_worth_a_place);
  const std::size_t for_words = landmarks_.are_whole ? 0 : words.size();
  if (for_words > most_searches ||
      !find_oddities(from, std::min(text_.size(), to + ahead), most_searches - for_words)) {
    if (to - from > short_text) stretches_to_skip_ = pause_in_stretches;
    return add_starts(earliest_start(from), to);
  }

  auto oddity = oddities_.begin();
  const auto take_oddities_before = [&](std::size_t end) {
    while (oddity != oddities_.end() && *oddity < end) add_starts_before(*oddity++);
  };
  for (const Hit& word : words) {
    const std::size_t start = from + word.start;
    take_oddities_before(start + ahead);
    if (!landmarks_.are_whole) {
      add_starts_before(start);
    } else if (decided_ <= start && start < to_) {
      places_.emplace_back() = {{offset_ + start, offset_ + start + word_size}, true};
      decided_ = start + 1;
    }
  }
  take_oddities_before(to);
}

/// Returns false if there are more than `most`.
bool LandmarkScan::find_oddities(std::size_t from, std::size_t to, std::size_t most) {
  const auto find = simd::kernels<fold::Kernels>().find_member;
  for (oddities_.clear(); oddities_.size() <= most; oddities_.push_back(from++)) {
    if ((from = find(landmarks_.oddities, text_, from, to)) == to) return true;
  }
  return false;
}

void LandmarkScan::add_starts_before(std::size_t landmark) {
  add_starts(earliest_start(landmark), landmark + 1);
}

void LandmarkScan::add_starts(std::size_t begin, std::size_t end) {
  end = std::min(end, to_);
  if (begin >= end) return;
  decided_ = end;
  if (!places_.empty() && !places_.back().is_whole_word &&
      places_.back().range.end == offset_ + begin) {
    places_.back().range.end = offset_ + end;
  } else {
    places_.push_back({{offset_ + begin, offset_ + end}, false});
  }
}

/// It passes one character more than a match can have before a landmark, since a match may begin
/// with the marks or the white space after that one.
std::size_t LandmarkScan::earliest_start(std::size_t landmark) const {
  const fold::Rule& rule = *plan_.fold;
  std::size_t start = landmark;
  for (std::size_t passed = 0; passed <= landmarks_.most_before && start > decided_ &&
                               landmark - start < rule.longest_match;
       take_steps(1)) {
    start = fold::previous_character(text_, start);
    if (rule.alphabet.read(text_.substr(start)).glyph.joins_as == 0) ++passed;
  }
  return std::max(start, decided_);
}

}  // namespace occur::detail
