#include "input/splitters/json/records.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>

#include "newlines.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// The lines up to here are all checked, so that a file that is not JSON Lines gets its warning.
constexpr std::uint64_t always_checked = std::uint64_t{64} << 10;

/// Returns the line without its byte-order mark and its line end.
std::string_view content_of(std::string_view line) {
  line = without_mark(line);
  if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  return line;
}

}  // namespace

bool is_blank_line(std::string_view line) {
  return content_of(line).find_first_not_of(" \t\r") == std::string_view::npos;
}

Block Records::split(const Block& lines, FieldSurvey* survey) {
  assert(lines.text.size() < JsonNode::none);
  lines_ = lines.text;
  lines_offset_ = lines.offset;
  records_.clear();
  nodes_.clear();
  places_.clear();
  bounds_.assign(1, 0);
  refusal_.reset();
  first_stray_ = mapped_value_ = std::nullopt;
  has_escaped_stray_ = false;
  text_.resize(std::max(text_.size(), lines_.size() + JsonParser::slack));

  line_bounds_.assign(1, 0);
  for (std::size_t at = 0; at < lines_.size();)
    line_bounds_.push_back(static_cast<std::int64_t>(at = line_end(lines_, at)));
  const occur::Rows rows(lines_, line_bounds_);
  const bool may_pass_over = rule_.clues && lines.window().end() > always_checked;
  const std::vector<std::uint8_t> has_clue =
      may_pass_over ? rule_.clues->mark(rows) : std::vector<std::uint8_t>(rows.size(), 1);

  Block block = lines;
  for (std::size_t row = 0; row < rows.size() && !refusal_; ++row) {
    const auto begin = static_cast<std::size_t>(line_bounds_[row]);
    const bool surveys = survey != nullptr && !survey->unseen.empty();
    if (has_clue[row] == 0 && !surveys && lines.offset + begin >= always_checked) continue;
    if (is_blank_line(rows[row])) continue;
    const std::size_t root = nodes_.size();
    records_.push_back({lines.line + row, begin, begin + rows[row].size()});
    try {
      if (add_record(content_of(rows[row])) && surveys) add_to(*survey, root);
    } catch (const Failure& failure) {
      refusal_ = Failure("line {}: {}", lines.line + row, failure.text());
      block.text = lines_.substr(0, begin);
    }
  }
  values_ = {
      .text = {text_.data(), room()}, .ending = Ending::last, .bounds = bounds_, .values = this};
  block.records = this;
  return block;
}

bool Records::add_record(std::string_view content) {
  const auto begin = static_cast<std::uint32_t>(content.data() - lines_.data());
  const auto end = static_cast<std::uint32_t>(begin + content.size());
  const std::size_t root = nodes_.size();
  const std::size_t values_before = size();
  if (parser_.parse(lines_, begin, end, nodes_) && add_values(root)) return true;

  places_.resize(values_before);
  bounds_.resize(values_before + 1);
  nodes_.resize(root);
  nodes_.push_back({JsonKind::stray, begin, end});
  records_.back().id = JsonNode::none;
  first_stray_ = first_stray_.value_or(values_before);
  has_escaped_stray_ |= contains(content, '\\');
  add_value(root, content.copy(room(), content.size()));
  return false;
}

bool Records::add_values(std::size_t root) {
  const bool takes_all = rule_.fields.empty();
  const std::string_view up_to_end = lines_.substr(0, records_.back().end);
  std::size_t next_escape = up_to_end.find('\\', records_.back().begin);
  fields_.start_record();
  scopes_.resize(std::max(scopes_.size(), nodes_.size() - root));
  for (std::size_t number = root; number < nodes_.size(); ++number) {
    const JsonNode& node = nodes_[number];
    Fields::Scope& scope = scopes_[number - root] =
        number == root ? Fields::root : scopes_[node.parent - root];
    std::string_view text = spelled(node);
    // Even a text that is not wanted is decoded, since that checks its escapes.
    if (next_escape < node.end) {
      next_escape = up_to_end.find('\\', node.end);
      const std::optional<std::size_t> size = parser_.decode(node, room());
      if (!size) return false;
      text = {room(), *size};
    }
    if (node.kind == JsonKind::container || node.kind == JsonKind::null) continue;
    const bool is_key = node.kind == JsonKind::key;
    if (is_key) scope = fields_.enter(scope, text);
    if (!is_key && fields_.is_id(scope)) add_id(static_cast<std::uint32_t>(number));
    if ((takes_all || (!is_key && fields_.is_chosen(scope))) && !text.empty())
      add_value(number, text.data() == room() ? text.size() : text.copy(room(), text.size()));
  }
  return true;
}

