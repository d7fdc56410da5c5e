#include <fmt/core.h>

#include <cstring>
#include <numeric>
#include <occur/occur.hpp>

#include "../../tests/library/inputs.hpp"
#include "measure.hpp"
#include "peers.hpp"

namespace bench {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::array<std::string_view, 4> texts{"english", "dna", "source", "executable"};

std::size_t first_by_memmem(std::string_view text, std::string_view pattern) {
  const void* const found = memmem(text.data(), text.size(), pattern.data(), pattern.size());
  return found == nullptr ? none
                          : static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
}

/// Every search for one pattern, prepared. Each counts, and lists too unless `starts` is null.
class Searches {
 public:
  Searches(std::string_view text, std::string_view pattern, std::size_t* starts)
      : text_(text),
        pattern_(pattern),
        starts_(starts),
        finder_(pattern),
        table_(occur::prefix_function(pattern)),
        horspool_(pattern.begin(), pattern.end()),
        memchr_(memchr_new(bytes(pattern)), memchr_free) {}

  Contestant ours() {
    return entry("occur", [this] { return by_occur(); });
  }
  Contestant memchr() {
    return entry("memchr", [this] { return memchr_all(memchr_.get(), bytes(text_), starts_); });
  }
  Contestant textbook() {
    return entry("textbook KMP", [this] { return by_textbook(); });
  }

  std::vector<Contestant> all() {
    hyperscan_.emplace(std::vector{std::string(pattern_)});
    const auto by_horspool = [this](std::string_view rest) {
      const auto* const found = horspool_(rest.begin(), rest.end()).first;
      return found == rest.end() ? none : static_cast<std::size_t>(found - rest.begin());
    };
    const auto by_memmem = [this](std::string_view rest) {
      return first_by_memmem(rest, pattern_);
    };
    return {
        ours(),
        memchr(),
        entry("StringZilla",
              [this] { return stringzilla_all(bytes(pattern_), bytes(text_), starts_); }),
        entry("Hyperscan", [this] { return by_hyperscan(); }),
        entry("memmem", [=, this] { return by_restarts(by_memmem); }),
        entry("Horspool", [=, this] { return by_restarts(by_horspool); }),
        textbook(),
        {"plain read", [this] { return plain_read(text_); }, false},
    };
  }

 private:
  Contestant entry(std::string name, std::function<std::uint64_t()> run) const {
    return {
        std::move(name), std::move(run), true, [starts = starts_](std::uint64_t count) {
          const auto mix = [](std::uint64_t sum, std::size_t start) { return 31 * sum + start; };
          return starts == nullptr ? count : std::accumulate(starts, starts + count, count, mix);
        }};
  }

  void found(std::size_t& count, std::size_t start) const {
    if (starts_ != nullptr) starts_[count] = start;
    ++count;
  }

  [[nodiscard]] std::size_t by_occur() const {
    if (starts_ == nullptr) return finder_.count(text_);
    std::size_t* next = starts_;
    for (const occur::Match& match : finder_.matches(text_)) *next++ = match.start;
    return static_cast<std::size_t>(next - starts_);
  }

  [[nodiscard]] std::size_t by_hyperscan() const {
    std::size_t count = 0;
    hyperscan_.value().scan(text_, [&](Found match) { found(count, match.end - pattern_.size()); });
    return count;
  }

  [[nodiscard]] std::size_t by_restarts(auto first) const {
    std::size_t count = 0;
    for (std::size_t from = 0, at = 0; (at = first(text_.substr(from))) != none; from += at + 1) {
      found(count, from + at);
    }
    return count;
  }

  [[nodiscard]] std::size_t by_textbook() const {
    const std::string_view text = text_;
    const std::string_view pattern = pattern_;
    const std::size_t* const table = table_.data();
    std::size_t count = 0;
    for (std::size_t i = 0, border = 0; i < text.size(); ++i) {
      while (border > 0 && text[i] != pattern[border]) border = table[border - 1];
      if (text[i] == pattern[border]) ++border;
      if (border == pattern.size()) {
        found(count, i + 1 - border);
        border = table[border - 1];
      }
    }
    return count;
  }

  std::string_view text_;
  std::string_view pattern_;
  std::size_t* starts_;
  occur::Finder finder_;
  std::vector<std::size_t> table_;
  std::boyer_moore_horspool_searcher<const char*> horspool_;
  std::unique_ptr<void, void (*)(void*)> memchr_;
  std::optional<Hyperscan> hyperscan_;
};

}  // namespace

void race_starts(Cell& cell, std::string_view text, std::string_view pattern) {
  std::vector<std::size_t> starts(text.size());
  cell.race(gigabytes(text), Searches(text, pattern, starts.data()).all());
}

