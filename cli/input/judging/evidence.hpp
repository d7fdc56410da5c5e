// How --encoding auto tells UTF-8 from a code page. Other text seldom forms valid UTF-8 by chance,
// and UTF-8 seldom has stray bytes, so the characters are weighed against the strays.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/utf8.hpp"

namespace cli {

/// Its answers do not depend on how the text is cut into pieces.
class Evidence {
 public:
  /// The window has so many bytes beyond ASCII, and ends at most so far after the first of them.
  static constexpr std::uint64_t window_weight = 256;
  static constexpr std::uint64_t window_reach = std::uint64_t{1} << 20;

  void add(std::string_view piece);
  void end_text();

  /// Whether the text is taken as UTF-8. It is known once the window is full or the text has ended.
  [[nodiscard]] std::optional<bool> verdict() const { return verdict_; }
  /// What all bytes so far are, or nothing if there are both characters and strays.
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

  // A run is characters beyond ASCII in a row. It is telling if chance would hardly make it.
  std::uint64_t run_ = 0;
  bool is_run_typical_ = true;
  std::uint64_t telling_runs_ = 0;
  std::uint64_t chance_characters_ = 0;
  bool has_long_run_ = false;

  std::optional<bool> verdict_;
  bool is_mixed_ = false;
};

}  // namespace cli
