// What an index keeps of a value of a record, beside its text and its name.
#pragma once

#include <occur/index.hpp>
#include <occur/offset_map.hpp>

#include "commands/index/notes.hpp"
#include "input/block.hpp"
#include "input/splitters/json/values.hpp"

namespace cli {

/// One JSON value from an index. The search makes a block of this value alone, so the functions
/// ignore the number of the value.
class StoredValue final : public Values {
 public:
  /// Throws if the value's id or field is too long to be kept with each value.
  static EntryWriter entry_for(const Block& lines, std::size_t value);

  StoredValue(occur::Index::Document document, EntryReader entry);

  [[nodiscard]] std::uint64_t line_of(std::size_t /*value*/) const override { return line_; }
  [[nodiscard]] std::optional<RecordId> id_of(std::size_t value) const override;
  [[nodiscard]] JsonKind kind_of(std::size_t /*value*/) const override { return kind_; }
  [[nodiscard]] std::string field_of(std::size_t /*value*/) const override {
    return std::string(field_);
  }
  [[nodiscard]] std::uint64_t offset_of(std::size_t value,
                                        const occur::Match& match) const override;
  [[nodiscard]] bool is_escaped_stray(std::size_t /*value*/) const override {
    return is_escaped_stray_;
  }
  [[nodiscard]] bool has_escaped_stray() const override { return is_escaped_stray_; }

 private:
  enum class Id : std::uint8_t { none, string, bare };

  occur::Index::Document document_;
  std::uint64_t line_;
  std::uint64_t offset_;
  JsonKind kind_;
  Id id_;
  std::string_view field_;
  bool is_escaped_stray_;
  // The escapes are read when the first offset is asked for.
  mutable EntryReader escapes_;
  mutable occur::OffsetMap map_;
};

}  // namespace cli
