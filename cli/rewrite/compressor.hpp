// Compresses a text in the format that its input had, at that format's usual level.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "input/input.hpp"

namespace cli {

class Compressor {
 public:
  using Sink = std::function<void(std::string_view)>;

  /// If the input is not compressed, the text passes through unchanged.
  Compressor(const Input& input, Sink sink);
  ~Compressor();

  void write(std::string_view text) { pack(text, false); }
  void finish() { pack({}, true); }

  class Packer;

 private:
  void pack(std::string_view text, bool is_last);

  std::unique_ptr<Packer> packer_;
  Sink sink_;
  std::string room_;
};

}  // namespace cli
