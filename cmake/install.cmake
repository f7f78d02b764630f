include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ccs)
install(TARGETS ccs_calculus ccs_translate ccs_explorer ccs_prover EXPORT ccs INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ccs/include/ translate/include/ explorer/include/ translate/prover/include/ TYPE INCLUDE)
install(EXPORT ccs NAMESPACE ccs:: FILE ccs-targets.cmake DESTINATION ${package_folder})
# Every release keeps what earlier ones offered.
write_basic_package_version_file(ccs-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ccs-config.cmake cmake/z3.cmake ${PROJECT_BINARY_DIR}/ccs-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY models DESTINATION ${CMAKE_INSTALL_DATADIR}/ccs)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

if(CCS_BUILD_COMMAND)
  # Both come from the command's own grammar, so they cannot fall behind it.
  set(generated ${PROJECT_BINARY_DIR}/share)
  add_custom_command(
    OUTPUT ${generated}/ccs.1 ${generated}/ccs
    COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
    COMMAND ccs --man > ${generated}/ccs.1
    COMMAND ccs --completion > ${generated}/ccs
    DEPENDS ccs)
  add_custom_target(ccs_manual ALL DEPENDS ${generated}/ccs.1 ${generated}/ccs)
  install(TARGETS ccs)
  if(CCS_BUILD_CLUSTER)
    install(TARGETS ccs-mpi OPTIONAL)
  endif()
  install(FILES ${generated}/ccs.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${generated}/ccs DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ccs project")
set(CPACK_PACKAGE_DESCRIPTION "Translates lazy programs to CCS, explores state spaces, and decides equivalences.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-json1.81-dev, libfmt-dev, libtbb-dev, libz3-dev, libzstd-dev, zlib1g-dev")
include(CPack)
