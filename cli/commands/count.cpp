#include "commands/commands.hpp"
#include "commands/search/occurrences.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

class Count final : public OccurrenceCommand {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints how often PATTERN occurs: occurrences, not lines, and overlapping ones too. For "
        "several inputs it prints PATH:N for each input with a match. Exits with 0 if it found "
        "any, 1 if "
        "not, and 2 after an error.",
        {
            {"occur count ERROR server.log", "The number of occurrences in one file."},
            {"occur count --total --no-overlap TATA a.txt b.txt", "The sum, without overlaps."},
            {"occur count --by-pattern -iw -f words.txt books/",
             "How often each word of a list occurs."},
        }};
  }

  Flags flags() override {
    return occurrence_flags({
        {0, "total", "", "Print only the sum over all inputs.", sets(prints_total_)},
        {0, "by-pattern", "", "Print N<tab>PATTERN for each pattern, over all inputs.",
         sets(by_pattern_)},
    });
  }

 private:
  void prepare() override {
    if (prints_total_ && by_pattern_)
      throw UsageFailure("--total and --by-pattern exclude each other");
    OccurrenceCommand::prepare();
    if (by_pattern_) counts_ = std::vector<std::atomic<std::uint64_t>>(patterns_.size());
  }

  [[nodiscard]] BlockRule block_rule() const override { return {.live = false}; }

  Taken take(const BlockMatches& matches) override {
    const auto taken = [&](std::uint64_t count) {
      return Taken{std::min(count, matches.most), matches.matcher.cursor()};
    };
    if (!by_pattern_) return taken(matches.matcher.count());
    // A tally cannot be undone, so the searcher keeps its own only where no window is searched
    // twice. merge_workspace() adds them up.
    if (matches.matcher.can_tally() && matches.most == unlimited)
      return taken(matches.matcher.tally());
    return taken(add_each(matches));
  }

  /// Adds the matches to the shared counts, and returns how many.
  std::uint64_t add_each(const BlockMatches& matches) {
    constexpr std::size_t most_pending = 1 << 18;
    std::vector<std::size_t> pending;
    const auto add_pending = [&] {
      matches.claim();
      for (const std::size_t number : pending)
        counts_[spellings_->form_of(number).listed].fetch_add(1, std::memory_order_relaxed);
      pending.clear();
    };
    std::uint64_t count = 0;
    for (auto batch = matches.matcher.next(); !batch.empty() && count < matches.most;
         batch = matches.matcher.next()) {
      batch = batch.first(std::min<std::uint64_t>(batch.size(), matches.most - count));
      for (const occur::Match& match : batch) pending.push_back(match.pattern);
      count += batch.size();
      if (pending.size() >= most_pending) add_pending();
    }
    add_pending();
    return count;
  }

  void report_count(OrderedOutput::Slot& out, std::string_view name, bool is_one_of_several,
                    std::uint64_t count) override {
    total_ += count;
    if (prints_total_ || by_pattern_ || (count == 0 && is_one_of_several)) return;
    out.print(
        fmt::format("{}{}\n", prints_path(is_one_of_several) ? style_.path(name) : "", count));
  }

  [[nodiscard]] bool needs_only_sums() const override {
    return prints_total_ || by_pattern_ || !several_inputs_;
  }

  void add_pattern_counts(std::span<const std::uint64_t> counts) override {
    for (std::size_t number = 0; by_pattern_ && number < counts.size(); ++number)
      counts_[spellings_->form_of(number).listed] += counts[number];
  }

  void merge_workspace(const Workspace& workspace) override {
    if (by_pattern_ && workspace.last_searcher)
      add_pattern_counts(workspace.last_searcher->tallies());
  }

  void finish() override {
    if (needs_only_yes_or_no()) return;
    if (prints_total_) console::print(fmt::format("{}\n", total_.load()));
    if (!by_pattern_) return;
    auto alias = patterns_.aliases().begin();
    for (std::size_t number = 0; number < patterns_.size(); ++number) {
      print_count(number, patterns_.name_of(number));
      for (; alias != patterns_.aliases().end() && alias->listed_after == number + 1; ++alias)
        print_count(alias->number, alias->name);
    }
  }

  void print_count(std::size_t number, std::string_view name) const {
    std::string line = fmt::format("{}\t", counts_[number].load());
    (pattern_flags_.notation == Notation::hex ? append_hex : append_escaped)(line, name);
    console::print(line += '\n');
  }

  bool prints_total_ = false;
  bool by_pattern_ = false;
  std::atomic<std::uint64_t> total_ = 0;
  std::vector<std::atomic<std::uint64_t>> counts_;
};

}  // namespace

std::unique_ptr<Command> make_count() { return std::make_unique<Count>(); }

}  // namespace cli
