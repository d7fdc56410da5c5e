#include "columns/chunk.hpp"

#include <cstring>

namespace core {
namespace {

/// A batch that is copied is this small, so that it is still in the cache when it is searched.
constexpr std::size_t batch_bytes = std::size_t{128} << 10;
constexpr std::size_t batch_rows = 8192;

/// A row in Arrow's layout of string views. A text of up to 12 bytes lies in this struct itself,
/// right after `size`.
struct StringView {
  std::uint32_t size;
  std::array<char, 4> prefix;
  std::uint32_t buffer;
  std::uint32_t offset;
};
constexpr std::size_t longest_inline = 12;

}  // namespace

std::pair<Chunk::Layout, Kind> Chunk::layout_of(const ArrowSchema& schema) {
  const std::string_view format = schema.format;
  if (schema.dictionary != nullptr) return {Layout::dictionary, kind_of(*schema.dictionary)};
  if (format == "n") return {Layout::nulls, Kind::either};
  if (format == "u") return {Layout::offsets32, Kind::str};
  if (format == "z") return {Layout::offsets32, Kind::bytes};
  if (format == "U") return {Layout::offsets64, Kind::str};
  if (format == "Z") return {Layout::offsets64, Kind::bytes};
  if (format == "vu") return {Layout::views, Kind::str};
  if (format == "vz") return {Layout::views, Kind::bytes};
  if (format.starts_with("w:")) return {Layout::fixed_width, Kind::bytes};
  if (format == "+s")
    throw nb::type_error("column is a table or a struct; pick one of its columns");
  throw nb::type_error(std::string("column must hold strings or bytes, not Arrow's type '")
                           .append(format)
                           .append("'; cast it first")
                           .c_str());
}

Kind Chunk::kind_of(const ArrowSchema& schema) { return layout_of(schema).second; }

Chunk::Chunk(const ArrowSchema& schema, const ArrowArray& array)
    : array_(array),
      format_(schema.format),
      layout_(layout_of(schema).first),
      size_(static_cast<std::size_t>(array.length)),
      first_slot_(static_cast<std::size_t>(array.offset)) {
  if (layout_ == Layout::fixed_width) width_ = std::stoul(std::string(format_.substr(2)));
  if (layout_ == Layout::dictionary)
    dictionary_ = std::make_unique<Chunk>(*schema.dictionary, *array.dictionary);
}

bool Chunk::may_have_missing() const {
  return layout_ == Layout::nulls || array_.null_count != 0 ||
         (dictionary_ && dictionary_->may_have_missing());
}

bool Chunk::is_missing(std::size_t row) const {
  if (layout_ == Layout::nulls) return true;
  const auto* const validity = buffer_of<std::uint8_t>(0);
  const std::size_t slot = first_slot_ + row;
  if (validity != nullptr && (validity[slot / 8] >> slot % 8 & 1) == 0) return true;
  return dictionary_ && dictionary_->is_missing(code(row));
}

template <class Offset>
std::string_view Chunk::between_offsets(std::size_t row) const {
  const Offset* const offsets = buffer_of<Offset>(1) + first_slot_ + row;
  return {buffer_of<char>(2) + offsets[0], static_cast<std::size_t>(offsets[1] - offsets[0])};
}

std::string_view Chunk::viewed(std::size_t row) const {
  const StringView& view = buffer_of<StringView>(1)[first_slot_ + row];
  if (view.size <= longest_inline)
    return {reinterpret_cast<const char*>(&view) + sizeof view.size, view.size};
  return {buffer_of<char>(2 + view.buffer) + view.offset, view.size};
}

/// Returns where the row's text stands in the dictionary. No valid code is negative, so signed
/// codes can be read as unsigned ones.
std::size_t Chunk::code(std::size_t row) const {
  const std::size_t slot = first_slot_ + row;
  const std::uint64_t code = format_ == "c" || format_ == "C"   ? buffer_of<std::uint8_t>(1)[slot]
                             : format_ == "s" || format_ == "S" ? buffer_of<std::uint16_t>(1)[slot]
                             : format_ == "i" || format_ == "I" ? buffer_of<std::uint32_t>(1)[slot]
                                                                : buffer_of<std::uint64_t>(1)[slot];
  if (code >= dictionary_->size()) throw std::invalid_argument("a row's code has no category");
  return static_cast<std::size_t>(code);
}

std::string_view Chunk::text(std::size_t row) const {
  if (is_missing(row)) return {};
  switch (layout_) {
    case Layout::offsets32:
      return between_offsets<std::int32_t>(row);
    case Layout::offsets64:
      return between_offsets<std::int64_t>(row);
    case Layout::views:
      return viewed(row);
    case Layout::dictionary:
      return dictionary_->text(code(row));
    default:
      return {buffer_of<char>(1) + (first_slot_ + row) * width_, width_};
  }
}

template <class Offset>
occur::Rows Chunk::in_place(std::size_t first) const {
  const std::span offsets(buffer_of<Offset>(1) + first_slot_ + first,
                          std::min(size_ - first, batch_rows) + 1);
  const std::int64_t end = std::int64_t{offsets[0]} + std::int64_t{long_row};
  const auto rows = static_cast<std::size_t>(
      std::upper_bound(offsets.begin() + 2, offsets.end(), end) - offsets.begin() - 1);
  const auto size = static_cast<std::size_t>(buffer_of<Offset>(1)[first_slot_ + size_]);
  return {{buffer_of<char>(2), size}, offsets.first(rows + 1)};
}

occur::Rows Chunk::copied(std::size_t first, occur::PackedStrings<>& buffer,
                          auto text_of_row) const {
  const std::size_t most_rows = std::min(size_ - first, batch_rows);
  buffer.offsets.resize(batch_rows + 1);
  std::size_t rows = 0;
  std::size_t size = 0;
  // Rows that already lie end to end, as most views do, are copied together.
  std::string_view run;
  const auto copy_run = [&] {
    if (buffer.bytes.size() < size) buffer.bytes.resize(size + batch_bytes);
    run.copy(&buffer.bytes[size - run.size()], run.size());
  };
  while (rows < most_rows && size < batch_bytes) {
    const std::string_view row = text_of_row(first + rows);
    if (row.size() > long_row) {
      if (rows > 0) break;
      buffer.offsets[1] = std::ssize(row);
      return {row, std::span<const std::int64_t>(buffer.offsets).first(2)};
    }
    if (row.data() == run.data() + run.size()) {
      run = {run.data(), run.size() + row.size()};
    } else if (!row.empty()) {
      copy_run();
      run = row;
    }
    size += row.size();
    buffer.offsets[++rows] = static_cast<std::int64_t>(size);
  }
  copy_run();
  return {buffer.bytes, std::span<const std::int64_t>(buffer.offsets).first(rows + 1)};
}

occur::Rows Chunk::batch(std::size_t first, occur::PackedStrings<>& buffer) const {
  if (layout_ == Layout::offsets32) return in_place<std::int32_t>(first);
  if (layout_ == Layout::offsets64) return in_place<std::int64_t>(first);
  if (layout_ == Layout::views && !may_have_missing())
    return copied(first, buffer, [this](std::size_t row) { return viewed(row); });
  return copied(first, buffer, [this](std::size_t row) { return text(row); });
}

}  // namespace core
