// Puts a rewritten file in its original's place.
#pragma once

#include <sys/stat.h>

#include <mutex>
#include <occur/atomic_file.hpp>
#include <optional>
#include <set>
#include <string>

#include "rewrite/compressor.hpp"

namespace cli {

/// Safe to use from several threads.
class InPlace {
 public:
  /// Reserves the file for one rewrite. Returns false if this run has claimed or written it before,
  /// under any name. Throws if it has hard links or cannot be written.
  bool claim(const std::string& path, const struct stat& status);

  /// The new content of a file, which is compressed as the original was. It has no effect until it
  /// is committed.
  class Successor {
   public:
    Successor(InPlace& files, const std::string& path, const Input& original, std::size_t threads);

    void write(std::string_view bytes) { compressor_.write(bytes); }
    /// Replaces the file, which must have been claimed, if it is still as `original` found it.
    void commit();

   private:
    std::string path_;
    struct stat original_;
    occur::AtomicFile file_;
    Compressor compressor_;
  };

  /// A file is first read to count its matches, and then again to be rewritten. This class spares
  /// it the second reading if it has a match near its start. It holds the first reading's result
  /// while that is short, and starts the successor with it at the first replacement.
  class HeadStart {
   public:
    HeadStart(InPlace& files, const std::string& path, const Input& original, std::size_t threads);

    void write(std::string_view bytes);
    void note_replacement();

    /// If the successor exists, it has been given everything that was written so far.
    std::optional<Successor> successor;

   private:
    InPlace& files_;
    const std::string& path_;
    const Input& original_;
    std::size_t threads_;
    std::optional<std::string> held_;
  };

 private:
  bool mark_done(const struct stat& status);

  std::mutex mutex_;
  std::set<Identity> done_;
};

}  // namespace cli
