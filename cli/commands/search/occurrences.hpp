// The source of `find` and `count`: it feeds the occurrences in files, or in an index, to a sink.
#pragma once

#include "commands/index/corpus.hpp"
#include "commands/search/search.hpp"
#include "commands/search/sink.hpp"

namespace cli {

class OccurrenceSearch {
 public:
  /// It borrows the search.
  explicit OccurrenceSearch(Search& search) : search_(search) {}

  /// Returns all the search's flags, with the command's own `output` flags.
  Flags flags(Flags output);

  /// Stands in for the search's own, since an index decides how patterns are read.
  void take_patterns(Operands& operands);

  /// Searches for the search's patterns.
  void feed(const MatchSink& sink, Operands operands);

  // These two are sums over all inputs. The second needs MatchSink::Detail::count_of_each_pattern.
  [[nodiscard]] std::uint64_t total() const { return total_; }
  [[nodiscard]] std::uint64_t count_of(std::size_t pattern) const { return counts_[pattern]; }

 private:
  [[nodiscard]] const Spellings& spellings() const { return search_.spellings.value(); }
  const Query& prepare_query();
  void add_risks(Risks& risks) const;
  void commit(const Draft& draft, OrderedOutput::Slot& out);
  /// Takes one count for each of the spellings' literals.
  void add_counts(std::span<const std::uint64_t> counts);
  void add_tallies(const Workspace& workspace);
  void end_input(Origin origin, std::uint64_t count, OrderedOutput::Slot& out);

  void search_files(Operands operands);
  bool search_file(Job& job);

  void adopt_form(const IndexedCorpus& corpus);
  void ask_index(const IndexedCorpus& corpus);
  void inspect_index(const IndexedCorpus& corpus);
  /// Whether only counts are wanted, and every occurrence of a literal is a match.
  [[nodiscard]] bool counts_all_literals() const;
  /// Answers such a query without a search of the text. Returns false if that would be slower.
  bool count_in_index(const IndexedCorpus& corpus, OrderedOutput::Slot& out);
  class IndexSearch;

  Search& search_;
  SpellingRules rules_;
  std::vector<std::string> index_paths_;
  std::optional<IndexedCorpus> indexed_;
  /// The index has both T and U, which are to be equal. Its text is then read with T for U.
  bool index_mixes_t_and_u_ = false;

  const MatchSink* sink_ = nullptr;
  MatchSink::Needs needs_;
  std::optional<Query> query_;

  std::atomic<std::uint64_t> total_ = 0;
  std::vector<std::atomic<std::uint64_t>> counts_;
};

}  // namespace cli
