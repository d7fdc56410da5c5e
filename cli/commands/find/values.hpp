// The results of `find` in JSON Lines.
#pragma once

#include "commands/find/format.hpp"
#include "input/splitters/json/values.hpp"

namespace cli {

/// Writes the results of one block, whose documents are values.
class ValueResults {
 public:
  ValueResults(const FindFormat& format, const Style& style, std::string_view head,
               const Block& block)
      : format_(format), style_(style), head_(head), block_(block) {}

  void append(std::string& out, std::size_t value, const occur::Match& match, Sought sought);

 private:
  /// Returns what all results of a value start with.
  [[nodiscard]] std::string head_of(std::size_t value) const;

  const FindFormat& format_;
  const Style& style_;
  std::string_view head_;
  const Block& block_;
  std::optional<std::size_t> value_;
  std::string value_head_;
};

}  // namespace cli
