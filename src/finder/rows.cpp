// A column is scanned as one text, so that the vectors stay full however short its rows are. The
// hits are then dealt to their rows, and each is judged within its row.
//
// A hit whose key runs past its row's end may hide a shorter key that fits. The rest of that row is
// then scanned again, alone. That happens at most once a row, so the time stays linear.
#include <algorithm>
#include <occur/finder.hpp>
#include <stdexcept>

#include "finder/first.hpp"
#include "finder/folded_scan.hpp"
#include "finder/hits.hpp"

namespace occur {
namespace {

using detail::Hit;
using detail::Key;
using detail::Plan;

template <class Offset>
std::size_t checked_rows(std::string_view bytes, std::span<const Offset> offsets) {
  if (offsets.empty()) return 0;
  unsigned falls = offsets.front() < 0 ? 1 : 0;
  for (std::size_t i = 1; i < offsets.size(); ++i) falls |= offsets[i] < offsets[i - 1] ? 1U : 0U;
  if (falls != 0) throw std::invalid_argument("the rows' offsets fall, or are negative");
  if (static_cast<std::uint64_t>(offsets.back()) > bytes.size())
    throw std::invalid_argument("the rows' offsets pass the end of their bytes");
  return offsets.size() - 1;
}

struct NumberedRow {
  std::size_t number;
  std::string_view text;
};

template <class Offset>
class RowScanner {
 public:
  RowScanner(const Plan& plan, std::string_view bytes, std::span<const Offset> offsets)
      : plan_(plan),
        bytes_(bytes),
        offsets_(offsets),
        joined_(plan, begin(size()) - begin(0)),
        alone_(plan, 0) {}

  [[nodiscard]] std::size_t size() const { return offsets_.size() - 1; }
  [[nodiscard]] std::size_t begin(std::size_t row) const {
    return static_cast<std::size_t>(offsets_[row]);
  }
  [[nodiscard]] std::string_view text(std::size_t row) const {
    return {bytes_.data() + begin(row), begin(row + 1) - begin(row)};
  }

  /// The row that holds the byte `at`, given that it is `row` or a later one. This is a galloping
  /// search, since the answer is often near.
  [[nodiscard]] std::size_t row_at(std::size_t at, std::size_t row) const {
    std::size_t step = 1;
    while (row + step < size() && begin(row + step) <= at) {
      row += step;
      step *= 2;
    }
    for (step /= 2; step > 0; step /= 2)
      row += begin(std::min(row + step, size())) <= at ? step : 0;
    return row;
  }

  /// Calls `on_hit(row, start, key)` for the hits of the rows [first, last) at which a word may
  /// start. `on_hit` returns the start in the row before which further hits are skipped.
  void each_hit(std::size_t first, std::size_t last, auto on_hit) {
    const std::string_view all = bytes_.substr(0, begin(last));
    std::size_t row = first;
    for (std::size_t wanted = begin(first); wanted < all.size();) {
      const std::size_t from = wanted;
      const std::size_t to = from + std::min(all.size() - from, joined_.next_stretch());
      for (const Hit& hit : joined_.scan(all, from, to)) {
        detail::take_steps(1);
        if (from + hit.start < wanted) continue;
        if (from + hit.start >= begin(row + 1)) row = row_at(from + hit.start, row + 1);
        const NumberedRow own{row, text(row)};
        const std::size_t start = from + hit.start - begin(row);
        if (start + plan_.keys[hit.key].length > own.text.size()) {
          each_hit_alone(own, start, on_hit);
          wanted = begin(row + 1);
        } else if (plan_.may_start(own.text, start)) {
          wanted = begin(row) + on_hit(own, start, hit.key);
        }
      }
      wanted = std::max(wanted, to);
    }
  }

 private:
  /// The rest of the row is shorter than a key, so it is one stretch.
  void each_hit_alone(const NumberedRow& row, std::size_t from, auto& on_hit) {
    std::size_t wanted = from;
    for (const Hit& hit : alone_.scan(row.text, from, row.text.size())) {
      detail::take_steps(1);
      const std::size_t start = from + hit.start;
      if (start >= wanted && plan_.may_start(row.text, start)) wanted = on_hit(row, start, hit.key);
    }
  }

