#pragma once

#include <fcntl.h>

#include <memory>
#include <string>

#include "input/descriptor.hpp"

namespace cli {

struct Path {
  std::string text;
  /// Opening or reading it may wait for another process.
  bool may_block = false;
  /// The user named it; it was not met in a directory.
  bool is_named = true;
  /// Why it could not be listed, to be reported in its turn.
  std::string failure;
  /// Its directory, if that is open, and where in `text` its own name starts.
  std::shared_ptr<const Descriptor> directory;
  std::size_t name_start = 0;

  /// As open(2).
  [[nodiscard]] Descriptor open(int flags) const {
    return directory ? Descriptor(::openat(directory->get(), &text[name_start],
                                           flags | O_CLOEXEC | O_NOCTTY))
                     : open_path(text, flags);
  }
};

}  // namespace cli
