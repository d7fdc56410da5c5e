// A file that is read as UTF-16 may hold plain bytes too: another program appended to a log, or it
// is a binary that starts so by chance. Decoding garbles those bytes.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <occur/finder.hpp>

#include "input/stages/source.hpp"

namespace cli {

/// Gives a Finder of the patterns. Most runs never need it.
using LazyFinder = std::function<const occur::Finder&()>;

/// Passes the bytes on, and sets `found` if plain ones among them hold a pattern.
std::unique_ptr<ByteSource> watched_for_plain_bytes(std::unique_ptr<ByteSource> inner,
                                                    LazyFinder finder,
                                                    std::shared_ptr<std::atomic<bool>> found);

}  // namespace cli
