// Shared and repeated passages. Every answer is the set of bytes that lie in some passage. The
// peers give only windows or arrays, and turning those into bytes is outside their time.
#include <fmt/core.h>

#include <occur/occur.hpp>

#include "measure.hpp"
#include "peers.hpp"

namespace bench {
namespace {

constexpr std::size_t corpus_size = 40'000'000;
constexpr std::size_t shared_length = 50;

/// A digest of the union of some ranges, which come by their starts.
class Coverage {
 public:
  void add(std::uint64_t begin, std::uint64_t end) {
    for (done_ = std::max(done_, begin); done_ < end; ++done_) digest_ = digest_ * 31 + done_;
  }
  [[nodiscard]] std::uint64_t digest() const { return digest_; }

 private:
  std::uint64_t done_ = 0;
  std::uint64_t digest_ = 0;
};

std::uint64_t coverage_of(const std::vector<bool>& starts, std::size_t length) {
  Coverage coverage;
  for (std::size_t start = 0; start < starts.size(); ++start) {
    if (starts[start]) coverage.add(start, start + length);
  }
  return coverage.digest();
}

std::uint64_t coverage_of(const auto& ranges) {
  Coverage coverage;
  for (const auto& range : ranges) coverage.add(range.start, range.end);
  return coverage.digest();
}

struct SortedByLibsais {
  std::uint64_t sort(std::string_view text) {
    const auto size = static_cast<int>(text.size());
    libsais(data_of(text), (suffixes = new_array(text.size())).data(), size, 0, nullptr);
    std::vector<int> permuted = new_array(text.size());
    libsais_plcp(data_of(text), suffixes.data(), permuted.data(), size);
    libsais_lcp(permuted.data(), suffixes.data(), (shared = new_array(text.size())).data(), size);
    return 0;
  }

  /// The starts below `end` whose window also starts at a place that `is_other(start, least)`
  /// accepts, where `least` and `greatest` bound the places of that window.
  [[nodiscard]] std::vector<bool> starts(std::size_t length, const auto& is_wanted) const {
    std::vector<bool> wanted(suffixes.size());
    for (std::size_t begin = 0, end = 0; begin < suffixes.size(); begin = end) {
      end = begin + 1;
      while (end < suffixes.size() && std::cmp_greater_equal(shared[end], length)) ++end;
      const auto equal = std::span(suffixes).subspan(begin, end - begin);
      const auto [least, greatest] = std::ranges::minmax(equal);
      for (const int start : equal)
        wanted[static_cast<std::size_t>(start)] = is_wanted(start, least, greatest);
    }
    return wanted;
  }

  std::vector<int> suffixes;
  std::vector<int> shared;
};

/// occur's search of one corpus for the passages of one text.
struct SharedRace {
  [[nodiscard]] occur::SharedPassages prepared() const {
    const std::array<std::int64_t, 2> bounds{0, std::ssize(file)};
    return occur::SharedPassages(occur::Rows(file, bounds), {.min_length = shared_length});
  }

  std::uint64_t search(occur::SharedPassages& passages) {
    passages.add({}, corpus);
    return (found = passages.take_passages()).size();
  }

  Contestant contestant(std::function<std::uint64_t()> run) {
    return {"occur", std::move(run), true, [this](std::uint64_t) { return coverage_of(found); }};
  }

  Contestant with_building() {
    return contestant([this] {
      occur::SharedPassages passages = prepared();
      return search(passages);
    });
  }

