#include "input/stages/lzma_header.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "common/little_endian.hpp"
#include "input/stages/unpackers.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// A byte of settings, four with the size of the window, and eight with the size of the text.
constexpr std::size_t lzma_header_size = 13;

/// Other data soon refers to text before the start, or ends too early. Only zeros decode as well.
bool passes_lzma_trial(std::string_view head, bool is_size_unknown) {
  std::string sample(head.substr(0, 512));
  sample.replace(1, 4, "\0\0\1\0"sv);  // This window is enough for the trial.
  std::array<char, std::size_t{64} << 10> text;
  Flow flow{sample, text};
  const std::unique_ptr<Unpacker> unpacker = lzma_unpacker(1);
  unpacker->begin_member();
  const Unpacked state = unpacker->unpack(flow);
  if (state == Unpacked::member_ended) return flow.in.empty();
  if (state == Unpacked::unsupported) return is_size_unknown;
  const std::string_view data = head.substr(lzma_header_size, 64);
  return state == Unpacked::goes_on && 2 * std::ranges::count(data, '\0') < std::ssize(data);
}

}  // namespace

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
  // These get no trial, so that damage at their start is reported.
  const bool is_usual = settings == usual_settings && std::popcount(window) <= 2 && size > 0;
  return is_usual || path.ends_with(".lzma") || passes_lzma_trial(head, is_size_unknown);
}

}  // namespace cli
