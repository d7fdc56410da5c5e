option(OCCUR_FOREIGN_TOOLCHAIN "The system's libraries do not suit the compiler" ${CMAKE_CROSSCOMPILING})
if(OCCUR_FOREIGN_TOOLCHAIN)
  # GoogleTest's package has the sources too.
  set(BUILD_GMOCK OFF CACHE BOOL "")
  add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
  set_target_properties(gtest PROPERTIES COMPILE_OPTIONS -w UNITY_BUILD OFF)
else()
  find_package(GTest REQUIRED)
endif()

file(GLOB sources CONFIGURE_DEPENDS library/*.cpp)
add_executable(library_tests ${sources})
target_link_libraries(library_tests PRIVATE occur::occur GTest::gtest)
target_compile_definitions(library_tests PRIVATE OCCUR_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
  $<$<PLATFORM_ID:Windows>:NOMINMAX=1 WIN32_LEAN_AND_MEAN>)
# Some tests read the step counter or reach into a search, which a shared library hides.
target_include_directories(library_tests PRIVATE ../src)
if(BUILD_SHARED_LIBS OR NOT OCCUR_COUNT_STEPS)
  set_source_files_properties(library/linearity_test.cpp library/paths_test.cpp
    library/shared_test.cpp library/repeated_test.cpp
    PROPERTIES HEADER_FILE_ONLY ON)
endif()

if(OCCUR_FOREIGN_TOOLCHAIN)
  set_source_files_properties(library/unicode_test.cpp library/fold_oracle_test.cpp
    PROPERTIES HEADER_FILE_ONLY ON)
else()
  target_compile_definitions(library_tests PRIVATE OCCUR_TESTS_HAVE_ICU)
  target_link_libraries(library_tests PRIVATE utf8proc icuuc)
endif()

foreach(isa IN LISTS OCCUR_ISAS)
  add_test(NAME library.${isa} COMMAND library_tests --gtest_brief=1 --gtest_filter=-Once*:Threads*)
  set_tests_properties(library.${isa} PROPERTIES ENVIRONMENT OCCUR_ISA=${isa} SKIP_RETURN_CODE 77)
endforeach()
# Suites named Once... do not depend on the instruction set.
add_test(NAME library.once COMMAND library_tests --gtest_brief=1 --gtest_filter=Once*)
add_test(NAME library.threads COMMAND library_tests --gtest_brief=1 --gtest_filter=Threads*)
if(NOT OCCUR_SIMD)
  set_tests_properties(library.once library.threads PROPERTIES ENVIRONMENT OCCUR_ISA=portable)
endif()

if(OCCUR_BUILD_TOOL)
  file(GLOB modules CONFIGURE_DEPENDS tool/test_*.py)
  foreach(module IN LISTS modules)
    string(REGEX REPLACE ".*test_(.*)[.]py" "tool.\\1" name ${module})
    add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/scripts/pytest.sh -q ${module})
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT "OCCUR_TOOL=$<TARGET_FILE:occur_tool>;OCCUR_BUILD_TYPE=$<CONFIG>")
  endforeach()
endif()
