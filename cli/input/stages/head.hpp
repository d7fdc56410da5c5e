#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "input/stages/source.hpp"

namespace cli {

/// Shows the first bytes of a source before it gives them.
class Head final : public Source {
 public:
  explicit Head(std::unique_ptr<Source> inner) : inner_(std::move(inner)) {}

  /// Waits for more only while `is_undecided`, so that a live pipe is not held up.
  std::string_view peek(bool (*is_undecided)(std::string_view head));
  void skip(std::size_t size) { given_ += size; }

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override;

 private:
  std::unique_ptr<Source> inner_;
  std::array<char, 4096> bytes_;
  std::size_t size_ = 0;
  std::size_t given_ = 0;
  bool ended_ = false;
};

}  // namespace cli
