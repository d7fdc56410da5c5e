// The C library's iconv, with its faults worked around.
#pragma once

#include <iconv.h>

#include <memory>
#include <optional>
#include <string>

#include "input/stages/conversion.hpp"

namespace cli {

class Iconv {
 public:
  Iconv(const std::string& from, const std::string& to);

  static bool knows(const std::string& encoding);

  /// Converts a complete text. Returns nothing if that cannot be done exactly.
  std::optional<std::string> whole(std::string_view text);

  /// Goes as far as it can. False if it stopped at bytes that it cannot convert exactly.
  bool convert(Flow& flow);
  /// After convert() has returned false, returns how many bytes to skip so that the next character
  /// is read whole.
  std::size_t bad_size(std::string_view in);
  /// Writes what it holds back, and returns to the initial state.
  void finish(Flow& flow);

 private:
  /// One call of iconv on the first `size` bytes. Returns its errno, or 0.
  int step(Flow& flow, std::size_t size);

  std::unique_ptr<void, int (*)(iconv_t)> handle_;
  bool reads_shift_jis_;
};

}  // namespace cli
