// Runs the tests on the instruction set that OCCUR_ISA names, or else on the best.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>
#include <occur/version.hpp>

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

namespace {

/// This shares no code with the library, since it checks the library's choice.
bool processor_has([[maybe_unused]] std::string_view isa) {
#if defined(__x86_64__) || defined(__i386__)
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx);
  if (isa == "avx512") return (ecx & bit_AVX512VBMI) != 0;
  if (isa == "avx2") return (ebx & bit_AVX2) != 0;
  return isa != "neon";
#elif defined(__AARCH64EL__)
  return isa == "neon" || isa == "portable";
#else
  return isa == occur::instruction_set();
#endif
}

std::string_view wanted_isa() {
  if (const char* const named = std::getenv("OCCUR_ISA")) return named;
  for (const std::string_view isa : {"avx512", "avx2", "sse2", "neon"}) {
    if (processor_has(isa)) return isa;
  }
  return "portable";
}

}  // namespace

int main(int argc, char** argv) {
  constexpr int skipped = 77;  // see SKIP_RETURN_CODE in CMakeLists.txt
  if (!processor_has(wanted_isa())) {
    std::cout << "Skipped: this processor lacks " << wanted_isa() << ".\n";
    return skipped;
  }
  if (occur::instruction_set() != wanted_isa()) {
    std::cout << "The library uses " << occur::instruction_set() << ", not " << wanted_isa()
              << ".\n";
    return EXIT_FAILURE;
  }
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
