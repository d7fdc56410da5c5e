// Text in other encodings than UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

#include "input/stages/conversion.hpp"

namespace cli {

inline constexpr const char* utf8_name = "UTF-8";

struct ByteOrderMark {
  std::string_view bytes;
  std::string_view encoding;
};

/// Empty if the text has none.
ByteOrderMark mark_of(std::string_view head);
bool may_grow_into_mark(std::string_view head);

/// UTF-16 or UTF-32, if the text looks like one without its mark; else nothing.
std::string_view unmarked_encoding_of(std::string_view head);

/// The name as iconv takes it, or nothing for UTF-8. Throws if there is no such encoding.
std::string checked_encoding(const std::string& name);

class Iconv {
 public:
  Iconv(const std::string& from, const std::string& to);

  /// Goes as far as it can. False if it stopped at bytes that it cannot convert exactly.
  bool convert(Flow& flow);
  /// Writes what it holds back, and returns to the initial state.
  void finish(Flow& flow);

 private:
  std::unique_ptr<void, int (*)(iconv_t)> handle_;
};

/// Gives UTF-8. Bad bytes become U+FFFD, so that the rest is searched; they are reported at the
/// end.
std::unique_ptr<Codec> decoder(const std::string& encoding, std::size_t first_offset);

}  // namespace cli
