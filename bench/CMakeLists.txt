find_package(fmt REQUIRED)

if(OCCUR_CLOSE_PATHS)
  add_executable(occur_paths paths.cpp library/measure.cpp)
  target_include_directories(occur_paths PRIVATE ../src)
  target_link_libraries(occur_paths PRIVATE occur::occur fmt::fmt)
endif()
if(NOT OCCUR_BUILD_BENCHMARKS)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(packaged REQUIRED IMPORTED_TARGET libhs libdivsufsort icu-i18n icu-uc)

set(peers_library ${CMAKE_CURRENT_BINARY_DIR}/peers/release/libpeers.a)
add_custom_target(peers
  COMMAND cargo build --quiet --release --target-dir ${CMAKE_CURRENT_BINARY_DIR}/peers
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/peers
  BYPRODUCTS ${peers_library})

add_executable(hyperscan hyperscan.cpp)
target_link_libraries(hyperscan PRIVATE fmt::fmt -Wl,--as-needed PkgConfig::packaged)

file(GLOB sources CONFIGURE_DEPENDS library/*.cpp)
add_executable(occur_bench ${sources})
add_dependencies(occur_bench peers)
# The peers that sort suffixes get their memory as occur does.
target_include_directories(occur_bench PRIVATE ../src)
target_link_libraries(occur_bench PRIVATE
  occur::occur fmt::fmt PkgConfig::packaged ${peers_library} ${CMAKE_DL_LIBS})
