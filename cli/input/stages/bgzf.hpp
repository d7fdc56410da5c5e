// BGZF is gzip in members of up to 64 KiB, each of which tells its size. So threads can share it.
#pragma once

#include <memory>
#include <string_view>

#include "input/stages/envelope.hpp"
#include "input/stages/file.hpp"

namespace cli {

inline constexpr std::size_t bgzf_header_size = 18;

bool is_bgzf(std::string_view head);

/// Returns the same bytes and errors as the gzip decompressor. `owner` keeps the seekable file
/// alive.
std::unique_ptr<ByteSource> parallel_bgzf(std::unique_ptr<ByteSource> owner, const File& file,
                                          std::size_t threads, std::shared_ptr<Envelope> envelope);

}  // namespace cli
