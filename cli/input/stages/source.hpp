// A stage of input: a file, or something that decodes another stage.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace cli {

enum class Wait : bool { no, yes };

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Gives at least one byte, or 0 at the end. Gives nothing if it would have to wait and may not.
  /// Damage is thrown as a Failure, after every byte before it has been given.
  virtual std::optional<std::size_t> read(std::span<char> into, Wait wait) = 0;
};

/// Gets bytes piece by piece. A piece is valid only during the call.
using OnBytes = std::function<void(std::string_view)>;

/// Returns a source whose read() is the given function.
template <class Function>
std::unique_ptr<ByteSource> source_from(Function function) {
  struct Adapter final : ByteSource {
    explicit Adapter(Function given) : call(std::move(given)) {}
    std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
      return call(into, wait);
    }
    Function call;
  };
  return std::make_unique<Adapter>(std::move(function));
}

/// Passes a source's bytes on, and shows each read to `inspect`. An empty read is the end.
inline std::unique_ptr<ByteSource> watched(std::unique_ptr<ByteSource> inner, OnBytes inspect) {
  return source_from(
      [inner = std::move(inner), inspect = std::move(inspect)](std::span<char> into, Wait wait) {
        const std::optional<std::size_t> size = inner->read(into, wait);
        if (size) inspect({into.data(), *size});
        return size;
      });
}

/// Reads a source to its end.
inline void each_chunk(ByteSource& source, const OnBytes& on_chunk) {
  std::array<char, std::size_t{64} << 10> room;
  while (const std::size_t size = source.read(room, Wait::yes).value())
    on_chunk({room.data(), size});
}

}  // namespace cli
