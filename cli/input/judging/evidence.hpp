// How --encoding auto tells UTF-8 from a code page. Other text seldom forms valid UTF-8 by chance,
// and UTF-8 seldom has stray bytes, so the characters are weighed against the strays.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/utf8.hpp"

namespace cli {

/// Weighs a text that comes in pieces. The answers do not depend on where the pieces are cut.
class Evidence {
 public:
  /// The verdict rests on a window of the text. The window begins at the first byte beyond ASCII.
  /// It ends after `window_weight` such bytes, or after `window_reach` bytes of any kind.
  static constexpr std::uint64_t window_weight = 256;
  static constexpr std::uint64_t window_reach = std::uint64_t{1} << 20;

  void add(std::string_view piece);
  void end_text();

  /// Whether the text is taken as UTF-8. It is known once the window is full or the text has ended.
  [[nodiscard]] std::optional<bool> verdict() const { return verdict_; }
  /// Returns true if there has been no stray byte so far, false if all bytes beyond ASCII were
  /// strays, and nothing if there have been both characters and strays.
  [[nodiscard]] std::optional<bool> unanimous() const;
  /// Whether the text so far has UTF-8 and other bytes, beyond what chance explains. It is false
  /// before the verdict, and stays true once it is.
  [[nodiscard]] bool is_mixed() const { return is_mixed_; }

 private:
  void weigh(occur::utf8::Character character);
  void end_run();
  void judge();

  std::string unfinished_;
  std::uint64_t weight_ = 0;
  std::uint64_t reach_ = 0;
  std::uint64_t characters_ = 0;
  std::uint64_t strays_ = 0;

  // A run is a sequence of characters beyond ASCII. It is "telling" if text in a code page would
  // hardly form it by chance.
  std::uint64_t run_ = 0;
  bool is_run_typical_ = true;
  std::uint64_t telling_runs_ = 0;
  std::uint64_t chance_characters_ = 0;
  bool has_long_run_ = false;

  std::optional<bool> verdict_;
  bool is_mixed_ = false;
};

}  // namespace cli
