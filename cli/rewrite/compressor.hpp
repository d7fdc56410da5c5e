// Compresses a text in the format that its input had, at that format's usual level.
#pragma once

#include <memory>
#include <string_view>

#include "input/input.hpp"
#include "rewrite/format_packer.hpp"

namespace cli {

class Compressor {
 public:
  /// If the input is not compressed, the text passes through unchanged. Only gzip has a use for
  /// `threads`; see thread_count.
  Compressor(const Input& input, std::size_t threads, OnBytes sink);

  void write(std::string_view text) { packer_ ? packer_->pack(text, false, sink_) : sink_(text); }
  void finish() {
    if (packer_) packer_->pack({}, true, sink_);
  }

 private:
  std::unique_ptr<FormatPacker> packer_;
  OnBytes sink_;
};

}  // namespace cli
