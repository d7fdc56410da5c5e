#include "commands/replace/records.hpp"

#include <algorithm>

#include "common/utf8.hpp"
#include "output/escape.hpp"
#include "rewrite/record_editor.hpp"

namespace cli {

RecordReplacer::RecordReplacer(const Pairs& pairs) : masks_(pairs.masks()) {
  if (!pairs.news_are_utf8() || !std::ranges::all_of(pairs.olds().all(), occur::utf8::is_valid))
    throw Failure("with --jsonl, the old and the new texts must be UTF-8");
  for (const std::string& text : pairs.news()) {
    std::string quoted;
    append_json_string(quoted, text);
    escaped_news_.push_back(quoted.substr(1, quoted.size() - 2));
  }
}

std::optional<std::uint64_t> RecordReplacer::replace(const Block& block, Matcher& matcher,
                                                     Draft& draft) const {
  const Records& records = *block.records;
  std::optional<std::uint64_t> left_line;
  RecordEditor editor(block, draft);
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    const std::size_t value = matcher.document();
    if (records.node_of(value).kind == JsonNode::Kind::stray && !masks_) {
      left_line = left_line.value_or(records.record_of(value).line);
      continue;
    }
    // Secrets that overlap share one mask.
    for (const occur::Match& match : batch)
      editor.replace(value, match, escaped_news_[masks_ ? 0 : match.pattern]);
  }
  editor.finish();
  return left_line;
}

}  // namespace cli
