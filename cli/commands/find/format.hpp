// From a match to the result that `find` prints.
#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "input/block.hpp"
#include "output/style.hpp"
#include "patterns/spelling/forms.hpp"

namespace cli {

struct FindFormat {
  bool json = false;
  bool hex = false;
  bool bed = false;
  bool letters = false;
  /// The sequences are nucleotides, whose U is shown as T.
  bool nucleotides = false;
  bool names_form = false;
  bool only_matching = false;
  bool byte_offset = false;
  std::size_t around = 80;

  [[nodiscard]] bool numbers_lines() const { return !bed && (json || !(byte_offset || hex)); }
  [[nodiscard]] bool shows_line() const { return !(json || bed || only_matching || hex); }
  /// Whether a result shows `around` bytes on each side of its match, regardless of line ends.
  [[nodiscard]] bool shows_bytes_around() const {
    return (letters || (hex && !json)) && around > 0 && !only_matching;
  }

  /// Returns how many bytes a result reads on each side of its match. The 4 extra bytes show
  /// whether the cut falls inside a character or at a line's end.
  [[nodiscard]] std::size_t context() const {
    return shows_line() || shows_bytes_around() ? around + 4 : 0;
  }

  /// Returns the text with which every result of an input starts.
  [[nodiscard]] std::string head(std::string_view name, bool names_input, const Style& style) const;
};

/// The pattern that a match was found for, and the form in which the text has it.
struct Sought {
  std::string_view pattern;
  Form form;
};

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

  void append(std::string& out, const occur::Match& match, Sought sought);
  void append_bed(std::string& out, std::size_t document, const occur::Match& match,
                  Sought sought) const;
  /// For a block of JSON values. Here the match has the offsets that the search gave it.
  void append_value(std::string& out, std::size_t value, const occur::Match& match, Sought sought);

 private:
  /// Returns what all results of a JSON value start with.
  [[nodiscard]] std::string head_of(std::size_t value) const;
  [[nodiscard]] std::string letters_of(std::size_t document, const occur::Match& match,
                                       bool is_reversed) const;
  void locate(std::size_t start);

  const FindFormat& format_;
  const Style& style_;
  std::string_view head_;
  const Block& block_;
  std::size_t located_ = 0;  // line_ and line_start_ describe this offset.
  std::uint64_t line_;
  std::uint64_t line_start_;
  std::optional<std::size_t> value_;  // the value that value_head_ belongs to
  std::string value_head_;
};

}  // namespace cli
