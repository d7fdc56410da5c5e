#include "unicode/simple_case.hpp"

#include <algorithm>
#include <occur/match.hpp>

#include "common/utf8.hpp"
#include "unicode/tables.hpp"

namespace occur {
namespace unicode {
namespace {

char32_t folded(char32_t code) {
  const auto* const run = std::ranges::lower_bound(fold_runs, code, {}, &FoldRun::last);
  const bool folds =
      run != fold_runs.end() && run->first <= code && (code - run->first) % run->step == 0;
  return folds ? run->target + (code - run->first) : code;
}

}  // namespace

void fold_simply(std::string_view text, char* out) {
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = utf8::first_character(text.substr(at));
    if (size == 1) {
      out[at] = code >= 'A' && code <= 'Z' ? static_cast<char>(code + ('a' - 'A')) : text[at];
    } else {
      utf8::encode(folded(code), out + at);
    }
    at += size;
  }
}

std::vector<Variant> variants_in(std::string_view text) {
  if (utf8::is_ascii(text)) return {};
  std::vector<bool> present(utf8::stray + 1);
  utf8::each_character(text, [&](char32_t code) { present[code] = code >= 0x80; });
  std::vector<Variant> variants;
  for (const FoldRun& run : fold_runs) {
    for (char32_t code = run.first; code <= run.last; code += run.step) {
      const char32_t target = run.target + (code - run.first);
      if (present[target]) variants.push_back({utf8::encoded(code), utf8::encoded(target)});
    }
  }
  return variants;
}

}  // namespace unicode

std::string fold_case(Text text) {
  std::string out(text.view());
  unicode::fold_simply(out, out.data());
  return out;
}

}  // namespace occur
