#include "rewrite/compressor.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>

#include <array>
#include <cassert>

#include "input/stages/unpackers.hpp"
#include "rewrite/gzip_packer.hpp"

namespace cli {
namespace {

/// Drives a library that keeps its own state.
class StreamPacker : public FormatPacker {
 public:
  void pack(std::string_view text, bool is_last, const OnBytes& sink) final {
    for (bool is_done = !is_last && text.empty(); !is_done;) {
      Flow flow{text, room_, is_last};
      is_done = advance(flow) || (!is_last && flow.in.empty());
      text = flow.in;
      sink({room_.data(), flow.out.data()});
    }
  }

 private:
  /// Returns whether the data is complete.
  virtual bool advance(Flow& flow) = 0;

  std::array<char, std::size_t{128} << 10> room_;
};

class ZstdPacker final : public StreamPacker {
 public:
  ZstdPacker() {
    require_packing(context_ != nullptr);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  bool advance(Flow& flow) override {
    ZSTD_inBuffer in{flow.in.data(), flow.in.size(), 0};
    ZSTD_outBuffer out{flow.out.data(), flow.out.size(), 0};
    const std::size_t left = ZSTD_compressStream2(context_.get(), &out, &in,
                                                  flow.is_last ? ZSTD_e_end : ZSTD_e_continue);
    require_packing(ZSTD_isError(left) == 0);
    flow.advance(in.pos, out.pos);
    return flow.is_last && left == 0;
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
};

class XzPacker final : public StreamPacker {
 public:
  XzPacker() {
    require_packing(lzma_easy_encoder(&stream_, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64) == LZMA_OK);
  }
  ~XzPacker() override { lzma_end(&stream_); }

  bool advance(Flow& flow) override {
    const lzma_action action = flow.is_last ? LZMA_FINISH : LZMA_RUN;
    const lzma_ret result = step(stream_, flow, [&] { return lzma_code(&stream_, action); });
    require_packing(result == LZMA_OK || result == LZMA_STREAM_END);
    return result == LZMA_STREAM_END;
  }

 private:
  lzma_stream stream_{};
};

class Bzip2Packer final : public StreamPacker {
 public:
  Bzip2Packer() { require_packing(BZ2_bzCompressInit(&stream_, 9, 0, 0) == BZ_OK); }
  ~Bzip2Packer() override { BZ2_bzCompressEnd(&stream_); }

  bool advance(Flow& flow) override {
    const int action = flow.is_last ? BZ_FINISH : BZ_RUN;
    const int result = step(stream_, flow, [&] { return BZ2_bzCompress(&stream_, action); });
    require_packing(result >= 0);
    return result == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

std::unique_ptr<FormatPacker> packer_for(const Input& input, std::size_t threads) {
  if (input.compression.empty()) return nullptr;
  if (input.compression == "zstd") return std::make_unique<ZstdPacker>();
  if (input.compression == "xz") return std::make_unique<XzPacker>();
  if (input.compression == "bzip2") return std::make_unique<Bzip2Packer>();
  assert(input.compression == "gzip");
  return gzip_packer(*input.envelope, threads);
}

}  // namespace

Compressor::Compressor(const Input& input, std::size_t threads, OnBytes sink)
    : packer_(packer_for(input, threads)), sink_(std::move(sink)) {}

}  // namespace cli
