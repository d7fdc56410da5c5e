include(CheckCXXCompilerFlag)
include(CheckCXXSourceCompiles)

# Ask the compiler, as the source does: the system's processor name may differ from the target.
foreach(family X86 AARCH64)
  check_cxx_source_compiles("#include \"${CMAKE_CURRENT_SOURCE_DIR}/platform/compiler.hpp\"
    #ifndef OCCUR_${family}
    #error
    #endif
    int main() {}" OCCUR_FOR_${family})
endforeach()
set(isas portable)
if(NOT OCCUR_SIMD)
  add_compile_definitions(OCCUR_NO_SIMD)
elseif(OCCUR_FOR_X86)
  list(APPEND isas sse2 avx2 avx512)
elseif(OCCUR_FOR_AARCH64)
  list(APPEND isas neon)
endif()
set(OCCUR_ISAS ${isas} PARENT_SCOPE)

if(MSVC)
  # The sources are UTF-8. The two warnings are about GCC's hints, which MSVC ignores.
  add_compile_options(/utf-8 /wd4068 /wd5030)
elseif(MINGW)
  # GCC does not align the stack for wide vectors on Windows.
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move OCCUR_HAS_UNALIGNED_MOVES)
  add_compile_options("$<$<BOOL:${OCCUR_HAS_UNALIGNED_MOVES}>:-Wa$<COMMA>-muse-unaligned-vector-move>")
endif()

# GCC would move neighbouring scalars as one vector, which stalls if they were just stored apart, and
# is slow to put together. On a short text that is a fifth of the time, and more in listing.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB kernels CONFIGURE_DEPENDS */kernels.cpp)
list(REMOVE_ITEM sources ${kernels})
add_library(occur ${sources})
add_library(occur::occur ALIAS occur)
target_compile_features(occur PUBLIC cxx_std_20)
target_link_libraries(occur PUBLIC Threads::Threads)
target_include_directories(occur
  PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_compile_definitions(occur PRIVATE _FILE_OFFSET_BITS=64 OCCUR_VERSION="${PROJECT_VERSION}")
set_target_properties(occur PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  DEFINE_SYMBOL OCCUR_BUILDING_SHARED
  POSITION_INDEPENDENT_CODE ON)
# The macros of <windows.h> must not reach the other sources.
set_source_files_properties(platform/windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")
if(BUILD_SHARED_LIBS AND NOT APPLE AND NOT WIN32)
  target_link_options(occur PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()

# The kernels are written once and compiled once per instruction set.
foreach(isa IN LISTS isas)
  add_library(occur_${isa} OBJECT ${kernels})
  target_include_directories(occur_${isa} PRIVATE . ../include)
  target_compile_definitions(occur_${isa} PRIVATE OCCUR_ISA=${isa} OCCUR_ISA_HEADER="simd/${isa}.hpp")
  # Under the sanitizers, forced inlining makes a kernel up to ten times as slow to compile. There the
  # attribute is swapped for one that does nothing.
  target_compile_definitions(occur_${isa} PRIVATE $<$<CONFIG:Sanitize>:always_inline=unused>)
  set_target_properties(occur_${isa} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  target_sources(occur PRIVATE $<TARGET_OBJECTS:occur_${isa}>)
endforeach()
