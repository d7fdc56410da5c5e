// A document is a text with a name, and nothing matches across two.
//
// A file or a member of an archive is one document, unless a splitter parts it further. There may
// be millions of such parts with a few bytes each, so they lie end to end in one text, as
// occur::Rows do.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cli {

/// Documents that have begun in an input's text. Each ends where the next starts.
struct BegunDocuments {
  void add(std::string name, std::int64_t start) {
    bytes += sizeof(std::string) + name.size() + sizeof start;
    names.push_back(std::move(name));
    starts.push_back(start);
  }

  /// Whether the names take so much memory that the block should end here, though it has room for
  /// more text.
  [[nodiscard]] bool fill_a_block() const { return bytes >= std::size_t{512} << 10; }

  std::vector<std::string> names;
  std::vector<std::int64_t> starts;
  std::size_t bytes = 0;
};

}  // namespace cli
