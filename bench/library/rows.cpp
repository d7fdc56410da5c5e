// Many short texts: a call for each, a column at once, and a stream of packets.
#include <fmt/core.h>

#include <numeric>
#include <occur/occur.hpp>
#include <set>

#include "measure.hpp"
#include "peers.hpp"

namespace bench {
namespace {

using Words = std::vector<std::string>;
constexpr std::size_t column_bytes = std::size_t{2} << 20;
constexpr std::size_t npos = std::string_view::npos;

/// Lengths vary by half around `usual`, so that no branch predictor learns them.
struct RowSet {
  RowSet(Setting& setting, std::string_view english, std::size_t usual,
         std::size_t size = column_bytes)
      : text(setting.draw(english, size)) {
    for (std::size_t at = 0; at + 2 * usual < text.size(); at += rows.back().size) {
      rows.push_back({&text[at], usual / 2 + setting.random() % (usual + 1)});
      offsets.push_back(static_cast<std::int32_t>(at + rows.back().size));
    }
  }

  /// One row, so many times. It has no offsets.
  RowSet(std::string_view row, std::size_t times) : text(row), rows(times, bytes(row)) {}

  [[nodiscard]] auto summing(auto ask) const {
    return [this, ask] {
      std::size_t sum = 0;
      for (const Bytes& row : rows) sum += ask(std::string_view(row.data, row.size));
      return sum;
    };
  }

  [[nodiscard]] auto asking(auto peer, Question question, std::string_view word) const {
    return [=, this] { return peer(question, bytes(word), rows.data(), rows.size()); };
  }

  [[nodiscard]] double millions() const { return static_cast<double>(rows.size()) / 1e6; }

