// What results tell of the values of JSON records, whether these were just read or were indexed.
#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <optional>
#include <string>

#include "input/splitters/json/parser.hpp"

namespace cli {

struct RecordId {
  std::string text;
  /// Whether the id is a number or a boolean, and so is printed without quotes.
  bool is_bare;
};

/// The JSON values that are the documents of a block. The functions take a value's number there.
class Values {
 public:
  virtual ~Values() = default;

  [[nodiscard]] virtual std::uint64_t line_of(std::size_t value) const = 0;
  [[nodiscard]] virtual std::optional<RecordId> id_of(std::size_t value) const = 0;
  [[nodiscard]] virtual JsonKind kind_of(std::size_t value) const = 0;
  /// Returns the keys and array positions that lead to the value, joined by dots.
  [[nodiscard]] virtual std::string field_of(std::size_t value) const = 0;
  /// Returns where in the input the spelling of a match starts.
  [[nodiscard]] virtual std::uint64_t offset_of(std::size_t value,
                                                const occur::Match& match) const = 0;

  /// Whether the value is a line that is not JSON and has a backslash. Such a line is searched both
  /// as it is written and with its escapes decoded.
  [[nodiscard]] virtual bool is_escaped_stray(std::size_t value) const = 0;
  [[nodiscard]] virtual bool has_escaped_stray() const = 0;
};

}  // namespace cli
