// `replace --mask` must not leave a secret behind in silence. So a file that it skips is searched
// all the same, and what it writes is searched for the secrets in other encodings.
#pragma once

#include <mutex>
#include <occur/finder.hpp>
#include <optional>
#include <vector>

#include "commands/replace/pass.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// Searches bytes that come in pieces for the secrets of one query, or of several.
class SecretWatch {
 public:
  /// It borrows the query.
  void add(const Query& query) { searches_.push_back({&query, occur::Searcher(query.finder)}); }
  void feed(std::string_view bytes);
  /// Ends the bytes, and returns whether they held a secret.
  bool finish();

 private:
  struct QueryState {
    const Query* query;
    occur::Searcher literals;
    std::string held;
    std::uint64_t offset = 0;  // of `held`, in all the bytes
  };

  /// Searches the bytes that are held, and keeps those that the next window needs.
  void search(QueryState& state, Ending ending);

  std::vector<QueryState> searches_;
  bool is_found_ = false;
};

/// Safe to use from several threads.
class Audit {
 public:
  /// It borrows the secrets and their query.
  Audit(const PatternSet& secrets, const Query& query, occur::Options options, Decoding decoding);

  /// Searches a file that `replace` skips. Throws a Failure if the file holds a secret, or cannot
  /// be searched whole.
  void check_skipped(const Path& path, const NotText& refusal) const;

  /// Checks a file that is to be masked under --raw. Throws NotText if that would corrupt it.
  void check_raw(const Path& path) const;

  /// Throws a Failure if a secret stays in the names or comments of a gzip file. A rewrite keeps
  /// only the first header, so only that one is searched then. Otherwise all are, and the input
  /// must have been read to its end.
  void check_envelope(const Input& input, bool is_rewritten) const;

  /// Returns a watch for the secrets that masking this input cannot see.
  [[nodiscard]] SecretWatch watch_result_of(const Input& input) const;

 private:
  /// Returns a query for the secrets as UTF-16, UTF-32 and the code page spell them.
  [[nodiscard]] const Query& respelled() const;
  /// If the file's format may compress its contents, returns a phrase that says so, and else "".
  [[nodiscard]] std::string opaque_kind_of(const Path& path, const Input& input) const;
  [[nodiscard]] bool holds_secret(ByteSource& source) const;
  [[nodiscard]] bool holds_encoded_secret(Input input) const;

  const PatternSet& secrets_;
  const Query& query_;
  occur::Options options_;
  bool is_raw_;
  bool are_ascii_;
  Decoding decoding_;
  mutable std::once_flag is_respelled_;
  mutable PatternSet encoded_secrets_;
  Spellings encoded_spellings_{encoded_secrets_};
  mutable std::optional<Query> respelled_;
};

}  // namespace cli