  const Plan& plan_;
  std::string_view bytes_;
  std::span<const Offset> offsets_;
  detail::HitScanner joined_;
  detail::HitScanner alone_;
};

/// A scan of the joined rows does not stop at a row's first match. Where rows are long and match
/// early, a call for each is faster. So each group of rows is searched in the way that would have
/// been faster for the group before.
void mark_rows(const Plan& plan, auto& scanner, std::uint8_t* marks) {
  constexpr std::size_t group_bytes = detail::usual_stretch;
  bool row_by_row = false;
  for (std::size_t first = 0, last = 0; first < scanner.size(); first = last) {
    // The first group is small, since its way is chosen with no evidence.
    const std::size_t end = scanner.begin(first) + (first == 0 ? group_bytes / 16 : group_bytes);
    last = end < scanner.begin(scanner.size()) ? scanner.row_at(end, first) + 1 : scanner.size();
    std::size_t needless = 0;  // the bytes after the rows' first matches
    if (row_by_row) {
      for (std::size_t row = first; row < last; ++row) {
        const std::optional<Match> match = detail::find_first(plan, scanner.text(row), 0);
        detail::take_steps(detail::Path::row_by_row, 1);
        marks[row] = match ? 1 : 0;
        if (match) needless += scanner.text(row).size() - static_cast<std::size_t>(match->start);
      }
    } else {
      scanner.each_hit(first, last, [&](const NumberedRow& row, std::size_t start, Key key) {
        if (plan.tests_matches && !first_match(plan, row.text, start, key)) return start + 1;
        marks[row.number] = 1;
        needless += row.text.size() - start;
        return row.text.size();
      });
    }
    const std::size_t bytes = scanner.begin(last) - scanner.begin(first);
    // Calls must save their overhead and a quarter of the bytes, so a tie keeps the joined scan.
    row_by_row = needless > bytes / 4 + detail::row_bytes_worth_a_call * (last - first) &&
                 detail::is_open(detail::Path::row_by_row);
  }
}

void count_in_rows(const Plan& plan, auto& scanner, std::uint64_t* counts) {
  const bool is_leftmost = plan.options.mode != Mode::all;
  scanner.each_hit(0, scanner.size(), [&](const NumberedRow& row, std::size_t start, Key key) {
    if (is_leftmost) {
      const auto match = first_match(plan, row.text, start, key);
      counts[row.number] += match ? 1U : 0U;
      return match ? static_cast<std::size_t>(match->end) : start + 1;
    }
    if (!plan.tests_matches) {
      counts[row.number] += plan.keys.occurrences(key);
      return start + 1;
    }
    each_match_backwards(plan, row.text, start, key, [&](const Match&) {
      ++counts[row.number];
      return false;
    });
    return start + 1;
  });
}

void list_in_rows(const Plan& plan, auto& scanner, std::vector<RowMatch>& matches) {
  const bool is_leftmost = plan.options.mode != Mode::all;
  scanner.each_hit(0, scanner.size(), [&](const NumberedRow& row, std::size_t start, Key key) {
    const auto add = [&](const Match& match) {
      matches.push_back({row.number, match.start, match.end, match.pattern});
      return false;
    };
    if (is_leftmost) {
      const auto match = first_match(plan, row.text, start, key);
      if (match) add(*match);
      return match ? static_cast<std::size_t>(match->end) : start + 1;
    }
    const auto earlier = std::ssize(matches);
    each_match_backwards(plan, row.text, start, key, add);
    std::reverse(matches.begin() + earlier, matches.end());
    return start + 1;
  });
}

/// Searches the joined rows under a fold. The FoldedScan keeps clusters and matches within each
/// row.
void each_folded_match(const Plan& plan, const Rows& rows, auto on_match) {
  if (rows.size() == 0) return;
  const std::string_view text = joined(rows);
  detail::Scan scan(plan, text.size());
  detail::FoldedScan folded(plan, scan);
  folded.start({text}, {}, text.size(), &rows);
  std::size_t row = 0;
  detail::each_match(folded, [&](const Match& match) {
    while (row_window(rows, row).end() <= match.start) ++row;
    const std::uint64_t begin = row_window(rows, row).offset;
    on_match(RowMatch{row, match.start - begin, match.end - begin, match.pattern});
  });
}

/// Calls `search` with a RowScanner of whichever offsets are given, if there are any rows.
void with_scanner(const Plan& plan, std::string_view bytes, std::span<const std::int32_t> narrow,
                  std::span<const std::int64_t> wide, auto search) {
  if (narrow.size() > 1) search(RowScanner(plan, bytes, narrow));
  if (wide.size() > 1) search(RowScanner(plan, bytes, wide));
}

}  // namespace

Rows::Rows(Text bytes, std::span<const std::int32_t> offsets)
    : bytes_(bytes.view()), narrow_(offsets), size_(checked_rows(bytes_, offsets)) {}

Rows::Rows(Text bytes, std::span<const std::int64_t> offsets)
    : bytes_(bytes.view()), wide_(offsets), size_(checked_rows(bytes_, offsets)) {}

std::vector<std::uint8_t> Finder::contains_rows(const Rows& rows) const {
  std::vector<std::uint8_t> marks(rows.size());
  if (plan_->fold) {
    each_folded_match(*plan_, rows, [&](const RowMatch& match) { marks[match.row] = 1; });
  } else {
    with_scanner(*plan_, rows.bytes_, rows.narrow_, rows.wide_,
                 [&](auto&& scanner) { mark_rows(*plan_, scanner, marks.data()); });
  }
  return marks;
}

std::vector<std::uint64_t> Finder::count_rows(const Rows& rows) const {
  std::vector<std::uint64_t> counts(rows.size());
  if (plan_->fold) {
    each_folded_match(*plan_, rows, [&](const RowMatch& match) { ++counts[match.row]; });
  } else {
    with_scanner(*plan_, rows.bytes_, rows.narrow_, rows.wide_,
                 [&](auto&& scanner) { count_in_rows(*plan_, scanner, counts.data()); });
  }
  return counts;
}

std::vector<RowMatch> Finder::find_rows(const Rows& rows) const {
  std::vector<RowMatch> matches;
  if (plan_->fold) {
    each_folded_match(*plan_, rows, [&](const RowMatch& match) { matches.push_back(match); });
  } else {
    with_scanner(*plan_, rows.bytes_, rows.narrow_, rows.wide_,
                 [&](auto&& scanner) { list_in_rows(*plan_, scanner, matches); });
  }
  return matches;
}

}  // namespace occur
