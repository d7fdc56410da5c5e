#include "input/stages/decoders.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "common/utf8.hpp"
#include "failure.hpp"
#include "input/stages/encoding.hpp"
#include "input/stages/iconv.hpp"

namespace cli {
namespace {

class Decoder : public Codec {
 public:
  Decoder(std::string encoding, std::uint64_t first_offset)
      : encoding_(std::move(encoding)), offset_(first_offset) {}

  void convert(Flow& flow) final {
    constexpr std::string_view replacement = "\ufffd";
    while (true) {
      const std::size_t before = flow.in.size();
      const std::size_t bad = decode(flow);
      offset_ += before - flow.in.size();
      if (bad == 0 || flow.out.size() < replacement.size()) return;
      if (!first_bad_) first_bad_ = offset_;
      flow.advance(bad, replacement.copy(flow.out.data(), replacement.size()));
      offset_ += bad;
    }
  }

  void finish(Flow& flow) override {
    if (!first_bad_ && flow.in.empty()) return;
    throw Failure("is not valid {} at byte {}; see --encoding and --raw", encoding_,
                  first_bad_.value_or(offset_));
  }

 private:
  /// Goes as far as it can. Returns the size of the bad sequence at which it stopped, if any.
  virtual std::size_t decode(Flow& flow) = 0;

  std::string encoding_;
  std::uint64_t offset_;
  std::optional<std::uint64_t> first_bad_;
};

class IconvDecoder final : public Decoder {
 public:
  IconvDecoder(const std::string& encoding, std::uint64_t first_offset)
      : Decoder(encoding, first_offset),
        iconv_(encoding, utf8_name),
        unit_size_(unit_size(encoding)),
        is_euc_jp_(squeezed(encoding).starts_with("eucj")) {}

  void finish(Flow& flow) override {
    iconv_.finish(flow);
    Decoder::finish(flow);
  }

 private:
  std::size_t decode(Flow& flow) override {
    if (iconv_.convert(flow) || flow.in.empty()) return 0;
    // In EUC-JP, 8F starts a code of three bytes. iconv refuses some of those after the second
    // byte, but all three belong to the bad character.
    if (is_euc_jp_ && flow.in[0] == '\x8f') {
      const std::string_view code = flow.in.substr(0, 3);
      if (std::ranges::all_of(code, [](char byte) { return (byte & 0x80) != 0; }))
        return code.size() == 3 || flow.is_last ? code.size() : 0;
    }
    return unit_size_ > 1 ? std::min(unit_size_, flow.in.size()) : iconv_.bad_size(flow.in);
  }

  Iconv iconv_;
  std::size_t unit_size_;
  bool is_euc_jp_;
};

/// Windows writes its logs in UTF-16, and iconv takes it a character at a time. Here runs of ASCII
/// go through loops of a fixed length, of which the compiler makes vectors.
template <std::endian order>
class Utf16Decoder final : public Decoder {
 public:
  using Decoder::Decoder;

 private:
  static constexpr std::size_t run = 32;

  static std::uint16_t unit_at(const char* bytes) {
    std::uint16_t unit = 0;
    std::memcpy(&unit, bytes, sizeof unit);
    return order == std::endian::native ? unit : static_cast<std::uint16_t>(unit << 8 | unit >> 8);
  }

  /// Narrows a run of units, and returns whether they were all ASCII.
  static bool narrow(const char* __restrict in, char* __restrict out) {
    std::uint16_t all = 0;
    for (std::size_t i = 0; i < run; ++i) {
      all |= unit_at(in + 2 * i);
      out[i] = static_cast<char>(unit_at(in + 2 * i));
    }
    return all < 0x80;
  }

  std::size_t decode(Flow& flow) override {
    Flow own = flow;  // a copy stays in registers
    std::size_t bad = 0;
    for (bool goes_on = true; goes_on && own.out.size() >= 4 * run;) {
      if (own.in.size() >= 2 * run && narrow(own.in.data(), own.out.data())) {
        own.advance(2 * run, run);
        continue;
      }
      for (std::size_t i = 0; i < run && goes_on; ++i) goes_on = decode_one(own, bad);
    }
    flow = own;
    return bad;
  }

  /// Decodes one character. Returns false if it needs more input, or has set `bad` to an invalid
  /// sequence's size.
  static bool decode_one(Flow& flow, std::size_t& bad) {
    if (flow.in.size() < 2) return false;
    std::uint32_t code = unit_at(flow.in.data());
    const bool is_surrogate = code >> 11 == 0xd800 >> 11;
    if (is_surrogate) {
      if (code < 0xdc00 && flow.in.size() < 4) return false;
      if (code >= 0xdc00 || unit_at(flow.in.data() + 2) >> 10 != 0xdc00 >> 10) {
        bad = 2;
        return false;
      }
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(flow.in.data() + 2) & 0x3ffU));
    }
    flow.advance(is_surrogate ? 4 : 2, occur::utf8::encode(code, flow.out.data()));
    return true;
  }
};

}  // namespace

std::unique_ptr<Codec> decoder(const std::string& encoding, std::uint64_t first_offset) {
  if (encoding == "UTF-16LE")
    return std::make_unique<Utf16Decoder<std::endian::little>>(encoding, first_offset);
  if (encoding == "UTF-16BE")
    return std::make_unique<Utf16Decoder<std::endian::big>>(encoding, first_offset);
  return std::make_unique<IconvDecoder>(encoding, first_offset);
}

}  // namespace cli
