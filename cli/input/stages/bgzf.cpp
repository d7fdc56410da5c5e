#include "input/stages/bgzf.hpp"

#include <algorithm>
#include <future>
#include <vector>

#include "common/little_endian.hpp"
#include "input/stages/compression.hpp"
#include "input/stages/read_buffer.hpp"
#include "input/stages/unpackers.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// A run of whole members.
struct BgzfBatch {
  static constexpr std::size_t most_packed = std::size_t{512} << 10;
  static constexpr std::size_t most_text = std::size_t{2} << 20;

  /// Takes as many members from `start` on as fit. There may be none. The file's last member is
  /// never taken, since the ordinary decompressor judges how the data ends.
  void read(const File& file, std::uint64_t start) {
    offset = start;
    std::string_view rest(packed.get(), file.read_at(offset, {packed.get(), most_packed}));
    for (packed_size = text_size = 0; is_bgzf(rest);) {
      const std::size_t size = occur::little_endian(rest.substr(16, 2)) + 1;
      if (size > rest.size() || size < bgzf_header_size + 8 || !is_bgzf(rest.substr(size))) return;
      const std::size_t unpacked = occur::little_endian(rest.substr(size - 4, 4));
      if (unpacked >= most_text - text_size) return;
      packed_size += size;
      text_size += unpacked;
      rest.remove_prefix(size);
    }
  }

  /// Returns whether the members were sound, and as long as they said.
  bool unpack() {
    Flow flow{{packed.get(), packed_size}, {text.get(), most_text}};
    while (!flow.in.empty()) {
      unpacker->begin_member();
      const Unpacked state = unpacker->unpack(flow);
      if (state != Unpacked::bgzf_block_ended && state != Unpacked::member_ended) return false;
    }
    return most_text - flow.out.size() == text_size;
  }

  std::uint64_t offset = 0;
  ReadBuffer packed = make_read_buffer(most_packed);
  ReadBuffer text = make_read_buffer(most_text);
  std::size_t packed_size = 0;
  std::size_t text_size = 0;
  std::unique_ptr<Unpacker> unpacker = unpacker_for("gzip");
  // This member comes last, since its destructor waits for the thread that uses the others.
  std::future<bool> is_sound;
};

/// From the first batch that is not sound BGZF, the ordinary decompressor takes over.
class ParallelBgzf final : public ByteSource {
 public:
  ParallelBgzf(std::unique_ptr<ByteSource> owner, const File& file, std::size_t threads,
               std::shared_ptr<Envelope> envelope)
      : owner_(std::move(owner)),
        file_(file),
        envelope_(std::move(envelope)),
        batches_(std::min<std::size_t>(threads, 32) + 2) {}

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    while (ready_.empty() && !rest_) advance();
    return rest_ ? rest_->read(into, wait) : move_bytes(ready_, into);
  }

 private:
  void advance() {
    for (; started_ < taken_ + batches_.size(); ++started_) {
      BgzfBatch& batch = batches_[started_ % batches_.size()];
      batch.read(file_, next_offset_);
      next_offset_ += batch.packed_size;
      batch.is_sound =
          std::async(std::launch::async | std::launch::deferred, &BgzfBatch::unpack, &batch);
    }
    BgzfBatch& batch = batches_[taken_++ % batches_.size()];
    if (batch.is_sound.get() && batch.packed_size > 0) {
      ready_ = {batch.text.get(), batch.text_size};
    } else {
      auto read_on = [this, offset = batch.offset](std::span<char> into, Wait /*wait*/) mutable {
        const std::size_t size = file_.read_at(offset, into);
        offset += size;
        return size;
      };
      rest_ = converted(source_from(read_on), decompressor("gzip", 1, envelope_));
    }
  }

  std::unique_ptr<ByteSource> owner_;
  const File& file_;
  std::shared_ptr<Envelope> envelope_;
  std::vector<BgzfBatch> batches_;  // a ring
  std::size_t started_ = 0;
  std::size_t taken_ = 0;
  std::uint64_t next_offset_ = 0;
  std::string_view ready_;
  std::unique_ptr<ByteSource> rest_;
};

}  // namespace

bool is_bgzf(std::string_view head) {
  using namespace std::string_view_literals;
  return head.size() >= bgzf_header_size && head.starts_with("\x1f\x8b\x08\x04") &&
         head.substr(10, 6) == "\6\0BC\2\0"sv;
}

std::unique_ptr<ByteSource> parallel_bgzf(std::unique_ptr<ByteSource> owner, const File& file,
                                          std::size_t threads, std::shared_ptr<Envelope> envelope) {
  return std::make_unique<ParallelBgzf>(std::move(owner), file, threads, std::move(envelope));
}

}  // namespace cli
