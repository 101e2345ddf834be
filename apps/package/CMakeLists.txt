# Installs the files that belong to no component, and sets up the Debian package of the whole
# project.
include(CMakePackageConfigHelpers)

foreach(language C CXX Fortran)
  get_property(components_${language} GLOBAL PROPERTY VOROTIDE_COMPONENTS_${language})
endforeach()
configure_file(vorotide-config.cmake.in vorotide-config.cmake @ONLY)
write_basic_package_version_file(vorotide-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vorotide-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/vorotide-config-version.cmake
        DESTINATION ${VOROTIDE_CMAKE_DIR})

install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
# The manual links to these.
install(DIRECTORY ../examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/apps)
install(FILES ../bindings/c/vorotide.h DESTINATION ${CMAKE_INSTALL_DOCDIR}/apps/bindings/c)
install(FILES ../bindings/c/mpi/vorotide_mpi.h
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/apps/bindings/c/mpi)

if(TARGET vorotide)
  # The link voro++ goes into libexec/, because in bin/ it would replace Voro++ itself.
  set(link_folder ${CMAKE_INSTALL_LIBEXECDIR}/vorotide)
  vorotide_install_path(program ${link_folder} ${CMAKE_INSTALL_BINDIR}/vorotide)
  file(CREATE_LINK ${program} ${CMAKE_CURRENT_BINARY_DIR}/voro++ SYMBOLIC)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/voro++ DESTINATION ${link_folder})
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "Vorotide maintainers" CACHE STRING "The .deb's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "Libraries and a command line for Voronoi and power diagrams that stay
exact while their sites move, appear and vanish, with a toolkit for convex cells.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  get_property(packages GLOBAL PROPERTY VOROTIDE_DEBIAN_PACKAGES)
  list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
  include(CPack)
endif()
