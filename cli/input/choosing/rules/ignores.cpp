#include "input/choosing/rules/ignores.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "input/choosing/rules/git.hpp"
#include "input/choosing/rules/glob.hpp"
#include "input/choosing/rules/sieve.hpp"
#include "strings.hpp"

namespace cli {
namespace {

struct IgnoreRule {
  std::string pattern;
  bool is_negated;
  bool is_for_directories;
  bool is_anchored;  // it is matched against the path from its file's directory, not the name
  Glob for_path{is_anchored ? pattern : "", Dialect::git};
  Wildcard whole{pattern, Dialect::git};
};

/// Returns no rule for a comment or a blank line.
std::optional<IgnoreRule> rule_of(std::string_view line) {
  std::size_t size = 0;  // without the spaces at the end that have no backslash
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] != ' ') size = std::min(line.size(), (line[at] == '\\' ? ++at : at) + 1);
  }
  line = line.substr(0, size);
  if (line.starts_with('#')) return std::nullopt;
  const bool is_negated = line.starts_with('!');
  line.remove_prefix(is_negated ? 1 : 0);
  const bool is_for_directories = line.ends_with('/');
  line.remove_suffix(is_for_directories ? 1 : 0);
  // git does not simplify "." or empty components, so a rule that has one matches no path.
  const std::string slashed = fmt::format("{}{}/", line.starts_with('/') ? "" : "/", line);
  if (contains(slashed, "/./") || contains(slashed, "//")) return std::nullopt;
  // At the end, ** stands for all that is inside, and not for the directory itself.
  return IgnoreRule{fmt::format("{}{}", line, line.ends_with("/**") ? "/*" : ""), is_negated,
                    is_for_directories, contains(line, '/')};
}

/// git knows the case of ASCII letters only.
void make_small(std::string& text) {
  for (char& byte : text) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte | 0x20) : byte;
}

void noting_failure(std::string& failure, const auto& work) {
  try {
    work();
  } catch (const Failure& cause) {
    if (failure.empty()) failure = cause.text();
  }
}

}  // namespace

struct Ignores::List {
  std::vector<IgnoreRule> rules;
  Sieve sieve;
  std::size_t start = 0;
  std::shared_ptr<const List> outer;
};

void Ignores::add(const Path& file, std::size_t start, std::string& failure) {
  const auto list = std::make_shared<List>();
  noting_failure(failure, [&] {
    for (std::string& line : lines_of_git_file(file)) {
      if (ignores_case_) make_small(line);
      if (std::optional<IgnoreRule> rule = rule_of(line))
        list->sieve.add(list->rules.emplace_back(std::move(*rule)).whole);
    }
  });
  if (list->rules.empty()) return;
  list->start = start;
  list->outer = std::exchange(innermost_, list);
}

/// Outside a repository, the current directory stands in for the repository's root, provided that
/// it lies above the walk's root.
Ignores Ignores::above(const std::string& root, std::string& failure) {
  namespace fs = std::filesystem;
  std::error_code unknown;
  std::vector<fs::path> chain{fs::canonical(root + '.', unknown)};  // up to the repository's root
  while (!Repository::is_at(chain.back()) && chain.back().has_relative_path())
    chain.push_back(chain.back().parent_path());
  if (!Repository::is_at(chain.back())) {
    const auto found = std::ranges::find(chain, fs::current_path(unknown));
    chain.erase((found == chain.end() ? chain.begin() : found) + 1, chain.end());
  }
  Ignores ignores = of_repository(chain.back(), failure);
  ignores.root_size_ = root.size();
  for (; chain.size() > 1; chain.pop_back()) {
    ignores.add({chain.back() / ".gitignore"}, ignores.prefix_.size(), failure);
    ignores.prefix_ += chain[chain.size() - 2].filename().string() + '/';
  }
  return ignores;
}

Ignores Ignores::of_repository(const std::string& root, std::string& failure) {
  Ignores ignores;
  ignores.root_size_ = root.size();
  noting_failure(failure, [&] {
    const Repository repository(root);
    ignores.ignores_case_ = repository.ignores_case;
    ignores.add({repository.own_list}, 0, failure);
    ignores.add({repository.local_list}, 0, failure);
  });
  return ignores;
}

Ignores Ignores::with(const Path& list, std::string& failure) const {
  Ignores ignores = *this;
  ignores.add(list, prefix_.size() + list.name_start - root_size_, failure);
  return ignores;
}

/// The last rule of the innermost list that matches decides.
bool Ignores::ignore(std::string_view path, bool is_directory) const {
  if (!innermost_) return false;
  thread_local std::string full;  // kept, since this runs for each file of a tree
  (full = prefix_) += path.substr(root_size_);
  if (ignores_case_) make_small(full);
  const std::string_view name = std::string_view(full).substr(full.rfind('/') + 1);
  for (const List* list = innermost_.get(); list != nullptr; list = list->outer.get()) {
    const std::string_view relative = std::string_view(full).substr(list->start);
    const std::size_t last = list->sieve.last(relative, [&](std::size_t number) {
      const IgnoreRule& rule = list->rules[number - 1];
      return (is_directory || !rule.is_for_directories) &&
             (rule.is_anchored ? rule.for_path.matches(relative) : rule.whole.matches(name));
    });
    if (last > 0) return !list->rules[last - 1].is_negated;
  }
  return false;
}

}  // namespace cli
