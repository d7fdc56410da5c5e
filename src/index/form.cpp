#include "index/form.hpp"

#include "fold/definition.hpp"
#include "fold/folded_text.hpp"
#include "simd/word.hpp"
#include "unicode/normal_form.hpp"

namespace occur {

std::string IndexForm::description() const {
  std::string words;
  const auto add_if = [&](bool holds, const std::string& word) {
    if (holds) (words += words.empty() ? "" : ", ") += word;
  };
  add_if(is_nfc, "NFC");
  add_if(is_fasta, "FASTA");
  add_if(has_records, "records");
  add_if(fold != Fold::none, "fold " + fold::names_of(fold));
  add_if(words.empty(), "plain");
  return words;
}

namespace index {

std::string in_capitals(std::string_view letters) {
  std::string capitals(letters);
  for (char& letter : capitals) {
    if (simd::is_lower(letter)) letter = static_cast<char>(letter - 'a' + 'A');
  }
  return capitals;
}

void append_as_stored(const IndexForm& form, const Window& text, std::string& out, OffsetMap& map) {
  const std::size_t begin = out.size();
  form.is_nfc ? unicode::append_in_nfc(text, out, map) : void(out += text.bytes);
  if (form.is_fasta)
    out.replace(begin, std::string::npos, in_capitals(std::string_view(out).substr(begin)));
}

detail::Strings as_stored(const IndexForm& form, const detail::Strings& patterns) {
  if (!form.is_nfc && !form.is_fasta) return patterns;
  detail::Strings stored;
  for (std::size_t number = 0; number < patterns.size(); ++number) {
    std::string pattern;
    OffsetMap map;
    append_as_stored(form, {patterns[number]}, pattern, map);
    stored.add(pattern);
  }
  return stored;
}

detail::Strings as_searched(const IndexForm& form, detail::Strings stored) {
  if (form.fold == Fold::none) return stored;
  fold::FoldedText folder(form.fold);
  detail::Strings keys;
  for (std::size_t number = 0; number < stored.size(); ++number)
    keys.add(folder.fold_pattern(stored[number], number));
  return keys;
}

}  // namespace index
}  // namespace occur
