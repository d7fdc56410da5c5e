// The text is cut into clusters: a character and the marks after it. Normalising never reaches from
// one cluster into the next, so utf8proc gets them one at a time.
#include "input/stages/normalize.hpp"

#include <utf8proc.h>

#include <array>

#include "common/utf8.hpp"

namespace cli {
namespace {

/// Unicode's stream-safe format allows 30 marks in a row. A longer run is cut, so memory is fixed.
constexpr std::size_t most_characters = 32;
/// A character decomposes into four at most.
constexpr std::size_t most_codes = 4 * most_characters;
static_assert(4 * most_codes <= Codec::least_room);

constexpr auto to_nfc = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);

/// Marks, and the vowels and final consonants of modern Hangul. The old vowel U+11A7 lies between
/// those two, and must not follow a syllable into utf8proc, which would drop it.
bool joins_the_one_before(char32_t code) {
  if (code < 0x300) return false;
  const utf8proc_category_t category = utf8proc_category(static_cast<std::int32_t>(code));
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         (code >= 0x1161 && code <= 0x1175) || (code >= 0x11a8 && code <= 0x11c2);
}

std::ptrdiff_t decomposed_length(char32_t code) {
  std::array<std::int32_t, 4> codes{};
  return code < 0xc0 || code == occur::utf8::stray
             ? 1
             : utf8proc_decompose_char(static_cast<std::int32_t>(code), codes.data(), codes.size(),
                                       UTF8PROC_DECOMPOSE, nullptr);
}

/// The size of a non-empty text's first cluster, or 0 if more text could change that.
std::size_t cluster_size(std::string_view text, bool is_last) {
  if (!is_last && occur::utf8::is_unfinished(text)) return 0;
  const occur::utf8::Character base = occur::utf8::first_character(text);
  if (base.code == occur::utf8::stray) return 1;
  if (base.code < ' ') return 1;  // so the end of a live pipe's line is not held back
  std::size_t size = base.size;
  for (std::size_t count = 1; count < most_characters; ++count) {
    const std::string_view rest = text.substr(size);
    if (rest.empty() || occur::utf8::is_unfinished(rest)) return is_last ? size : 0;
    const occur::utf8::Character next = occur::utf8::first_character(rest);
    if (!joins_the_one_before(next.code)) break;
    size += next.size;
  }
  return size;
}

/// Returns the size of what it wrote.
std::size_t write_normalized(std::string_view cluster, char* out) {
  // No character before U+0300 changes on its own, nor does one of the Cyrillic block.
  const char32_t base = occur::utf8::first_character(cluster).code;
  if (cluster.size() == 1 ||
      (cluster.size() == 2 && (base < 0x300 || (base >= 0x400 && base < 0x530))))
    return cluster.copy(out, cluster.size());
  std::array<std::int32_t, most_codes> codes;
  auto count = utf8proc_decompose(reinterpret_cast<const std::uint8_t*>(cluster.data()),
                                  std::ssize(cluster), codes.data(), codes.size(), to_nfc);
  count = utf8proc_normalize_utf32(codes.data(), count, to_nfc);
  std::size_t size = 0;
  for (const std::int32_t code : std::span(codes.begin(), codes.begin() + count))
    size += occur::utf8::encode(static_cast<std::uint32_t>(code), out + size);
  return size;
}

class Normalizer final : public Codec {
 public:
  void convert(Flow& flow) override {
    while (!flow.in.empty() && flow.out.size() >= 4 * most_codes) {
      // The last character of a run of ASCII may have marks.
      if (const std::size_t ascii = occur::utf8::ascii_prefix(flow.in.substr(0, flow.out.size()));
          ascii > 1) {
        flow.advance(ascii - 1, flow.in.copy(flow.out.data(), ascii - 1));
        continue;
      }
      const std::size_t size = cluster_size(flow.in, flow.is_last);
      if (size == 0) return;
      flow.advance(size, write_normalized(flow.in.substr(0, size), flow.out.data()));
    }
  }

  void finish(Flow& /*flow*/) override {}
};

}  // namespace

std::unique_ptr<Codec> normalizer() { return std::make_unique<Normalizer>(); }

std::string normalized(std::string_view text) {
  std::string result;
  for (std::array<char, Codec::least_room> room; !text.empty();) {
    Flow flow{text, room, true};
    Normalizer().convert(flow);
    result.append(room.data(), flow.out.data());
    text = flow.in;
  }
  return result;
}

bool has_decomposed_letter(std::string_view text) {
  if (occur::utf8::is_ascii(text)) return false;
  const std::string composed = normalized(text);
  return composed != text &&
         occur::utf8::characters_in(composed) < occur::utf8::characters_in(text);
}

bool has_composed_letter(std::string_view text) {
  while (!(text = text.substr(occur::utf8::ascii_prefix(text))).empty()) {
    const occur::utf8::Character character = occur::utf8::first_character(text);
    if (decomposed_length(character.code) > 1) return true;
    text.remove_prefix(character.size);
  }
  return false;
}

}  // namespace cli
