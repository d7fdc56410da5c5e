// The parameter type of every text and pattern.
#pragma once

#include <concepts>
#include <cstddef>
#include <ranges>
#include <string_view>
#include <type_traits>

namespace occur {
namespace detail {

template <class T, class... Options>
concept OneOf = (std::same_as<std::remove_cv_t<T>, Options> || ...);

template <class T>
concept Character = OneOf<T, char, wchar_t, char8_t, char16_t, char32_t>;

template <class T>
concept ByteRange =
    std::ranges::contiguous_range<T> && std::ranges::sized_range<T> &&
    OneOf<std::ranges::range_value_t<T>, char, signed char, unsigned char, char8_t, std::byte>;

/// The elements of a sequence. A character array ends at its first NUL or its bound, and a C string
/// at its NUL. Any other range is taken whole.
template <class Sequence>
constexpr auto elements(const Sequence& sequence) {
  using Pointee = std::remove_cv_t<std::remove_pointer_t<std::decay_t<Sequence>>>;
  if constexpr (std::is_array_v<Sequence> && Character<Pointee>) {
    const std::basic_string_view<Pointee> whole(sequence, std::extent_v<Sequence>);
    return whole.substr(0, whole.find(Pointee{}));
  } else if constexpr (std::is_pointer_v<Sequence>) {
    return std::basic_string_view<Pointee>(sequence);
  } else {
    return std::ranges::subrange(sequence);
  }
}

}  // namespace detail

/// Borrowed bytes. It converts from strings, string views, C strings and contiguous ranges of
/// bytes, so callers never need to name it. A character array ends at its first NUL or its bound.
class Text {
 public:
  constexpr Text() = default;
  constexpr Text(const char* data, std::size_t size) : bytes_(data, size) {}

  template <class Bytes>
    requires detail::ByteRange<const Bytes> || std::convertible_to<const Bytes&, std::string_view>
  Text(const Bytes& bytes) {
    if constexpr (detail::ByteRange<const Bytes>) {
      const auto range = detail::elements(bytes);
      bytes_ = {reinterpret_cast<const char*>(range.data()), range.size()};
    } else {
      bytes_ = bytes;
    }
  }

  [[nodiscard]] constexpr std::string_view view() const { return bytes_; }

 private:
  std::string_view bytes_;
};

}  // namespace occur
