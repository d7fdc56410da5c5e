#include "columns/array.hpp"

namespace core {
namespace {

/// Arrow's bitmaps hold eight rows in a byte, the first in the lowest bit.
std::vector<std::uint8_t> bitmap_of(const std::vector<std::uint8_t>& flags, std::size_t size) {
  std::vector<std::uint8_t> bitmap(size / 8 + 1);
  const std::size_t whole = flags.size() / 8;
  for (std::size_t byte = 0; byte < whole; ++byte) {
    unsigned bits = 0;
    for (unsigned bit = 0; bit < 8; ++bit) bits |= unsigned{flags[8 * byte + bit]} << bit;
    bitmap[byte] = static_cast<std::uint8_t>(bits);
  }
  for (std::size_t row = 8 * whole; row < flags.size(); ++row)
    bitmap[whole] |= static_cast<std::uint8_t>(flags[row] << row % 8);
  return bitmap;
}

/// Owns all that an exported ArrowArray points to.
struct Exported {
  std::shared_ptr<const Array> array;
  std::vector<std::uint8_t> validity;
  std::vector<std::uint8_t> booleans;
  std::vector<const void*> buffers;
};

}  // namespace

void Array::set_missing(std::size_t row) {
  missing.resize(row + 1);
  missing[row] = 1;
}

std::size_t Array::size() const { return booleans.size() + integers.size() + texts.size(); }

void Array::share(ArrowSchema& schema, ArrowArray& array) const {
  constexpr std::array formats{"b", "l", "U", "Z"};
  schema = {.format = formats.at(static_cast<std::size_t>(type)),
            .name = "",
            .flags = arrow_nullable,
            .release = [](ArrowSchema* self) { self->release = nullptr; }};

  auto exported = std::make_unique<Exported>();
  exported->array = shared_from_this();
  if (!missing.empty()) exported->validity = bitmap_of(missing, size());
  for (std::uint8_t& bits : exported->validity) bits ^= 0xff;
  exported->booleans = bitmap_of(booleans, booleans.size());
  const void* const validity = missing.empty() ? nullptr : exported->validity.data();
  if (type == Type::boolean) {
    exported->buffers = {validity, exported->booleans.data()};
  } else if (type == Type::integer) {
    exported->buffers = {validity, integers.data()};
  } else {
    exported->buffers = {validity, texts.offsets.data(), texts.bytes.data()};
  }
  array = {.length = static_cast<std::int64_t>(size()),
           .null_count = std::ranges::count(missing, 1),
           .n_buffers = std::ssize(exported->buffers),
           .buffers = exported->buffers.data(),
           .release = [](ArrowArray* self) {
             delete static_cast<Exported*>(self->private_data);
             self->release = nullptr;
           }};
  array.private_data = exported.release();
}

nb::list Array::to_list() const {
  const auto item = [&](std::size_t row) -> nb::object {
    if (is_missing(row)) return nb::none();
    if (type == Type::boolean) return nb::bool_(booleans[row] != 0);
    if (type == Type::integer) return nb::int_(integers[row]);
    return text_of(texts[row], type == Type::str ? Kind::str : Kind::bytes);
  };
  nb::list items;
  for (std::size_t row = 0; row < size(); ++row) items.append(item(row));
  return items;
}

}  // namespace core
