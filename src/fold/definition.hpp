// What each fold means, for one cluster. It is plain and slow, and all else is derived from it.
//
// A cluster is folded in two steps. Example, under all folds:
//
//   the cluster       Ǿ U+FE0F
//   parts_of()        Ø             decomposed; the acute and the variation selector are dropped
//   spelled()         o
#pragma once

#include <occur/fold.hpp>
#include <string>
#include <string_view>

namespace occur::fold {

/// The names of a fold's parts, as a list that fold_named() can read.
std::string names_of(Fold fold);

/// Decomposes a cluster, drops what does not count, and puts the marks in canonical order.
std::u32string parts_of(std::string_view cluster, Fold fold);

/// The folded bytes for those parts.
std::string spelled(std::u32string_view parts, Fold fold);

/// Whether Fold::accents drops this mark from letters. parts_of() still keeps the breve of й.
bool is_accent(char32_t code);
inline constexpr char32_t breve = 0x306;

/// All characters that a fold may change or drop, except white space and Hangul syllables.
std::u32string foldable_characters();

}  // namespace occur::fold
