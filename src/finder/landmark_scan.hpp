// Finds the landmarks in a window (see landmarks.hpp), and from them the sites of possible matches.
#pragma once

#include <span>
#include <vector>

#include "finder/hits.hpp"
#include "finder/landmarks.hpp"

namespace occur::detail {

/// One thread's search for landmarks. It borrows the plan, which must have landmarks.
class LandmarkScan {
 public:
  explicit LandmarkScan(const Plan& plan);

  /// A part of the text that may hold matches.
  struct Site {
    /// The starts to search; or the bytes of a whole word, which need no folding.
    Range range;
    bool is_whole_word;
  };

  /// Begins a search for the matches that start in a range of a window.
  void start(const Window& window, Range starts);
  /// The next few sites, in order, and valid until the next call. Empty once there are no more.
  std::span<const Site> next();

 private:
  void scan_stretch();
  bool find_oddities(std::size_t from, std::size_t to, std::size_t most);
  void add_starts_before(std::size_t landmark);
  void add_starts(std::size_t begin, std::size_t end);
  [[nodiscard]] std::size_t earliest_start(std::size_t landmark) const;

  const Plan& plan_;
  const Landmarks& landmarks_;
  HitScanner words_;
  std::vector<std::size_t> oddities_;
  std::size_t stretches_to_skip_ = 0;

  std::string_view text_;
  std::uint64_t offset_ = 0;
  std::size_t scanned_ = 0;
  std::size_t decided_ = 0;  // the starts before it lie in a site, or have no match
  std::size_t to_ = 0;
  std::vector<Site> sites_;
};

}  // namespace occur::detail
