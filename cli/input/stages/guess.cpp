#include "input/stages/guess.hpp"

#include "input/judging/evidence.hpp"
#include "input/stages/decoders.hpp"

namespace cli {
namespace {

class GuessingDecoder final : public Codec {
 public:
  GuessingDecoder(std::string otherwise, std::shared_ptr<Guess> guess)
      : otherwise_(std::move(otherwise)), guess_(std::move(guess)) {}

  void convert(Flow& flow) override {
    if (held_.empty() ? pass_clear_bytes(flow) : pass_held(flow)) return;
    hold_line(flow);
    pass_held(flow);
  }

  void finish(Flow& flow) override {
    if (!held_.empty()) flow.in = held_;
    if (is_utf8_ == false) decoder_->finish(flow);
  }

 private:
  /// Passes on what needs no weighing: ASCII, and all that follows the verdict. Returns whether
  /// there is such input.
  bool pass_clear_bytes(Flow& flow) {
    if (evidence_.verdict()) {
      pass(flow);
      return true;
    }
    const std::string_view fitting = flow.in.substr(0, flow.out.size());
    Flow ascii{fitting.substr(0, occur::utf8::ascii_prefix(fitting)), flow.out};
    const std::size_t taken = pass(ascii);
    evidence_.add(fitting.substr(0, taken));
    flow.advance(taken, flow.out.size() - ascii.out.size());
    if (evidence_.verdict()) choose(evidence_.verdict());
    return taken > 0;
  }

  void hold_line(Flow& flow) {
    const std::size_t line_end = flow.in.find('\n');
    const std::string_view line = flow.in.substr(0, std::min(line_end, flow.in.size()) + 1);
    held_ += line;
    evidence_.add(line);
    flow.advance(line.size(), 0);
    if (flow.is_last && flow.in.empty()) evidence_.end_text();
    choose(evidence_.verdict()                  ? evidence_.verdict()
           : line_end != std::string_view::npos ? evidence_.unanimous()
                                                : std::nullopt);
  }

  void choose(std::optional<bool> is_utf8) {
    is_held_back_ = !is_utf8;
    if (is_held_back_) return;
    if (is_utf8_ && is_utf8_ != is_utf8) guess_->is_mixed = true;
    is_utf8_ = is_utf8;
    if (is_utf8 == false && !decoder_) decoder_ = decoder(otherwise_, offset_);
  }

  /// Returns whether it made progress.
  bool pass_held(Flow& flow) {
    if (is_held_back_) return false;
    Flow held{held_, flow.out, flow.is_last && flow.in.empty()};
    const std::size_t taken = pass(held);
    held_.erase(0, taken);
    flow.out = held.out;
    return taken > 0;
  }

  /// Returns how many bytes it took.
  std::size_t pass(Flow& flow) {
    const std::size_t before = flow.in.size();
    if (is_utf8_ == false) {
      decoder_->convert(flow);
    } else {
      const std::size_t size = flow.in.copy(flow.out.data(), flow.out.size());
      flow.advance(size, size);
    }
    offset_ += before - flow.in.size();
    return before - flow.in.size();
  }

  std::string otherwise_;
  std::shared_ptr<Guess> guess_;
  Evidence evidence_;
  std::string held_;
  bool is_held_back_ = false;
  std::optional<bool> is_utf8_;  // how the bytes are passed on at present
  std::unique_ptr<Codec> decoder_;
  std::uint64_t offset_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> watched_for_mixing(std::unique_ptr<ByteSource> inner,
                                               std::shared_ptr<Guess> guess) {
  auto inspect = [guess = std::move(guess), evidence = Evidence()](std::string_view bytes) mutable {
    if (evidence.verdict() == true || evidence.is_mixed()) return;
    bytes.empty() ? evidence.end_text() : evidence.add(bytes);
    if (evidence.is_mixed()) guess->is_mixed = true;
    if (evidence.verdict() == false) guess->is_code_page = true;
  };
  return watched(std::move(inner), std::move(inspect));
}

std::unique_ptr<Codec> guessing_decoder(const std::string& otherwise,
                                        std::shared_ptr<Guess> guess) {
  return std::make_unique<GuessingDecoder>(otherwise, std::move(guess));
}

}  // namespace cli
