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
  /// Conversion leaves at least so much room in a flow.
  static constexpr std::size_t least_room = 1024;

  virtual ~Codec() = default;

  /// Advances the flow. It may stand still only for want of input, and leave only a few hundred
  /// bytes then. Damage is thrown as a Failure, with the flow advanced up to it.
  virtual void convert(Flow& flow) = 0;

  /// The input has ended with what is left in the flow. Throws if it may not end there.
  virtual void finish(Flow& flow) = 0;
};

std::unique_ptr<ByteSource> converted(std::unique_ptr<ByteSource> inner,
                                      std::unique_ptr<Codec> codec);

}  // namespace cli
