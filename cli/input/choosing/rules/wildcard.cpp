#include "input/choosing/rules/wildcard.hpp"

#include <utf8proc.h>

#include <algorithm>

namespace cli {
namespace {

/// Classes such as [:alpha:] know only ASCII. So any other character is tested through an ASCII
/// character of the same category: a capital, a letter, a control or a sign.
std::wint_t ascii_of_its_kind(char32_t code) {
  if (code < 0x80) return static_cast<std::wint_t>(code);
  const std::string_view category = utf8proc_category_string(static_cast<std::int32_t>(code));
  return category == "Lu" ? 'A' : category[0] == 'L' ? 'a' : category[0] == 'C' ? 0 : '!';
}

}  // namespace

bool Wildcard::CharacterSet::contains(char32_t code) const {
  const auto is_within = [&](auto range) { return range.first <= code && code <= range.second; };
  const auto is_of = [&](std::wctype_t type) {
    return type != 0 && std::iswctype(ascii_of_its_kind(code), type) != 0;
  };
  return is_complement !=
         (std::ranges::any_of(ranges, is_within) || std::ranges::any_of(classes, is_of));
}

Wildcard::Wildcard(std::string_view pattern, Dialect dialect) : dialect_(dialect) {
  using enum TokenKind;
  const auto take_byte = [&] { return std::exchange(pattern, pattern.substr(1)).front(); };
  while (!pattern.empty()) {
    const char byte = take_byte();
    const bool is_unfinished_quote = byte == '\\' && pattern.empty();
    std::optional<CharacterSet> members = byte == '?'   ? CharacterSet{.is_complement = true}
                                          : byte == '[' ? take_set(pattern)
                                                        : std::nullopt;
    if (byte == '*') {
      tokens_.push_back({star});
    } else if (members || is_unfinished_quote || (byte == '[' && dialect == Dialect::git)) {
      tokens_.push_back({.kind = set, .set = std::move(members).value_or(CharacterSet())});
    } else {
      if (tokens_.empty() || tokens_.back().kind != literal) tokens_.push_back({literal});
      tokens_.back().literal += byte == '\\' ? take_byte() : byte;
    }
  }
}

std::string_view Wildcard::first_component(std::string_view pattern) {
  const Wildcard reader("", Dialect::git);
  std::string_view rest = pattern;
  while (!rest.empty() && !rest.starts_with('/')) {
    const bool opens_set = rest.starts_with('[');
    rest.remove_prefix(rest.starts_with("\\[") || rest.starts_with("\\\\") ? 2 : 1);
    if (opens_set) reader.take_set(rest);
  }
  return pattern.substr(0, pattern.size() - rest.size());
}

/// Decodes the first character. A byte that is not UTF-8 gets a code among the surrogates, so that
/// it equals only itself. In git's dialect, every byte beyond ASCII gets such a code.
occur::utf8::Character Wildcard::first_of(std::string_view text) const {
  const auto byte = static_cast<std::uint8_t>(text.front());
  if (byte < 0x80) return {byte, 1};
  const occur::utf8::Character character = occur::utf8::first_character(text);
  return dialect_ == Dialect::git || character.code == occur::utf8::stray
             ? occur::utf8::Character{0xdc00U + byte, 1}
             : character;
}

std::optional<Wildcard::CharacterSet> Wildcard::take_set(std::string_view& pattern) const {
  std::string_view rest = pattern;
  const auto take_member = [&] {
    rest.remove_prefix(rest.size() > 1 && rest.starts_with('\\') ? 1 : 0);
    const occur::utf8::Character member = first_of(rest);
    rest.remove_prefix(member.size);
    return member.code;
  };
  CharacterSet set{.is_complement = rest.starts_with('!') || rest.starts_with('^')};
  rest.remove_prefix(set.is_complement ? 1 : 0);
  // A ] is a member if it comes first.
  for (bool is_first = true; !rest.empty() && (is_first || rest.front() != ']'); is_first = false) {
    const std::size_t end = rest.starts_with("[:") ? rest.find(']') : 0;
    if (end > 2 && end < rest.size() && rest[end - 1] == ':') {
      set.classes.push_back(std::wctype(std::string(rest.substr(2, end - 3)).c_str()));
      rest.remove_prefix(end + 1);
      continue;
    }
    const char32_t low = take_member();
    const bool is_range = rest.size() > 1 && rest[0] == '-' && rest[1] != ']';
    rest.remove_prefix(is_range ? 1 : 0);
    set.ranges.emplace_back(low, is_range ? take_member() : low);
  }
  if (rest.empty()) return std::nullopt;
  pattern = rest.substr(1);
  return set;
}

bool Wildcard::take(const Token& token, std::string_view& name) const {
  if (name.empty()) return false;
  if (token.kind == TokenKind::literal) {
    if (name.front() != token.literal.front() || !name.starts_with(token.literal)) return false;
    name.remove_prefix(token.literal.size());
    return true;
  }
  const occur::utf8::Character character = first_of(name);
  name.remove_prefix(character.size);
  return token.set.contains(character.code);
}

/// On a mismatch, only the last star needs to take one more character.
bool Wildcard::matches(std::string_view name) const {
  // Most patterns are a name or `*.suffix`, and most names fail here.
  if (!tokens_.empty() && !name.ends_with(tokens_.back().literal)) return false;
  auto after_star = tokens_.begin();
  std::string_view left_by_star;
  for (auto token = tokens_.begin(); token != tokens_.end() || !name.empty();) {
    if (token != tokens_.end() && token->kind == TokenKind::star) {
      after_star = ++token;
      if (token == tokens_.end()) return true;
      left_by_star = name;
    } else if (token != tokens_.end() && take(*token, name)) {
      ++token;
    } else if (left_by_star.empty()) {
      return false;
    } else {
      left_by_star.remove_prefix(first_of(left_by_star).size);
      token = after_star;
      name = left_by_star;
    }
  }
  return true;
}

std::vector<std::string_view> Wildcard::literals() const {
  std::vector<std::string_view> literals;
  for (const Token& token : tokens_) {
    if (token.kind == TokenKind::literal) literals.emplace_back(token.literal);
  }
  return literals;
}

}  // namespace cli
