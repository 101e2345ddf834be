# The functions with which each part of the project declares what it installs.
include(GNUInstallDirs)
set(VOROTIDE_CMAKE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/vorotide)
set(VOROTIDE_PLUGIN_DIR ${CMAKE_INSTALL_LIBDIR}/vorotide)
set(VOROTIDE_PLUGIN_BUILD_DIR ${PROJECT_BINARY_DIR}/plugins)
if(VOROTIDE_STEP)
  list(APPEND CMAKE_BUILD_RPATH ${VOROTIDE_PLUGIN_BUILD_DIR})
endif()

# The path from one install folder to another, which stays true when the tree is moved.
function(vorotide_install_path result from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from})
  set(${result} ${to} PARENT_SCOPE)
endfunction()

# Lets a target that is installed in `folder` find our shared libraries and plugins, and the
# libraries that it was built with.
function(vorotide_install_rpath target folder)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  set(places)
  if(BUILD_SHARED_LIBS)
    list(APPEND places ${CMAKE_INSTALL_LIBDIR})
  endif()
  if(VOROTIDE_STEP)
    list(APPEND places ${VOROTIDE_PLUGIN_DIR})
  endif()
  foreach(place ${places})
    vorotide_install_path(libraries ${folder} ${place})
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH
                 $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries})
  endforeach()
endfunction()

function(vorotide_program target)
  if(VOROTIDE_INSTALL)
    vorotide_install_rpath(${target} ${CMAKE_INSTALL_BINDIR})
    install(TARGETS ${target})
  endif()
endfunction()

# Makes a library the component `name`: the target vorotide::name, the pkg-config module
# vorotide-name and, for C++, the header <vorotide/name.hpp>, which includes all of its own.
#
#   TARGET      the library
#   LANGUAGE    that of its users, if it is not CXX
#   NEEDS       the components that it builds on
#   HEADERS     its public headers, from the current folder
#   FIND        arguments of find_package, one string for each package that its users link
#   MODULES     the same packages as pkg-config names them
#   LIBRARIES   the imported targets among them that pkg-config does not know
#   FLAGS       what else pkg-config gives the linker
#   DEBIAN      the same as Debian packages
#   ON_REQUEST  find_package(vorotide) loads it only if it is among the COMPONENTS
function(vorotide_component name)
  cmake_parse_arguments(PARSE_ARGV 1 arg ON_REQUEST "TARGET;LANGUAGE"
                        "NEEDS;HEADERS;FIND;MODULES;LIBRARIES;FLAGS;DEBIAN")
  set(templates ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(made ${PROJECT_BINARY_DIR}/package)
  set_target_properties(${arg_TARGET} PROPERTIES EXPORT_NAME ${name})

  set(headers)
  if(NOT arg_LANGUAGE)
    set(arg_LANGUAGE CXX)
    list(TRANSFORM arg_NEEDS APPEND .hpp OUTPUT_VARIABLE includes)
    foreach(header ${arg_HEADERS})
      cmake_path(ABSOLUTE_PATH header NORMALIZE)
      cmake_path(RELATIVE_PATH header BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      list(APPEND headers ${header})
    endforeach()
    list(APPEND includes ${headers})
    list(APPEND headers ${name}.hpp)
    list(TRANSFORM includes REPLACE "(.+)" "#include <vorotide/\\1>\n")
    list(JOIN includes "" includes)
    file(CONFIGURE OUTPUT ${VOROTIDE_INCLUDE_DIR}/vorotide/${name}.hpp
         CONTENT "#pragma once\n\n${includes}")
  endif()

  get_target_property(type ${arg_TARGET} TYPE)
  set(libs)
  if(NOT type STREQUAL INTERFACE_LIBRARY)
    set(libs "-L\${libdir} -l${arg_TARGET}")
    vorotide_install_rpath(${arg_TARGET} ${CMAKE_INSTALL_LIBDIR})
  endif()
  if(type STREQUAL SHARED_LIBRARY)
    string(APPEND libs " -Wl,-rpath,\${libdir}")
    # C++ types change their layout between releases. The C interface only grows, so programs that
    # are already linked to it go on running.
    set(soversion ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    if(arg_LANGUAGE STREQUAL C)
      set(soversion 0.1)
    endif()
    set_target_properties(${arg_TARGET} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${soversion})
  endif()
  if(NOT VOROTIDE_INSTALL)
    return()
  endif()

  foreach(header ${headers})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${VOROTIDE_INCLUDE_DIR}/vorotide/${header}
            DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vorotide/${folder})
  endforeach()
  install(TARGETS ${arg_TARGET} EXPORT vorotide-${name}-targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT vorotide-${name}-targets NAMESPACE vorotide:: DESTINATION ${VOROTIDE_CMAKE_DIR})
  configure_file(${templates}/component.cmake.in ${made}/vorotide-${name}.cmake @ONLY)
  install(FILES ${made}/vorotide-${name}.cmake DESTINATION ${VOROTIDE_CMAKE_DIR})

  string(REPLACE vorotide-vorotide vorotide module vorotide-${name})
  list(TRANSFORM arg_NEEDS PREPEND vorotide- OUTPUT_VARIABLE requires)
  list(APPEND requires ${arg_MODULES})
  list(JOIN requires " " requires)
  foreach(library ${arg_LIBRARIES})
    if(APPLE)
      string(APPEND libs " $<TARGET_LINKER_FILE:${library}>")
    else()
      string(APPEND libs " -L$<TARGET_LINKER_FILE_DIR:${library}>"
                         " -l:$<TARGET_LINKER_FILE_NAME:${library}>")
    endif()
  endforeach()
  list(JOIN arg_FLAGS " " flags)
  string(APPEND libs " ${flags}")
  set(pkgconfig ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  vorotide_install_path(libdir ${pkgconfig} ${CMAKE_INSTALL_LIBDIR})
  vorotide_install_path(includedir ${pkgconfig} ${CMAKE_INSTALL_INCLUDEDIR})
  set(cflags "-I\${includedir}")
  if(arg_LANGUAGE STREQUAL Fortran)
    string(APPEND cflags /vorotide/fortran)
  endif()
  configure_file(${templates}/component.pc.in ${made}/${module}.pc.in @ONLY)
  file(GENERATE OUTPUT ${made}/$<CONFIG>/${module}.pc INPUT ${made}/${module}.pc.in)
  install(FILES ${made}/$<CONFIG>/${module}.pc DESTINATION ${pkgconfig})

  set_property(GLOBAL APPEND PROPERTY VOROTIDE_DEBIAN_PACKAGES ${arg_DEBIAN})
  if(NOT arg_ON_REQUEST)
    set_property(GLOBAL APPEND PROPERTY VOROTIDE_COMPONENTS_${arg_LANGUAGE} ${name})
  endif()
endfunction()
