#include "commands/replace/records.hpp"

#include <algorithm>
#include <cassert>

#include "input/splitters/json/records.hpp"
#include "output/escape.hpp"
#include "utf8.hpp"

namespace cli {

RecordReplacer::RecordReplacer(const Pairs& pairs) : masks_(pairs.masks()) {
  if (!pairs.news_are_utf8() || !std::ranges::all_of(pairs.olds().all(), utf8::is_valid))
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
  std::size_t done = 0;
  const auto copy_up_to = [&](std::size_t end) {
    assert(done <= end);
    draft.out += block.text.substr(done, end - done);
    done = end;
  };
  for (auto batch = matcher.next(); !batch.empty();) {
    const std::size_t value = matcher.document();
    const JsonNode& node = records.node_of(value);
    const bool is_left = node.kind == JsonNode::Kind::stray && !masks_;
    const bool is_bare = node.kind == JsonNode::Kind::bare;
    if (is_left && !left_line) left_line = records.record_of(value).line;
    copy_up_to(node.begin);
    const std::size_t value_start = draft.out.size();
    for (; !batch.empty() && matcher.document() == value; batch = matcher.next()) {
      for (const occur::Match& match : batch.first(is_left ? 0 : batch.size())) {
        const occur::Range spelled = records.spelling_of(value, match);
        if (spelled.begin >= done) {  // Secrets that overlap share one mask.
          copy_up_to(spelled.begin);
          draft.out += escaped_news_[masks_ ? 0 : match.pattern];
          ++draft.count;
        }
        done = std::max<std::size_t>(done, spelled.end);
        if (!is_bare) draft.commit_if_full();
      }
    }
    copy_up_to(node.end);
    const std::string_view result = is_bare ? std::string_view(draft.out).substr(value_start) : "";
    if (is_bare && !is_bare_json(result) && result != records.text_of(value))
      draft.out.insert(value_start, 1, '"') += '"';
    draft.commit_if_full();
  }
  copy_up_to(block.text.size());
  return left_line;
}

}  // namespace cli
