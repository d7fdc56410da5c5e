#include "commands/replace/diff/hunks.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>
#include <utility>

#include "failure.hpp"
#include "newlines.hpp"

namespace cli {
namespace {

constexpr std::uint64_t lines_of_context = 3;

/// Appends the lines with `mark` before each, and returns their number.
std::uint64_t append_marked(std::string& out, char mark, std::string_view lines) {
  std::uint64_t count = 0;
  for (; !lines.empty(); ++count) {
    const std::string_view line = lines.substr(0, line_end(lines, 0));
    (out += mark) += line;
    if (!line.ends_with('\n')) out += "\n\\ No newline at end of file\n";
    lines.remove_prefix(line.size());
  }
  return count;
}

/// An empty range is named by the line before it.
std::string hunk_range(std::uint64_t passed, std::uint64_t size) {
  if (size == 1) return std::to_string(passed + 1);
  return fmt::format("{},{}", passed + (size > 0 ? 1 : 0), size);
}

bool is_whole_lines(std::string_view text) { return text.empty() || text.ends_with('\n'); }

/// Returns the size of the whole lines with which both texts end.
std::size_t common_last_lines(std::string_view a, std::string_view b) {
  const auto differing = std::ranges::mismatch(a | std::views::reverse, b | std::views::reverse);
  const auto size = static_cast<std::size_t>(differing.in1 - a.rbegin());
  if (is_whole_lines(a.substr(0, a.size() - size)) && is_whole_lines(b.substr(0, b.size() - size)))
    return size;
  return a.size() - line_end(a, a.size() - size);
}

}  // namespace

void Hunks::add(std::string_view old_bytes, std::string_view new_bytes) {
  if (old_bytes != new_bytes) {
    change(old_bytes, new_bytes);
  } else {
    const std::string_view rest_of_line =
        old_bytes.substr(0, is_changing() ? line_end(old_bytes, 0) : 0);
    if (!rest_of_line.empty()) change(rest_of_line, rest_of_line);
    keep(old_bytes.substr(rest_of_line.size()));
  }
  if (hunk_.size() + added_.size() + kept_.size() + old_.size() + new_.size() > longest) {
    throw Failure("a line or a hunk passes the limit of {} MiB; --dry-run has no such limit",
                  longest >> 20);
  }
}

void Hunks::finish() {
  end_change();
  if (has_hunk()) end_hunk();
}

void Hunks::change(std::string_view old_bytes, std::string_view new_bytes) {
  if (!is_changing()) {
    const std::size_t start = line_start(kept_, 0, kept_.size());
    new_ = old_.assign(kept_, start);
    kept_.resize(start);
  }
  old_ += old_bytes;
  new_ += new_bytes;
  if (is_whole_lines(old_) && is_whole_lines(new_)) end_change();
}

/// If OLD or NEW holds a newline, the first and last lines of a change may be the same in both
/// versions. Those lines are kept as context.
void Hunks::end_change() {
  const auto common =
      static_cast<std::size_t>(std::ranges::mismatch(old_, new_).in1 - old_.begin());
  const std::size_t first = line_start(old_, 0, common);
  const std::string_view was = std::string_view(old_).substr(first);
  const std::string_view is = std::string_view(new_).substr(first);
  const std::size_t last = common_last_lines(was, is);
  keep(std::string_view(old_).substr(0, first));
  if (was != is) {
    assert(is_whole_lines(kept_));
    if (!kept_.empty()) write_context(kept_.size());
    size_.of_old += append_marked(hunk_, '-', was.substr(0, was.size() - last));
    size_.of_new += append_marked(added_, '+', is.substr(0, is.size() - last));
  }
  keep(was.substr(was.size() - last));
  old_.clear();
  new_.clear();
}

/// Two changes share a hunk if their contexts touch. Between hunks, only the last few lines are
/// held, as the context of the next change.
void Hunks::keep(std::string_view bytes) {
  kept_ += bytes;
  kept_newlines_ += count_lines(bytes);
  if (has_hunk() && kept_newlines_ > 2 * lines_of_context) end_hunk();
  if (has_hunk() || kept_newlines_ <= lines_of_context) return;
  std::size_t start = line_start(kept_, 0, kept_.size());
  for (std::uint64_t i = 0; i < lines_of_context; ++i) start = line_start(kept_, 0, start - 1);
  kept_.erase(0, start);
  const std::uint64_t dropped = std::exchange(kept_newlines_, lines_of_context) - lines_of_context;
  passed_ = {passed_.of_old + dropped, passed_.of_new + dropped};
}

/// Moves the first bytes of `kept_` into the hunk.
void Hunks::write_context(std::size_t size) {
  hunk_ += added_;
  added_.clear();
  const std::uint64_t count = append_marked(hunk_, ' ', std::string_view(kept_).substr(0, size));
  size_ = {size_.of_old + count, size_.of_new + count};
  kept_.erase(0, size);
  kept_newlines_ -= std::min(count, kept_newlines_);
}

void Hunks::end_hunk() {
  std::size_t end = 0;
  for (std::uint64_t i = 0; i < lines_of_context; ++i) end = line_end(kept_, end);
  write_context(end);
  on_hunk_(fmt::format("@@ -{} +{} @@\n", hunk_range(passed_.of_old, size_.of_old),
                       hunk_range(passed_.of_new, size_.of_new)),
           hunk_);
  passed_ = {passed_.of_old + size_.of_old, passed_.of_new + size_.of_new};
  size_ = {};
  hunk_.clear();
}

}  // namespace cli
