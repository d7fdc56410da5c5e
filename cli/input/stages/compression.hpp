// Recognises compressed data by its first bytes, and reads all its members.
#pragma once

#include <memory>
#include <string_view>

#include "input/stages/conversion.hpp"
#include "input/stages/envelope.hpp"

namespace cli {

/// Returns the name of the compression format, or "" if there is none. lzma has no signature, so
/// the path is a clue too.
std::string_view compression_of(std::string_view head, std::string_view path = "");

/// Whether the format is one of those that are opened without --archives.
bool is_common_compression(std::string_view name);
bool may_grow_into_common_compression(std::string_view head);

/// With several threads the codec holds output back until more input comes, so a live stream must
/// use one thread.
std::unique_ptr<Codec> decompressor(std::string_view name, std::size_t threads = 1,
                                    std::shared_ptr<Envelope> envelope = nullptr);

}  // namespace cli
