// Tells the user of files that have changed, or are new, since an index was built.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <string>

#include "commands/index/corpus.hpp"

namespace cli {

// What a build notes, for these checks to compare.

std::string stamp_of(const struct stat& status);
/// Such texts sort as the times do.
std::string sortable(const timespec& time);
std::string normal_path(const std::filesystem::path& path);

/// A query looks at so many files, and so many directories, spread evenly over all.
inline constexpr std::size_t checked_by_a_query = 64;

// These look at up to `most` files, or directories.

void warn_of_changed_files(const IndexedCorpus& corpus, std::size_t most);
void warn_of_new_files(const IndexedCorpus& corpus, std::size_t most);

}  // namespace cli
