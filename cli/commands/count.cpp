#include "commands/commands.hpp"
#include "commands/occurrences.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"
#include "run/relay.hpp"

namespace cli {
namespace {

class Count final : public OccurrenceCommand {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints how often PATTERN occurs: occurrences, not lines, and overlapping ones too. For "
        "several inputs it prints PATH:N for each that has any. Exits with 0 if it found any, 1 if "
        "not, and 2 after an error.",
        {
            {"occur count ERROR server.log", "One number."},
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

  bool search(Job& job) override {
    if (only_asks_whether()) return count_matches(job) > 0;
    if (by_pattern_) return most_needed() > 0 && count_each(job) > 0;
    const std::uint64_t count = count_matches(job);
    total_ += count;
    if (!prints_total_ && (count > 0 || !several_inputs_)) {
      job.out.print(
          fmt::format("{}{}\n", names_inputs() ? style_.path(job.input.name) : "", count));
    }
    return count > 0;
  }

  std::uint64_t count_each(Job& job) {
    const std::uint64_t most = most_needed();
    // Then no block depends on another, so each thread's scan keeps its own tallies.
    const bool tallies = wanted_.options.mode == occur::Mode::all && most == unlimited;
    const BlockRule rule{.margin = finder().margin(), .live = most != unlimited};
    Relay relay(job.input, rule, wanted_.options.mode);
    std::uint64_t total = 0;
    each_block(job, rule, [&](const Block& block, Turn& turn, Workspace& workspace) {
      if (most != unlimited) turn.take();
      occur::Scan& scan = workspace.scan(finder());
      relay.search(block, turn, scan, [&](const occur::Window& /*window*/, auto claim) {
        const std::uint64_t count =
            tallies ? scan.tally() : add_each(scan, most == unlimited ? most : most - total, claim);
        claim();
        total += count;
        if (total == most) turn.stop();
        return scan.rest();
      });
    });
    return total;
  }

  /// Adds up to `most` matches to the shared counts, and returns how many.
  std::uint64_t add_each(occur::Scan& scan, std::uint64_t most, auto claim) {
    constexpr std::size_t most_pending = 1 << 18;
    std::vector<std::size_t> pending;
    const auto add_pending = [&] {
      claim();
      for (const std::size_t number : pending)
        counts_[listed(number)].fetch_add(1, std::memory_order_relaxed);
      pending.clear();
    };
    std::uint64_t count = 0;
    for (auto batch = scan.next(); !batch.empty() && count < most; batch = scan.next()) {
      batch = batch.first(std::min<std::uint64_t>(batch.size(), most - count));
      for (const occur::Match& match : batch) pending.push_back(match.pattern);
      count += batch.size();
      if (pending.size() >= most_pending) add_pending();
    }
    add_pending();
    return count;
  }

  void finish(const Runner& runner) override {
    if (only_asks_whether()) return;
    if (prints_total_) console::print(fmt::format("{}\n", total_.load()));
    if (!by_pattern_) return;
    for (const Workspace& workspace : runner.workspaces()) {
      if (!workspace.last_scan) continue;
      std::size_t number = 0;
      for (const std::uint64_t tally : workspace.last_scan->tallies())
        counts_[listed(number++)] += tally;
    }
    for (std::size_t number = 0; number < patterns_.size(); ++number) {
      std::string line = fmt::format("{}\t", counts_[number].load());
      (wanted_.notation == Notation::hex ? append_hex : append_escaped)(line, patterns_[number]);
      console::print(line += '\n');
    }
  }

  bool prints_total_ = false;
  bool by_pattern_ = false;
  std::atomic<std::uint64_t> total_ = 0;
  std::vector<std::atomic<std::uint64_t>> counts_;
};

}  // namespace

std::unique_ptr<Command> make_count() { return std::make_unique<Count>(); }

}  // namespace cli
