# The project's options are for C++.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")

# Builds a library of the current folder's modules. Other compilers cannot read the compiled
# modules, so the sources are installed too, in `source_folder` below share/vorotide/.
function(vorotide_fortran_library name source_folder)
  file(GLOB sources CONFIGURE_DEPENDS *.f90)
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
  add_library(vorotide_${name} STATIC ${sources})
  add_library(vorotide::${name} ALIAS vorotide_${name})
  set_target_properties(vorotide_${name} PROPERTIES Fortran_MODULE_DIRECTORY ${modules})
  target_compile_options(vorotide_${name} PRIVATE
                         $<$<Fortran_COMPILER_ID:GNU>:-std=f2018 -Wall -Wextra>)
  target_include_directories(vorotide_${name} INTERFACE $<BUILD_INTERFACE:${modules}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/vorotide/fortran>)
  if(VOROTIDE_INSTALL)
    install(DIRECTORY ${modules}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vorotide/fortran)
    install(FILES ${sources} DESTINATION ${CMAKE_INSTALL_DATADIR}/vorotide/${source_folder})
  endif()
endfunction()

vorotide_fortran_library(fortran fortran)
target_link_libraries(vorotide_fortran PUBLIC vorotide::c)
vorotide_component(fortran TARGET vorotide_fortran LANGUAGE Fortran NEEDS c)

if(VOROTIDE_MPI)
  add_subdirectory(mpi)
endif()
