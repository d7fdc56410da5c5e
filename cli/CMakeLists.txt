find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(BZip2 REQUIRED)
pkg_check_modules(formats REQUIRED IMPORTED_TARGET libutf8proc libisal libzstd liblzma)

# The page of `explain --html` becomes one string literal.
foreach(part html css js)
  file(READ explain/page.${part} page_${part})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS explain/page.${part})
endforeach()
string(CONFIGURE "${page_html}" page @ONLY)
file(CONFIGURE OUTPUT page.inc CONTENT "R\"page(@page@)page\"" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(occur_tool ${sources})
target_include_directories(occur_tool PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(occur_tool PRIVATE occur::occur CLI11::CLI11 fmt::fmt PkgConfig::formats BZip2::BZip2)
set_target_properties(occur_tool PROPERTIES
  OUTPUT_NAME occur
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
