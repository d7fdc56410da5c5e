// Puts a rewritten file in its original's place.
#pragma once

#include <sys/stat.h>

#include <functional>
#include <mutex>
#include <set>
#include <string>

#include "input/stages/file.hpp"
#include "rewrite/exact.hpp"

namespace cli {

/// Safe to use from several threads.
class InPlace {
 public:
  /// Reserves the file for one rewrite. Returns false if this run has claimed or written it before,
  /// under any name. Throws if it has hard links or cannot be written.
  bool claim(const std::string& path, const struct stat& status);

  /// `write` gives the new content, and returns whether that is complete. Only then is the file
  /// replaced, and only if it is still as `original` found it.
  void rewrite(const std::string& path, const File& original,
               const std::function<bool(Encoder::Sink)>& write);

 private:
  bool mark_done(const struct stat& status);

  std::mutex mutex_;
  std::set<Identity> done_;
};

}  // namespace cli
