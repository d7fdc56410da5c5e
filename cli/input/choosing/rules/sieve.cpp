#include "input/choosing/rules/sieve.hpp"

#include <algorithm>
#include <unordered_map>

#include "input/choosing/rules/glob.hpp"

namespace cli {

/// The plain parts are split at their slashes, since a path may spell a slash as // or /./ too.
void Sieve::add(const Wildcard& glob) {
  std::vector<std::string>& literals = literals_.emplace_back();
  for (const std::string_view literal : glob.literals()) {
    for (const std::string_view part : components_of(literal)) literals.emplace_back(part);
  }
}

/// A glob's key is the part that the fewest globs share, and then the longest.
Sieve::SieveKeys Sieve::choose_keys() const {
  std::unordered_map<std::string_view, std::ptrdiff_t> uses;
  for (const std::vector<std::string>& literals : literals_) {
    for (const std::string& literal : literals) ++uses[literal];
  }
  const auto rank = [&](const std::string& literal) {
    return std::pair(uses[literal], -std::ssize(literal));
  };
  std::vector<std::string_view> keys;
  std::vector<std::size_t> owners;
  std::vector<std::size_t> keyless;
  for (std::size_t number = 0; const std::vector<std::string>& literals : literals_) {
    (literals.empty() ? keyless : owners).push_back(++number);
    if (!literals.empty()) keys.emplace_back(*std::ranges::min_element(literals, {}, rank));
  }
  return {occur::Finder::any_of(keys), std::move(owners), std::move(keyless)};
}

std::vector<std::size_t> Sieve::candidates(std::string_view path) const {
  std::call_once(are_keys_chosen_,
                 [&] { keys_ = std::make_unique<const SieveKeys>(choose_keys()); });
  std::vector<std::size_t> numbers = keys_->keyless;
  if (keys_->finder.contains(path)) {  // This allocates nothing, and most paths end here.
    for (const occur::Match& match : keys_->finder.matches(path))
      numbers.push_back(keys_->owners[match.pattern]);
    std::ranges::sort(numbers);
    numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
  }
  return numbers;
}

}  // namespace cli
