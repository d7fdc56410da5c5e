#include "input/archives/zip_watch.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "input/archives/zip_end.hpp"
#include "input/stages/watched.hpp"

namespace cli {

std::unique_ptr<Source> watched_for_zip_end(std::unique_ptr<Source> stream) {
  auto inspect = [tail = std::string()](std::string_view bytes) mutable {
    constexpr std::size_t tail_size = std::size_t{4} << 10;  // enough for any usual comment
    if (bytes.empty() && ZipEnd::last_in(*stored_in_memory(tail)))
      throw Failure("ends with a zip archive, which can be opened only in a file of its own");
    tail += bytes.substr(bytes.size() - std::min(bytes.size(), tail_size));
    tail.erase(0, tail.size() - std::min(tail.size(), tail_size));
  };
  return std::make_unique<Watched>(std::move(stream), std::move(inspect));
}

}  // namespace cli
