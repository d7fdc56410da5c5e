#include "patterns/matcher.hpp"

#include <algorithm>
#include <numeric>

#include "input/splitters/json/values.hpp"

namespace cli {

void Matcher::start(occur::Cursor from, std::uint64_t to) {
  const std::size_t first = block_.document_at(from.start);
  last_ = from.start < to ? block_.document_at(to - 1) : first;
  origin_ = from;
  to_ = to;
  marks_.reset();
  open(first, from);
}

occur::Cursor Matcher::guess(std::uint64_t start) {
  return searcher_.guess(block_.window_of(block_.document_at(start)), start);
}

std::span<const occur::Match> Matcher::next() {
  do {
    const auto batch = reads_twice_ ? unescaped_search_->next(searcher_) : searcher_.next();
    if (!batch.empty()) return batch;
  } while (open_next());
  return {};
}

std::uint64_t Matcher::count() {
  std::uint64_t total = 0;
  if (!is_plain()) {
    while (const std::size_t size = next().size()) total += size;
    return total;
  }
  total += searcher_.plain().count();
  if (const std::optional<occur::Rows> rows = short_rows()) {
    const std::vector<std::uint64_t> counts = query_.finder.count_rows(*rows);
    total += std::reduce(counts.begin(), counts.end());
    document_ += rows->size();
  }
  while (open_next()) total += searcher_.plain().count();
  return total;
}

std::uint64_t Matcher::tally() {
  std::uint64_t total = searcher_.plain().tally();
  while (open_next()) total += searcher_.plain().tally();
  return total;
}

bool Matcher::is_plain() const {
  return !query_.spellings.need_checks() &&
         (block_.values == nullptr || !block_.values->has_escaped_stray());
}

bool Matcher::is_read_twice(std::size_t document) const {
  return block_.values != nullptr && block_.values->is_escaped_stray(document);
}

std::optional<occur::Rows> Matcher::short_rows() const {
  // For a shorter document, starting a search costs more than the search itself.
  constexpr std::int64_t worth_a_window = 512;
  if (document_ + 1 >= last_) return std::nullopt;
  const auto bounds = block_.bounds.subspan(document_ + 1, last_ - document_);
  if (bounds.back() - bounds.front() >= worth_a_window * (std::ssize(bounds) - 1))
    return std::nullopt;
  return occur::Rows(block_.text, bounds);
}

void Matcher::open(std::size_t document, occur::Cursor from) {
  const occur::Window window = block_.window_of(document_ = document);
  searcher_.start(window, std::max(from, {window.offset}), to_);
  reads_twice_ = is_read_twice(document);
  if (!reads_twice_) return;
  if (!unescaped_search_) unescaped_search_.emplace(query_);
  unescaped_search_->start(window);
}

bool Matcher::open_next() {
  if (document_ == last_) return false;
  if (!marks_) {
    const std::optional<occur::Rows> rows = short_rows();
    marks_ = rows ? query_.finder.contains_rows(*rows) : std::vector<std::uint8_t>();
  }
  const auto is_ruled_out = [&](std::size_t document) {
    return !marks_->empty() && marks_->end()[-static_cast<std::ptrdiff_t>(last_ - document)] == 0;
  };
  std::size_t next = document_ + 1;
  while (next < last_ && is_ruled_out(next) && !is_read_twice(next)) ++next;
  open(next, {});
  return true;
}

}  // namespace cli
