#include "input/stages/head.hpp"

#include <algorithm>

namespace cli {

std::string_view Head::peek(bool (*is_undecided)(std::string_view head)) {
  while (!ended_ && is_undecided({bytes_.data(), size_})) {
    const std::size_t size = inner_->read(std::span(bytes_).subspan(size_), Wait::yes).value();
    size_ += size;
    ended_ = size == 0;
  }
  return {bytes_.data(), size_};
}

std::optional<std::size_t> Head::read(std::span<char> into, Wait wait) {
  if (given_ == size_) return ended_ ? 0 : inner_->read(into, wait);
  const std::size_t size = std::min(into.size(), size_ - given_);
  std::copy_n(&bytes_[given_], size, into.begin());
  given_ += size;
  return size;
}

}  // namespace cli
