// Finds documents by their names. The documents are divided into runs, so that the builder sorts
// only one run at a time. An entry has the checksum of a name in its high 32 bits, and the
// document's number within the run in its low bits.
#pragma once

#include <algorithm>
#include <vector>

#include "index/crc32.hpp"
#include "index/section_writer.hpp"

namespace occur::index {

inline constexpr std::size_t names_in_a_run = std::size_t{1} << 18;

class NameHashWriter {
 public:
  /// The writer borrows `section`.
  explicit NameHashWriter(SectionWriter& section) : section_(section) {}

  void add(std::string_view name) {
    run_.push_back(std::uint64_t{crc32(name)} << 32 | run_.size());
    if (run_.size() == names_in_a_run) end_run();
  }

  void end_run() {
    std::ranges::sort(run_);
    for (const std::uint64_t entry : run_) section_.append_numbers({entry});
    run_.clear();
  }

 private:
  SectionWriter& section_;
  std::vector<std::uint64_t> run_;
};

/// Calls `on_document`, in order, with each document whose name has the same checksum as `name`.
void each_namesake(Numbers<> entries, std::string_view name, const auto& on_document) {
  const std::uint64_t hash = crc32(name);
  for (std::size_t base = 0; base < entries.size(); base += names_in_a_run) {
    const std::size_t size = std::min(names_in_a_run, entries.size() - base);
    const auto hash_at = [&](std::size_t place) { return entries[base + place] >> 32; };
    for (std::size_t place = first_not(size, [&](std::size_t at) { return hash_at(at) < hash; });
         place < size && hash_at(place) == hash; ++place)
      on_document(base + std::min<std::size_t>(entries[base + place] % names_in_a_run, size - 1));
  }
}

}  // namespace occur::index
