// The search behind `find` and `count`. It feeds the matches in files, or in an index, to a sink.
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

  /// Call this in place of Search::take_patterns(), since an index decides how patterns are read.
  void take_patterns(Operands& operands);

  /// Runs the search, and gives its matches to the sink.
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
  /// Answers a query for which counts_all_literals() holds from the suffix array, without searching
  /// the text. Returns false, having done nothing, if that would be slower.
  bool count_in_index(const IndexedCorpus& corpus, OrderedOutput::Slot& out);
  class IndexSearch;

  Search& search_;
  SpellingRules rules_;
  std::vector<std::string> index_paths_;
  std::optional<IndexedCorpus> indexed_;
  /// Whether the index has both T and U, and the flags make them equal. Its text is then searched
  /// with each U turned into T.
  bool index_mixes_t_and_u_ = false;

  const MatchSink* sink_ = nullptr;
  MatchSink::Needs needs_;
  std::optional<Query> query_;

  std::atomic<std::uint64_t> total_ = 0;
  std::vector<std::atomic<std::uint64_t>> counts_;
};

}  // namespace cli
