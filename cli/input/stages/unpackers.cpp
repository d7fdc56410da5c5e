#include "input/stages/unpackers.hpp"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <new>

namespace cli {
namespace {

/// ISA-L, which the gzip benchmark shows to be faster than zlib.
class Gzip final : public Unpacker {
 public:
  void begin_member() override {
    isal_inflate_init(&state_);
    isal_gzip_header_init(&header_);
    header_.extra = reinterpret_cast<std::uint8_t*>(extra_.data());
    header_.extra_buf_len = static_cast<std::uint32_t>(extra_.size());
    header_.extra_len = 0;
    in_header_ = true;
    header_bytes_.clear();
  }

  Unpacked unpack(Flow& flow) override {
    if (in_header_) {  // isal_inflate would lose its place in a header that comes in pieces
      if (flow.in.empty()) return Unpacked::goes_on;
      const char* const start = flow.in.data();
      const int result =
          step(state_, flow, [&] { return isal_read_gzip_header(&state_, &header_); });
      if (header_bytes_.size() <= Envelope::most_kept) header_bytes_.append(start, flow.in.data());
      if (result != ISAL_DECOMP_OK) return result < 0 ? Unpacked::corrupt : Unpacked::goes_on;
      in_header_ = false;
      if (envelope) envelope->add_gzip_header(header_bytes_);
      state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    }
    if (step(state_, flow, [&] { return isal_inflate(&state_); }) != ISAL_DECOMP_OK)
      return Unpacked::corrupt;
    if (state_.block_state != ISAL_BLOCK_FINISH) return Unpacked::goes_on;
    const bool is_bgzf = std::string_view(extra_.data(), header_.extra_len).starts_with("BC\2");
    return is_bgzf && state_.total_out > 0 ? Unpacked::bgzf_block_ended : Unpacked::member_ended;
  }

 private:
  inflate_state state_;
  isal_gzip_header header_;
  std::array<char, 0xffff> extra_;  // the header's field of that name, at its largest
  bool in_header_ = true;
  std::string header_bytes_;
};

class Zstd final : public Unpacker {
 public:
  Zstd() {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, std::countr_zero(largest_window));
  }

  void begin_member() override {
    wanted_ = 1;
    frame_start_.clear();
  }

  /// A zstd call that fails reports none of its output. So each call gets one block, without the
  /// next block's header, and damage there cannot lose this block.
  Unpacked unpack(Flow& flow) override {
    constexpr std::size_t block_header = 3;
    const std::size_t size =
        holds_output_ ? 0 : wanted_ - (wanted_ > block_header ? block_header : 0);
    ZSTD_inBuffer in{flow.in.data(), std::min(size, flow.in.size()), 0};
    ZSTD_outBuffer out{flow.out.data(), flow.out.size(), 0};
    if (in.size == 0 && !holds_output_) return Unpacked::goes_on;
    wanted_ = ZSTD_decompressStream(context_.get(), &out, &in);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(wanted_);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) return Unpacked::too_large;
    if (error != ZSTD_error_no_error) return Unpacked::corrupt;
    note_start(flow.in.substr(0, in.pos));
    flow.advance(in.pos, out.pos);
    holds_output_ = flow.out.empty() && wanted_ > 0;
    if (in.size == 0 && out.pos == 0 && wanted_ > 0) return unpack(flow);
    return wanted_ == 0 ? Unpacked::member_ended : Unpacked::goes_on;
  }

 private:
  void note_start(std::string_view taken) {
    constexpr std::size_t telling = 8;
    if (!envelope || frame_start_.size() == telling) return;
    frame_start_ += taken.substr(0, telling - frame_start_.size());
    if (frame_start_.size() == telling) envelope->add_zstd_frame(frame_start_);
  }

  std::string frame_start_;
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(),
                                                                   ZSTD_freeDCtx};
  std::size_t wanted_ = 0;
  bool holds_output_ = false;
};

/// xz, lzma and lzip differ only in how liblzma's decoder is started.
class Liblzma final : public Unpacker {
 public:
  Liblzma(std::string_view format, std::size_t threads)
      : format_(format), threads_(format == "xz" ? threads : 1) {}
  ~Liblzma() override { lzma_end(&stream_); }

  void begin_member() override {
    if (start() != LZMA_OK) throw std::bad_alloc();
  }

  Unpacked unpack(Flow& flow) override {
    // Without input, liblzma would wait for its threads, and give the idle ones nothing to do.
    if (threads_ > 1 && flow.in.empty() && !flow.is_last) return Unpacked::goes_on;
    const lzma_ret result = step(stream_, flow, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (result == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (result == LZMA_MEMLIMIT_ERROR) return Unpacked::too_large;
    if (result == LZMA_FORMAT_ERROR || result == LZMA_OPTIONS_ERROR) return Unpacked::unsupported;
    if (result == LZMA_UNSUPPORTED_CHECK) return Unpacked::goes_on_unchecked;
    if (result == LZMA_STREAM_END) return Unpacked::member_ended;
    return result == LZMA_OK || result == LZMA_BUF_ERROR ? Unpacked::goes_on : Unpacked::corrupt;
  }

 private:
  lzma_ret start() {
    constexpr std::uint64_t most_memory = largest_window + (1 << 20);
    if (format_ == "lzma") return lzma_alone_decoder(&stream_, most_memory);
    if (format_ == "lzip") return lzma_lzip_decoder(&stream_, most_memory, 0);
    assert(format_ == "xz");
    // liblzma gives each block to a thread, if the blocks tell their sizes and fit in the memory.
    const lzma_mt options{.flags = LZMA_TELL_UNSUPPORTED_CHECK,
                          .threads = static_cast<std::uint32_t>(threads_),
                          .memlimit_threading = most_memory,
                          .memlimit_stop = most_memory};
    return threads_ > 1 ? lzma_stream_decoder_mt(&stream_, &options)
                        : lzma_stream_decoder(&stream_, most_memory, options.flags);
  }

  std::string_view format_;
  std::size_t threads_;
  lzma_stream stream_{};
};

class Bzip2 final : public Unpacker {
 public:
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  void begin_member() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Unpacked unpack(Flow& flow) override {
    const int result = step(stream_, flow, [&] { return BZ2_bzDecompress(&stream_); });
    if (result == BZ_MEM_ERROR) throw std::bad_alloc();
    if (result == BZ_STREAM_END) return Unpacked::member_ended;
    return result == BZ_OK ? Unpacked::goes_on : Unpacked::corrupt;
  }

 private:
  bz_stream stream_{};
};

}  // namespace

std::unique_ptr<Unpacker> unpacker_for(std::string_view format, std::size_t threads) {
  if (format == "gzip") return std::make_unique_for_overwrite<Gzip>();
  if (format == "zstd") return std::make_unique<Zstd>();
  if (format == "bzip2") return std::make_unique<Bzip2>();
  if (format == "lz4") return lz4_unpacker();
  return std::make_unique<Liblzma>(format, threads);
}

}  // namespace cli
