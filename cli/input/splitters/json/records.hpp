// The splitter for JSON Lines. It takes a block of whole lines, and gives the decoded values of
// their records as documents.
//
//     lines    {"id": 7, "text": "caf\u00e9"}⏎
//     values   id|7|text|café                  or with --field text, café alone
//
// A line that is not JSON is a stray. It is one value, as it is written.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "failure.hpp"
#include "input/block.hpp"
#include "input/splitters/json/fields.hpp"
#include "input/splitters/json/parser.hpp"
#include "input/splitters/json/record_rule.hpp"
#include "input/splitters/json/spelling.hpp"
#include "input/splitters/json/values.hpp"
#include "strings.hpp"

namespace cli {

/// What the records of one input have shown of their fields.
struct FieldSurvey {
  /// The names of --field and --id that no record has had.
  std::set<std::string> unseen;
  /// The first few fields of the first record.
  std::optional<std::vector<std::string>> first_fields;
};

/// Whether a line has only white space, and so is neither a record nor a stray.
bool is_blank_line(std::string_view line);

/// The records of one block. Each thread has one such object, and reuses it from block to block.
class Records final : public Values {
 public:
  struct Record {
    std::uint64_t line;
    /// Its line in the block, with the line end.
    std::size_t begin;
    std::size_t end;
    std::uint32_t id = JsonNode::none;
    bool has_several_ids = false;
  };

  /// It borrows the rule.
  explicit Records(const RecordRule& rule) : rule_(rule), fields_(rule) {}

  /// Parses a block of lines, and returns that block with `records` set to this object, which
  /// borrows its text. A line that the clues rule out is not parsed, unless it is near the input's
  /// start or the survey still lacks a name. If a line passes a limit, the returned block ends
  /// before it, and refusal() says why.
  Block split(const Block& lines, FieldSurvey* survey = nullptr);

  [[nodiscard]] const Block& values() const { return values_; }
  [[nodiscard]] std::size_t size() const { return places_.size(); }
  [[nodiscard]] const std::optional<Failure>& refusal() const { return refusal_; }
  /// The number of the first value that is a stray.
  [[nodiscard]] std::optional<std::size_t> first_stray() const { return first_stray_; }
  [[nodiscard]] bool has_escaped_stray() const override { return has_escaped_stray_; }

  // These take the number of a value.

  [[nodiscard]] std::string_view text_of(std::size_t value) const {
    return values_.window_of(value).bytes;
  }
  [[nodiscard]] const JsonNode& node_of(std::size_t value) const {
    return nodes_[places_[value].node];
  }
  [[nodiscard]] const Record& record_of(std::size_t value) const {
    return records_[places_[value].record];
  }
  [[nodiscard]] std::uint64_t line_of(std::size_t value) const override {
    return record_of(value).line;
  }
  [[nodiscard]] JsonKind kind_of(std::size_t value) const override { return node_of(value).kind; }
  [[nodiscard]] bool is_escaped_stray(std::size_t value) const override {
    return has_escaped_stray_ && node_of(value).kind == JsonKind::stray &&
           contains(text_of(value), '\\');
  }
  /// An id that is spelled with more than `longest` bytes counts as missing.
  [[nodiscard]] std::optional<RecordId> id_of(std::size_t value, std::size_t longest) const;
  [[nodiscard]] std::optional<RecordId> id_of(std::size_t value) const override {
    return id_of(value, longest_record);
  }
  [[nodiscard]] std::string field_of(std::size_t value) const override {
    return path_of(places_[value].node, true);
  }
  /// Returns the bytes of the lines that spell a match in the values.
  [[nodiscard]] occur::Range spelling_of(std::size_t value, const occur::Match& match) const;
  [[nodiscard]] std::uint64_t offset_of(std::size_t value,
                                        const occur::Match& match) const override {
    return lines_offset_ + spelling_of(value, match).begin;
  }

 private:
  struct ValueOrigin {
    std::uint32_t record;
    std::uint32_t node;
  };

  /// Adds the values of a line, which comes without its end. False if it is a stray.
  bool add_record(std::string_view content);
  /// Takes the values among the nodes from `root` on. False if an escape is not valid.
  bool add_values(std::size_t root);
  void add_id(std::uint32_t node);
  void add_to(FieldSurvey& survey, std::size_t root) const;
  [[nodiscard]] std::string path_of(std::uint32_t node, bool has_positions) const;
  void add_value(std::size_t node, std::size_t size);
  [[nodiscard]] std::string_view spelled(const JsonNode& node) const {
    return lines_.substr(node.begin, node.end - node.begin);
  }
  [[nodiscard]] char* room() { return &text_[static_cast<std::size_t>(bounds_.back())]; }

  const RecordRule& rule_;
  Fields fields_;
  JsonParser parser_;
  std::string_view lines_;
  std::uint64_t lines_offset_ = 0;
  std::vector<std::int64_t> line_bounds_;

  std::vector<Record> records_;
  std::vector<JsonNode> nodes_;
  std::vector<ValueOrigin> places_;
  std::string text_;
  std::vector<std::int64_t> bounds_;
  Block values_;
  std::optional<Failure> refusal_;
  std::optional<std::size_t> first_stray_;
  bool has_escaped_stray_ = false;

  std::vector<Fields::Scope> scopes_;  // for the nodes of the current line

  // Matches come value by value, so the map of the latest value's escapes is kept for the next
  // match.
  mutable std::optional<std::size_t> mapped_value_;
  mutable Unescaped mapped_;
};

/// Returns the text to search: the values of the block's records if it has any, or else itself.
inline const Block& documents_of(const Block& block) {
  return block.records == nullptr ? block : block.records->values();
}

}  // namespace cli
