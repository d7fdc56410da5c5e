// The shell's pattern for one name: `*`, `?`, `[...]`, and a backslash that quotes.
//
// fnmatch(3) would not do: what it takes as a character depends on the locales that are installed.
#pragma once

#include <cstdint>
#include <cwctype>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/utf8.hpp"

namespace cli {

enum class Dialect : std::uint8_t {
  /// `?` and `[...]` match a character of UTF-8. A `[` that is not closed stands for itself.
  shell,
  /// They match a byte. A pattern with a `[` that is not closed matches nothing.
  git,
};

class Wildcard {
 public:
  Wildcard(std::string_view pattern, Dialect dialect);

  /// Returns the start of a pattern, up to the first slash that is not between brackets.
  static std::string_view first_component(std::string_view pattern);

  /// A slash is a character like any other here.
  [[nodiscard]] bool matches(std::string_view name) const;

  /// Returns the runs of plain characters, which every matching name holds.
  [[nodiscard]] std::vector<std::string_view> literals() const;

 private:
  /// What stands between brackets. `?` is the complement of the empty set.
  struct CharacterSet {
    [[nodiscard]] bool contains(char32_t code) const;

    bool is_complement = false;
    std::vector<std::pair<char32_t, char32_t>> ranges;
    std::vector<std::wctype_t> classes;
  };
  enum class TokenKind : std::uint8_t { literal, set, star };

  struct Token {
    TokenKind kind;
    std::string literal;
    CharacterSet set;
  };

  [[nodiscard]] occur::utf8::Character first_of(std::string_view text) const;
  /// Reads what follows a `[`, and takes it off `pattern` if it is closed.
  std::optional<CharacterSet> take_set(std::string_view& pattern) const;
  /// Takes what the token matches off the front of `name`. Returns false if it does not match.
  bool take(const Token& token, std::string_view& name) const;

  Dialect dialect_;
  std::vector<Token> tokens_;
};

}  // namespace cli
