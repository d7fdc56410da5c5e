#pragma once

#include <new>
#include <string_view>

#include "input/stages/source.hpp"

namespace cli {

/// Writes one compression format.
class FormatPacker {
 public:
  FormatPacker() = default;
  FormatPacker(const FormatPacker&) = delete;
  FormatPacker& operator=(const FormatPacker&) = delete;
  virtual ~FormatPacker() = default;

  /// Takes all of the text, and gives the sink what is ready.
  virtual void pack(std::string_view text, bool is_last, const OnBytes& sink) = 0;
};

/// With sound arguments, the libraries fail only for want of memory.
inline void require_packing(bool has_succeeded) {
  if (!has_succeeded) throw std::bad_alloc();
}

}  // namespace cli
