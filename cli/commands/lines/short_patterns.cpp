#include "commands/lines/short_patterns.hpp"

#include <cctype>
#include <string>

#include "common/utf8.hpp"

namespace cli {

ShortPatterns::ShortPatterns(const PatternSet& patterns, bool ignore_case) {
  const auto spellings = [&](char byte) {
    if (!ignore_case || std::isalpha(byte) == 0) return std::string{byte};
    return std::string{byte, static_cast<char>(byte ^ ('a' - 'A'))};
  };
  std::string any_byte;
  for (int byte = 0; byte < 256; ++byte) any_byte += static_cast<char>(byte);
  for (const std::string_view pattern : patterns.all()) {
    if (pattern.size() > 2 || !occur::utf8::is_ascii(pattern)) continue;
    pairs_.resize(256 * 256);
    for (const char first : spellings(pattern[0])) {
      for (const char second : pattern.size() == 2 ? spellings(pattern[1]) : any_byte)
        pairs_[slot(first, second)] = 1;
    }
  }
}

}  // namespace cli
