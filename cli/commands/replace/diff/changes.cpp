#include "commands/replace/diff/changes.hpp"

#include <cassert>

#include "newlines.hpp"

namespace cli {
namespace {

/// The lines of wide text are not shown, so it may stay UTF-8.
std::string encoding_of_lines(const Input& input) {
  return unit_size(input.encoding) > 1 ? "" : input.encoding;
}

}  // namespace

Changes::Changes(const Pass& pass, const Input& input, Hunks::Sink sink)
    : pass_(pass),
      hunks_(std::move(sink)),
      old_encoder_(encoding_of_lines(input), input.mark,
                   [this](std::string_view bytes) { old_bytes_ += bytes; }),
      new_encoder_(encoding_of_lines(input), input.mark,
                   [this](std::string_view bytes) { new_bytes_ += bytes; }) {
  assert(pass.substitution.query().mode == occur::Mode::leftmost_longest);
}

void Changes::add(const Block& block, Workspace& workspace) {
  const Query& query = pass_.substitution.query();
  Matcher matcher(query, workspace.searcher(query.finder), documents_of(block));
  pass_.records ? add_records(block, matcher, workspace) : add_matches(block, matcher);
}

void Changes::finish() {
  old_encoder_.finish();
  new_encoder_.finish();
  hand_over();
  hunks_.finish();
}

void Changes::add_matches(const Block& block, Matcher& matcher) {
  const occur::Cursor from = cursor_.value_or(occur::Cursor{block.offset});
  std::uint64_t done = from.start;
  const auto take_up_to = [&](std::uint64_t end) {
    assert(done <= end);
    const std::string_view text = block.text.substr(done - block.offset, end - done);
    done = end;
    return text;
  };
  const auto keep_up_to = [&](std::uint64_t end) {
    const std::string_view text = take_up_to(end);
    add_texts(text, text);
  };
  matcher.start(from, pass_.substitution.query().cutting.starts_in(block.window()).end);
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    for (const occur::Match& match : batch) {
      keep_up_to(match.start);
      add_texts(take_up_to(match.end), pass_.substitution.new_text_of(match));
    }
  }
  keep_up_to(cursor_.emplace(matcher.cursor()).start);
}

/// A new text is escaped there, so each line of the result stands for one line of the block.
void Changes::add_records(const Block& block, Matcher& matcher, Workspace& workspace) {
  std::string_view old_lines = block.text;
  Draft draft(workspace.out, [&](const Draft& made) {
    for (std::string_view rest = made.out; !rest.empty();) {
      const std::string_view line = rest.substr(0, line_end(rest, 0));
      const std::size_t old_size = line.ends_with('\n') ? line_end(old_lines, 0) : 0;
      add_texts(old_lines.substr(0, old_size), line);
      old_lines.remove_prefix(old_size);
      rest.remove_prefix(line.size());
    }
  });
  matcher.start({}, documents_of(block).text.size());
  pass_.records.value().replace(block, matcher, draft);
  draft.commit();
  add_texts(old_lines, "");
}

void Changes::add_texts(std::string_view old_text, std::string_view new_text) {
  old_encoder_.write(old_text);
  new_encoder_.write(new_text);
  hand_over();
}

void Changes::hand_over() {
  hunks_.add(old_bytes_, new_bytes_);
  old_bytes_.clear();
  new_bytes_.clear();
}

}  // namespace cli
