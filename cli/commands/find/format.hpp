// From a match to the result that `find` prints.
#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <string>
#include <string_view>

#include "input/block.hpp"
#include "output/style.hpp"

namespace cli {

struct FindFormat {
  bool json = false;
  bool hex = false;
  bool bed = false;
  bool only_matching = false;
  bool byte_offset = false;
  std::size_t around = 80;

  [[nodiscard]] bool numbers_lines() const { return !bed && (json || !(byte_offset || hex)); }
  [[nodiscard]] bool shows_line() const { return !(json || bed || only_matching || hex); }
  [[nodiscard]] bool shows_hex_around() const {
    return hex && around > 0 && !json && !only_matching;
  }

  /// Returns how many bytes a result reads on each side of its match. The 4 extra bytes show
  /// whether the cut falls inside a character or at a line's end.
  [[nodiscard]] std::size_t context() const {
    return shows_line() || shows_hex_around() ? around + 4 : 0;
  }

  /// Returns the text with which every result of an input starts.
  [[nodiscard]] std::string head(std::string_view name, bool names_input, const Style& style) const;
};

/// Ends a result with the match, and as much of the text around it as the format shows.
void append_text(std::string& out, const FindFormat& format, const Style& style,
                 std::string_view text, const occur::Match& match);

/// Ends a result in JSON with its last members.
void end_json_result(std::string& out, std::string_view pattern, std::string_view text,
                     const occur::Match& match);

/// Writes the results of one block. Matches must come in order, with offsets in the block.
class Results {
 public:
  Results(const FindFormat& format, const Style& style, std::string_view head, const Block& block)
      : format_(format),
        style_(style),
        head_(head),
        block_(block),
        line_(block.line),
        line_start_(block.line_start) {}

  /// Whether the result can be printed now. If the input has paused, part of its line may be
  /// missing.
  [[nodiscard]] bool is_complete(const occur::Match& match) const;

  void append(std::string& out, const occur::Match& match, std::string_view pattern);
  void append_bed(std::string& out, std::size_t document, const occur::Match& match,
                  std::string_view pattern, bool reversed) const;

 private:
  void locate(std::size_t start);

  const FindFormat& format_;
  const Style& style_;
  std::string_view head_;
  const Block& block_;
  std::size_t located_ = 0;  // line_ and line_start_ describe this offset.
  std::uint64_t line_;
  std::uint64_t line_start_;
};

}  // namespace cli
