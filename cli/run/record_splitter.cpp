#include "run/record_splitter.hpp"

#include <fmt/ranges.h>

#include <cassert>

#include "common/utf8.hpp"
#include "output/console.hpp"

namespace cli {

void FieldCheck::add(const FieldSurvey& survey, std::string_view name, std::uint64_t order,
                     bool is_whole) {
  const std::scoped_lock lock(mutex_);
  is_muted_ |= !is_whole;  // The rest of the input may have any field.
  if (!survey.first_fields) return;
  if (!all_ || order < first_order_) {
    all_ = {all_.value_or(survey).unseen, survey.first_fields};
    first_name_ = name;
    first_order_ = order;
  }
  std::erase_if(all_->unseen,
                [&](const std::string& field) { return !survey.unseen.contains(field); });
}

void FieldCheck::warn() {
  const std::scoped_lock lock(mutex_);
  if (!all_ || std::exchange(is_muted_, true)) return;
  const std::vector<std::string>& fields = all_->first_fields.value();
  for (const std::string& field : all_->unseen) {
    console::message(fmt::format(
        "warning: no record has the field '{}'; the first of {} has {}", field, first_name_,
        fields.empty() ? "no fields" : fmt::format("{}", fmt::join(fields, ", "))));
  }
}

void FieldCheck::hand_over(RecordRule& rule) {
  const std::scoped_lock lock(mutex_);
  is_muted_ = true;
  rule.seen_elsewhere = rule.fields;
  if (rule.id) rule.seen_elsewhere.push_back(*rule.id);
  std::erase_if(rule.seen_elsewhere,
                [&](const std::string& name) { return !all_ || all_->unseen.contains(name); });
}

RecordSplitter::RecordSplitter(const RecordRule& rule, const Input& input,
                               Hints::Inspection& inspection)
    : rule_(rule),
      input_(input),
      inspection_(inspection),
      survey_{{rule.fields.begin(), rule.fields.end()}} {
  if (rule.id) survey_.unseen.insert(*rule.id);
  for (const std::string& name : rule.seen_elsewhere) survey_.unseen.erase(name);
  lacks_a_name_ = !survey_.unseen.empty();
}

BlockRule RecordSplitter::in_lines(BlockRule rule) {
  return {.numbers_lines = true, .live = rule.live, .whole_lines = true, .are_records = true};
}

Block RecordSplitter::split(const Block& lines, Turn& turn, Workspace& workspace) {
  try {
    inspection_.inspect(lines);
    if (!workspace.records) workspace.records = std::make_unique<Records>(rule_);
    const bool surveys = lacks_a_name_;
    if (surveys) turn.take();

    const Block block = workspace.records->split(lines, surveys ? &survey_ : nullptr);
    assert(!surveys || turn.has_come());  // Only the block whose turn it is touches survey_.
    if (surveys) lacks_a_name_ = !survey_.unseen.empty();
    if (!splitting_.wait(turn.ticket())) throw Turn::Cancelled{};
    workspace.records->refusal() ? splitting_.close() : splitting_.pass(turn.ticket());
    return block;
  } catch (...) {
    splitting_.close();
    throw;
  }
}

void RecordSplitter::process(const Block& lines, Turn& turn, Workspace& workspace,
                             const OnBlock& on_block) {
  const Block block = split(lines, turn, workspace);
  const Records& records = *block.records;
  inspection_.inspect_values(block);
  on_block(block, turn, workspace);
  if (records.first_stray() && !has_noted_stray_) {
    turn.take();
    if (!has_noted_stray_.exchange(true)) note_stray(records, *records.first_stray());
  }
  if (records.refusal()) {
    turn.take();
    if (!turn.stops()) throw Failure(*records.refusal());
  }
  if (lines.ending == Ending::last) has_ended_ = true;
}

void RecordSplitter::note_stray(const Records& records, std::size_t value) {
  std::string advice;
  if (!occur::utf8::is_valid(records.text_of(value)))
    advice = "; it is not UTF-8 either, see --encoding";
  if (const std::string_view command = json_shape_of(input_.head).to_lines; !command.empty())
    advice = fmt::format("; the file looks pretty-printed, and '{}' puts each record on a line",
                         command);
  inspection_.note_stray_line(fmt::format("line {}: warning: is not JSON, so it is one value{}",
                                          records.record_of(value).line, advice));
}

}  // namespace cli
