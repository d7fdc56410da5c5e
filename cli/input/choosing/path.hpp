#pragma once

#include <fcntl.h>

#include <memory>
#include <string>

#include "input/choosing/rules/choice.hpp"
#include "input/descriptor.hpp"

namespace cli {

struct Path {
  std::string text;
  /// Opening or reading it may wait for another process.
  bool may_block = false;
  /// Whether the user named it, as opposed to its being found in a directory.
  bool is_named = true;
  /// If this is not empty, the path stands for an error of the walk. The error travels as a path so
  /// that it is reported in the order of the results.
  std::string failure;
  /// Whether `failure` is a refusal by the command and not a read error, so that -s does not hide
  /// it.
  bool is_refused = false;
  /// The directory around the file, if that is open, and where in `text` the file's own name
  /// starts.
  std::shared_ptr<const Descriptor> directory;
  std::size_t name_start = 0;
  /// If a walk has found it: where in `text` the part below the named directory starts.
  std::size_t below_root = 0;
  /// Whether the walk found it as a symbolic link that is to be followed.
  bool is_link = false;
  /// A file that the globs do not choose is opened only to see whether it is an archive.
  FileChoice choice;

  /// As open(2).
  [[nodiscard]] Descriptor open(int flags) const {
    return directory ? Descriptor(::openat(directory->get(), &text[name_start],
                                           flags | O_CLOEXEC | O_NOCTTY))
                     : open_path(text, flags);
  }
};

}  // namespace cli
