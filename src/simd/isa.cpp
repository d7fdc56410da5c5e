#include "simd/isa.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <occur/version.hpp>
#include <optional>
#include <stdexcept>

#include "platform/compiler.hpp"
#include "platform/processor.hpp"

namespace occur {
namespace simd {
namespace {

constexpr std::array<std::string_view, 5> names{"portable", "neon", "sse2", "avx2", "avx512"};

bool supported(Isa isa, const platform::X86Features& x86) {
#if defined(OCCUR_AARCH64)
  if (isa == Isa::neon) return true;
#endif
  return isa == Isa::portable || (isa == Isa::sse2 && x86.sse2) || (isa == Isa::avx2 && x86.avx2) ||
         (isa == Isa::avx512 && x86.avx512);
}

/// The best instruction set that OCCUR_ISA allows, or nothing if its value is unknown.
std::optional<Isa> cap() {
  const char* const name = std::getenv("OCCUR_ISA");
  if (name == nullptr || *name == '\0') return Isa::avx512;
  const auto number = std::ranges::find(names, std::string_view(name)) - names.begin();
  if (number == std::ssize(names)) return std::nullopt;
  return static_cast<Isa>(number);
}

}  // namespace

Isa chosen_isa() {
  constexpr auto unknown = static_cast<Isa>(names.size());
  static constinit std::atomic<Isa> chosen = unknown;  // with no guard; see fork_safe.hpp
  if (chosen == unknown) {
    Isa isa = cap().value_or(Isa::avx512);
    const platform::X86Features x86 = platform::x86_features();
    while (!supported(isa, x86)) isa = static_cast<Isa>(static_cast<int>(isa) - 1);
    chosen = isa;
  }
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
