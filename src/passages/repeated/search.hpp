// The search for repeated passages, without sorting suffixes. Every step reads and writes in order,
// so it works the same in memory and on disk.
//
//  1. The corpus is kept in a spool, and its windows are parted into spans (minimizers.hpp).
//  2. A span whose minimizer occurs only once is dropped, since it holds neither a repeat nor the
//     first copy of one.
//  dropped.
//  3. The others are dealt into partitions, with their bytes (partitions.hpp).
//  4. In each partition, windows with the same minimizer are compared (group.hpp).
//  5. The starts of the repeated ones are put in order (starts.hpp), and become ranges.
#pragma once

#include <cstdint>
#include <functional>
#include <occur/passages.hpp>
#include <optional>
#include <string>

#include "hashing.hpp"
#include "passages/repeated/partitions.hpp"
#include "stream_tail.hpp"

namespace occur::detail {

class RepeatedPassageSearch {
 public:
  /// Tests choose a `hash_base` that makes hashes collide.
  explicit RepeatedPassageSearch(const RepeatedOptions& options, std::uint64_t hash_base = mixer_b);

  void begin_document(std::string_view name);
  void append(std::string_view chunk);
  void finish(const std::function<void(std::uint64_t)>& on_progress);
  std::optional<RepeatedRange> next();

 private:
  /// The record of a document in documents_, where it is followed by the document's name.
  struct SpooledDocument {
    std::uint64_t number;
    Range bytes;
    std::uint64_t name_size;
  };

  enum class Phase : std::uint8_t { empty, reading, finished, broken };

  void in_phase(bool is_right, Phase next, const auto& work);
  void part_into_spans(std::string_view chunk, Ending ending);
  void end_document();
  passages::Partitions deal(const auto& on_dealt);
  Range next_run();
  bool is_edge(std::uint64_t position);

  passages::Budget budget_;
  passages::Scratch scratch_;
  passages::Setup setup_;
  bool whole_words_;
  Phase phase_ = Phase::empty;

  passages::Spool text_{scratch_, budget_.block};
  passages::Spool spans_{scratch_, budget_.block};
  passages::Spool documents_{scratch_, budget_.block};  // only those that have a window
  passages::Minimizer minimizer_ = setup_.minimizer(0);
  StreamTail tail_;
  SpooledDocument document_{};  // the document that is being read, or whose ranges next() is giving
  std::string name_;

  std::optional<passages::RepeatedStarts> starts_;
  std::optional<Range> next_starts_;
  passages::SpoolReader text_reader_{text_, budget_.block};
  passages::SpoolReader document_reader_{documents_, budget_.block};
  std::uint64_t next_document_ = 0;
};

}  // namespace occur::detail
