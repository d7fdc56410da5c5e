// occur_paths DATA_FOLDER SEED: times each optional path of src/paths.hpp against the same search
// with that path closed, on work that the path is meant for.
#include "paths.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <occur/occur.hpp>

#include "../tests/library/inputs.hpp"
#include "library/measure.hpp"

namespace {

using occur::Finder;
using occur::detail::Path;
using Patterns = std::vector<std::string>;
using Search = std::function<std::uint64_t(const Finder& finder, std::string_view text)>;

struct Work {
  Path path;
  std::string name;
  std::string_view text;
  Patterns patterns;
  Search search;
  occur::Options options;
};

std::uint64_t count(const Finder& finder, std::string_view text) { return finder.count(text); }

std::uint64_t find(const Finder& finder, std::string_view text) {
  return finder.find(text) ? 1 : 0;
}

std::uint64_t list(const Finder& finder, std::string_view text) {
  std::uint64_t sum = 0;
  for (const occur::Match& match : finder.matches(text)) sum += match.end;
  return sum;
}

template <std::size_t size, auto search>
std::uint64_t each_row(const Finder& finder, std::string_view text) {
  std::uint64_t sum = 0;
  for (std::size_t at = 0; at < text.size(); at += size)
    sum += search(finder, text.substr(at, size));
  return sum;
}

std::uint64_t mark_rows(const Finder& finder, std::string_view text) {
  std::vector<std::int64_t> offsets;
  for (std::int64_t at = 0; at <= std::ssize(text); at += 4000) offsets.push_back(at);
  const std::vector<std::uint8_t> marks = finder.contains_rows({text, offsets});
  return std::reduce(marks.begin(), marks.end(), std::uint64_t{0});
}

std::uint64_t feed(const Finder& finder, std::string_view text) {
  std::uint64_t total = 0;
  const auto add = [&](occur::Match /*match*/) { ++total; };
  occur::Stream stream = finder.stream();
  for (std::size_t at = 0; at < text.size(); at += 8000) stream.feed(text.substr(at, 8000), add);
  stream.finish(add);
  return total;
}

void race(const Work& work) {
  const auto number = static_cast<std::size_t>(work.path);
  const auto contestant = [&](const char* name, bool is_closed) -> bench::Contestant {
    occur::detail::closed_paths.at(number) = is_closed;
    return {name, [&work, number, is_closed, finder = Finder::any_of(work.patterns, work.options)] {
              occur::detail::closed_paths.at(number) = is_closed;
              return work.search(finder, work.text);
            }};
  };
  bench::Cell cell("paths", std::string(occur::detail::path_names.at(number)) + ": " + work.name);
  cell.race(bench::gigabytes(work.text), {contestant("occur", false), contestant("closed", true)});
  cell.print();
  occur::detail::closed_paths.at(number) = false;
}

void race_all(bench::Setting& setting) {
  constexpr std::size_t size = std::size_t{512} << 10;
  const auto sample = [&](std::string_view name) {
    return std::string(setting.draw(setting.read(name), size));
  };
  const auto pieces = [&](std::string_view text, std::size_t number, std::size_t length) {
    Patterns all(number);
    for (std::string& piece : all) piece = setting.draw(text, length);
    return all;
  };
  const std::string english = sample("english");
  const std::string dna = sample("dna");
  const std::string russian = sample("russian");
  const std::string run(size, 'a');
  const std::string broken = inputs::repeat(run.substr(0, 99) + 'b', size);
  const Patterns eight = setting.words(8);
  Patterns frequent = pieces(english, 1000, 2);
  std::ranges::copy(pieces(english, 1000, 4), std::back_inserter(frequent));
  std::ranges::sort(frequent);
  frequent.erase(std::ranges::unique(frequent).begin(), frequent.end());
  const occur::Options leftmost{occur::Mode::leftmost_longest};
  const std::vector<Work> works{
      {Path::direct, "a word in rows of 100 bytes", english, {"window"}, each_row<100, find>},
      {Path::rare_pair, "a word in rows of 256 bytes", english, {"Holmes"}, each_row<256, find>},
      {Path::covering_probes, "counting `Webster`", english, {"Webster"}, count},
      {Path::samples, "256 bases in DNA", dna, pieces(dna, 1, 256), count},
      {Path::periodic_runs, "a…a of 100 in a run", run, {run.substr(0, 100)}, count},
      {Path::jumps, "a…a of 100 in a…ab repeated", broken, {run.substr(0, 100)}, count},
      {Path::few_bytes, "4 pairs of bytes in rows of 10", english, pieces(english, 4, 2),
       each_row<10, count>},
      {Path::rare_bytes,
       "3 addresses with an `@`",
       english,
       {"ann@example.org", "bo@example.org", "cy@example.com"},
       count},
      {Path::hops, "8 words in rows of 100 bytes", english, eight, each_row<100, find>},
      {Path::teddy, "8 words", english, eight, count},
      {Path::tuning,
       "10 phrases that begin alike",
       english,
       {"of the sea", "of the sun", "of the moon", "of the king", "of the soul", "of the year",
        "of the eye", "of the hand", "of the law", "of the day"},
       count},
      {Path::grams, "1,000 words", english, setting.words(1000), count},
      {Path::long_grams, "1,000 24-mers in DNA", dna, pieces(dna, 1000, 24), count},
      {Path::lanes, "pieces of 2 and 4 bytes", english, frequent, count},
      {Path::lead, "1,000 words in rows of 100 bytes", english, setting.words(1000),
       each_row<100, find>},
      {Path::short_count, "4 pairs of bytes in rows of 30", english, pieces(english, 4, 2),
       each_row<30, count>},
      {Path::anchors,
       "a Russian word in any case",
       russian,
       {"компьютер"},
       count,
       {.ignore_case = true}},
      {Path::landmarks,
       "a phrase under every fold",
       english,
       {"high water"},
       count,
       {.fold = occur::Fold::all}},
      {Path::row_by_row, "`the` in rows of 4,000 bytes", english, {"the"}, mark_rows},
      {Path::chunk_in_place, "a word in chunks of 8,000 bytes", english, {"window"}, feed},
      {Path::batch_of_one, "listing `e`", english, {"e"}, list},
      {Path::batch_periodic,
       "a…a of 10 in a run, leftmost",
       run,
       {run.substr(0, 10)},
       list,
       leftmost},
      {Path::batch_leftmost, "listing pieces of 2 and 4 bytes, leftmost", english, frequent, list,
       leftmost},
      {Path::batch_all, "listing pieces of 2 and 4 bytes", english, frequent, list},
  };
  for (const Work& work : works) race(work);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: occur_paths DATA_FOLDER SEED");
  bench::Setting setting{argv[1], std::mt19937_64(std::stoull(argv[2]))};
  race_all(setting);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
