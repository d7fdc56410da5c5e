# The parts of the tool that parse what users bring.
set(parsers
  index/sources input/descriptor input/input input/whole output/console output/escape
  output/progress output/style patterns/list_file patterns/notation patterns/pattern_set replace/pairs)
list(TRANSFORM parsers REPLACE ".+" "${PROJECT_SOURCE_DIR}/cli/\\0.cpp")
file(GLOB stages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cli/input/stages/*.cpp)
add_library(parsers STATIC ${parsers} ${stages})
target_link_libraries(parsers PUBLIC tool_dependencies)

add_custom_target(fuzzers)
foreach(name finder replacer list fasta index)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE parsers -fsanitize=fuzzer)
  set_target_properties(fuzz_${name} PROPERTIES UNITY_BUILD OFF)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
# Tracing the oracle's comparisons would take most of their time.
set_source_files_properties(finder.cpp replacer.cpp PROPERTIES
  COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
