#include "input/stages/peekable.hpp"

#include <algorithm>

#include "failure.hpp"

namespace cli {

std::string_view PeekableSource::peek(
    const std::function<bool(std::string_view head)>& is_undecided, Wait wait) {
  try {
    while (!ended_ && is_undecided({bytes_.get(), shown_})) {
      if (shown_ == size_ && !read_more(wait)) break;
      shown_ = std::min(size_, std::max(usual_size, 2 * shown_));
    }
  } catch (const Failure&) {
    damage_ = std::current_exception();
    ended_ = true;
  }
  return {bytes_.get(), shown_};
}

bool PeekableSource::read_more(Wait wait) {
  if (size_ == capacity_) {
    auto larger = std::make_unique_for_overwrite<char[]>(capacity_ *= 2);
    std::copy_n(bytes_.get(), size_, larger.get());
    bytes_ = std::move(larger);
  }
  const std::optional<std::size_t> size = inner_->read({&bytes_[size_], capacity_ - size_}, wait);
  size_ += size.value_or(0);
  ended_ = size == 0;
  return size.has_value();
}

std::optional<std::size_t> PeekableSource::read(std::span<char> into, Wait wait) {
  if (given_ == size_ && damage_) std::rethrow_exception(damage_);
  if (given_ == size_) return ended_ ? 0 : inner_->read(into, wait);
  const std::size_t size = std::min(into.size(), size_ - given_);
  std::copy_n(&bytes_[given_], size, into.begin());
  given_ += size;
  return size;
}

}  // namespace cli
