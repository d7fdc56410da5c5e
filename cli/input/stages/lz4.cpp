// liblz4 reads frames. The legacy format, which Linux uses, is a plain row of blocks that the
// library leaves to its callers.
#include <lz4.h>
#include <lz4frame.h>

#include <algorithm>
#include <new>
#include <string>
#include <utility>

#include "common/little_endian.hpp"
#include "input/loaded_library.hpp"
#include "input/stages/read_buffer.hpp"
#include "input/stages/unpackers.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// The size of a signature, and of the header of a block.
constexpr std::size_t lz4_word = 4;

struct Liblz4 {
  LoadedLibrary library{"liblz4.so.1", "--archives needs liblz4"};

  OCCUR_LOADED_FUNCTION(create_context, LZ4F_createDecompressionContext);
  OCCUR_LOADED_FUNCTION(free_context, LZ4F_freeDecompressionContext);
  OCCUR_LOADED_FUNCTION(decompress, LZ4F_decompress);
  OCCUR_LOADED_FUNCTION(is_error, LZ4F_isError);
  OCCUR_LOADED_FUNCTION(decompress_block, LZ4_decompress_safe);
};

const Liblz4& liblz4() {
  static const Liblz4 functions;
  return functions;
}

class Lz4Frames final : public Unpacker {
 public:
  Lz4Frames() {
    if (lib_.is_error(lib_.create_context(&context_, LZ4F_VERSION)) != 0) throw std::bad_alloc();
  }
  ~Lz4Frames() override { lib_.free_context(context_); }

  void begin_member() override { wanted_ = 1; }

  /// A call of liblz4 that fails reports none of its output. So each call gets at most one block,
  /// and damage in what follows cannot lose that block's text.
  Unpacked unpack(Flow& flow) override {
    std::size_t taken = std::min(flow.in.size(), wanted_ - (wanted_ > lz4_word ? lz4_word : 0));
    std::size_t made = flow.out.size();
    wanted_ = lib_.decompress(context_, flow.out.data(), &made, flow.in.data(), &taken, nullptr);
    if (lib_.is_error(wanted_) != 0) return Unpacked::corrupt;
    flow.advance(taken, made);
    return wanted_ == 0 ? Unpacked::member_ended : Unpacked::goes_on;
  }

 private:
  const Liblz4& lib_ = liblz4();
  LZ4F_dctx* context_ = nullptr;
  std::size_t wanted_ = 0;
};

class Lz4Legacy final : public Unpacker {
 public:
  void begin_member() override { is_at_signature_ = true; }

  Unpacked unpack(Flow& flow) override {
    if (std::exchange(is_at_signature_, false)) flow.advance(lz4_word, 0);
    if (ready_.empty() && missing_ == 0 && !flow.in.empty()) {
      // The format has no end mark. It ends before anything that cannot be the size of a block.
      const std::uint64_t size = occur::little_endian(flow.in.substr(0, lz4_word));
      if (flow.in.size() < lz4_word && (size > 0 || !flow.is_last)) return Unpacked::goes_on;
      if (size == 0 || size > LZ4_COMPRESSBOUND(largest_block)) return Unpacked::member_ended;
      flow.advance(lz4_word, 0);
      missing_ = size;
      packed_.clear();
    }
    if (missing_ > 0) {
      const std::string_view part = flow.in.substr(0, missing_);
      packed_ += part;
      flow.advance(part.size(), 0);
      missing_ -= part.size();
      if (missing_ > 0) return Unpacked::goes_on;
      const int size = liblz4().decompress_block(packed_.data(), text_.get(),
                                                 static_cast<int>(packed_.size()), largest_block);
      if (size < 0) return Unpacked::corrupt;
      ready_ = {text_.get(), static_cast<std::size_t>(size)};
    }
    flow.advance(0, move_bytes(ready_, flow.out));
    return Unpacked::may_end;
  }

 private:
  static constexpr int largest_block = 8 << 20;

  bool is_at_signature_ = true;
  std::string packed_;
  std::size_t missing_ = 0;  // how many bytes of the current block are not in `packed_` yet
  ReadBuffer text_ = make_read_buffer(largest_block);
  std::string_view ready_;
};

/// One file may have members of both formats.
class Lz4 final : public Unpacker {
 public:
  void begin_member() override { current_ = nullptr; }

  Unpacked unpack(Flow& flow) override {
    if (current_ == nullptr) {
      if (flow.in.size() < lz4_word) return Unpacked::goes_on;
      const bool is_legacy = flow.in.starts_with(lz4_legacy_signature);
      if (is_legacy && !legacy_) legacy_ = std::make_unique<Lz4Legacy>();
      current_ = is_legacy ? legacy_.get() : &frames_;
      current_->begin_member();
    }
    return current_->unpack(flow);
  }

 private:
  Lz4Frames frames_;
  std::unique_ptr<Unpacker> legacy_;
  Unpacker* current_ = nullptr;
};

}  // namespace

std::unique_ptr<Unpacker> lz4_unpacker() { return std::make_unique<Lz4>(); }

}  // namespace cli
