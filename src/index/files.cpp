#include "index/files.hpp"

#include <algorithm>
#include <set>
#include <system_error>

namespace occur::detail {
namespace {

namespace fs = std::filesystem;

std::string in_utf8(const fs::path& path) { return std::string(Text(path.u8string()).view()); }

/// Lists a directory's files in byte order. Names that start with a dot are left out, since an
/// index that is still being written may have such a name.
std::vector<fs::path> indexes_in(const fs::path& directory) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(directory, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (!in_utf8(entry->path().filename()).starts_with('.')) paths.push_back(entry->path());
  }
  if (error) throw std::system_error(error, in_utf8(directory) + ": cannot read the directory");
  if (paths.empty()) throw IndexFileError(in_utf8(directory) + ": the directory has no index");
  std::ranges::sort(paths, {}, in_utf8);
  return paths;
}

std::shared_ptr<const IndexFile> open_with_label(const fs::path& path) {
  const std::string label = in_utf8(path) + ": ";
  try {
    return std::make_shared<const IndexFile>(path, label);
  } catch (const IndexFileError& error) {
    throw IndexFileError(label + error.what());
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), label + "cannot open the index");
  }
}

}  // namespace

IndexFiles::IndexFiles(const std::vector<fs::path>& paths) {
  if (paths.empty()) throw std::invalid_argument("no index was named");
  std::set<fs::path> reached;
  for (std::error_code unknown; const fs::path& path : paths) {
    for (const fs::path& file :
         fs::is_directory(path, unknown) ? indexes_in(path) : std::vector{path}) {
      const fs::path target = fs::canonical(file, unknown);
      if (target.empty() || reached.insert(target).second) add(file);
    }
  }
}

void IndexFiles::add(const fs::path& path) {
  parts_.push_back({open_with_label(path), parts_.empty() ? 0 : document_count()});
  if (const IndexForm& own = parts_.back().file->contents().form; own != form()) {
    throw IndexFileError(in_utf8(path) + ": has the form '" + own.description() + "', but " +
                         in_utf8(parts_.front().file->path()) + " has '" + form().description() +
                         "', so they cannot be asked together");
  }
}

const IndexFiles::Part& IndexFiles::part_of(std::size_t document) const {
  if (document >= document_count()) throw std::invalid_argument("the index has no such document");
  return *std::prev(std::ranges::upper_bound(parts_, document, {}, &Part::first_document));
}

}  // namespace occur::detail
