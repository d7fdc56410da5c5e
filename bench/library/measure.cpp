#include "measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iterator>
#include <limits>
#include <regex>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace bench {
namespace {

/// A search that skips touches few cache lines, which would still be cached when it is repeated.
#if defined(__x86_64__)
[[gnu::target("clflushopt")]] void evict(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += 64) _mm_clflushopt(const_cast<char*>(&text[at]));
  _mm_mfence();
}
#else
void evict(std::string_view text) {
  static std::string larger_than_the_caches(std::size_t{256} << 20, 'a');
  if (text.empty()) return;
  for (char& byte : larger_than_the_caches) ++byte;
}
#endif

std::regex& wanted_cells() {
  static std::regex wanted("");
  return wanted;
}

/// Reads every byte and does nothing else: the limit for a search that looks at all of them.
/// Its vectors have 32 bytes, as the compiler would keep wider ones in memory under AVX2.
[[gnu::target_clones("avx2", "default")]] std::uint64_t read_in_vectors(std::string_view text) {
  using Words = std::uint64_t __attribute__((vector_size(32)));
  Words any{};
  for (std::size_t at = -reinterpret_cast<std::uintptr_t>(text.data()) % 64;
       at + 128 <= text.size(); at += 128) {
    const auto* const words = reinterpret_cast<const Words*>(text.data() + at);
    __builtin_prefetch(text.data() + std::min(at + 512, text.size() - 64));
    __builtin_prefetch(text.data() + std::min(at + 512, text.size() - 64) + 64);
    any |= words[0] | words[1] | words[2] | words[3];
  }
  return any[0] | any[1] | any[2] | any[3];
}

}  // namespace

std::uint64_t plain_read(std::string_view text) { return read_in_vectors(text); }

std::string Setting::read(std::string_view name) const {
  std::string text(std::filesystem::file_size(data / name), '\0');
  std::ifstream(data / name, std::ios::binary).read(text.data(), std::ssize(text));
  return text;
}

std::string_view Setting::draw(std::string_view text, std::size_t size) {
  return text.substr(random() % (text.size() - size + 1), size);
}

std::vector<std::string> Setting::words(std::size_t count) {
  if (dictionary.empty()) {
    std::ifstream list(data / "words");
    dictionary.assign(std::istream_iterator<std::string>(list), {});
  }
  std::vector<std::string> chosen;
  std::ranges::sample(dictionary, std::back_inserter(chosen), static_cast<std::ptrdiff_t>(count),
                      random);
  std::ranges::shuffle(chosen, random);
  return chosen;
}

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Cell::want_only(const std::string& regular_expression) { wanted_cells() = regular_expression; }

bool Cell::is_wanted() const { return std::regex_search(table_ + ": " + name_, wanted_cells()); }

void Cell::race(double work, const std::vector<Contestant>& contestants, std::string_view evicted) {
  if (!is_wanted()) return;
  // Rounds alternate between the contestants, so that a noisy moment hits all alike. A contestant
  // that is far behind the first gets no further round, since it cannot win.
  constexpr int rounds = 3;
  constexpr double seconds_a_round = 0.003;
  std::vector<double> best(contestants.size(), std::numeric_limits<double>::infinity());
  std::uint64_t expected = 0;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < contestants.size(); ++i) {
      const Contestant& contestant = contestants[i];
      if (round > 0 && best[i] > 0.02 && best[i] > 20 * best[0]) continue;
      std::uint64_t answer = 0;
      for (double spent = 0; spent < seconds_a_round;) {
        contestant.prepare();
        spent += seconds_of([&] { evict(evicted); });
        const double seconds = seconds_of([&] { answer = contestant.run(); });
        best[i] = std::min(best[i], seconds);
        spent += seconds;
      }
      if (contestant.digest) answer = contestant.digest(answer);
      if (i == 0) expected = answer;
      if (contestant.is_checked && answer != expected) {
        throw std::runtime_error(fmt::format("{}, {}: {} says {}, but {} says {}", table_, name_,
                                             contestant.name, answer, contestants[0].name,
                                             expected));
      }
    }
  }
  std::map<std::string, double> fastest;
  for (std::size_t i = 0; i < contestants.size(); ++i)
    fastest[contestants[i].name] = std::max(fastest[contestants[i].name], work / best[i]);
  for (const Contestant& contestant : contestants) {
    if (const auto entry = fastest.extract(contestant.name)) score(entry.key(), entry.mapped());
  }
}

void Cell::score(const std::string& contestant, double value) {
  auto known = std::ranges::find(scores_, contestant, &decltype(scores_)::value_type::first);
  if (known == scores_.end()) known = scores_.insert(known, {contestant, {}});
  known->second.push_back(value);
}

void Cell::print() const {
  for (const auto& [contestant, values] : scores_) {
    double logs = 0;
    for (const double value : values) logs += std::log(value);
    const double mean = std::exp(logs / static_cast<double>(values.size()));
    fmt::print("{}\t{}\t{}\t{}\n", table_, name_, contestant, mean);
  }
}

}  // namespace bench
