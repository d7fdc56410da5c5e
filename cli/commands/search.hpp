// What the commands that search have in common: their flags, their set-up and their exit status.
#pragma once

#include <atomic>
#include <occur/finder.hpp>
#include <optional>

#include "input/notation.hpp"
#include "options/command.hpp"
#include "output/style.hpp"
#include "run/runner.hpp"
#include "run/threads.hpp"

namespace cli {

class SearchCommand : public Command {
 public:
  Status run(Operands operands) final;

 protected:
  /// Searches one input, and returns whether it had what was looked for. Runs on any thread.
  virtual bool search(Job& job) = 0;
  virtual void prepare() {}
  virtual void finish(const Runner& /*runner*/) {}

  Flags pattern_flags();
  Flags overlap_flags();
  Flags input_flags();
  Flags output_flags();

  /// Counts the input's matches, up to `most`.
  std::uint64_t count_matches(Job& job, std::uint64_t most);

  /// Under -q and -l, only whether an input has a match is of interest.
  [[nodiscard]] bool only_asks_whether() const { return quiet_ || lists_paths_; }

  [[nodiscard]] const occur::Finder& finder() const { return finder_.value(); }
  [[nodiscard]] std::string_view pattern(std::size_t /*number*/) const { return pattern_; }
  [[nodiscard]] bool names_inputs() const { return with_paths_.value_or(several_inputs_); }

  Notation notation_ = Notation::plain;
  occur::Options options_;
  Style style_;
  std::uint64_t max_count_ = unlimited;
  bool several_inputs_ = false;

 private:
  std::string pattern_;
  std::optional<occur::Finder> finder_;
  std::size_t threads_ = available_cores();
  std::optional<bool> with_paths_;
  bool quiet_ = false;
  bool lists_paths_ = false;
};

}  // namespace cli
