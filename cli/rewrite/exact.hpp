// Changes of encoding that lose nothing: each is converted back, and compared.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "input/stages/conversion.hpp"

namespace cli {

/// Returns a decoder to UTF-8 that throws if its output would not encode back to the same bytes.
std::unique_ptr<Codec> exact_decoder(const std::string& encoding);

/// Encodes UTF-8 that arrives in pieces, which may end inside a character. If `encoding` is empty,
/// the pieces pass through unchanged.
class Encoder {
 public:
  /// `mark` is the byte-order mark, which is written before the first piece.
  Encoder(const std::string& encoding, std::string_view mark, OnBytes sink);

  void write(std::string_view text);
  void finish();

 private:
  std::unique_ptr<Codec> codec_;
  std::string_view mark_;
  OnBytes sink_;
  std::string unfinished_;
};

}  // namespace cli
