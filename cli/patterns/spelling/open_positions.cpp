#include "patterns/spelling/open_positions.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <occur/borders.hpp>

#include "failure.hpp"
#include "patterns/motifs.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// The most checks that one pattern may take for each byte of a text.
constexpr std::size_t most_checks = 512;

[[noreturn]] void refuse_checks() {
  throw Failure(
      "a pattern is so long and repetitive that it passes the limit of {} positions to check for "
      "each byte of a text; search for its parts instead",
      8 * most_checks);
}

/// All bytes in order, and then ordered by their low digit. So each class of hex is a substring.
constexpr std::array<char, 512> byte_classes = [] {
  std::array<char, 512> bytes{};
  for (std::size_t i = 0; i < 256; ++i) {
    bytes[i] = static_cast<char>(i);
    bytes[256 + i] = static_cast<char>(i % 16 * 16 + i / 16);
  }
  return bytes;
}();

/// Estimates how selective a byte is. Hex patterns are sought in programs and disk images, which
/// are full of padding, of small numbers, and of a few instructions and prefixes of x86.
std::uint8_t bits_of(char byte) {
  if (byte == '\0') return 1;
  if (contains("\xff\x48\x89\x8b", byte)) return 3;
  const std::string_view frequent = "\x01\x08\x0f\x10\x20\x24\x41\x44\x49\x4c\x83\x8d\x90\xcc\xe8";
  return contains(frequent, byte) ? 5 : 7;
}

/// It has no branch, so that a loop over it becomes vector instructions.
std::uint8_t code_of_base(char letter) {
  const auto small = static_cast<std::uint8_t>(letter | 0x20);
  const auto bit = [](bool is_set, std::uint8_t value) -> std::uint8_t {
    return static_cast<std::uint8_t>(-static_cast<std::uint8_t>(is_set)) & value;
  };
  const std::uint8_t known = bit(small == 'a', 1) | bit(small == 'c', 2) | bit(small == 'g', 4) |
                             bit(small == 't' || small == 'u', 8) | bit(letter == '-', 16) |
                             bit(letter == '.', 32);
  return known | bit(known == 0, 64);
}

struct Stretch {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t literals = 1;
  std::size_t bits = 0;
};

/// Returns the stretch with the most bits among those that expand into at most `most_literals`. It
/// is empty if every single position has more letters than that.
Stretch most_selective(Positions positions, std::size_t most_literals) {
  Stretch best;
  for (Stretch now; now.end < positions.size();) {
    now.literals *= positions[now.end].letters.size();
    now.bits += positions[now.end++].bits;
    while (now.literals > most_literals ||
           (now.begin + 1 < now.end && positions[now.begin].bits == 0)) {
      now.literals /= positions[now.begin].letters.size();
      now.bits -= positions[now.begin++].bits;
    }
    if (now.begin < now.end && (best.end == 0 || now.bits > best.bits)) best = now;
  }
  return best;
}

/// Chooses the atom. More literals slow the search, so the atom is widened only as long as false
/// hits are likely.
Stretch atom_in(Positions positions) {
  constexpr std::size_t enough_bits = 32;
  Stretch best;
  for (const std::size_t most_literals : {1U, 4U, 16U}) {
    const Stretch wider = most_selective(positions, most_literals);
    if (best.end == 0 || (best.bits < enough_bits && wider.bits > best.bits)) best = wider;
  }
  return best;
}

/// A literal's occurrences lie at least its period apart.
double most_hits_a_byte(Positions atom) {
  double hits = 0;
  each_literal(atom, [&](std::string_view literal) {
    hits += 1 / static_cast<double>(occur::period(literal));
  });
  return std::min(hits, 1.0);
}

}  // namespace

std::vector<PatternPosition> positions_of_bytes(std::string_view bytes, std::string_view mask) {
  assert(bytes.size() == mask.size());
  const std::string_view all(byte_classes.data(), byte_classes.size());
  std::vector<PatternPosition> positions(bytes.size());
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const auto value = static_cast<std::uint8_t>(bytes[at]);
    const auto kept = static_cast<std::uint8_t>(mask[at]);
    const std::size_t first = kept == 0x0f ? 256 + std::size_t{16} * value : value;
    const std::size_t size = std::size_t{256} >> std::popcount(kept);
    const int bits = kept == 0xff ? bits_of(bytes[at]) : kept == 0 ? 0 : value == 0 ? 1 : 3;
    positions[at] = {all.substr(first, size), kept, value, static_cast<std::uint8_t>(bits)};
  }
  return positions;
}

std::vector<PatternPosition> positions_of_motif(std::string_view motif) {
  std::vector<PatternPosition> positions(motif.size());
  for (std::size_t at = 0; at < motif.size(); ++at) {
    const std::string_view bases = bases_of(motif[at]);
    assert(!bases.empty());
    std::uint8_t mask = 0xff;
    for (const char base : bases) mask ^= code_of_base(base);
    const int bits = bases.size() == 1 ? 2 : bases.size() == 2 ? 1 : 0;
    positions[at] = {bases, mask, 0, static_cast<std::uint8_t>(bits)};
  }
  return positions;
}

void write_codes_of_bases(std::string_view letters, std::string& codes) {
  codes.resize(letters.size());
  std::ranges::transform(letters, codes.begin(), code_of_base);
}

std::vector<Check> checks_of(Positions positions, std::size_t offset) {
  std::vector<Check> checks;
  for (std::size_t at = 0; at < positions.size(); ++at) {
    if (positions[at].mask == 0) continue;
    std::array<std::uint8_t, 8> mask{};
    std::array<std::uint8_t, 8> value{};
    for (std::size_t i = 0; i < mask.size() && at + i < positions.size(); ++i) {
      mask[i] = positions[at + i].mask;
      value[i] = positions[at + i].value;
    }
    checks.push_back({std::bit_cast<std::uint64_t>(mask), std::bit_cast<std::uint64_t>(value),
                      static_cast<std::uint32_t>(offset + at)});
    at += mask.size() - 1;
  }
  return checks;
}

void limit_checks(std::size_t checks, std::string_view literal) {
  if (checks > most_checks && checks > most_checks * occur::period(literal)) refuse_checks();
}

SearchPlan::SearchPlan(Positions positions, std::size_t most_literals) {
  const auto take = [&](Stretch stretch) {
    atom = positions.subspan(atom_at = stretch.begin, stretch.end - stretch.begin);
    literals = stretch.literals;
    checks = checks_of(positions.first(stretch.begin));
    std::ranges::copy(checks_of(positions.subspan(stretch.end), stretch.end),
                      std::back_inserter(checks));
  };
  take(atom_in(positions));
  if (checks.size() > most_checks &&
      static_cast<double>(checks.size()) * most_hits_a_byte(atom) > most_checks) {
    take(most_selective(positions, most_literals));
    if (checks.size() > most_checks) refuse_checks();
  }
  std::ranges::sort(checks, std::greater(),
                    [](const Check& check) { return std::popcount(check.mask); });
}

void each_literal(Positions atom, const std::function<void(std::string_view)>& on_literal) {
  std::string literal(atom.size(), '\0');
  for (std::size_t number = 0;; ++number) {
    std::size_t digits = number;  // Each digit of it picks one letter.
    for (std::size_t at = 0; at < atom.size(); ++at) {
      const std::string_view letters = atom[at].letters;
      literal[at] = letters[letters.size() == 1 ? 0 : digits % letters.size()];
      if (letters.size() > 1) digits /= letters.size();
    }
    if (digits > 0) return;
    on_literal(literal);
  }
}

}  // namespace cli
