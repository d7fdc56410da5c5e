#include "rewrite/compressor.hpp"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>

#include <array>
#include <cassert>
#include <vector>

#include "input/stages/bgzf.hpp"
#include "input/stages/unpackers.hpp"

namespace cli {

class Compressor::Packer {
 public:
  Packer() = default;
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;
  virtual ~Packer() = default;

  /// Advances the flow, and returns whether the data is complete.
  virtual bool pack(Flow& flow) = 0;
};

namespace {

constexpr std::size_t room_for_packing = std::size_t{128} << 10;

/// With sound arguments, the libraries fail only for want of memory.
void require_packing(bool has_succeeded) {
  if (!has_succeeded) throw std::bad_alloc();
}

class GzipPacker final : public Compressor::Packer {
 public:
  explicit GzipPacker(std::uint16_t wrapper = IGZIP_GZIP) {
    isal_deflate_init(&stream_);
    stream_.level = 3;
    stream_.level_buf = tables_.data();
    stream_.level_buf_size = ISAL_DEF_LVL3_DEFAULT;
    stream_.gzip_flag = wrapper;
  }

  bool pack(Flow& flow) override {
    stream_.end_of_stream = flow.is_last ? 1 : 0;
    require_packing(step(stream_, flow, [&] { return isal_deflate(&stream_); }) == COMP_OK);
    return stream_.internal_state.state == ZSTATE_END;
  }

 private:
  isal_zstream stream_;
  std::vector<std::uint8_t> tables_ = std::vector<std::uint8_t>(ISAL_DEF_LVL3_DEFAULT);
};

/// Each member's header ends with the member's size less one. An empty member ends the file.
class BgzfPacker final : public Compressor::Packer {
 public:
  bool pack(Flow& flow) override {
    using namespace std::string_view_literals;
    constexpr auto header = "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"sv;
    constexpr auto end_mark = "\x1b\0\x03\0\0\0\0\0\0\0\0\0"sv;
    constexpr std::size_t most_text = 0xf000;  // It fits a member even if it grows.
    const std::string_view taken = flow.in.substr(0, most_text - text_.size());
    text_ += taken;
    flow.advance(taken.size(), 0);
    if (text_.size() < most_text && !flow.is_last) return false;

    const std::span<char> member = flow.out;
    flow.advance(0, header.copy(member.data(), header.size()));
    if (text_.empty()) {
      flow.advance(0, end_mark.copy(flow.out.data(), end_mark.size()));
      return true;
    }
    Flow body{text_, flow.out.subspan(2), true};
    require_packing(std::make_unique<GzipPacker>(IGZIP_GZIP_NO_HDR)->pack(body));
    const std::size_t last = member.size() - body.out.size() - 1;
    assert(last <= 0xffff);
    flow.out[0] = static_cast<char>(last);
    flow.out[1] = static_cast<char>(last >> 8);
    flow.out = body.out;
    text_.clear();
    return false;
  }

 private:
  std::string text_;
};

class ZstdPacker final : public Compressor::Packer {
 public:
  ZstdPacker() {
    require_packing(context_ != nullptr);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  bool pack(Flow& flow) override {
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

class XzPacker final : public Compressor::Packer {
 public:
  XzPacker() {
    require_packing(lzma_easy_encoder(&stream_, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64) == LZMA_OK);
  }
  ~XzPacker() override { lzma_end(&stream_); }

  bool pack(Flow& flow) override {
    const lzma_action action = flow.is_last ? LZMA_FINISH : LZMA_RUN;
    const lzma_ret result = step(stream_, flow, [&] { return lzma_code(&stream_, action); });
    require_packing(result == LZMA_OK || result == LZMA_STREAM_END);
    return result == LZMA_STREAM_END;
  }

 private:
  lzma_stream stream_{};
};

class Bzip2Packer final : public Compressor::Packer {
 public:
  Bzip2Packer() { require_packing(BZ2_bzCompressInit(&stream_, 9, 0, 0) == BZ_OK); }
  ~Bzip2Packer() override { BZ2_bzCompressEnd(&stream_); }

  bool pack(Flow& flow) override {
    const int action = flow.is_last ? BZ_FINISH : BZ_RUN;
    const int result = step(stream_, flow, [&] { return BZ2_bzCompress(&stream_, action); });
    require_packing(result >= 0);
    return result == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

std::unique_ptr<Compressor::Packer> packer_for(const Input& input) {
  if (input.compression == "zstd") return std::make_unique<ZstdPacker>();
  if (input.compression == "xz") return std::make_unique<XzPacker>();
  if (input.compression == "bzip2") return std::make_unique<Bzip2Packer>();
  assert(input.compression == "gzip");
  std::array<char, 32> start{};
  if (is_bgzf({start.data(), input.file->read_at(0, start)})) return std::make_unique<BgzfPacker>();
  return std::make_unique<GzipPacker>();
}

}  // namespace

Compressor::Compressor(const Input& input, Sink sink) : sink_(std::move(sink)) {
  if (input.compression.empty()) return;
  packer_ = packer_for(input);
  room_.resize(room_for_packing);
}

Compressor::~Compressor() = default;

void Compressor::pack(std::string_view text, bool is_last) {
  if (!packer_) return sink_(text);
  for (bool is_done = !is_last && text.empty(); !is_done;) {
    Flow flow{text, room_, is_last};
    is_done = packer_->pack(flow) || (!is_last && flow.in.empty());
    text = flow.in;
    sink_(std::string_view(room_).substr(0, room_.size() - flow.out.size()));
  }
}

}  // namespace cli
