#include "rewrite/record_editor.hpp"

#include <algorithm>
#include <cassert>

namespace cli {

void RecordEditor::replace(std::size_t value, const occur::Match& match, std::string_view text) {
  const JsonNode& node = lines_.records->node_of(value);
  if (value != value_) {
    end_value();
    copy_up_to(node.begin);
    draft_.align(lines_.offset + done_);
    value_ = value;
    value_start_ = draft_.out.size();
  }
  const occur::Range spelled = lines_.records->spelling_of(value, match);
  if (spelled.begin >= done_) {
    copy_up_to(spelled.begin);
    draft_.out += text;
    ++draft_.count;
  }
  done_ = std::max<std::size_t>(done_, spelled.end);
  if (node.kind != JsonKind::bare) draft_.commit_if_full();
}

void RecordEditor::finish() {
  end_value();
  copy_up_to(lines_.text.size());
  draft_.align(lines_.offset + done_);
}

void RecordEditor::copy_up_to(std::size_t end) {
  assert(done_ <= end);
  draft_.out += lines_.text.substr(done_, end - done_);
  done_ = end;
}

/// Copies the rest of the current value. If a replacement has turned a number or a boolean into
/// other text, the value gets quotes, so that the record stays valid JSON.
void RecordEditor::end_value() {
  if (!value_) return;
  const JsonNode& node = lines_.records->node_of(*value_);
  copy_up_to(node.end);
  if (node.kind == JsonKind::bare) {
    const std::string_view result = std::string_view(draft_.out).substr(value_start_);
    if (!is_bare_json(result) && result != lines_.records->text_of(*value_))
      draft_.out.insert(value_start_, 1, '"') += '"';
  }
  draft_.align(lines_.offset + done_);
  draft_.commit_if_full();
}

}  // namespace cli
