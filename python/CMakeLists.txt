find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
  ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# nanobind's own sources are compiled in this directory, and are not ours to warn about or to join.
# The name of their target depends on the Python, so only the directory's defaults reach them.
get_directory_property(warnings COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
set(joins_sources ${CMAKE_UNITY_BUILD})
set(CMAKE_UNITY_BUILD OFF)
# nanobind uses stderr, which with the stable ABI and libc++ none of its includes declares.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang AND NOT MSVC)
  add_compile_options("SHELL:-include cstdio")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.cpp)
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(_core PROPERTIES UNITY_BUILD "${joins_sources}")
target_compile_options(_core PRIVATE ${warnings})
target_include_directories(_core PRIVATE core ../src)
target_link_libraries(_core PRIVATE occur::occur)
# core/daemon_threads.cpp says why. Zig's linker takes the flag only with one dash.
if(UNIX AND NOT APPLE)
  target_compile_definitions(_core PRIVATE OCCUR_WRAPS_PERSONALITY)
  target_link_options(_core PRIVATE LINKER:-wrap,__gxx_personality_v0)
endif()
install(TARGETS _core LIBRARY DESTINATION occur)
