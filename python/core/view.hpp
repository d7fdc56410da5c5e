// Python's texts as bytes, and back.
#pragma once

#include <algorithm>

#include "bindings.hpp"

#include "common/utf8.hpp"

namespace core {

/// Which kind of text an argument must be. A finder with no patterns takes either.
enum class Kind : std::uint8_t { either, str, bytes };

inline Kind kind_of(nb::handle text) {
  return PyUnicode_Check(text.ptr()) != 0 ? Kind::str : Kind::bytes;
}

/// Raises the error for an argument that is no text of the wanted kind.
[[noreturn]] void refuse(nb::handle value, Kind wanted, std::string_view argument,
                         nb::handle cause = nb::none());

/// The bytes of a buffer, or the UTF-8 of a str. They stay valid while the View lives, even without
/// the GIL.
class View {
 public:
  /// `argument` names the text in an error.
  explicit View(nb::handle text, Kind wanted = Kind::either, std::string_view argument = "text");
  View(const View&) = delete;
  View& operator=(const View&) = delete;
  ~View() {
    if (has_buffer_) PyBuffer_Release(&buffer_);
  }

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  /// Whether it is a str beyond ASCII, whose offsets differ from those of its bytes.
  [[nodiscard]] bool is_wide() const { return is_wide_; }

 private:
  void view_str(nb::handle text);
  void view_buffer(nb::handle text, Kind wanted, std::string_view argument);

  nb::object owner_;
  std::string_view bytes_;
  bool is_wide_ = false;
  bool has_buffer_ = false;
  Py_buffer buffer_;
};

[[nodiscard]] bool is_ascii(nb::handle str);

inline nb::bytes bytes_of(std::string_view bytes) { return nb::bytes(bytes.data(), bytes.size()); }

/// Returns a str if that is the kind, and else bytes.
nb::object text_of(std::string_view bytes, Kind kind);

/// Returns the numbers' bytes, from which Python makes a `Numbers`.
template <class Number>
nb::bytes packed(const std::vector<Number>& numbers) {
  return nb::bytes(numbers.data(), numbers.size() * sizeof(Number));
}

/// Views of a list of bytes objects, valid as long as the list is.
std::vector<std::string_view> views_of(const nb::list& texts);

}  // namespace core
