// Unicode simple case folding, between letters whose UTF-8 forms are equally long.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace occur::unicode {

/// Writes the text with each letter in its folded form, which is as long. `out` may be the text.
void fold_simply(std::string_view text, char* out);

/// A letter beyond ASCII that folds to another.
struct Variant {
  std::string letter;
  std::string folded;
};

/// The variants of the letters in a folded text, in byte order.
std::vector<Variant> variants_in(std::string_view text);

}  // namespace occur::unicode
