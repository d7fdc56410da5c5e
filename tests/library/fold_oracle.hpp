// The definition of a match under a fold, on ICU's normalisation, case folding and properties.
#pragma once

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <map>
#include <occur/occur.hpp>
#include <optional>
#include <string>
#include <vector>

namespace fold_oracle {

using occur::Fold;

constexpr std::size_t longest_gap = 256;

inline bool is_in(UChar32 code, std::uint32_t categories) {
  return code >= 0 && (U_GET_GC_MASK(code) & categories) != 0;
}
inline bool has(UChar32 code, UProperty property) {
  return code >= 0 && u_hasBinaryProperty(code, property) != 0;
}

inline icu::UnicodeString decomposed(const icu::UnicodeString& text, Fold fold) {
  UErrorCode error = U_ZERO_ERROR;
  const icu::Normalizer2* const normalizer = includes(fold, Fold::forms)
                                                 ? icu::Normalizer2::getNFKDInstance(error)
                                                 : icu::Normalizer2::getNFDInstance(error);
  return normalizer->normalize(text, error);
}

inline bool vanishes(UChar32 code, Fold fold) {
  return has(code, UCHAR_VARIATION_SELECTOR) ||
         (includes(fold, Fold::forms) && has(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT));
}

inline bool is_accent(UChar32 code) {
  const bool is_arabic_vowel =
      (code >= 0x64b && code <= 0x65e && (code < 0x653 || code > 0x655)) || code == 0x670;
  return is_in(code, U_GC_M_MASK) &&
         (is_arabic_vowel || ublock_getCode(code) == UBLOCK_COMBINING_DIACRITICAL_MARKS ||
          ublock_getCode(code) == UBLOCK_HEBREW);
}

inline UChar32 plain(UChar32 code, Fold fold) {
  static const std::map<UChar32, UChar32> strokes{
      {U'ø', 'o'}, {U'ł', 'l'}, {U'đ', 'd'}, {U'ħ', 'h'}, {U'ŧ', 't'}, {U'ı', 'i'},
      {U'Ø', 'O'}, {U'Ł', 'L'}, {U'Đ', 'D'}, {U'Ħ', 'H'}, {U'Ŧ', 'T'}};
  if (includes(fold, Fold::accents) && strokes.contains(code)) return strokes.at(code);
  if (!includes(fold, Fold::forms)) return code;
  if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212) return '-';
  if (code >= 0x2018 && code <= 0x201f) return code <= 0x201b ? '\'' : '"';
  return code;
}

inline std::string folded_cluster(const icu::UnicodeString& cluster, Fold fold) {
  const icu::UnicodeString parts = decomposed(cluster, fold);
  icu::UnicodeString kept;
  UChar32 base = 0;
  for (std::int32_t at = 0; at < parts.length(); at = parts.moveIndex32(at, 1)) {
    const UChar32 code = parts.char32At(at);
    if (!is_in(code, U_GC_M_MASK)) base = code;
    const bool is_short_i = code == 0x306 && (base == U'и' || base == U'И');
    if (!includes(fold, Fold::accents) || !is_accent(code) || !is_in(base, U_GC_L_MASK) ||
        is_short_i)
      kept.append(plain(code, fold));
  }
  kept = decomposed(kept, fold);
  if (includes(fold, Fold::letter_case)) kept = decomposed(kept.foldCase(), fold);
  std::string bytes;
  return kept.toUTF8String(bytes);
}

/// A text, parted into characters and clusters.
class Clusters {
 public:
  Clusters(std::string_view text, Fold fold) : fold_(fold) {
    for (std::size_t at = 0; at < text.size(); at = characters_.back().end) read(text, at);
    for (Cluster& cluster : clusters_) {
      if (cluster.folded.empty()) cluster.folded = folded_cluster(cluster.codes, fold);
    }
  }

  [[nodiscard]] std::string folded() const {
    std::string all;
    for (const Cluster& cluster : clusters_) all += cluster.folded;
    return all;
  }

  /// Calls `on_cluster` with the start, the end and the folded text of each.
  void each(const auto& on_cluster) const {
    for (const Cluster& cluster : clusters_) on_cluster(cluster.begin, cluster.end, cluster.folded);
  }

  /// Where the clusters from `start` on end, if they fold to the key.
  [[nodiscard]] std::optional<std::size_t> end_of(std::size_t start, std::string_view key,
                                                  bool whole_words) const {
    const auto first = std::ranges::lower_bound(clusters_, start, {}, &Cluster::begin);
    if (first == clusters_.end() || first->begin != start) return std::nullopt;
    for (auto last = first; last != clusters_.end() && key.starts_with(last->folded); ++last) {
      key.remove_prefix(last->folded.size());
      if (!key.empty()) continue;
      if (whole_words && !(is_edge(start, true) && is_edge(last->end, false))) break;
      return last->end;
    }
    return std::nullopt;
  }

 private:
  struct Character {
    UChar32 code;  // negative for a byte that is not UTF-8
    std::size_t begin;
    std::size_t end;
  };
  struct Cluster {
    std::size_t begin;
    std::size_t end;
    Character last;  // the last character that does not fold to nothing
    icu::UnicodeString codes;
    std::string folded;
  };

