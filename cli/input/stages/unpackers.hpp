// One interface to the compression libraries. Each verifies its checksums.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

#include "input/stages/conversion.hpp"
#include "input/stages/envelope.hpp"

namespace cli {

/// The cap on a decompressor's memory. The highest levels of the usual compressors need half of it.
inline constexpr std::uint64_t largest_window = std::uint64_t{256} << 20;

inline constexpr std::string_view lz4_legacy_signature = "\x02\x21\x4c\x18";

/// Calls a library on the flow, and advances the flow. ISA-L, liblzma and bzip2 all name the
/// members of their streams as zlib does.
template <class Stream>
auto step(Stream& stream, Flow& flow, auto call) {
  constexpr std::size_t most = std::size_t{1} << 30;  // they count in 32 bits
  const auto in_size = static_cast<std::uint32_t>(std::min(flow.in.size(), most));
  const auto out_size = static_cast<std::uint32_t>(std::min(flow.out.size(), most));
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(flow.in.data()));
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(flow.out.data());
  stream.avail_in = in_size;
  stream.avail_out = out_size;
  const auto result = call();
  flow.advance(in_size - stream.avail_in, out_size - stream.avail_out);
  return result;
}

enum class Unpacked : std::uint8_t {
  goes_on,
  goes_on_unchecked,
  may_end,  // The data may end here or go on, in a format that has no end mark.
  member_ended,
  bgzf_block_ended,  // A bgzf member with text has ended, so the end mark must still follow.
  corrupt,
  unsupported,
  too_large
};

class Unpacker {
 public:
  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  virtual void begin_member() = 0;
  virtual Unpacked unpack(Flow& flow) = 0;

  /// If this is set, the unpacker records in it what the members hold beside their text.
  std::shared_ptr<Envelope> envelope;
};

/// `format` is a name that compression_of() returns. Only xz has a use for several threads.
std::unique_ptr<Unpacker> unpacker_for(std::string_view format, std::size_t threads = 1);
std::unique_ptr<Unpacker> lz4_unpacker();

}  // namespace cli
