#include "simd/isa.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <occur/version.hpp>
#include <optional>
#include <stdexcept>
#include <string>

namespace occur {
namespace simd {
namespace {

constexpr std::array<std::string_view, 5> names{"portable", "neon", "sse2", "avx2", "avx512"};

bool supported(Isa isa) {
#if defined(__x86_64__)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi");
  if (isa == Isa::avx512) return avx512;
  if (isa == Isa::avx2) return avx2;
  if (isa == Isa::sse2) return true;
#elif defined(__AARCH64EL__)
  if (isa == Isa::neon) return true;
#endif
  return isa == Isa::portable;
}

/// Nothing if OCCUR_ISA names no instruction set.
std::optional<Isa> cap() {
  const char* const name = std::getenv("OCCUR_ISA");
  if (name == nullptr || *name == '\0') return Isa::avx512;
  const auto* const found = std::ranges::find(names, std::string_view(name));
  if (found == names.end()) return std::nullopt;
  return static_cast<Isa>(found - names.begin());
}

}  // namespace

Isa chosen_isa() {
  static const Isa chosen = [] {
    Isa isa = cap().value_or(Isa::avx512);
    while (!supported(isa)) isa = static_cast<Isa>(static_cast<int>(isa) - 1);
    return isa;
  }();
  return chosen;
}

}  // namespace simd

std::string_view instruction_set() {
  if (!simd::cap()) {
    throw std::invalid_argument("OCCUR_ISA must be avx512, avx2, sse2, neon or portable");
  }
  return simd::names.at(static_cast<std::size_t>(simd::chosen_isa()));
}

}  // namespace occur
