// From an engine's hits to matches. The modes are decided here, once for every engine.
#include <algorithm>
#include <occur/detail/scan.hpp>
#include <occur/finder.hpp>
#include <optional>
#include <stdexcept>

#include "finder/frontier.hpp"
#include "finder/plan.hpp"

namespace occur::detail {

class ScanState {
 public:
  explicit ScanState(std::shared_ptr<const Plan> plan)
      : plan_(std::move(plan)),
        keys_(plan_->keys),
        mode_(plan_->options.mode),
        scanner_(plan_->engine->scanner()) {}

  void start(const Window& window) {
    if (window.from > window.text.size()) {
      throw std::invalid_argument("the window starts past the end of its text");
    }
    rest_ = window;
    rest_.to = std::min(window.to, window.text.size());
    scanned_ = window.from;
    pending_ = {};
    frontier_.reset();
    if (window.growing) frontier_.emplace(*plan_, window.text, window.from);
  }

  std::span<const Match> next() {
    batch_size_ = 0;
    while (batch_size_ == 0 && (!pending_.empty() || scan_piece())) {
      if (careful_) {
        take_carefully();
      } else if (mode_ != Mode::all) {
        take_leftmost();
      } else if (plan_->pattern_count == 1) {
        take_only_pattern();
      } else {
        take_all();
      }
    }
    return std::span(batch_).first(batch_size_);
  }

  std::uint64_t count() {
    std::uint64_t total = 0;
    if (every_hit_counts() && pending_.empty() && scanned_ < rest_.to) {
      if (const auto hits = scanner_->count(rest_.text, scanned_, rest_.to)) {
        total = *hits * keys_.occurrences(0);
        scanned_ = rest_.to;
      }
    }
    drain([&](Key key) { total += keys_.occurrences(key); }, [&](const Match&) { ++total; });
    return total;
  }

  std::uint64_t tally() {
    by_pattern_.resize(plan_->pattern_count);
    by_longest_key_.resize(keys_.size());
    if (plan_->pattern_count == 1) {
      const std::uint64_t total = count();
      by_pattern_[0] += total;
      return total;
    }
    std::uint64_t total = 0;
    drain(
        [&](Key key) {
          ++by_longest_key_[key];
          total += keys_.occurrences(key);
        },
        [&](const Match& match) {
          ++by_pattern_[match.pattern];
          ++total;
        });
    return total;
  }

  [[nodiscard]] std::vector<std::uint64_t> tallies() const {
    std::vector<std::uint64_t> counts = by_pattern_;
    counts.resize(plan_->pattern_count);
    // A key occurs wherever a longer one does that it is a prefix of, and those sort after it.
    std::vector<std::uint64_t> by_key = by_longest_key_;
    for (auto key = static_cast<Key>(by_key.size()); key-- > 0;) {
      if (keys_[key].prefix != no_key) by_key[keys_[key].prefix] += by_key[key];
      for (const std::uint32_t number : keys_.numbers(key)) counts[number] += by_key[key];
    }
    return counts;
  }

  [[nodiscard]] const Window& rest() const { return rest_; }

 private:
  static constexpr std::size_t batch_target = 512;
  static constexpr std::size_t first_piece = 512;
  static constexpr std::size_t largest_piece = std::size_t{64} << 10;

  [[nodiscard]] bool needs_care() const { return rest_.reported > 0 || plan_->tests_matches(); }

  [[nodiscard]] bool every_hit_counts() const {
    return mode_ == Mode::all && !needs_care() && !frontier_;
  }

  /// Passes over the window, without listing the matches of a hit where all of them count.
  void drain(auto on_hit, auto on_match) {
    if (every_hit_counts()) {
      do {
        for (const Hit& hit : pending_) on_hit(hit.key);
        pending_ = {};
      } while (scan_piece());
      return;
    }
    for (auto batch = next(); !batch.empty(); batch = next()) {
      for (const Match& match : batch) on_match(match);
    }
  }

  /// Gets the hits of the window's next piece. Pieces grow, so that a first match is found early,
  /// and are long beside the keys, so that the engine's look past their end costs little.
  bool scan_piece() {
    const std::size_t open = frontier_ ? frontier_->first_open(rest_.from) : rest_.text.size();
    base_ = std::max(scanned_, rest_.from);
    if (base_ >= rest_.to) {
      go_on_at(std::max(rest_.from, std::min(rest_.to, open)));
      return false;
    }
    scanned_ = std::min(rest_.to, base_ + std::max(piece_, 4 * keys_.longest()));
    if (base_ < open) scanned_ = std::min(scanned_, open);
    careful_ = needs_care() || scanned_ > open;
    piece_ = std::min(4 * piece_, largest_piece);

    Hit* const hits = hits_.room_for(scanned_ - base_);
    pending_ = {hits, scanner_->scan(rest_.text, base_, scanned_, hits)};
    return true;
  }

  void go_on_at(std::size_t start) {
    if (start != rest_.from) rest_.reported = 0;
    rest_.from = start;
  }

  /// Ends the window early, because the matches from `start` on are not yet certain.
  void stop_at(std::size_t start) {
    go_on_at(start);
    rest_.to = start;
    pending_ = {};
  }

  std::span<const Hit> take_hits() {
    const std::span<const Hit> taken = pending_.first(std::min(pending_.size(), batch_target));
    pending_ = pending_.subspan(taken.size());
    return taken;
  }

