find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

add_executable(occur_tool
  commands/count.cpp
  commands/find.cpp
  commands/search.cpp
  input/descriptor.cpp
  input/file.cpp
  input/input.cpp
  input/notation.cpp
  input/paths.cpp
  input/stitcher.cpp
  main.cpp
  options/help.cpp
  options/parse.cpp
  output/console.cpp
  output/escape.cpp
  output/ordered.cpp
  output/records.cpp
  output/style.cpp
  run/blocks.cpp
  run/runner.cpp)
target_include_directories(occur_tool PRIVATE .)
target_link_libraries(occur_tool PRIVATE occur::occur CLI11::CLI11 fmt::fmt PkgConfig::utf8proc)
set_target_properties(occur_tool PROPERTIES
  OUTPUT_NAME occur
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
