// Chinese, Japanese, Thai and some other scripts put no spaces between words. The word test knows
// that only under a fold.
#pragma once

#include "input/block.hpp"
#include "input/stages/plain_bytes.hpp"

namespace cli {

/// Whether the block has a match that is a whole word under a fold, but not without one. The finder
/// does not test for words.
bool has_unspaced_word(const Block& block, const LazyFinder& finder);

}  // namespace cli
