#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace occur::detail {

/// Uninitialised working memory. It needs the heap only for more than `inline_size` elements.
template <class T, std::size_t inline_size>
class SmallBuffer {
 public:
  static constexpr std::size_t inline_capacity = inline_size;

  // A defaulted constructor would let `SmallBuffer()` fill the array with zeros.
  SmallBuffer() {}  // NOLINT(modernize-use-equals-default)

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  T* data() { return heap_ ? heap_.get() : inline_.data(); }

  /// Growing loses the contents.
  T* room_for(std::size_t size) {
    if (size > capacity_) {
      heap_ = std::make_unique_for_overwrite<T[]>(size);
      capacity_ = size;
    }
    return data();
  }

 private:
  std::unique_ptr<T[]> heap_;
  std::size_t capacity_ = inline_size;
  std::array<T, inline_size> inline_;
};

}  // namespace occur::detail