/// Notes a value of the field that --id names. If one object repeats the key, the last value
/// counts, as in most parsers. If the values lie in different objects, as in an array, the record
/// gets no id, since a match could get the id of its neighbour.
void Records::add_id(std::uint32_t node) {
  Record& record = records_.back();
  const auto object_of = [&](std::uint32_t value) {
    const JsonNode& parent = nodes_[nodes_[value].parent];
    return parent.kind == JsonKind::key ? parent.parent : value;
  };
  record.has_several_ids |= record.id != JsonNode::none && object_of(record.id) != object_of(node);
  record.id = record.has_several_ids ? JsonNode::none : node;
}

void Records::add_to(FieldSurvey& survey, std::size_t root) const {
  for (const std::string* const name : fields_.met()) survey.unseen.erase(*name);
  if (survey.first_fields) return;
  constexpr std::size_t most_leaves = 50;
  constexpr std::size_t longest_shown = 200;
  std::vector<std::string>& fields = survey.first_fields.emplace();
  std::size_t leaves = 0;
  for (auto number = static_cast<std::uint32_t>(root + 1); number < nodes_.size(); ++number) {
    const bool is_leaf = number + 1 == nodes_.size() || nodes_[number + 1].parent != number;
    if (!is_leaf || (nodes_[number].position != JsonNode::none && nodes_[number].position > 0))
      continue;
    if (++leaves > most_leaves) return void(fields.emplace_back("…"));
    const std::string field = path_of(number, false).substr(0, longest_shown);
    if (!field.empty() && std::ranges::find(fields, field) == fields.end()) fields.push_back(field);
  }
}

void Records::add_value(std::size_t node, std::size_t size) {
  places_.push_back(
      {static_cast<std::uint32_t>(records_.size() - 1), static_cast<std::uint32_t>(node)});
  bounds_.push_back(bounds_.back() + static_cast<std::int64_t>(size));
}

std::optional<RecordId> Records::id_of(std::size_t value, std::size_t longest) const {
  if (record_of(value).id == JsonNode::none) return std::nullopt;
  const JsonNode& node = nodes_[record_of(value).id];
  if (spelled(node).size() > longest) return std::nullopt;
  return RecordId{json_unescaped(spelled(node)),
                  node.kind == JsonKind::bare && is_bare_json(spelled(node))};
}

std::string Records::path_of(std::uint32_t node, bool has_positions) const {
  std::vector<std::string> steps;
  for (std::uint32_t at = node; at != JsonNode::none; at = nodes_[at].parent) {
    const JsonNode& step = nodes_[at];
    if (step.kind == JsonKind::key) steps.push_back(json_unescaped(spelled(step)));
    if (has_positions && step.position != JsonNode::none)
      steps.push_back(fmt::to_string(step.position));
  }
  return fmt::format("{}", fmt::join(steps.rbegin(), steps.rend(), "."));
}

occur::Range Records::spelling_of(std::size_t value, const occur::Match& match) const {
  const JsonNode& node = node_of(value);
  const occur::Window own = values_.window_of(value);
  occur::Range range{match.start - own.offset, match.end - own.offset};
  if (spelled(node).size() != own.bytes.size()) {
    if (std::exchange(mapped_value_, value) != value) mapped_.assign(spelled(node));
    assert(mapped_.text.size() == own.bytes.size());
    range = mapped_.map.original_of(range);
  }
  return {node.begin + range.begin, node.begin + range.end};
}

}  // namespace cli
