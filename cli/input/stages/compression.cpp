#include "input/stages/compression.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "common/little_endian.hpp"
#include "failure.hpp"
#include "input/stages/unpackers.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// How a member of a compression format starts: each of its first bytes lies between the
/// corresponding bytes of `low` and `high`.
struct CompressionSignature {
  std::string_view name;
  std::string_view low;
  std::string_view high;

  bool is_common = true;

  [[nodiscard]] bool agrees_so_far(std::string_view head) const {
    for (std::size_t i = 0; i < std::min(head.size(), low.size()); ++i) {
      using Bytes = std::char_traits<char>;
      if (Bytes::lt(head[i], low[i]) || Bytes::lt(high[i], head[i])) return false;
    }
    return true;
  }

  [[nodiscard]] bool starts(std::string_view head) const {
    return head.size() >= low.size() && agrees_so_far(head);
  }
};

/// zstd and lz4 share this kind of frame, which holds no text.
constexpr CompressionSignature skippable{"zstd", "\x50\x2a\x4d\x18", "\x5f\x2a\x4d\x18"};

/// bzip2's magic is all ASCII, so it is taken up to the first byte that no text has.
constexpr auto compression_signatures = std::to_array<CompressionSignature>({
    {"gzip", "\x1f\x8b\x08\x00"sv, "\x1f\x8b\x08\x1f"},
    {"zstd", "\x28\xb5\x2f\xfd", "\x28\xb5\x2f\xfd"},
    skippable,
    {"xz", "\3757zXZ\0"sv, "\3757zXZ\0"sv},
    {"bzip2", "BZh11AY&SY\0\0\0\0\0"sv, "BZh91AY&SY\xff\xff\xff\xff\x06"},
    {"bzip2", "BZh1\x17rE8P\x90", "BZh9\x17rE8P\x90"},  // empty
    {"lz4", "\x04\x22\x4d\x18", "\x04\x22\x4d\x18", false},
    {"lz4", lz4_legacy_signature, lz4_legacy_signature, false},
    {"lz4", skippable.low, skippable.high, false},
    {"lzip", "LZIP\1", "LZIP\1", false},
    {"lzma", "\0\0"sv, "\xe0\0"sv, false},  // too weak to recognise a file by
});

std::string_view after_skippable_frames(std::string_view head) {
  constexpr std::size_t frame_header = 8;
  while (head.size() >= frame_header && skippable.starts(head))
    head.remove_prefix(std::min<std::uint64_t>(
        head.size(), frame_header + occur::little_endian(head.substr(4, 4))));
  return head;
}

std::string_view name_by_signature(std::string_view head) {
  const auto* const found =
      std::ranges::find_if(compression_signatures, [&](const CompressionSignature& format) {
        return format.starts(head) && format.name != "lzma";
      });
  return found == compression_signatures.end() ? "" : found->name;
}

class Decompressor final : public Codec {
 public:
  Decompressor(std::string_view name, std::size_t threads, std::shared_ptr<Envelope> envelope)
      : name_(name), unpacker_(unpacker_for(name, threads)) {
    unpacker_->envelope = std::move(envelope);
    unpacker_->begin_member();
  }

  void convert(Flow& flow) override {
    const std::size_t given = flow.in.size();
    if (!is_between_members()) {
      unpack(flow);
      // In a format without an end mark, a member ends without consuming any input. The bytes that
      // follow must then be judged at once, since the caller takes a codec that makes no progress
      // to be waiting for input.
      if (!is_between_members() || flow.in.size() < given) return;
    }
    // Tapes and block devices pad with zeros.
    flow.advance(std::min(flow.in.find_first_not_of('\0'), flow.in.size()), 0);
    if (flow.in.empty()) return;
    if (!may_start_member(flow.in.substr(0, 3)))
      throw Failure("other data follows the {} data; --raw searches the bytes as stored", name_);
    unpacker_->begin_member();
    unpack(flow);
  }

  void finish(Flow& /*flow*/) override {
    if (state_ == Unpacked::bgzf_block_ended)
      throw Failure("the bgzf data has no end mark, so it may be cut short");
    if (state_ != Unpacked::member_ended && state_ != Unpacked::may_end)
      throw Failure("the {} data is cut short", name_);
    if (is_unchecked_)
      throw Failure("the {} data has a kind of check that cannot be verified", name_);
  }

