#include "input/stages/conversion.hpp"

#include <array>
#include <cstring>
#include <exception>

#include "failure.hpp"
#include "input/stages/read_buffer.hpp"
#include "strings.hpp"

namespace cli {
namespace {

class Conversion final : public ByteSource {
 public:
  Conversion(std::unique_ptr<ByteSource> inner, std::unique_ptr<Codec> codec)
      : inner_(std::move(inner)), codec_(std::move(codec)) {}

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    if (spilled_.empty()) {
      if (into.size() >= spill_.size()) return produce(into, wait);
      const std::optional<std::size_t> size = produce(spill_, wait);
      if (!size) return size;
      spilled_ = {spill_.data(), *size};
    }
    return move_bytes(spilled_, into);
  }

 private:
  static constexpr std::size_t buffer_size = std::size_t{128} << 10;

  std::optional<std::size_t> produce(std::span<char> into, Wait wait) {
    Flow flow{waiting_, into, input_ended_};
    bool paused = false;
    try {
      while (flow.out.size() == into.size() && !ended_ && !paused) {
        const std::size_t before = flow.in.size();
        codec_->convert(flow);
        if (flow.in.size() < before || flow.out.size() < into.size()) continue;
        ended_ = input_ended_;
        if (!ended_) paused = !refill(flow, wait);
        if (ended_ && !damage_) codec_->finish(flow);
      }
    } catch (const Failure&) {
      if (!damage_) damage_ = std::current_exception();
      ended_ = true;
    }
    waiting_ = flow.in;
    if (flow.out.size() < into.size()) return into.size() - flow.out.size();
    if (damage_) std::rethrow_exception(damage_);
    return paused ? std::nullopt : std::optional<std::size_t>(0);
  }

  /// Reads more input, or returns false if that would mean waiting. A read error ends the input,
  /// and is thrown after the last output.
  bool refill(Flow& flow, Wait wait) {
    const std::size_t left = flow.in.size();
    if (left > 0) std::memmove(buffer_.get(), flow.in.data(), left);
    std::optional<std::size_t> size = 0;
    try {
      size = inner_->read({buffer_.get() + left, buffer_size - left}, wait);
    } catch (const Failure&) {
      damage_ = std::current_exception();
    }
    flow.in = {buffer_.get(), left + size.value_or(0)};
    flow.is_last = input_ended_ = size == 0;
    return size.has_value();
  }

  std::unique_ptr<ByteSource> inner_;
  std::unique_ptr<Codec> codec_;
  ReadBuffer buffer_ = make_read_buffer(buffer_size);
  std::string_view waiting_;
  std::array<char, Codec::least_room> spill_;  // for a caller with less room
  std::string_view spilled_;
  bool input_ended_ = false;
  bool ended_ = false;
  std::exception_ptr damage_;
};

}  // namespace

std::unique_ptr<ByteSource> converted(std::unique_ptr<ByteSource> inner,
                                      std::unique_ptr<Codec> codec) {
  return std::make_unique<Conversion>(std::move(inner), std::move(codec));
}

}  // namespace cli