void one_pattern(Setting& setting) {
  constexpr int patterns_a_cell = 5;
  for (const std::size_t kibibytes : {512U, 38U * 1024}) {
    const std::string size = kibibytes == 512 ? "512 KiB" : "38 MiB";
    std::vector<std::size_t> starts(kibibytes * 1024);
    for (const std::string_view name : texts) {
      const std::string whole = setting.read(name);
      const std::string_view text = setting.draw(whole, kibibytes * 1024);
      const std::string_view evicted = kibibytes == 512 ? std::string_view() : text;
      for (const std::size_t length : {2U, 4U, 8U, 16U, 32U, 64U, 256U, 1024U}) {
        Cell counting("count", fmt::format("{}, {}, {}", name, size, length));
        Cell listing("list", fmt::format("{}, {}, {}", name, size, length));
        for (int i = 0; i < patterns_a_cell; ++i) {
          const std::string_view pattern = setting.draw(text, length);
          counting.race(gigabytes(text), Searches(text, pattern, nullptr).all(), evicted);
          listing.race(gigabytes(text), Searches(text, pattern, starts.data()).all(), evicted);
        }
        counting.print();
        listing.print();
      }
    }
  }
}

void short_texts(Setting& setting) {
  constexpr std::size_t calls = 20'000;
  const std::string whole = setting.read("english");
  const std::string_view english = setting.draw(whole, std::size_t{256} << 10);
  for (const std::size_t size : {16U, 32U, 64U, 128U, 256U}) {
    std::vector<std::pair<std::string_view, std::string_view>> questions;
    for (std::size_t i = 0; i < calls; ++i) {  // half of the patterns are cut from their text
      const std::string_view text = setting.draw(english, size);
      const std::string_view home = setting.random() % 2 == 0 ? text : english;
      questions.emplace_back(text, setting.draw(home, 2 + setting.random() % 11));
    }
    const auto ask = [&](auto first) {
      return [&questions, first] {
        std::uint64_t sum = 0;
        for (const auto& [text, pattern] : questions) sum += first(text, pattern);
        return sum;
      };
    };
    Cell cell("short", fmt::format("{} bytes", size));
    cell.race(
        calls / 1e6,
        {
            {"occur", ask([](auto text, auto pattern) {
               return occur::find(text, pattern).value_or(none);
             })},
            {"memchr", ask([](auto text, auto pattern) {
               return memchr_first(bytes(text), bytes(pattern));
             })},
            {"StringZilla", ask([](auto text, auto pattern) {
               return stringzilla_first(bytes(text), bytes(pattern));
             })},
            {"memmem", ask([](auto text, auto pattern) { return first_by_memmem(text, pattern); })},
            {"string_view::find", ask([](auto text, auto pattern) { return text.find(pattern); })},
        });
    cell.print();
  }
}

void hostile_texts(Setting& setting) {
  constexpr std::size_t size = 4'000'000;
  const std::string run(10 * size, 'a');
  const std::string fibonacci = inputs::fibonacci(10 * size);
  const std::string thue_morse = inputs::thue_morse(10 * size);
  const std::string noise =
      inputs::Random(static_cast<unsigned>(setting.random())).string(10 * size, "ab");
  for (const std::size_t length : {12U, 100U, 1000U, 50'000U}) {
    const auto race = [&](std::string_view name, std::string_view whole, std::string_view pattern) {
      const std::string_view text = whole.substr(0, size);
      Searches searches(text, pattern, nullptr);
      Cell speed("hostile", fmt::format("{}, {}", name, length));
      std::vector contestants{searches.ours(), searches.textbook()};
      // memchr is linear for each match, but starts afresh after it. With millions of long matches,
      // it would take minutes.
      if (occur::count(text, pattern) <= 1'000'000'000 / length)
        contestants.push_back(searches.memchr());
      speed.race(gigabytes(text), contestants);
      speed.print();

      Searches longer(whole, pattern, nullptr);
      Cell growth("growth", fmt::format("{}, {}", name, length));
      growth.race(gigabytes(text), {{"4 MB", searches.ours().run}});
      growth.race(gigabytes(whole), {{"40 MB", longer.ours().run}});
      growth.print();
    };
    const auto cut = [&](std::string_view whole) {
      return setting.draw(whole.substr(0, size), length);
    };
    const std::string same = run.substr(0, length);
    const std::string broken = same.substr(1) + 'b';
    race("a…a in a run", run, same);
    race("a…ab in a run", run, broken);
    race("a…b…a in a run", run, std::string(same).replace(length / 2, 1, 1, 'b'));
    race("a…a in a…ab repeated", inputs::repeat(broken, 10 * size), same);
    const std::string swing = inputs::repeat("ab", length);
    race("ab…ab in ab…aa repeated", inputs::repeat(swing.substr(0, length - 1) + 'a', 10 * size),
         swing);
    race("Fibonacci", fibonacci, cut(fibonacci));
    race("Thue-Morse", thue_morse, cut(thue_morse));
    race("two-letter noise", noise, cut(noise));
  }
}

}  // namespace bench
