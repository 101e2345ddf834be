# Adds a C library. It is always shared and contains the C++ libraries, so that its users link
# nothing else. It exports only the functions named vorotide_*.
function(vorotide_c_library name header)
  add_library(vorotide_${name} SHARED)
  add_library(vorotide::${name} ALIAS vorotide_${name})
  vorotide_sources(vorotide_${name} *.cpp)
  target_link_libraries(vorotide_${name} PRIVATE $<BUILD_INTERFACE:vorotide_arrays>)
  target_include_directories(vorotide_${name} INTERFACE $<BUILD_INTERFACE:${VOROTIDE_INCLUDE_DIR}>)
  target_compile_definitions(vorotide_${name} PRIVATE VOROTIDE_VERSION="${PROJECT_VERSION}"
                                                      $<$<BOOL:${VOROTIDE_IO}>:VOROTIDE_IO>)
  if(NOT APPLE)
    target_link_options(vorotide_${name} PRIVATE
                        LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map)
  endif()
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${VOROTIDE_INCLUDE_DIR}/vorotide/${header}
       SYMBOLIC)
  if(VOROTIDE_INSTALL)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vorotide)
  endif()
endfunction()

vorotide_c_library(c vorotide.h)
vorotide_component(c TARGET vorotide_c LANGUAGE C)

if(VOROTIDE_MPI)
  add_subdirectory(mpi)
endif()
