// Timing with checked answers. Results go to standard output as TABLE, CELL, CONTESTANT, VALUE.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

struct Setting {
  std::filesystem::path data;
  std::mt19937_64 random;
  std::vector<std::string> dictionary;  // read on first use

  [[nodiscard]] std::string read(std::string_view name) const;
  /// A piece of the text, from a random place.
  std::string_view draw(std::string_view text, std::size_t size);
  /// Distinct words of the dictionary.
  std::vector<std::string> words(std::size_t count);
};

struct Contestant {
  std::string name;
  /// Runs the contestant, and returns its answer, or a digest of it.
  std::function<std::uint64_t()> run;
  /// Whether it must agree with the first contestant. A plain read has no answer.
  bool is_checked = true;
  /// Digests what `run` left behind, outside the timing.
  std::function<std::uint64_t(std::uint64_t)> digest;
  /// Comes before each run, outside the timing.
  std::function<void()> prepare = [] {};
};

double seconds_of(const std::function<void()>& work);

/// One row of a table: the geometric mean over one or more trials.
class Cell {
 public:
  Cell(std::string table, std::string name) : table_(std::move(table)), name_(std::move(name)) {}

  /// From now on, only the cells whose "table: name" has a match are raced.
  static void want_only(const std::string& regular_expression);
  [[nodiscard]] bool is_wanted() const;

  /// Scores `work` divided by each contestant's best time; of several with one name, the fastest.
  /// `evicted` is dropped from the caches before each run. Throws if answers differ.
  void race(double work, const std::vector<Contestant>& contestants, std::string_view evicted = {});
  void score(const std::string& contestant, double value);
  void print() const;

 private:
  std::string table_;
  std::string name_;
  std::vector<std::pair<std::string, std::vector<double>>> scores_;
};

inline double gigabytes(std::string_view text) { return static_cast<double>(text.size()) / 1e9; }

/// Reads every byte, and does nothing else.
std::uint64_t plain_read(std::string_view text);

/// Races every search for one pattern, each writing the starts to an array.
void race_starts(Cell& cell, std::string_view text, std::string_view pattern);

void race_every_fold(Cell& cell, std::string_view text, std::string_view phrase);
void race_full_case(Cell& cell, std::string_view text, std::string_view word);

void one_pattern(Setting& setting);
void short_texts(Setting& setting);
void rows(Setting& setting);
void hostile_texts(Setting& setting);
void many_patterns(Setting& setting);
void real_work(Setting& setting);
void million_patterns(Setting& setting);
void ignoring_case(Setting& setting);
void hostile_lists(Setting& setting);
void replacing(Setting& setting);
void suffixes(Setting& setting);
void passages(Setting& setting);

}  // namespace bench
