// From a path to the stages that yield its text: file, decompressor, archive, decoder, normaliser,
// splitter. Each is there only if the input needs it.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "input/archives/archive.hpp"
#include "input/choosing/path.hpp"
#include "input/choosing/rules/globs.hpp"
#include "input/judging/container.hpp"
#include "input/judging/looks.hpp"
#include "input/splitters/documents.hpp"
#include "input/splitters/json/record_rule.hpp"
#include "input/stages/conversion.hpp"
#include "input/stages/encoding.hpp"
#include "input/stages/envelope.hpp"
#include "input/stages/guess.hpp"
#include "input/stages/plain_bytes.hpp"

namespace cli {

/// How bytes become text.
struct Decoding {
  /// Whether the bytes are read as stored, with no decompression or decoding.
  bool raw = false;
  /// The encoding of text that has no byte-order mark.
  EncodingChoice encoding;
  bool opens_archives = false;
  bool normalizes = false;
  bool skips_binaries = false;
  bool fasta = false;
  /// The sequences are DNA or RNA, so U is read as T.
  bool nucleotides = false;
  /// This is set if the text is read as JSON Lines.
  std::optional<RecordRule> records;

  /// How many threads a run, or the decompression of one file, may use. See thread_count.
  std::size_t threads = 1;
  Watcher watcher;
  /// If this is set, Input::has_plain_match reports on these patterns.
  LazyFinder patterns;
};

/// A file or a member of an archive, opened.
struct Input {
  std::string name;
  /// Whether the user named it, as opposed to its being found in a directory or an archive.
  bool is_named = true;
  bool is_member = false;
  /// The number of archives and compressions that enclose it.
  std::size_t depth = 0;
  FileChoice choice;

  /// Under --fasta, the sequences that the splitter has begun and that no block has taken yet.
  std::unique_ptr<BegunDocuments> documents;
  /// Exactly one of these two is set. An archive has no text of its own; its members are inputs.
  std::unique_ptr<ByteSource> source;
  std::unique_ptr<Archive> archive;
  /// The file at the bottom of the stages. `source` owns it, or for a member, the archive does.
  const File* file = nullptr;
  /// The text is the file's bytes, so threads can read it at any offset.
  bool is_plain = true;
  /// A command sets this to false to read one input as a plain text, in spite of --jsonl.
  bool may_hold_records = true;
  /// The offset of the first byte that `source` gives.
  std::uint64_t first_offset = 0;
  /// All that `source` would give, for a small plain file that one read has taken.
  std::optional<std::string_view> whole_text;

  // What the stages found. Each is empty if there is none.
  std::string_view compression;
  std::shared_ptr<Envelope> envelope;
  Container unopened;     // an archive or a compression that was recognised, and is read as stored
  std::string_view mark;  // the byte-order mark
  std::string encoding;
  /// The first bytes, not yet decoded.
  std::string_view head;
  /// Whether a wide text has a match in plain bytes; see plain_bytes.hpp. It is known once the text
  /// has been read.
  std::shared_ptr<std::atomic<bool>> has_plain_match;
  /// This is set if --encoding auto chooses between UTF-8 and a code page.
  std::shared_ptr<Guess> guess;

  void add_stage(std::unique_ptr<Codec> codec);
};

/// Thrown for an input that is not to be read, and gets no message.
struct PassOver {
  Omissions omission = 0;
};

/// The file could not be opened. -s silences these.
class Unreadable : public Failure {
 public:
  using Failure::Failure;
};

/// Throws an error for a file that the user named, and silently skips one found in a directory.
[[noreturn]] inline void leave_out(const Path& path, std::string_view cause) {
  if (path.is_named) throw Failure("{}", cause);
  throw PassOver{};
}

Input open_input(const Path& path, const Decoding& decoding = {});

/// The current member of an archive, which it borrows. `name` is the archive's, "!/" and its own.
Input open_member(const Input& archive, const std::string& name, const Globs& globs,
                  const Decoding& decoding);

/// Opens the input without its decoder, for a caller that adds its own.
Input open_encoded(const Path& path, const Decoding& decoding);

/// Whether all that the source gives is UTF-8, and goes beyond ASCII.
bool is_plainly_utf8(ByteSource& source);

}  // namespace cli
