#include "patterns/spelling/word_test.hpp"

#include <array>
#include <occur/finder.hpp>

#include "utf8.hpp"

namespace cli {
namespace {

constexpr std::size_t longest_character = 4;

unsigned unit_at(std::string_view bytes, std::size_t at, Form form) {
  const unsigned first = static_cast<std::uint8_t>(bytes[at]);
  const unsigned second = static_cast<std::uint8_t>(bytes[at + 1]);
  return form == Form::utf16_le ? second << 8 | first : first << 8 | second;
}

bool is_high_surrogate(unsigned unit) { return unit >> 10 == 0xd800 >> 10; }
bool is_low_surrogate(unsigned unit) { return unit >> 10 == 0xdc00 >> 10; }

/// Converts up to two units. A lone surrogate becomes bytes that are not UTF-8, and so no letter.
std::string narrowed(std::string_view units, Form form) {
  std::string text;
  for (std::size_t at = 0; at + 2 <= units.size(); at += 2) {
    unsigned code = unit_at(units, at, form);
    if (is_high_surrogate(code) && at + 4 <= units.size() &&
        is_low_surrogate(unit_at(units, at + 2, form)))
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(units, at += 2, form) & 0x3ff));
    std::array<char, longest_character> bytes{};
    text.append(bytes.data(), utf8::encode(code, bytes.data()));
  }
  return text;
}

bool is_cut_short(std::string_view after, Form form) {
  if (!is_wide(form)) return after.empty() || utf8::is_unfinished(after);
  return after.size() < 2 || (after.size() < 4 && is_high_surrogate(unit_at(after, 0, form)));
}

}  // namespace

/// The library has the rule. So it is asked about a stand-in between the same neighbours.
std::optional<bool> is_whole_word(const occur::Window& window, const occur::Match& match,
                                  Form form) {
  static const occur::Finder stand_in("\x01", {.whole_words = true});
  const std::size_t start = match.start - window.offset;
  const std::size_t behind = std::min(start - (is_wide(form) ? start % 2 : 0), longest_character);
  const std::string_view before = window.bytes.substr(start - behind, behind);
  const std::string_view after = window.bytes.substr(match.end - window.offset, longest_character);
  if (window.ending != occur::Ending::last && is_cut_short(after, form)) return std::nullopt;
  std::string text = is_wide(form) ? narrowed(before, form) : std::string(before);
  const std::size_t at = text.size();
  (text += '\x01') += is_wide(form) ? narrowed(after, form) : after;
  const std::optional<occur::Match> found = stand_in.find(text, at);
  return found && found->start == at;
}

}  // namespace cli
