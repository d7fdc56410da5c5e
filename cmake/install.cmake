include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/occur)
install(TARGETS occur EXPORT occur-targets)
install(DIRECTORY include/occur TYPE INCLUDE)
install(EXPORT occur-targets NAMESPACE occur:: DESTINATION ${package_dir})
write_basic_package_version_file(occur-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/occur-config.cmake ${PROJECT_BINARY_DIR}/occur-config-version.cmake
  DESTINATION ${package_dir})

# Paths are relative to the file that holds them, so that the installed tree can move.
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
# A C program that links the static library needs the C++ runtime too.
if(NOT BUILD_SHARED_LIBS)
  foreach(library stdc++ c++ m)
    if(library IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
      string(APPEND cxx_runtime " -l${library}")
    endif()
  endforeach()
endif()
configure_file(cmake/occur.pc.in occur.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/occur.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)

if(OCCUR_BUILD_TOOL)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(occur_tool PROPERTIES INSTALL_RPATH $ORIGIN/${lib_from_bin})
  endif()
  install(TARGETS occur_tool)
  set(generated ${PROJECT_BINARY_DIR}/cli)
  set(share ${CMAKE_INSTALL_DATADIR})
  install(FILES ${generated}/occur.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES ${generated}/occur DESTINATION ${share}/bash-completion/completions OPTIONAL)
  install(FILES ${generated}/_occur DESTINATION ${share}/zsh/vendor-completions OPTIONAL)
  install(FILES ${generated}/occur.fish DESTINATION ${share}/fish/vendor_completions.d OPTIONAL)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The occur developers")
  set(CPACK_PACKAGE_DESCRIPTION
    "Finds every occurrence, overlapping ones too, in linear time on any input
and in fixed memory on any stream. A command-line tool and a C++ library.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION utils)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # The tool loads these at run time, so the line above cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libarchive13 | libarchive13t64, liblz4-1")
  if(simdjson_package)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${simdjson_package}")
  endif()
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS git)
  include(CPack)
endif()
