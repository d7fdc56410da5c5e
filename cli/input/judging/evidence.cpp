#include "input/judging/evidence.hpp"

#include <utility>

namespace cli {
namespace {

/// Accented Latin letters, punctuation and emoji: frequent in UTF-8, and nonsense in a code page.
bool is_typical_of_utf8(char32_t code) {
  return (code >= 0xc0 && code < 0x100) || code >> 12 == 0x2 || code >> 12 == 0x1f;
}

/// Returns how many bytes at the start of a nonempty text surely begin no character beyond ASCII.
std::size_t bytes_before_a_lead(std::string_view text) {
  std::size_t at = 0;
  while (at + 1 < text.size() && !occur::utf8::is_continuation(text[at + 1])) ++at;
  return at;
}

}  // namespace

void Evidence::add(std::string_view piece) {
  if (!unfinished_.empty()) piece = unfinished_ += piece;
  while (!piece.empty()) {
    // Once the text is taken as a code page, more strays tell nothing.
    if (verdict_ == false && run_ == 0) piece.remove_prefix(bytes_before_a_lead(piece));
    if (occur::utf8::is_unfinished(piece)) break;
    const bool is_ascii = occur::utf8::is_ascii_byte(piece.front());
    const occur::utf8::Character next =
        is_ascii ? occur::utf8::Character{0, occur::utf8::ascii_prefix(piece)}
                 : occur::utf8::first_character(piece);
    is_ascii ? end_run() : weigh(next);
    if (weight_ > 0) reach_ += next.size;
    if (weight_ >= window_weight || reach_ >= window_reach) judge();
    piece.remove_prefix(next.size);
  }
  unfinished_ = std::string(piece);
}

void Evidence::end_text() {
  strays_ += std::exchange(unfinished_, {}).size();
  end_run();
  judge();
}

std::optional<bool> Evidence::unanimous() const {
  return characters_ > 0 && strays_ > 0 ? std::nullopt : std::optional(strays_ == 0);
}

void Evidence::weigh(occur::utf8::Character character) {
  weight_ += character.size;
  if (character.code == occur::utf8::stray) {
    ++strays_;
    return end_run();
  }
  constexpr std::uint64_t beyond_chance = 12;
  ++characters_;
  has_long_run_ |= ++run_ >= beyond_chance;
  is_run_typical_ &= is_typical_of_utf8(character.code);
}

void Evidence::end_run() {
  if (run_ == 0) return;
  constexpr std::uint64_t word_size = 3;
  is_run_typical_ || run_ >= word_size ? ++telling_runs_ : chance_characters_ += run_;
  run_ = 0;
  is_run_typical_ = true;
}

void Evidence::judge() {
  if (!verdict_) verdict_ = characters_ >= strays_;
  is_mixed_ |= strays_ > 0 && (*verdict_ || has_long_run_ || telling_runs_ > chance_characters_);
}

}  // namespace cli
