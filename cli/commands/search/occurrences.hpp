// What `find` and `count` have in common: their results are occurrences, from files or an index.
#pragma once

#include "commands/index/sources.hpp"
#include "commands/search/search.hpp"
#include "patterns/matcher.hpp"

namespace cli {

/// The matches of one block of an input, for a command to take.
struct BlockMatches {
  const Block& block;
  Matcher& matcher;  // It is already started on the block.
  std::string& buffer;
  std::string_view name;
  bool is_one_of_several;
  std::uint64_t most;
  OrderedOutput::Slot& out;
  /// The command must call this before it prints or touches state that threads share. See
  /// SharedSearch.
  std::function<void()> claim;
};

/// How many matches a command took from a block, and where the search resumes.
struct Taken {
  std::uint64_t count;
  occur::Cursor rest;
};

/// Feeds the matches of files or of an index to a subclass: take() for each block, and then
/// report_count() for the input.
class OccurrenceCommand : public SearchCommand {
 protected:
  Flags occurrence_flags(Flags output);

  void prepare() override;
  void add_risks(Risks& risks) const override;
  [[nodiscard]] virtual BlockRule block_rule() const = 0;
  /// How many bytes the command looks at on each side of a match.
  [[nodiscard]] virtual std::size_t context() const { return 0; }
  /// Prints or counts up to `matches.most` matches. It may be called again for the same block if
  /// `matches.claim` has not returned.
  virtual Taken take(const BlockMatches& matches) = 0;
  /// Receives the number of occurrences in an input once it has been searched.
  virtual void report_count(OrderedOutput::Slot& /*out*/, std::string_view /*name*/,
                            bool /*is_one_of_several*/, std::uint64_t /*count*/) {}
  /// Whether the command needs only one count per pattern, summed over all inputs. An index can
  /// give those counts without visiting the matches.
  [[nodiscard]] virtual bool needs_only_sums() const { return false; }
  virtual void add_pattern_counts(std::span<const std::uint64_t> /*counts*/) {}

  /// The Finder searches for these spellings' literals, so they map a match to the user's pattern.
  std::optional<Spellings> spellings_;

 private:
  Status search_all(Operands operands) final;
  bool search(Job& job) final;
  /// Calls take(), except under -q, -l and -L, where it only looks for a first match.
  Taken take_needed(const BlockMatches& matches);

  /// Returns the bytes needed on each side of a match, for the command and for the motifs' flanks.
  [[nodiscard]] std::size_t whole_context() const { return context() + spellings_->flanks(); }

  /// Whether the index's counts answer the query, so that no match has to be visited.
  [[nodiscard]] bool index_counts_suffice() const;
  void check_index_flags(const Operands& operands, const Sources& sources) const;
  void search_index(const occur::Index& index, const Sources& sources, OrderedOutput::Slot& out,
                    Workspace& workspace);
  void inspect_index(const occur::Index& index, const Sources& sources);
  Status ask_index(const Operands& operands);

  MotifRules rules_;
  /// The index has both T and U, which are to be equal. Its text is then read with T for U.
  bool index_mixes_t_and_u_ = false;
  std::optional<std::string> index_path_;
};

}  // namespace cli
