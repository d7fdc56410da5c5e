#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "input/stages/source.hpp"

namespace cli {

/// Passes a source's bytes on, and shows each read to `inspect`. An empty one is the end.
class Watched final : public Source {
 public:
  Watched(std::unique_ptr<Source> inner, std::function<void(std::string_view)> inspect)
      : inner_(std::move(inner)), inspect_(std::move(inspect)) {}

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    const std::optional<std::size_t> size = inner_->read(into, wait);
    if (size) inspect_({into.data(), *size});
    return size;
  }

 private:
  std::unique_ptr<Source> inner_;
  std::function<void(std::string_view)> inspect_;
};

}  // namespace cli
