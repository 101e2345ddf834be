# Always shared, and with the C++ libraries inside, so that its users link nothing else.
add_library(vorotide_c SHARED)
add_library(vorotide::c ALIAS vorotide_c)
vorotide_sources(vorotide_c *.cpp)
target_link_libraries(vorotide_c PRIVATE $<BUILD_INTERFACE:vorotide_flat>)
target_include_directories(vorotide_c INTERFACE $<BUILD_INTERFACE:${VOROTIDE_INCLUDE_DIR}>)
target_compile_definitions(vorotide_c PRIVATE VOROTIDE_VERSION="${PROJECT_VERSION}"
                                              $<$<BOOL:${VOROTIDE_IO}>:VOROTIDE_IO>)
if(NOT APPLE)
  target_link_options(vorotide_c PRIVATE
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/vorotide.h ${VOROTIDE_INCLUDE_DIR}/vorotide/vorotide.h
     SYMBOLIC)

vorotide_component(c TARGET vorotide_c LANGUAGE C)
if(VOROTIDE_INSTALL)
  install(FILES vorotide.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vorotide)
endif()
