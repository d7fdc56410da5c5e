#include "rewrite/gzip_packer.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <array>
#include <cassert>
#include <future>

#include "common/little_endian.hpp"
#include "common/thread_count.hpp"
#include "input/stages/unpackers.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// In a bgzf member, this header is followed by the member's size less one. An empty member marks
/// the end of the file.
constexpr auto bgzf_header = "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"sv;
constexpr auto rest_of_empty_member = "\x1b\0\x03\0\0\0\0\0\0\0\0\0"sv;
// This much text fits a member even if compression makes it grow.
constexpr std::size_t text_of_a_member = 0xf000;
constexpr std::size_t text_of_a_piece = 16 * text_of_a_member;

std::uint8_t* as_isal_bytes(std::string_view text) {
  return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data()));
}

/// A piece of the text, and what a thread needs to compress it.
class GzipPiece {
 public:
  void pack(bool is_bgzf, bool is_last) {
    if (!is_bgzf) return deflate(text, IGZIP_DEFLATE, is_last);
    for (std::size_t done = 0; done < text.size(); done += text_of_a_member) {
      const std::size_t start = packed.size();
      (packed += bgzf_header) += "??";
      deflate(std::string_view(text).substr(done, text_of_a_member), IGZIP_GZIP_NO_HDR, true);
      assert(packed.size() - start <= 0x10000);
      packed.replace(start + bgzf_header.size(), 2,
                     occur::little_endian_bytes(packed.size() - start - 1, 2));
    }
  }

  /// The end of the piece before, to which matches may refer.
  std::string history;
  std::string text;
  std::string packed;

 private:
  /// Unless it ends the data, the result ends at a whole byte, so that the next piece can follow.
  void deflate(std::string_view in, std::uint16_t wrapper, bool ends_data) {
    isal_deflate_init(&stream_);
    // This is igzip's default. Level 3 takes three times as long, and saves only 2%.
    stream_.level = 2;
    stream_.level_buf = tables_.data();
    stream_.level_buf_size = ISAL_DEF_LVL2_DEFAULT;
    stream_.gzip_flag = wrapper;
    stream_.end_of_stream = ends_data ? 1 : 0;
    stream_.flush = ends_data ? NO_FLUSH : SYNC_FLUSH;
    if (const auto size = static_cast<std::uint32_t>(history.size()); size > 0)
      require_packing(isal_deflate_set_dict(&stream_, as_isal_bytes(history), size) == COMP_OK);
    for (Flow flow{in}; flow.out.empty() && stream_.internal_state.state != ZSTATE_END;) {
      flow.out = room_;
      require_packing(step(stream_, flow, [&] { return isal_deflate(&stream_); }) == COMP_OK);
      packed.append(room_.data(), flow.out.data());
    }
    assert(stream_.avail_in == 0);
  }

  isal_zstream stream_;
  std::array<std::uint8_t, ISAL_DEF_LVL2_DEFAULT> tables_;
  std::array<char, std::size_t{256} << 10> room_;
};

class GzipPacker final : public FormatPacker {
 public:
  GzipPacker(const Envelope& envelope, std::size_t threads)
      : is_bgzf_(envelope.is_bgzf), threads_(threads) {
    if (!is_bgzf_) filled().packed = envelope.gzip_header;
  }

  void pack(std::string_view text, bool is_last, const OnBytes& sink) override {
    checksum_ = crc32_gzip_refl(checksum_, as_isal_bytes(text), text.size());
    size_ += text.size();
    while (filled().text.size() + text.size() > text_of_a_piece) {
      const std::string_view taken = text.substr(0, text_of_a_piece - filled().text.size());
      filled().text += taken;
      text.remove_prefix(taken.size());
      start_piece(sink);
    }
    filled().text += text;
    if (!is_last) return;
    filled().pack(is_bgzf_, true);
    for (std::size_t i = 1; i <= ring_size_; ++i) give(ring_[(current_ + i) % ring_size_], sink);
    sink(is_bgzf_
             ? std::string(bgzf_header) += rest_of_empty_member
             : occur::little_endian_bytes(checksum_, 4) + occur::little_endian_bytes(size_, 4));
  }

 private:
  struct PackingTask {
    std::unique_ptr<GzipPiece> piece;
    // This member comes last, since its destructor waits for the thread that uses the piece.
    std::future<void> is_packed;
  };

  GzipPiece& filled() {
    std::unique_ptr<GzipPiece>& piece = ring_[current_].piece;
    if (!piece) piece = std::make_unique_for_overwrite<GzipPiece>();
    return *piece;
  }

  /// Hands the full piece to a thread, and takes the oldest one back to fill it.
  void start_piece(const OnBytes& sink) {
    threads_ = occur::thread_count(threads_);
    ring_size_ = std::min(threads_ + 1, ring_.size());
    const std::string_view before = filled().text;
    ring_[current_].is_packed = std::async(
        threads_ > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred,
        &GzipPiece::pack, &filled(), is_bgzf_, false);
    current_ = (current_ + 1) % ring_size_;
    give(ring_[current_], sink);
    if (!is_bgzf_) filled().history = before.substr(before.size() - IGZIP_HIST_SIZE);
  }

  static void give(PackingTask& task, const OnBytes& sink) {
    if (task.is_packed.valid()) task.is_packed.get();
    if (!task.piece) return;
    sink(task.piece->packed);
    task.piece->packed.clear();
    task.piece->text.clear();
  }

  bool is_bgzf_;
  std::size_t threads_;
  std::array<PackingTask, 5> ring_;  // Four threads keep up with the one that decompresses.
  std::size_t ring_size_ = 1;
  std::size_t current_ = 0;
  std::uint32_t checksum_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<FormatPacker> gzip_packer(const Envelope& envelope, std::size_t threads) {
  return std::make_unique<GzipPacker>(envelope, threads);
}

}  // namespace cli
