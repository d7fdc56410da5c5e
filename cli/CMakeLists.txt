find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(BZip2 REQUIRED)
find_package(simdjson REQUIRED)
pkg_check_modules(formats REQUIRED IMPORTED_TARGET libutf8proc libisal libzstd liblzma>=5.4)
# Only their headers are needed here; see input/loaded_library.hpp.
pkg_check_modules(loaded REQUIRED libarchive liblz4)

add_library(tool_dependencies INTERFACE)
# Of src, only the headers in src/common may be included; scripts/check.sh sees to it.
target_include_directories(tool_dependencies INTERFACE . ../src ${CMAKE_CURRENT_BINARY_DIR} ${loaded_INCLUDE_DIRS})
target_link_libraries(tool_dependencies INTERFACE occur::occur fmt::fmt PkgConfig::formats BZip2::BZip2 ${CMAKE_DL_LIBS})

# The page of `explain --html` becomes one string literal.
foreach(part html css js)
  file(READ commands/explain/page.${part} page_${part})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS commands/explain/page.${part})
endforeach()
string(CONFIGURE "${page_html}" page @ONLY)
file(CONFIGURE OUTPUT page.inc CONTENT "R\"page(@page@)page\"" @ONLY)

# So does the part of the man page that is not made from the flags.
file(READ ../docs/man/details.roff man_details)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../docs/man/details.roff)
file(CONFIGURE OUTPUT man_details.inc CONTENT "R\"roff(@man_details@)roff\"" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX /main[.]cpp$)
add_library(tool_parts STATIC ${sources})  # The fuzzers link it too.
target_link_libraries(tool_parts PUBLIC tool_dependencies)
# A shared simdjson is loaded at its first use; see input/splitters/json/parser.cpp.
target_link_libraries(tool_parts PRIVATE -Wl,--push-state,--as-needed simdjson::simdjson -Wl,--pop-state)
get_target_property(simdjson_type simdjson::simdjson TYPE)
if(simdjson_type STREQUAL SHARED_LIBRARY)
  target_compile_definitions(tool_parts PRIVATE
    OCCUR_SIMDJSON_FILE="$<TARGET_SONAME_FILE_NAME:simdjson::simdjson>")
  get_target_property(simdjson_file simdjson::simdjson LOCATION)
  string(REGEX REPLACE ".*[.]so[.]([0-9]+).*" "libsimdjson\\1" simdjson_package ${simdjson_file})
  set(simdjson_package ${simdjson_package} PARENT_SCOPE)
endif()
add_executable(occur_tool main.cpp)
target_link_libraries(occur_tool PRIVATE tool_parts)
if(NOT CMAKE_UNITY_BUILD)  # most of a small file's compile time goes to these
  target_precompile_headers(tool_parts PRIVATE
    <algorithm> <filesystem> <fmt/format.h> <functional> <mutex> <ranges> <thread>)
endif()
set_target_properties(occur_tool PROPERTIES
  OUTPUT_NAME occur
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The tool writes its own man page and completions, under the names that they are installed by.
if(NOT CMAKE_CROSSCOMPILING)
  set(kinds man bash zsh fish)
  set(names occur.1 occur _occur occur.fish)
  foreach(kind name IN ZIP_LISTS kinds names)
    add_custom_command(TARGET occur_tool POST_BUILD
      COMMAND occur_tool --generate ${kind} > ${CMAKE_CURRENT_BINARY_DIR}/${name})
  endforeach()
endif()
