#pragma once

#include <algorithm>
#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "input/stages/source.hpp"

namespace cli {

/// Lets a caller peek at the first bytes of a source without consuming them.
class PeekableSource final : public ByteSource {
 public:
  /// The first peek shows this many bytes of a file.
  static constexpr std::size_t usual_size = std::size_t{8} << 10;

  /// A larger `capacity` lets one read take more. It does not change what a peek shows.
  explicit PeekableSource(std::unique_ptr<ByteSource> inner, std::size_t capacity = usual_size)
      : inner_(std::move(inner)), capacity_(std::max(capacity, usual_size)) {}

  /// Returns the first bytes. It reads more only while `is_undecided` holds, so that a live pipe is
  /// not held up. The result is valid until the next peek. A read error counts as the end here, and
  /// read() throws it after the bytes before it.
  std::string_view peek(const std::function<bool(std::string_view head)>& is_undecided,
                        Wait wait = Wait::yes);
  void skip(std::size_t size) { given_ += size; }

  /// Whether the last peek showed all that there is.
  [[nodiscard]] bool is_whole() const { return ended_ && !damage_; }

  /// All that peeks have read, which may be more than they showed. It is valid until the next peek.
  [[nodiscard]] std::string_view held() const { return {bytes_.get(), size_}; }

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override;

 private:
  /// Returns false if it would have to wait and may not.
  bool read_more(Wait wait);

  std::unique_ptr<ByteSource> inner_;
  std::size_t capacity_;
  std::unique_ptr<char[]> bytes_ = std::make_unique_for_overwrite<char[]>(capacity_);
  std::size_t size_ = 0;
  std::size_t shown_ = 0;
  std::size_t given_ = 0;
  bool ended_ = false;
  std::exception_ptr damage_;
};

}  // namespace cli
