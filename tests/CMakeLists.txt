find_package(GTest REQUIRED)

add_executable(library_tests
  library/borders_test.cpp
  library/finder_test.cpp
  library/interface_test.cpp
  library/linearity_test.cpp
  library/one_call_test.cpp
  library/stream_test.cpp)
target_link_libraries(library_tests PRIVATE occur::occur GTest::gtest_main)
# The linearity tests read the engines' step counters, which a shared library hides.
target_include_directories(library_tests PRIVATE ../src)
if(BUILD_SHARED_LIBS)
  set_source_files_properties(library/linearity_test.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()

foreach(isa IN LISTS OCCUR_ISAS)
  add_test(NAME library.${isa} COMMAND library_tests --gtest_brief=1 --gtest_filter=-Once*)
  set_tests_properties(library.${isa} PROPERTIES ENVIRONMENT OCCUR_ISA=${isa})
endforeach()
# Suites named Once... do not depend on the instruction set.
add_test(NAME library.once COMMAND library_tests --gtest_brief=1 --gtest_filter=Once*)

if(OCCUR_BUILD_TOOL)
  add_test(NAME tool COMMAND ${PROJECT_SOURCE_DIR}/scripts/pytest.sh -q ${CMAKE_CURRENT_SOURCE_DIR}/tool)
  set_tests_properties(tool PROPERTIES COST 1000
    ENVIRONMENT "OCCUR_TOOL=$<TARGET_FILE:occur_tool>;OCCUR_BUILD_TYPE=$<CONFIG>")
endif()
