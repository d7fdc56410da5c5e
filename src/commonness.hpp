#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace occur::detail {

/// A guess at how often each byte occurs in text, code and binaries; 0 is rare. A search corrects
/// a wrong guess as it goes. A byte that is not listed is rarest of all. Those beyond ASCII
/// are the padding of binaries (FF), the six most frequent continuation bytes of UTF-8, and its
/// lead bytes for Chinese and Japanese (E3 to E9) and for Cyrillic (D0, D1).
inline constexpr std::array<std::uint8_t, 256> commonness = [] {
  using namespace std::string_view_literals;
  constexpr std::string_view rarest_first =
      "jqzGBFUMx2k*PDNOL1RCHIAST=;()0v\"-w\xff\x80\xbc\xb0\xb8\xb5\xbe"
      "yb_,.g\tpfmuh\xe3\xe9\xe8\xe7\xe6\xe4\xe5\n"
      "cdlrsnioate\xd1\xd0\0 "sv;
  std::array<std::uint8_t, 256> table{};
  std::uint8_t rank = 0;
  for (const char byte : rarest_first) table[static_cast<std::uint8_t>(byte)] = ++rank;
  return table;
}();

}  // namespace occur::detail