  std::string_view text;
  std::vector<Bytes> rows;
  std::vector<std::int32_t> offsets{0};
};

/// Races against every prepared peer, each called once a row.
void race_peers(Cell& cell, const RowSet& column, const Words& words, Question question,
                std::function<std::uint64_t()> ours) {
  if (!cell.is_wanted()) return;
  const bool counts = question != Question::contains;
  std::vector<Contestant> contestants{{"occur", std::move(ours)}};
  if (words.size() == 1) {
    contestants.push_back({"memchr", column.asking(memchr_rows, question, words[0])});
    contestants.push_back({"StringZilla", column.asking(stringzilla_rows, question, words[0])});
  }
  const auto add = [&](const char* name, const ManyPeer& peer) {
    contestants.push_back({name, [&column, counts, peer] {
                             return many_rows(peer.matcher.get(), counts, column.rows.data(),
                                              column.rows.size());
                           }});
  };
  // Only this kind has the vector filter.
  if (question != Question::count) add("DFA, leftmost", ManyPeer(3, words, true));
  if (question == Question::count_apart) return cell.race(column.millions(), contestants);
  add("DFA", ManyPeer(3, words, false));
  add("daachorse", ManyPeer(4, words, false));
  const Hyperscan hyperscan(words);
  contestants.push_back({"Hyperscan", column.summing([&](std::string_view row) -> std::size_t {
                           return counts ? hyperscan.count(row) : hyperscan.contains(bytes(row));
                         })});
  cell.race(column.millions(), contestants);
}

void race_stream(Cell& cell, const RowSet& column, const Words& words) {
  if (!cell.is_wanted()) return;
  const auto finder = occur::Finder::any_of(words);
  const auto ours = [&] {
    std::uint64_t total = 0;
    const auto add = [&](occur::Match /*match*/) { ++total; };
    occur::Stream stream = finder.stream();
    for (const Bytes& row : column.rows) stream.feed({row.data, row.size}, add);
    stream.finish(add);
    return total;
  };
  const Hyperscan hyperscan(words, HS_MODE_STREAM);
  cell.race(
      column.millions(),
      {{"occur", ours}, {"Hyperscan", [&] { return hyperscan.count_in_stream(column.rows); }}});
}

void race_prepared(Setting& setting, const RowSet& column, std::size_t usual, std::size_t count) {
  const std::string name = fmt::format("{} bytes, {}", usual, count);
  Cell finding("find", name);
  Cell marking("column", name);
  Cell streaming("stream", name);
  for (int list = 0; list < (count == 1 ? 5 : 3); ++list) {
    const Words words = setting.words(count);
    const auto finder = occur::Finder::any_of(words);
    race_peers(finding, column, words, Question::contains,
               column.summing([&](auto row) { return finder.find(row) ? 1U : 0U; }));
    race_peers(marking, column, words, Question::contains, [&] {
      const std::vector<std::uint8_t> marks = finder.contains_rows({column.text, column.offsets});
      return std::reduce(marks.begin(), marks.end(), std::uint32_t{0});
    });
    race_stream(streaming, column, words);
  }
  for (const Cell& cell : {finding, marking, streaming}) cell.print();
}

void race_one_call(Cell& cell, const RowSet& column, Question question, std::string_view word) {
  const bool back = question == Question::rfind;
  cell.race(column.millions(),
            {{"occur", column.summing([=](auto row) {
                return (back ? occur::rfind(row, word) : occur::find(row, word)).value_or(npos);
              })},
             {"memchr", column.asking(memchr_rows, question, word)},
             {"StringZilla", column.asking(stringzilla_rows, question, word)},
             {"string_view",
              column.summing([=](auto row) { return back ? row.rfind(word) : row.find(word); })}});
}

void race_walks(Setting& setting, std::string_view english) {
  const std::string_view text = setting.draw(english, 1'000'000);
  const auto walk_back = [&](auto last) {
    return [=] {
      std::uint64_t sum = 0;
      for (std::size_t at = text.size(); (at = last(text.substr(0, at))) != npos;) sum += at;
      return sum;
    };
  };
  const std::string space = " ";
  Cell back("walks", "rfind, back over the spaces of 1 MB");
  back.race(
      1, {{"occur", walk_back([&](auto rest) { return occur::rfind(rest, space).value_or(npos); })},
          {"string_view", walk_back([&](auto rest) { return rest.rfind(space); })}});
  back.print();
  Cell first("walks", "the first of 20,000 words in rows of 1,400 bytes");
  const RowSet column(setting, english, 1400);
  const Words words = setting.words(20'000);
  const auto finder = occur::Finder::any_of(words);
  race_peers(first, column, words, Question::contains,
             column.summing([&](auto row) { return finder.find(row) ? 1U : 0U; }));
  first.print();
}

void race_counts(Setting& setting, std::string_view english) {
  for (const std::size_t usual : {10U, 100U, 1000U}) {
    const RowSet column(setting, english, usual);
    for (const std::size_t count : {1U, 2U, 4U, 16U}) {
      Cell cell("count", fmt::format("{} bytes, {}", usual, count));
      for (int list = 0; list < 4; ++list) {
        std::set<std::string> distinct;
        while (distinct.size() < count)  // the first pattern of every second list is one byte
          distinct.emplace(setting.draw(
              english, distinct.empty() && list % 2 == 0 ? 1 : 1 + setting.random() % 8));
        const Words patterns(distinct.begin(), distinct.end());
        const auto finder = occur::Finder::any_of(patterns);
        race_peers(cell, column, patterns, Question::count,
                   column.summing([&](auto row) { return finder.count(row); }));
      }
      cell.print();
    }
  }
}

void race_leftmost_counts(Setting& setting, std::string_view english) {
  for (const std::size_t usual : {10U, 100U, 1000U}) {
    const RowSet column(setting, english, usual);
    const auto race = [&](std::string_view kind, const Words& patterns) {
      Cell cell("apart", fmt::format("{} bytes, {}", usual, kind));
      for (const std::string& pattern : patterns) {
        const occur::Finder finder(pattern, {occur::Mode::leftmost_first});
        race_peers(cell, column, {pattern}, Question::count_apart,
                   column.summing([&](auto row) { return finder.count(row); }));
      }
      cell.print();
    };
    Words pieces;
    for (const std::size_t size : {1U, 2U, 3U, 5U})
      pieces.emplace_back(setting.draw(english, size));
    race("a piece of the text", pieces);
    race("a word", setting.words(4));
    race("a word with a border", {"that", "ee", "onion", "abracadabra"});
  }
}

/// With one text asked again and again, every branch is predicted, and only the instructions count.
void race_one_text(Setting& setting, std::string_view english) {
  for (const std::size_t size : {16U, 28U, 64U, 100U, 256U}) {
    const auto name = [&](std::string_view call) {
      return fmt::format("{}, {} bytes", call, size);
    };
    Cell prepared("again", name("Finder"));
    Cell forwards("again", name("find"));
    Cell backwards("again", name("rfind"));
    for (int draw = 0; draw < 6; ++draw) {
      const std::string_view text = setting.draw(english, size);
      const std::string word =
          draw % 2 == 0 ? setting.words(1)[0] : std::string(setting.draw(text, 4 + size % 7));
      const RowSet column(text, 4000);
      const occur::Finder finder(word);
      race_peers(prepared, column, {word}, Question::contains,
                 column.summing([&](auto row) { return finder.find(row) ? 1U : 0U; }));
      race_one_call(forwards, column, Question::find, word);
      race_one_call(backwards, column, Question::rfind, word);
    }
    for (const Cell& cell : {prepared, forwards, backwards}) cell.print();
  }
}

/// The rows stay in the cache, so that a peer that scans for one byte runs at its full speed.
void race_few(Setting& setting, std::string_view english) {
  const auto marked = [&](std::size_t count, std::string_view marks, std::size_t at) {
    Words words = setting.words(count);
    for (std::size_t i = 0; i < count; ++i)
      words[i].insert(std::min(at * (i + 1), words[i].size()), 1, marks[i % marks.size()]);
    return words;
  };
  for (const std::size_t usual : {1000U, 4000U, 16'000U}) {
    const RowSet column(setting, english, usual, std::size_t{256} << 10);
    const auto race = [&](std::string_view kind, const Words& words) {
      const auto finder = occur::Finder::any_of(words, {occur::Mode::leftmost_longest});
      Cell finding("few", fmt::format("find, {} bytes, {}", usual, kind));
      race_peers(finding, column, words, Question::contains,
                 column.summing([&](auto row) { return finder.find(row) ? 1U : 0U; }));
      finding.print();
      Cell counting("few", fmt::format("count, {} bytes, {}", usual, kind));
      race_peers(counting, column, words, Question::count_apart,
                 column.summing([&](auto row) { return finder.count(row); }));
      counting.print();
    };
    race("2 words", setting.words(2));
    race("5 words", setting.words(5));
    race("2 rare capitals", marked(2, "XQ", 0));
    race("3 absent first bytes", marked(3, "\x01\x02\x03", 0));
    race("4 with one rare byte", marked(4, "@", 1));
  }
}

}  // namespace

void rows(Setting& setting) {
  const std::string english = setting.read("english");
  for (const std::size_t usual : {16U, 64U, 256U, 1500U, 8000U}) {
    const RowSet column(setting, english, usual);
    for (const std::size_t count : {1U, 8U, 1000U}) race_prepared(setting, column, usual, count);
    for (const Question question : {Question::find, Question::rfind}) {
      Cell cell("calls",
                fmt::format("{}, {} bytes", question == Question::find ? "find" : "rfind", usual));
      for (const std::string& word : setting.words(8)) race_one_call(cell, column, question, word);
      cell.print();
    }
  }
  race_counts(setting, english);
  race_walks(setting, english);
  race_leftmost_counts(setting, english);
  race_one_text(setting, english);
  race_few(setting, english);
}

}  // namespace bench
