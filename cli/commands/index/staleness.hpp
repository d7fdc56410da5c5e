// Tells the user of files that have changed, or are new, since an index was built.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <string>

#include "commands/index/corpus.hpp"

namespace cli {

// A build stores these three kinds of text, and the checks below compare them with the files.

std::string stamp_of(const struct stat& status);
/// Returns a time as a text that sorts as the times do.
std::string sortable(const timespec& time);
std::string normal_path(const std::filesystem::path& path);

/// A query checks only this many files and this many directories, spread evenly over all.
inline constexpr std::size_t checked_by_a_query = 64;

// Each of these checks up to `most` of the indexed files or directories.

void warn_of_changed_files(const IndexedCorpus& corpus, std::size_t most);
void warn_of_new_files(const IndexedCorpus& corpus, std::size_t most);

}  // namespace cli
