// The patterns that people search for. bench/workloads.py draws them, and writes them to files.
#include <occur/occur.hpp>
#include <sstream>

#include "measure.hpp"
#include "peers.hpp"

namespace bench {
namespace {

using Patterns = std::vector<std::string>;

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

/// The peers that report occurrences that overlap.
void add_overlapping(std::vector<Contestant>& peers, std::string_view text, const Patterns& list) {
  const auto hyperscan = std::make_shared<Hyperscan>(list);
  peers.push_back({"Hyperscan", [=] { return hyperscan->count(text); }});
  if (list.size() == 1) {
    const Bytes pattern = bytes(list[0]);
    const std::shared_ptr<void> memchr(memchr_new(pattern), memchr_free);
    peers.push_back({"memchr", [=] { return memchr_all(memchr.get(), bytes(text), nullptr); }});
    peers.push_back(
        {"StringZilla", [=] { return stringzilla_all(pattern, bytes(text), nullptr); }});
    return;
  }
  if (std::ranges::all_of(list, [](const std::string& pattern) { return pattern.size() == 1; })) {
    std::string set;
    for (const std::string& pattern : list) set += pattern;
    peers.push_back({"StringZilla", [=] { return stringzilla_set(bytes(set), bytes(text)); }});
    if (set.size() <= 3)
      peers.push_back({"memchr", [=] { return memchr_set(bytes(set), bytes(text)); }});
  }
}

/// The peers that report leftmost-longest matches.
void add_leftmost(std::vector<Contestant>& peers, std::string_view text, const Patterns& list) {
  peers.push_back({"regex", [text, regex = Regex(list)] { return regex.count(text); }});
  if (list.size() > 1) return;
  const Bytes pattern = bytes(list[0]);
  const std::shared_ptr<void> memchr(memchr_new(pattern), memchr_free);
  peers.push_back({"memchr", [=] { return memchr_leftmost(memchr.get(), bytes(text)); }});
  peers.push_back({"StringZilla", [=] { return stringzilla_leftmost(pattern, bytes(text)); }});
}

void add_automata(std::vector<Contestant>& peers, std::string_view text, const Patterns& list,
                  bool leftmost) {
  if (list.size() == 1) return;
  for (const std::size_t kind : {0U, 3U, 4U}) {
    peers.push_back({kind == 4 ? "daachorse" : "aho-corasick",
                     [text, peer = ManyPeer(kind, list, leftmost)] { return peer.count(text); }});
  }
}

/// Where no occurrences overlap, both modes have one answer, and every peer enters for both.
void race_modes(Cell& all, Cell& leftmost, std::string_view text, const Patterns& list) {
  if (!all.is_wanted() && !leftmost.is_wanted()) return;
  const auto every = occur::Finder::any_of(list);
  const auto apart = occur::Finder::any_of(list, {occur::Mode::leftmost_longest});
  std::vector<Contestant> overlapping;
  add_overlapping(overlapping, text, list);
  add_automata(overlapping, text, list, false);
  std::vector<Contestant> separate;
  add_leftmost(separate, text, list);
  add_automata(separate, text, list, true);
  if (every.count(text) == apart.count(text)) {
    overlapping.insert(overlapping.end(), separate.begin(), separate.end());
    separate = overlapping;
  }
  overlapping.insert(overlapping.begin(), {"occur", [&] { return every.count(text); }});
  separate.insert(separate.begin(), {"occur", [&] { return apart.count(text); }});
  all.race(gigabytes(text), overlapping);
  leftmost.race(gigabytes(text), separate);
}

/// Each contestant writes its matches to an array. Peers order them by their ends, so the digest
/// ignores the order.
void race_listing(Cell& cell, std::string_view text, const Patterns& list, bool leftmost) {
  if (!cell.is_wanted()) return;
  const auto finder =
      occur::Finder::any_of(list, {leftmost ? occur::Mode::leftmost_longest : occur::Mode::all});
  std::vector<Found> found(finder.count(text) + text.size());
  std::vector<Contestant> contestants;
  const auto enter = [&](const char* name, std::function<std::uint64_t()> run) {
    const auto digest = [&](std::uint64_t count) {
      std::uint64_t sum = count;
      for (const Found& one : std::span(found).first(count)) sum += one.end * (one.pattern + 1);
      return sum;
    };
    contestants.push_back({name, std::move(run), true, digest});
  };
  enter("occur", [&] {
    Found* next = found.data();
    for (const occur::Match& match : finder.matches(text)) *next++ = {match.end, match.pattern};
    return static_cast<std::size_t>(next - found.data());
  });
  if (!leftmost) {
    enter("Hyperscan", [&, hyperscan = std::make_shared<Hyperscan>(list)] {
      Found* next = found.data();
      hyperscan->scan(text, [&](Found match) { *next++ = match; });
      return static_cast<std::size_t>(next - found.data());
    });
  }
  for (const std::size_t kind : {0U, 3U, 4U}) {
    enter(kind == 4 ? "daachorse" : "aho-corasick", [&, peer = ManyPeer(kind, list, leftmost)] {
      return many_list(peer.matcher.get(), bytes(text), found.data());
    });
  }
  cell.race(gigabytes(text), contestants);
}

void race_ignoring_case(Cell& cell, std::string_view text, const Patterns& list) {
  const auto finder = occur::Finder::any_of(list, {occur::Mode::leftmost_longest, true});
  std::vector<Contestant> contestants{
      {"occur", [&] { return finder.count(text); }},
      {"regex", [text, regex = Regex(list, true)] { return regex.count(text); }}};
  if (list.size() == 1) {
    contestants.push_back(
        {"StringZilla", [&] { return stringzilla_uncased(bytes(list[0]), bytes(text)); }});
  }
  cell.race(gigabytes(text), contestants);
}

}  // namespace

/// Each line of `workloads` has a table, a cell, a text's file and patterns, with tabs between.
void real_work(Setting& setting) {
  const std::map<std::string, void (*)(Cell&, std::string_view, std::string_view)> races_of_one{
      {"frequent", race_starts}, {"phrase", race_every_fold}, {"uncased", race_full_case}};
  for (const std::string& line : split(setting.read("workloads"), '\n')) {
    const std::vector<std::string> fields = split(line, '\t');
    const std::string& table = fields.at(0);
    const std::string text = setting.read(fields.at(2));
    const Patterns list(fields.begin() + 3, fields.end());
    if (table == "caseless") {
      Cell cell(table, fields[1]);
      race_ignoring_case(cell, text, list);
      cell.print();
    } else if (table == "dense") {
      for (const bool leftmost : {false, true}) {
        Cell cell(table, fields[1] + (leftmost ? "; leftmost" : "; all"));
        race_listing(cell, text, list, leftmost);
        cell.print();
      }
    } else if (races_of_one.contains(table)) {
      Cell cell(table, fields[1]);
      races_of_one.at(table)(cell, text, list[0]);
      cell.print();
    } else {
      Cell all(table, fields[1] + "; all");
      Cell leftmost(table, fields[1] + "; leftmost");
      race_modes(all, leftmost, text, list);
      all.print();
      leftmost.print();
    }
  }
}

}  // namespace bench