  [[nodiscard]] bool is_mark(UChar32 code) const {
    return code >= 0x300 &&
           is_in(decomposed(icu::UnicodeString(code), fold_).char32At(0), U_GC_M_MASK);
  }
  static bool takes_marks(UChar32 code) {
    return code >= 0 && !is_in(code, U_GC_CC_MASK) && !has(code, UCHAR_WHITE_SPACE);
  }
  [[nodiscard]] bool is_white(UChar32 code) const {
    return includes(fold_, Fold::space) && has(code, UCHAR_WHITE_SPACE);
  }

  [[nodiscard]] bool joins(UChar32 before, UChar32 code) const {
    if (!takes_marks(before) || code < 0) return is_white(before) && is_white(code);
    const int one = u_getIntPropertyValue(before, UCHAR_HANGUL_SYLLABLE_TYPE);
    const int other = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
    return is_mark(code) || (one == U_HST_LEADING_JAMO && other == U_HST_VOWEL_JAMO) ||
           ((one == U_HST_VOWEL_JAMO || one == U_HST_LV_SYLLABLE) && other == U_HST_TRAILING_JAMO);
  }

  void read(std::string_view text, std::size_t at) {
    const icu::UnicodeString start = icu::UnicodeString::fromUTF8(text.substr(at, 4));
    UChar32 code = start.char32At(0);
    if (code == 0xfffd && !text.substr(at).starts_with("\ufffd")) code = -1;
    const std::size_t size = code < 0 ? 1 : static_cast<std::size_t>(U8_LENGTH(code));
    const Character character = characters_.emplace_back(Character{code, at, at + size});
    Cluster* const open = clusters_.empty() ? nullptr : &clusters_.back();
    if (vanishes(code, fold_)) {
      if (open != nullptr && is_mark(code) && open->end == at && takes_marks(open->last.code) &&
          character.end - open->last.end <= longest_gap)
        open->end = character.end;
    } else if (open != nullptr && at - open->last.end <= longest_gap &&
               joins(open->last.code, code)) {
      open->codes.append(code);
      open->last = character;
      open->end = character.end;
    } else {
      const std::string fixed = code < 0         ? std::string{'\xff', text[at]}
                                : is_white(code) ? " "
                                                 : "";
      clusters_.push_back({at, character.end, character, icu::UnicodeString(code), fixed});
    }
  }

  static bool is_word(UChar32 code) {
    return code == '_' || is_in(code, U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK);
  }
  static bool is_unspaced(UChar32 code) {
    UErrorCode error = U_ZERO_ERROR;
    const auto is_of = [&](UScriptCode script) {
      return is_in(code, U_GC_L_MASK) ? uscript_hasScript(code, script) != 0
                                      : uscript_getScript(code, &error) == script;
    };
    return code >= 0 && std::ranges::any_of(
                            std::array{USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA,
                                       USCRIPT_THAI, USCRIPT_LAO, USCRIPT_KHMER, USCRIPT_MYANMAR},
                            is_of);
  }

  struct Side {
    bool is_word = false;
    bool is_unspaced = false;
  };
  [[nodiscard]] Side side_after(std::size_t at) const {
    auto next = std::ranges::lower_bound(characters_, at, {}, &Character::begin);
    for (; next != characters_.end() && next->begin - at <= longest_gap; ++next) {
      if (!vanishes(next->code, fold_) || next->code == 0x200b)
        return {is_word(next->code) && next->code != 0x20e3, is_unspaced(next->code)};
    }
    return {};
  }
  [[nodiscard]] Side side_before(std::size_t at) const {
    bool has_mark = false;
    bool is_parted = false;
    auto next = std::ranges::lower_bound(characters_, at, {}, &Character::begin);
    while (next != characters_.begin() && at - next[-1].end <= longest_gap) {
      const UChar32 code = (--next)->code;
      const bool ends_emoji =
          code == 0x20e3 || (has(code, UCHAR_VARIATION_SELECTOR) && code >= 0xfe00);
      is_parted = is_parted || ends_emoji || (code == 0x200b && !has_mark);
      if (vanishes(code, fold_)) continue;
      if (!is_mark(code) && has_mark && !takes_marks(code)) break;
      if (!is_mark(code)) return {is_word(code) && !is_parted, is_unspaced(code)};
      has_mark = true;
    }
    return {has_mark && !is_parted};
  }
  [[nodiscard]] bool is_edge(std::size_t at, bool is_start) const {
    const Side before = side_before(at);
    const Side after = side_after(at);
    return !(is_start ? before : after).is_word || before.is_unspaced || after.is_unspaced;
  }

  Fold fold_;
  std::vector<Character> characters_;
  std::vector<Cluster> clusters_;
};

class Search {
 public:
  Search(std::string_view text, const std::vector<std::string>& patterns, occur::Options options)
      : fold_(options.ignore_case ? options.fold | Fold::letter_case : options.fold),
        whole_words_(options.whole_words),
        text_(text, fold_) {
    for (const std::string& pattern : patterns) {
      keys_.push_back(Clusters(pattern, fold_).folded());
      longest_ = std::max({longest_, pattern.size(), keys_.back().size()});
    }
  }

  [[nodiscard]] std::optional<std::size_t> end_of(std::size_t start, std::size_t number) const {
    const std::optional<std::size_t> end = text_.end_of(start, keys_[number], whole_words_);
    return end && *end - start <= 4 * longest_ + 4096 ? end : std::nullopt;
  }

 private:
  Fold fold_;
  bool whole_words_;
  Clusters text_;
  std::vector<std::string> keys_;
  std::size_t longest_ = 0;
};

}  // namespace fold_oracle
