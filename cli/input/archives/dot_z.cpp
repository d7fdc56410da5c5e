#include "input/archives/dot_z.hpp"

#include <utility>

#include "input/archives/format_reader.hpp"

namespace cli {
namespace {

class DotZ final : public Source {
 public:
  explicit DotZ(std::unique_ptr<Source> packed) : packed_(std::move(packed)) {
    // libarchive fails on an empty text, of which there is only the header.
    constexpr std::size_t header_size = 3;
    if (stored_->some(header_size, no_end).empty()) return;
    if (!reader_.emplace(*stored_, "compress").next()) reader_.reset();
  }

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    return reader_ ? reader_->read(into, wait) : 0;
  }

 private:
  std::unique_ptr<Source> packed_;
  std::unique_ptr<Stored> stored_ = stored_in_stream(*packed_);
  std::optional<FormatReader> reader_;
};

}  // namespace

std::unique_ptr<Source> from_dot_z(std::unique_ptr<Source> packed) {
  return std::make_unique<DotZ>(std::move(packed));
}

}  // namespace cli