 private:
  void unpack(Flow& flow) {
    state_ = unpacker_->unpack(flow);
    if (state_ == Unpacked::corrupt) throw Failure("the {} data is corrupt", name_);
    if (state_ == Unpacked::unsupported)
      throw Failure("the {} data is corrupt, or has settings that liblzma cannot read", name_);
    if (state_ == Unpacked::too_large) {
      throw Failure(
          "the {0} window passes the limit of {1} MiB; unpack it into a pipe with {0} -dc{2}",
          name_, largest_window >> 20, name_ == "zstd" ? " --long=31" : "");
    }
    is_unchecked_ |= state_ == Unpacked::goes_on_unchecked;
  }

  [[nodiscard]] bool is_between_members() const {
    return state_ == Unpacked::member_ended || state_ == Unpacked::bgzf_block_ended;
  }

  [[nodiscard]] bool may_start_member(std::string_view bytes) const {
    return std::ranges::any_of(compression_signatures, [&](const CompressionSignature& format) {
      return format.name == name_ && format.agrees_so_far(bytes);
    });
  }

  std::string_view name_;
  std::unique_ptr<Unpacker> unpacker_;
  Unpacked state_ = Unpacked::goes_on;
  bool is_unchecked_ = false;
};

/// A byte of settings, four with the size of the window, and eight with the size of the text.
constexpr std::size_t lzma_header_size = 13;

/// Decodes the first bytes as a trial. Data that is not lzma soon refers to text before the start,
/// or ends too early. A run of zeros decodes without an error, so it is ruled out separately.
bool passes_lzma_trial(std::string_view head, bool is_size_unknown) {
  std::string sample(head.substr(0, 512));
  sample.replace(1, 4, "\0\0\1\0"sv);  // This window is enough for the trial.
  std::array<char, std::size_t{64} << 10> text;
  Flow flow{sample, text};
  const std::unique_ptr<Unpacker> unpacker = unpacker_for("lzma");
  unpacker->begin_member();
  const Unpacked state = unpacker->unpack(flow);
  if (state == Unpacked::member_ended) return flow.in.empty();
  if (state == Unpacked::unsupported) return is_size_unknown;
  const std::string_view data = head.substr(lzma_header_size, 64);
  return state == Unpacked::goes_on && 2 * std::ranges::count(data, '\0') < std::ssize(data);
}

/// The lzma format has no signature, and a table of numbers can look like its header.
bool looks_like_lzma(std::string_view head, std::string_view path) {
  constexpr std::uint8_t usual_settings = 0x5d;
  constexpr std::uint8_t highest_settings = 224;
  // The data starts with a zero.
  if (head.size() <= lzma_header_size || head[lzma_header_size] != '\0') return false;
  const auto settings = static_cast<std::uint8_t>(head[0]);
  const std::uint64_t window = occur::little_endian(head.substr(1, 4));
  const std::uint64_t size = occur::little_endian(head.substr(5, 8));
  const bool is_size_unknown = size == ~std::uint64_t{0};
  if (settings > highest_settings || window < 4096 || window % 1024 != 0 ||
      (!is_size_unknown && size >> 38 != 0))
    return false;
  // A file with the usual settings, or with lzma's suffix, gets no trial, so that damage at its
  // start is reported rather than taken for plain data.
  const bool is_usual = settings == usual_settings && std::popcount(window) <= 2 && size > 0;
  return is_usual || path.ends_with(".lzma") || passes_lzma_trial(head, is_size_unknown);
}

}  // namespace

std::string_view compression_of(std::string_view head, std::string_view path) {
  const std::string_view name = name_by_signature(head);
  if (name == "zstd" && name_by_signature(after_skippable_frames(head)) == "lz4") return "lz4";
  return name.empty() && looks_like_lzma(head, path) ? "lzma" : name;
}

bool is_common_compression(std::string_view name) {
  return std::ranges::any_of(compression_signatures, [&](const CompressionSignature& format) {
    return format.is_common && format.name == name;
  });
}

bool may_grow_into_common_compression(std::string_view head) {
  return std::ranges::any_of(compression_signatures, [&](const CompressionSignature& format) {
    return format.is_common && head.size() < format.low.size() && format.agrees_so_far(head);
  });
}

std::unique_ptr<Codec> decompressor(std::string_view name, std::size_t threads,
                                    std::shared_ptr<Envelope> envelope) {
  return std::make_unique<Decompressor>(name, threads, std::move(envelope));
}

}  // namespace cli
