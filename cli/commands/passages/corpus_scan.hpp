// One input of the corpus of `shared`, whose blocks the threads share.
//
// A passage may be longer than any overlap between blocks. So each thread looks in its block for a
// seam, a place that no passage crosses, and reads on from there by itself. The bytes before the
// seam wait for the block's turn, and then go to the reader that the previous block left open.
#pragma once

#include <occur/passages.hpp>
#include <optional>

#include "commands/passages/labels.hpp"
#include "run/runner.hpp"

namespace cli {

/// A line that is not JSON is searched both as it is written and with its escapes decoded. This
/// adds the decoded reading; the caller has added the other.
void add_decoded_reading(occur::SharedPassages::Reader& reader, occur::Source source,
                         std::string_view line);

class CorpusScan {
 public:
  /// It copies the options, and borrows the other arguments.
  CorpusScan(Job& job, occur::SharedPassages& passages, occur::SharedOptions options,
             const Labels& labels)
      : job_(job), passages_(passages), options_(options), labels_(labels) {}

  /// Returns the number of documents.
  std::uint64_t run();

 private:
  using Reader = occur::SharedPassages::Reader;

  void process(const Block& block, Turn& turn);
  void add_whole(Reader& reader, const Block& block, const DocumentPiece& piece) const;
  [[nodiscard]] occur::Source source_of(const Block& block, const DocumentPiece& piece) const;

  Job& job_;
  occur::SharedPassages& passages_;
  occur::SharedOptions options_;
  const Labels& labels_;
  // The reader of the unfinished document. Only the thread whose turn it is may touch it.
  std::optional<Reader> open_;
  std::atomic<std::uint64_t> documents_ = 0;
};

}  // namespace cli
