// The copies that `dedup -o` writes. While the inputs are first read, it notes and checks their
// names. Once the ranges are known, it reads each input again.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "commands/passages/removal.hpp"

namespace cli {

class Copies {
 public:
  /// It borrows the decoding, and throws if text that is decoded so cannot be written back.
  Copies(const std::string& directory, const Decoding& decoding, std::size_t min_length);

  // These three serve the first reading. The first two throw if an input is refused or passed over.

  [[nodiscard]] Input open(const Path& path) const;
  /// `first_document` is the number that the input's first document gets.
  void add(const Job& job, std::uint64_t first_document);
  /// Takes each block of the input that was added last.
  void inspect(const Block& block);

  RangeTotals write(occur::RepeatedPassages& repeated, bool is_silent);

 private:
  struct Copy {
    std::string path;
    std::filesystem::path target;
    struct stat status;
    std::uint64_t first_document;
    bool is_binary;
    bool has_structure;
  };

  void claim(const std::string& name);
  void write_copy(const Copy& copy, const std::function<void(const OnBytes&)>& fill) const;
  void copy_unchanged(const Copy& copy) const;

  std::filesystem::path directory_;
  std::filesystem::path resolved_;  // empty unless the directory exists
  const Decoding& decoding_;
  std::size_t min_length_;
  std::vector<Copy> copies_;
  std::map<std::string, std::size_t> by_name_;
  bool minds_nul_ = false;
};

}  // namespace cli
