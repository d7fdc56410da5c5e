#include "input/choosing/path_list.hpp"

#include <array>

#include "strings.hpp"

namespace cli {
namespace {

constexpr std::size_t longest_path = std::size_t{64} << 10;

}  // namespace

std::optional<std::string> PathList::next() {
  while (!separator_) {
    if (contains(text_, '\0')) {
      separator_ = '\0';
    } else if (text_.size() > longest_path ||
               !read_more(contains(text_, '\n') ? Wait::no : Wait::yes)) {
      separator_ = '\n';
    }
  }
  std::string path;
  while (path.empty()) {
    const std::size_t end = std::min(text_.find(*separator_, taken_), text_.size());
    if (end - taken_ > longest_path)
      throw Failure("a path passes the limit of {} KiB", longest_path >> 10);
    if (end == text_.size() && read_more(Wait::yes)) continue;
    if (taken_ == text_.size()) return std::nullopt;
    path = text_.substr(taken_, text_.find(*separator_, taken_) - taken_);
    taken_ = std::min(taken_ + path.size() + 1, text_.size());
    if (separator_ == '\n' && path.ends_with('\r')) path.pop_back();
  }
  if (contains(path, '\0')) throw Failure("mixes NULs and line ends");
  return path;
}

bool PathList::read_more(Wait wait) {
  if (!input_.source) return false;
  std::array<char, 16384> chunk;
  const std::optional<std::size_t> size = input_.source->read(chunk, wait);
  text_.erase(0, std::exchange(taken_, 0)).append(chunk.data(), size.value_or(0));
  if (size == 0) input_.source.reset();
  return size > 0;
}

}  // namespace cli