  Match* room_for(std::size_t matches) {
    if (batch_.size() < batch_size_ + matches) batch_.resize(batch_size_ + matches);
    return batch_.data() + batch_size_;
  }

  void take_only_pattern() {
    const std::span<const Hit> hits = take_hits();
    const std::size_t base = base_;
    const std::size_t length = keys_.longest();
    Match* out = room_for(hits.size());
    for (const Hit& hit : hits) *out++ = {base + hit.start, base + hit.start + length, 0};
    batch_size_ = hits.size();
  }

  void take_leftmost() {
    const std::span<const Hit> hits = take_hits();
    const std::size_t base = base_;
    const bool longest = mode_ == Mode::leftmost_longest;
    Match* const first = room_for(hits.size());
    Match* out = first;
    std::size_t from = rest_.from;
    for (const Hit& hit : hits) {  // without a branch: overlaps are unpredictable
      const auto& entry = keys_[longest ? hit.key : keys_[hit.key].first_listed];
      const std::size_t start = base + hit.start;
      const std::size_t free = start >= from ? 1 : 0;
      *out = {start, start + entry.length, entry.number};
      out += free;
      from = std::max(from, (start + entry.length) * free);
    }
    batch_size_ = static_cast<std::size_t>(out - first);
    go_on_at(from);
  }

  void take_all() {
    for (; !pending_.empty() && batch_size_ < batch_target; pending_ = pending_.subspan(1)) {
      batch_size_ += write_matches(pending_.front()).size();
    }
  }

  /// Writes all the matches at a hit, in order, after those of the batch.
  std::span<Match> write_matches(const Hit& hit) {
    const std::size_t count = keys_.occurrences(hit.key);
    const std::size_t start = base_ + hit.start;
    Match* const first = room_for(count);
    Match* out = first + count;
    for (Key key = hit.key; key != no_key; key = keys_[key].prefix) {
      for (const std::uint32_t number : std::views::reverse(keys_.numbers(key))) {
        *--out = {start, start + keys_[key].length, number};
      }
    }
    return {first, count};
  }

  /// The general form of the three functions above, for where a match needs a test of its own.
  void take_carefully() {
    while (!pending_.empty() && batch_size_ < batch_target) {
      const Hit hit = pending_.front();
      pending_ = pending_.subspan(1);
      const std::size_t start = base_ + hit.start;
      if (start < rest_.from || !plan_->may_start(rest_.text, start)) continue;
      const std::size_t open = frontier_ ? frontier_->first_open(rest_.from) : start + 1;
      if (open < start) return stop_at(open);
      go_on_at(start);
      const std::size_t settled =
          open == start ? frontier_->settled_length(start) : keys_.longest();

      std::span<Match> matches = write_matches(hit);
      const auto unwanted = [&](const Match& match) {
        const std::size_t length = match.end - start;
        return length > settled || (mode_ == Mode::all && length <= rest_.reported) ||
               !plan_->accepts(rest_.text, match);
      };
      matches = {matches.begin(), std::ranges::remove_if(matches, unwanted).begin()};

      if (mode_ == Mode::all) {
        batch_size_ += matches.size();
        if (open == start) rest_.reported = std::max(rest_.reported, settled);
      } else if (!matches.empty()) {
        matches[0] = choose(matches);
        if (open > start || beats_pending(matches[0])) {
          ++batch_size_;
          go_on_at(matches[0].end);
          continue;
        }
      }
      if (open == start) return stop_at(start);
    }
  }

  [[nodiscard]] Match choose(std::span<const Match> at_one_start) const {
    return mode_ == Mode::leftmost_longest ? std::ranges::max(at_one_start, {}, &Match::end)
                                           : std::ranges::min(at_one_start, {}, &Match::pattern);
  }

  [[nodiscard]] bool beats_pending(const Match& match) const {
    return mode_ == Mode::leftmost_first && frontier_ &&
           match.pattern < frontier_->lowest_pending(match.start);
  }

  std::shared_ptr<const Plan> plan_;
  const Dictionary& keys_;
  Mode mode_;
  std::unique_ptr<Scanner> scanner_;

  Window rest_;
  std::optional<Frontier> frontier_;
  std::size_t piece_ = first_piece;
  std::size_t base_ = 0;  // the current piece is [base_, scanned_)
  std::size_t scanned_ = 0;
  bool careful_ = false;
  HitBuffer hits_;
  std::span<const Hit> pending_;
  std::vector<Match> batch_;
  std::size_t batch_size_ = 0;

  std::vector<std::uint64_t> by_pattern_;
  std::vector<std::uint64_t> by_longest_key_;
};

Scan::Scan(const Finder& finder) : state_(std::make_unique<ScanState>(finder.plan_)) {}
Scan::Scan(Scan&& other) noexcept = default;
Scan& Scan::operator=(Scan&& other) noexcept = default;
Scan::~Scan() = default;

void Scan::start(const Window& window) { state_->start(window); }
std::span<const Match> Scan::next() { return state_->next(); }
std::uint64_t Scan::count() { return state_->count(); }
std::uint64_t Scan::tally() { return state_->tally(); }
std::vector<std::uint64_t> Scan::tallies() const { return state_->tallies(); }
Window Scan::rest() const { return state_->rest(); }

}  // namespace occur::detail
