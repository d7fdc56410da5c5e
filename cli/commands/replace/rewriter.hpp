// What `replace` does with each input: it prints the result, writes it in place, or reports what it
// would change.
#pragma once

#include <atomic>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "commands/replace/audit.hpp"
#include "commands/replace/in_place.hpp"
#include "commands/replace/pass.hpp"
#include "options/input_flags.hpp"
#include "output/style.hpp"

namespace cli {

/// Where the results go.
struct Delivery {
  /// A dry run on files sets this too, so that it makes the same checks as the real run.
  bool in_place = false;
  bool dry_run = false;
  /// Whether the dry run prints the changes as a diff, in place of their number.
  bool shows_diff = false;
  bool recompresses = false;
  Style style;

  [[nodiscard]] bool writes_files() const { return in_place && !dry_run; }
};

/// Safe to use from several threads.
class Rewriter {
 public:
  /// It borrows the flags, the pass and the audit, which is null unless secrets are masked. `lists`
  /// are the files of pairs or secrets.
  Rewriter(Delivery delivery, const InputFlags& inputs, const Pass& pass, const Audit* audit,
           const std::vector<std::string>& lists);

  [[nodiscard]] Input open(const Path& path) const;
  void replace(Job& job);

  [[nodiscard]] bool has_replaced() const { return replacements_ > 0; }
  void give_hints() const;
  void tell_totals() const;

 private:
  void check_format(const Input& input) const;
  void print(Job& job);
  void count_first(Job& job);
  void check_rewritable(const Job& job) const;
  bool foretell(Job& job, std::uint64_t replacements);
  std::optional<Pass::Outcome> print_diff(Job& job);
  bool rewrite(Job& job, std::optional<InPlace::Successor>& successor);

  Delivery delivery_;
  const InputFlags& inputs_;
  const Pass& pass_;
  const Audit* audit_;
  std::vector<struct stat> list_statuses_;
  InPlace files_;
  std::atomic<std::uint64_t> replacements_ = 0;
  std::atomic<std::uint64_t> changed_ = 0;
  std::atomic<std::uint64_t> skipped_ = 0;
  std::atomic<bool> skipped_compressed_ = false;
  std::atomic<bool> named_outsider_ = false;
  std::mutex mutex_;
  std::set<std::string_view> printed_formats_;
};

/// Returns why a named directory must not be rewritten, or "".
std::string refusal_of_directory(const std::string& path);

}  // namespace cli
