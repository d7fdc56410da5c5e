#include "single/single.hpp"

#include <algorithm>

#include "simd/isa.hpp"
#include "single/kernels.hpp"

namespace occur::single {
namespace {

class Scanner final : public detail::Scanner {
 public:
  explicit Scanner(const Needle& needle) : needle_(needle), strategy_(needle) {}

  std::size_t scan(std::string_view text, std::size_t from, std::size_t to,
                   detail::Hit* hits) override {
    if (text.size() < needle_.size) return 0;
    to = std::min(to, text.size() - needle_.size + 1);
    return simd::kernels<Kernels>().search(needle_, strategy_, text, from, to, hits);
  }

  std::optional<std::uint64_t> count(std::string_view text, std::size_t from,
                                     std::size_t to) override {
    return scan(text, from, to, nullptr);
  }

  [[nodiscard]] std::uint64_t steps() const override { return strategy_.steps; }

 private:
  const Needle& needle_;
  Strategy strategy_;
};

class Engine final : public detail::Engine {
 public:
  Engine(std::string_view key, bool fold_ascii) : needle_(key, fold_ascii) {}

  [[nodiscard]] std::unique_ptr<detail::Scanner> scanner() const override {
    return std::make_unique<Scanner>(needle_);
  }

 private:
  Needle needle_;
};

}  // namespace

std::unique_ptr<detail::Engine> make_engine(std::string_view key, bool fold_ascii) {
  return std::make_unique<Engine>(key, fold_ascii);
}

}  // namespace occur::single
