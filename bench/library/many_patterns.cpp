#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <occur/occur.hpp>
#include <set>

#include "../../tests/library/inputs.hpp"
#include "measure.hpp"
#include "peers.hpp"

namespace bench {
namespace {

using Patterns = std::vector<std::string>;
constexpr std::size_t text_size = std::size_t{16} << 20;

void race_scans(Cell& cell, std::string_view text, const Patterns& patterns, bool leftmost) {
  if (!cell.is_wanted()) return;
  const auto finder = occur::Finder::any_of(
      patterns, {leftmost ? occur::Mode::leftmost_longest : occur::Mode::all});
  std::vector<Contestant> contestants{{"occur", [&] { return finder.count(text); }}};
  for (std::size_t kind = 1; kind < ManyPeer::names.size(); ++kind) {
    contestants.push_back(
        {ManyPeer::names[kind],
         [text, peer = ManyPeer(kind, patterns, leftmost)] { return peer.count(text); }});
  }
  std::optional<Hyperscan> hyperscan;
  if (!leftmost) {
    hyperscan.emplace(patterns);
    contestants.push_back({"Hyperscan", [&] { return hyperscan->count(text); }});
  }
  cell.race(gigabytes(text), contestants);
}

/// occur may finish its tables during a search, so both sides search a sample too.
void race_builds(Cell& cell, std::string_view text, const Patterns& patterns) {
  if (!cell.is_wanted()) return;
  const auto extra_milliseconds = [&](auto build) {
    double best = 1e9;
    for (int round = 0; round < 5; ++round) {
      std::optional<decltype(build())> built;
      const double building = seconds_of([&] { built.emplace(build()); });
      const double first = seconds_of([&] { std::ignore = built->count(text); });
      const double second = seconds_of([&] { std::ignore = built->count(text); });
      best = std::min(best, building + std::max(0.0, first - second));
    }
    return 1000 * best;
  };
  cell.score("occur", extra_milliseconds([&] { return occur::Finder::any_of(patterns); }));
  cell.score(ManyPeer::names[0], extra_milliseconds([&] { return ManyPeer(0, patterns, false); }));
}

/// What `work` adds to the peak memory of a process of its own.
double peak_mebibytes(const std::function<void()>& work) {
  const auto peak = [](const std::function<void()>& in_child) {
    if (fork() == 0) {
      in_child();
      _exit(0);
    }
    rusage usage{};
    int status = 0;
    if (wait4(-1, &status, 0, &usage) < 0 || status != 0)
      throw std::runtime_error("a build failed");
    return static_cast<double>(usage.ru_maxrss) / 1024;
  };
  return peak(work) - peak([] {});
}

}  // namespace

void many_patterns(Setting& setting) {
  const std::string english = setting.read("english");
  const std::string dna = setting.read("dna");
  const auto cells = [&](const std::string& name, std::string_view whole, int lists, auto draw) {
    const std::string_view text = setting.draw(whole, text_size);
    Cell all("all", name);
    Cell leftmost("leftmost", name);
    Cell building("build", name);
    for (int i = 0; i < lists; ++i) {
      const Patterns patterns = draw();
      race_scans(all, text, patterns, false);
      race_scans(leftmost, text, patterns, true);
      race_builds(building, text.substr(0, text_size / 8), patterns);
    }
    for (const Cell& cell : {all, leftmost, building}) cell.print();
  };
  for (const std::size_t count : {8U, 64U, 1000U, 10'000U, 100'000U}) {
    cells(fmt::format("{} words", count), english, count <= 1000 ? 3 : 1,
          [&] { return setting.words(count); });
  }
  for (const std::size_t count : {8U, 1000U, 100'000U}) {
    cells(fmt::format("{} DNA 24-mers", count), dna, 1, [&] {
      std::set<std::string> distinct;
      while (distinct.size() < count) distinct.emplace(setting.draw(dna, 24));
      Patterns patterns(distinct.begin(), distinct.end());
      std::ranges::shuffle(patterns, setting.random);
      return patterns;
    });
  }
}

void million_patterns(Setting& setting) {
  inputs::Random random(static_cast<unsigned>(setting.random()));
  Patterns patterns(1'000'000);
  for (std::string& pattern : patterns) pattern = random.string(24, "0123456789abcdef");
  for (const std::string_view name :
       {"a million 24-byte ids", "the same and a thousand short ones"}) {
    Cell cell("million", std::string(name));
    cell.score("occur", peak_mebibytes([&] { std::ignore = occur::Finder::any_of(patterns); }));
    cell.score(ManyPeer::names[0],
               peak_mebibytes([&] { std::ignore = ManyPeer(0, patterns, false); }));
    cell.print();
    for (int i = 0; i < 1000; ++i) patterns.push_back(std::to_string(i));
  }
}

void ignoring_case(Setting& setting) {
  const std::string english = setting.read("english");
  for (const std::size_t kibibytes : {512U, 38U * 1024}) {
    const std::string_view text = setting.draw(english, kibibytes * 1024);
    const std::string folded = occur::fold_case(text);
    for (const std::size_t length : {4U, 8U, 16U, 64U}) {
      Cell cell("caseless", fmt::format("{}, {}", kibibytes == 512 ? "512 KiB" : "38 MiB", length));
      for (int i = 0; i < 10; ++i) {
        const std::string_view pattern = setting.draw(text, length);
        const occur::Finder caseless(pattern, {.ignore_case = true});
        const occur::Finder exact(pattern);
        if (caseless.count(text) != occur::count(folded, occur::fold_case(pattern))) {
          throw std::runtime_error("ignore_case disagrees with a search of the folded text");
        }
        cell.race(gigabytes(text),
                  {{"occur", [&] { return caseless.count(text); }},
                   {"exact", [&] { return exact.count(text); }, false}},
                  kibibytes == 512 ? std::string_view() : text);
      }
      cell.print();
    }
  }
}

void hostile_lists(Setting& setting) {
  constexpr std::size_t size = 4'000'000;
  const auto race = [](std::string name, std::string_view text, const Patterns& patterns,
                       occur::Options options = {}) {
    const auto finder = occur::Finder::any_of(patterns, options);
    Cell cell("hostile", std::move(name));
    cell.race(size / 1e9, {{"4 MB", [&] { return finder.count(text.substr(0, size)); }}});
    cell.race(gigabytes(text), {{"40 MB", [&] { return finder.count(text); }}});
    cell.print();
  };
  const std::string run(10 * size, 'a');
  race("a and a…ab of 50,000, leftmost-longest", run, {"a", run.substr(0, 50'000) + 'b'},
       {occur::Mode::leftmost_longest});
  Patterns nested;
  while (nested.size() < 1000) nested.push_back(run.substr(0, nested.size() + 1));
  race("a, aa, … up to 1,000", run, nested);
  Patterns shared;
  while (shared.size() < 100'000)
    shared.push_back(run.substr(0, 100) + std::to_string(shared.size()));
  race("100,000 with one prefix of 100", run, shared);
  const std::string unit =
      inputs::Random(static_cast<unsigned>(setting.random())).string(1000, "abcdefgh");
  const std::string cycle = inputs::repeat(unit, 10 * size);
  Patterns near_misses;
  while (near_misses.size() < unit.size())
    near_misses.push_back(cycle.substr(near_misses.size(), 40) + '!');
  race("every start passes the filter", cycle, near_misses);
}

}  // namespace bench
