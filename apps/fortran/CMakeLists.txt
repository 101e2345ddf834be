file(GLOB sources CONFIGURE_DEPENDS *.f90)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
# The project's options are for C++.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")

add_library(vorotide_fortran STATIC ${sources})
add_library(vorotide::fortran ALIAS vorotide_fortran)
set_target_properties(vorotide_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${modules})
target_compile_options(vorotide_fortran PRIVATE
                       $<$<Fortran_COMPILER_ID:GNU>:-std=f2018 -Wall -Wextra>)
target_link_libraries(vorotide_fortran PUBLIC vorotide::c)
target_include_directories(vorotide_fortran INTERFACE $<BUILD_INTERFACE:${modules}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/vorotide/fortran>)

vorotide_component(fortran TARGET vorotide_fortran LANGUAGE Fortran NEEDS c)
if(VOROTIDE_INSTALL)
  install(DIRECTORY ${modules}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vorotide/fortran)
  # For other compilers, which cannot read these modules.
  install(FILES ${sources} DESTINATION ${CMAKE_INSTALL_DATADIR}/vorotide/fortran)
endif()
