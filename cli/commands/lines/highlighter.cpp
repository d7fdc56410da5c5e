#include "commands/lines/highlighter.hpp"

#include "patterns/matcher.hpp"

namespace cli {

void Highlighter::each_match(std::string_view line, const OnMatch& on_match) {
  if (rule_ != nullptr && !records_) records_.emplace(*rule_);
  const Block whole{.text = line, .ending = Ending::last};
  const Block block = records_ ? documents_of(records_->split(whole)) : whole;
  const auto give = [&](std::size_t document, const occur::Match& match) {
    on_match(
        records_ ? records_->spelling_of(document, match) : occur::Range{match.start, match.end},
        block.text.substr(match.start, match.end - match.start));
  };
  if (query_ == nullptr) {
    if (!records_) return on_match({0, line.size()}, line);
    if (!searcher_) searcher_.emplace(selector_.finder());
    const std::vector<std::uint8_t> marks = selector_.mark_values(*records_, *searcher_);
    for (std::size_t value = 0; value < marks.size(); ++value) {
      const occur::Window own = block.window_of(value);
      if (marks[value] != 0) give(value, {own.offset, own.end()});
    }
    return;
  }
  if (!searcher_) searcher_.emplace(query_->finder);
  Matcher matcher(*query_, *searcher_, block);
  matcher.start({}, block.text.size());
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    for (const occur::Match& match : batch) give(matcher.document(), match);
  }
}

}  // namespace cli
