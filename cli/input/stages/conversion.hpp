// The one loop that drives every decompressor, decoder and parser.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "input/stages/source.hpp"

namespace cli {

/// Bytes on their way through a Codec.
struct Flow {
  std::string_view in;
  std::span<char> out;
  /// No input follows `in`.
  bool is_last = false;

  void advance(std::size_t taken, std::size_t made) {
    in.remove_prefix(taken);
    out = out.subspan(made);
  }
};

class Codec {
 public:
  /// converted() gives a codec at least this much room for its output.
  static constexpr std::size_t least_room = 1024;

  virtual ~Codec() = default;

  /// Converts some input, and advances the flow. It may make no progress only if it needs more
  /// input, and then leaves at most a few hundred bytes unread. It throws a Failure for damage,
  /// after advancing the flow up to the damage.
  virtual void convert(Flow& flow) = 0;

  /// Is called at the end of the input, with the unread bytes still in the flow. Throws if the data
  /// must not end there.
  virtual void finish(Flow& flow) = 0;
};

std::unique_ptr<ByteSource> converted(std::unique_ptr<ByteSource> inner,
                                      std::unique_ptr<Codec> codec);

}  // namespace cli
