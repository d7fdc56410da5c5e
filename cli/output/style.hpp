// Colours, and the parts that all records share.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// These are the parameters of terminal escape sequences. The first four follow grep's colours.
namespace ink {
inline constexpr std::string_view path = "35";
inline constexpr std::string_view number = "32";
inline constexpr std::string_view separator = "36";
inline constexpr std::string_view match = "1;31";
inline constexpr std::string_view heading = "1";
inline constexpr std::string_view faint = "2";
inline constexpr std::string_view removed = "31";
inline constexpr std::string_view added = "32";
}  // namespace ink

class Style {
 public:
  Style();
  /// Turns colours on or off. With no value, they are on for a terminal unless NO_COLOR is set.
  void colour(std::optional<bool> wanted);
  /// Makes path() print names unescaped, with a NUL after each.
  void end_paths_with_nul() { null_ = true; }

  [[nodiscard]] bool ends_paths_with_nul() const { return null_; }
  [[nodiscard]] bool coloured() const { return coloured_; }

  void begin(std::string& out, std::string_view colour) const {
    if (coloured_) ((out += "\x1b[") += colour) += 'm';
  }
  void end(std::string& out) const {
    if (coloured_) out += "\x1b[0m";
  }
  void paint(std::string& out, std::string_view colour, std::string_view text) const {
    begin(out, colour);
    out += text;
    end(out);
  }
  void separator(std::string& out, char mark) const {
    begin(out, ink::separator);
    out += mark;
    end(out);
  }
  void number(std::string& out, std::uint64_t value, char mark = ':') const {
    const fmt::format_int digits(value);
    paint(out, ink::number, {digits.data(), digits.size()});
    separator(out, mark);
  }

  /// The path and `mark`; under -Z, the path as it is and a NUL.
  [[nodiscard]] std::string path(std::string_view name, char mark = ':') const;

 private:
  bool coloured_;
  bool null_ = false;
};

/// Returns a number with its noun, as in "1 byte" or "2 bytes".
std::string amount(std::uint64_t number, std::string_view noun);

}  // namespace cli
