#include "many/rare_bytes.hpp"

#include <optional>
#include <tuple>
#include <utility>

#include "commonness.hpp"
#include "thresholds.hpp"

namespace occur::many {
namespace {

using ByteSet = std::array<bool, 256>;

/// What scanning for a byte costs: one comparison, and a stop wherever the byte occurs. Whether a
/// text has bytes beyond ASCII at all cannot be guessed, so those count as rare.
std::size_t price_of(std::uint8_t byte) {
  constexpr std::size_t comparison = 256;
  const std::size_t rank = detail::commonness[byte];
  return comparison + (byte < 0x80 ? rank * rank * rank / 32 : rank);
}

/// The greedy method for set cover: it takes the byte that covers most keys for its price, until
/// all are covered or there is no room.
std::optional<RareBytes> cover(std::vector<std::string_view> heads, bool fold,
                               const ByteSet& barred) {
  RareBytes rare;
  while (!heads.empty()) {
    std::array<std::uint8_t, 256> covered{};
    std::uint8_t best = 0;
    std::size_t best_score = 0;
    for (const std::string_view head : heads) {
      for (std::size_t at = 0; at < head.size(); ++at) {
        const auto byte = static_cast<std::uint8_t>(head[at]);
        if (barred[byte] || head.find(head[at]) < at) continue;
        const std::size_t score = (std::size_t{++covered[byte]} << 20) / price_of(byte);
        if (score > best_score) std::tie(best, best_score) = std::pair(byte, score);
      }
    }
    const auto byte = static_cast<char>(best);
    const bool has_capital = fold && simd::is_lower(byte);
    if (best_score == 0 || rare.count + (has_capital ? 2 : 1) > RareBytes::most)
      return std::nullopt;
    rare.bytes[rare.count++] = byte;
    if (has_capital) rare.bytes[rare.count++] = static_cast<char>(byte ^ 0x20);
    std::erase_if(heads, [&](std::string_view head) {
      const std::size_t at = head.find(byte);
      if (at != std::string_view::npos) rare.furthest = std::max(rare.furthest, at);
      return at != std::string_view::npos;
    });
  }
  return rare;
}

}  // namespace

std::vector<RareBytes> rare_bytes_of(const KeySet& keys) {
  static_assert(detail::most_for_rare_bytes < 256, "a byte counts the keys that are covered");
  if (keys.size() > detail::most_for_rare_bytes) return {};
  std::vector<std::string_view> heads;
  heads.reserve(keys.size());
  for (const detail::Key key : keys.chosen) heads.push_back(keys.bytes(key).substr(0, 64));
  std::vector<RareBytes> choices;
  ByteSet barred{};
  while (choices.size() < 2) {
    const std::optional<RareBytes> rare = cover(heads, keys.fold, barred);
    if (!rare) break;
    choices.push_back(*rare);
    for (std::size_t i = 0; i < rare->count; ++i)
      barred[static_cast<std::uint8_t>(rare->bytes[i])] = true;
  }
  return choices;
}

}  // namespace occur::many