  std::string file;
  std::string corpus;
  std::vector<occur::Passage> found;
};

/// FILE is 30 pieces that are cut out of the text, and the corpus is the rest, up to 40 MB.
SharedRace held_out(Setting& setting, std::string text, std::size_t size) {
  constexpr std::size_t pieces = 30;
  SharedRace race;
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    const std::string_view cut = setting.draw(text, size / pieces);
    race.file += cut;
    text.erase(static_cast<std::size_t>(cut.data() - text.data()), cut.size());
  }
  race.corpus = text.substr(0, corpus_size);
  return race;
}

void race_lists(const std::string& name, SharedRace& race) {
  std::vector<std::string> windows;
  for (std::size_t start = 0; start + shared_length <= race.file.size(); ++start)
    windows.push_back(race.file.substr(start, shared_length));
  std::vector<std::string> distinct = windows;
  std::ranges::sort(distinct);
  distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
  std::vector<bool> is_found;
  const auto list = [&](std::string peer, auto search) {
    const auto run = [&, search] {
      is_found.assign(distinct.size(), false);
      search();
      return std::uint64_t{0};
    };
    const auto digest = [&](std::uint64_t /*none*/) {
      std::vector<bool> starts;
      for (const std::string& window : windows) {
        const auto number = std::ranges::lower_bound(distinct, window) - distinct.begin();
        starts.push_back(is_found[static_cast<std::size_t>(number)]);
      }
      return coverage_of(starts, shared_length);
    };
    return Contestant{std::move(peer), run, true, digest};
  };
  const auto by_occur = [&] {
    occur::Searcher searcher(occur::Finder::any_of(distinct));
    searcher.start(race.corpus);
    for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next()) {
      for (const occur::Match& match : batch) is_found[match.pattern] = true;
    }
  };
  // Given so many long patterns as literals, Hyperscan 5.4.0 misses nearly all their matches.
  std::vector<std::string> expressions;
  for (const std::string& window : distinct) {
    std::string& expression = expressions.emplace_back();
    for (const char byte : window) expression += fmt::format("\\x{:02x}", int{byte});
  }
  const auto by_hyperscan = [&] {
    Hyperscan(expressions, HS_MODE_BLOCK, true).scan(race.corpus, [&](Found match) {
      is_found[match.pattern] = true;
    });
  };
  std::vector<Found> matches(race.corpus.size());  // Each start has one window at most.
  const auto by_aho_corasick = [&] {
    const ManyPeer peer(0, distinct, false);
    const std::size_t count = many_list(peer.matcher.get(), bytes(race.corpus), matches.data());
    for (const Found& match : std::span(matches).first(count)) is_found[match.pattern] = true;
  };
  Cell cell("lists", name);
  cell.race(gigabytes(race.corpus),
            {race.with_building(), list("a list in occur", by_occur),
             list("aho-corasick", by_aho_corasick), list("Hyperscan", by_hyperscan)});
  cell.print();
}

void race_reading(const std::string& name, SharedRace& race) {
  occur::SharedPassages passages = race.prepared();
  Cell cell("reading", name);
  cell.race(gigabytes(race.corpus),
            {race.contestant([&] { return race.search(passages); }),
             {"plain read", [&] { return plain_read(race.corpus); }, false}},
            race.corpus);
  cell.print();
}

void race_large_file(const std::string& name, SharedRace race) {
  const std::string both = race.file + '\x80' + race.corpus;
  const auto file_size = std::ssize(race.file);
  SortedByLibsais sorted;
  const auto digest = [&](std::uint64_t /*none*/) {
    const auto is_shared = [&](int start, int /*least*/, int greatest) {
      return start < file_size && greatest > file_size;
    };
    return coverage_of(sorted.starts(shared_length, is_shared), shared_length);
  };
  Cell cell("large", name);
  cell.race(gigabytes(both) * 1000,
            {race.with_building(), {"libsais", [&] { return sorted.sort(both); }, true, digest}});
  cell.print();
}

void race_repeats(const std::string& name, std::string_view text, std::size_t length) {
  std::vector<occur::RepeatedRange> ranges;
  const auto within = [&](std::string contestant, std::uint64_t memory) {
    const auto run = [&, memory] {
      occur::RepeatedPassages repeated({.min_length = length, .memory = memory, .threads = 1});
      repeated.begin_document();
      repeated.append(text);
      repeated.finish();
      ranges.clear();
      while (const auto range = repeated.next()) ranges.push_back(*range);
      return ranges.size();
    };
    return Contestant{std::move(contestant), run, true,
                      [&](std::uint64_t /*count*/) { return coverage_of(ranges); }};
  };
  SortedByLibsais sorted;
  const auto digest = [&](std::uint64_t /*none*/) {
    const auto is_later = [](int start, int least, int /*greatest*/) { return start > least; };
    return coverage_of(sorted.starts(length, is_later), length);
  };
  const std::uint64_t ample = occur::RepeatedOptions().memory;
  Cell cell("dedup", fmt::format("{}, N = {}", name, length));
  cell.race(gigabytes(text) * 1000,
            {within("occur", ample), {"libsais", [&] { return sorted.sort(text); }, true, digest}});
  cell.print();
  Cell capped("capped", fmt::format("{}, N = {}", name, length));
  capped.race(gigabytes(text) * 1000,
              {within("occur", text.size() / 10), within("in memory", ample)});
  capped.print();
}

}  // namespace

void passages(Setting& setting) {
  for (const std::string name : {"english", "source"}) {
    std::string text = setting.read(name);
    // The peers know no characters, so the few bytes beyond ASCII are made plain.
    std::ranges::replace_if(text, [](char byte) { return (byte & 0x80) != 0; }, '?');
    SharedRace small = held_out(setting, text, 300'000);
    race_lists(name, small);
    race_reading(name, small);
    race_large_file(name, held_out(setting, text, 10'000'000));
    for (const std::size_t length : {100U, 500U})
      race_repeats(name, std::string_view(text).substr(0, corpus_size), length);
  }
}

}  // namespace bench
