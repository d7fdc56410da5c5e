// Writes gzip and bgzf. The text is cut into pieces of a fixed size, which threads compress.
#pragma once

#include <memory>

#include "input/stages/envelope.hpp"
#include "rewrite/format_packer.hpp"

namespace cli {

/// The result is bgzf if the envelope's file was. Otherwise it is one member, with that file's
/// first header. For `threads`, see thread_count.
std::unique_ptr<FormatPacker> gzip_packer(const Envelope& envelope, std::size_t threads);

}  // namespace cli
