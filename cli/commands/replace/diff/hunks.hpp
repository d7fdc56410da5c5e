// Makes the hunks of a unified diff from changes that are known, in linear time.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace cli {

/// Gets each hunk's "@@" line and its other lines.
using OnHunk = std::function<void(std::string_view range, std::string_view lines)>;

class Hunks {
 public:
  /// The most bytes that may be held. A hunk's first line has its counts, so a hunk is held until
  /// it ends. An unfinished line is held too, since it may yet change.
  static constexpr std::size_t longest = std::size_t{256} << 20;

  explicit Hunks(OnHunk on_hunk) : on_hunk_(std::move(on_hunk)) {}

  /// Takes the next bytes of the old and of the new file, which are equal unless they have changed.
  void add(std::string_view old_bytes, std::string_view new_bytes);
  void finish();

 private:
  /// A number of lines in each file.
  struct LineCounts {
    std::uint64_t of_old = 0;
    std::uint64_t of_new = 0;
  };

  [[nodiscard]] bool is_changing() const { return !old_.empty() || !new_.empty(); }
  [[nodiscard]] bool has_hunk() const { return size_.of_old + size_.of_new > 0; }

  void change(std::string_view old_bytes, std::string_view new_bytes);
  void end_change();
  void keep(std::string_view bytes);
  void write_context(std::size_t size);
  void end_hunk();

  OnHunk on_hunk_;
  /// The lines before the hunk, or before `kept_` if there is no hunk.
  LineCounts passed_;
  /// The hunk so far. `added_` holds the new lines of its last change, which must wait in case more
  /// old lines follow.
  LineCounts size_;
  std::string hunk_;
  std::string added_;
  /// The unchanged text after the hunk. Its last line may be unfinished.
  std::string kept_;
  std::uint64_t kept_newlines_ = 0;
  /// The old and the new version of the lines after `kept_`, while they are being changed. Both
  /// start at the start of a line.
  std::string old_;
  std::string new_;
};

}  // namespace cli
