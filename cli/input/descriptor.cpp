#include "input/descriptor.hpp"

#include <fcntl.h>

#include <algorithm>
#include <climits>
#include <optional>

#include "steps.hpp"

namespace cli {

Descriptor open_path(const std::string& path, int flags) {
  take_steps(static_cast<std::uint64_t>(std::ranges::count(path, '/')));
  std::optional<Descriptor> folder;
  const auto base = [&] { return folder ? folder->get() : AT_FDCWD; };
  std::size_t done = 0;
  while (path.size() - done >= PATH_MAX) {
    const std::size_t slash = path.rfind('/', done + PATH_MAX - 1);
    if (slash == std::string::npos || slash <= done) break;
    const std::string part = path.substr(done, slash - done);
    folder = Descriptor(::openat(base(), part.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    done = slash + 1;
  }
  return Descriptor(::openat(base(), path.c_str() + done, flags | O_CLOEXEC | O_NOCTTY));
}

}  // namespace cli
