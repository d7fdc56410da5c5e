// Finds the last of a list of globs that matches a path, without trying each.
//
// A path can match a glob only if it holds the glob's plain parts. So one search of the path, for
// one such part of each glob, tells which globs are worth trying.
#pragma once

#include <memory>
#include <mutex>
#include <occur/finder.hpp>
#include <string>
#include <vector>

#include "input/choosing/rules/wildcard.hpp"
#include "steps.hpp"

namespace cli {

/// Once all globs are added, it is safe to use from several threads.
class Sieve {
 public:
  /// Takes a whole glob, slashes too, as one wildcard. Globs are numbered from 1.
  void add(const Wildcard& glob);

  /// Returns the highest number for which `matches` holds, or 0. In a long list, `matches` is
  /// called only for the globs that have no plain part, or whose key occurs in `path`.
  std::size_t last(std::string_view path, const auto& matches) const {
    constexpr std::size_t cheaper_to_try = 24;
    const bool tries_all = literals_.size() <= cheaper_to_try;
    const std::vector<std::size_t> worth_trying =
        tries_all ? std::vector<std::size_t>() : candidates(path);
    for (std::size_t left = tries_all ? literals_.size() : worth_trying.size(); left > 0; --left) {
      take_steps(1);
      if (const std::size_t number = tries_all ? left : worth_trying[left - 1]; matches(number))
        return number;
    }
    return 0;
  }

 private:
  struct SieveKeys {
    occur::Finder finder;
    std::vector<std::size_t> owners;   // the glob of each of the finder's patterns
    std::vector<std::size_t> keyless;  // the globs with no plain part
  };

  [[nodiscard]] SieveKeys choose_keys() const;
  /// Returns the numbers of the globs that are worth trying on the path, in rising order.
  [[nodiscard]] std::vector<std::size_t> candidates(std::string_view path) const;

  std::vector<std::vector<std::string>> literals_;  // of each glob
  mutable std::once_flag are_keys_chosen_;
  mutable std::unique_ptr<const SieveKeys> keys_;
};

}  // namespace cli
