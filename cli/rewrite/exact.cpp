#include "rewrite/exact.hpp"

#include <array>
#include <utility>

#include "failure.hpp"
#include "input/stages/encoding.hpp"
#include "input/stages/iconv.hpp"

namespace cli {
namespace {

/// Calls `step` with fresh room for as long as it gives output.
void drain(std::string_view& in, const auto& step, const auto& on_output) {
  std::array<char, 16384> room;
  for (std::size_t made = 1; made > 0;) {
    Flow flow{in, room};
    step(flow);
    in = flow.in;
    made = room.size() - flow.out.size();
    if (made > 0) on_output(std::string_view(room.data(), made));
  }
}

/// Converts its own output back, and throws unless that gives the input again. `unconfirmed_` holds
/// the input that has been converted but has not come back yet.
class RoundTripCodec final : public Codec {
 public:
  RoundTripCodec(const std::string& from, const std::string& to, std::string error_message)
      : forward_(from, to), backward_(to, from), error_message_(std::move(error_message)) {}

  void convert(Flow& flow) override {
    const Flow before = flow;
    require(forward_.convert(flow));
    check(before, flow);
  }

  void finish(Flow& flow) override {
    const Flow before = flow;
    forward_.finish(flow);
    check(before, flow);
    std::string_view none;
    drain(
        none, [&](Flow& last) { backward_.finish(last); },
        [&](std::string_view bytes) { compare(bytes); });
    require(flow.in.empty() && unconfirmed_.empty());
  }

 private:
  void check(const Flow& before, const Flow& after) {
    constexpr std::size_t longest_lag = 4096;
    unconfirmed_ += before.in.substr(0, before.in.size() - after.in.size());
    std::string_view made(before.out.data(), before.out.size() - after.out.size());
    drain(
        made, [&](Flow& flow) { require(backward_.convert(flow)); },
        [&](std::string_view bytes) { compare(bytes); });
    require(made.empty() && unconfirmed_.size() <= longest_lag);
  }

  void compare(std::string_view returned) {
    require(unconfirmed_.starts_with(returned));
    unconfirmed_.erase(0, returned.size());
  }

  void require(bool holds) const {
    if (!holds) throw Failure("{}", error_message_);
  }

  Iconv forward_;
  Iconv backward_;
  std::string error_message_;
  std::string unconfirmed_;
};

}  // namespace

std::unique_ptr<Codec> exact_decoder(const std::string& encoding) {
  return std::make_unique<RoundTripCodec>(
      encoding, utf8_name,
      fmt::format("as {}, not every byte could be written back as it is; see --encoding and --raw",
                  encoding));
}

Encoder::Encoder(const std::string& encoding, std::string_view mark, OnBytes sink)
    : mark_(mark), sink_(std::move(sink)) {
  if (encoding.empty()) return;
  codec_ = std::make_unique<RoundTripCodec>(
      utf8_name, encoding, fmt::format("its encoding, {}, cannot hold the new text", encoding));
}

void Encoder::write(std::string_view text) {
  if (!mark_.empty()) sink_(std::exchange(mark_, {}));
  if (!codec_) return sink_(text);
  std::string_view rest = unfinished_ += text;
  drain(rest, [&](Flow& flow) { codec_->convert(flow); }, sink_);
  unfinished_.erase(0, unfinished_.size() - rest.size());
}

void Encoder::finish() {
  write({});
  std::string_view rest = unfinished_;
  if (codec_) drain(rest, [&](Flow& flow) { codec_->finish(flow); }, sink_);
}

}  // namespace cli
