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
  /// It is a number or a boolean.
  bool is_bare;
};

/// The values are the documents of a block. The calls take the number of one.
class Values {
 public:
  virtual ~Values() = default;

  [[nodiscard]] virtual std::uint64_t line_of(std::size_t value) const = 0;
  [[nodiscard]] virtual std::optional<RecordId> id_of(std::size_t value) const = 0;
  [[nodiscard]] virtual JsonKind kind_of(std::size_t value) const = 0;
  /// Returns its keys and its positions in arrays, joined by dots.
  [[nodiscard]] virtual std::string field_of(std::size_t value) const = 0;
  /// Returns where in the input the spelling of a match starts.
  [[nodiscard]] virtual std::uint64_t offset_of(std::size_t value,
                                                const occur::Match& match) const = 0;

  /// A line that is not JSON, and has a backslash, is also searched with its escapes decoded.
  [[nodiscard]] virtual bool is_escaped_stray(std::size_t value) const = 0;
  [[nodiscard]] virtual bool has_escaped_stray() const = 0;
};

}  // namespace cli
