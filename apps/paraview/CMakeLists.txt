# The plugin is written in Python, and calls its own copy of the C library. That copy is built
# without file formats, so it brings no second VTK into ParaView. The plugin also works where it is
# built, in build/paraview/.
set(folder ${PROJECT_BINARY_DIR}/paraview)
set(destination ${VOROTIDE_PLUGIN_DIR}/paraview)

add_library(vorotide_paraview MODULE $<TARGET_OBJECTS:vorotide_arrays>)
vorotide_sources(vorotide_paraview ../bindings/c/*.cpp)
target_link_libraries(vorotide_paraview PRIVATE vorotide::voronoi TBB::tbb)
target_compile_definitions(vorotide_paraview PRIVATE VOROTIDE_VERSION="${PROJECT_VERSION}")
set_target_properties(vorotide_paraview PROPERTIES OUTPUT_NAME cells PREFIX lib SUFFIX .so
                      LIBRARY_OUTPUT_DIRECTORY $<1:${folder}/vorotide_paraview>
                      EXPORT_COMPILE_COMMANDS OFF)
if(NOT APPLE)
  target_link_options(vorotide_paraview PRIVATE
                      LINKER:--version-script=${PROJECT_SOURCE_DIR}/apps/bindings/c/exports.map)
endif()

configure_file(Vorotide.py ${folder}/Vorotide.py COPYONLY)
file(GLOB modules CONFIGURE_DEPENDS vorotide_paraview/*.py)
list(APPEND modules ../bindings/python/vorotide/_vtk.py)
foreach(module ${modules})
  cmake_path(GET module FILENAME name)
  configure_file(${module} ${folder}/vorotide_paraview/${name} COPYONLY)
endforeach()

if(VOROTIDE_INSTALL)
  vorotide_install_rpath(vorotide_paraview ${destination}/vorotide_paraview)
  install(TARGETS vorotide_paraview DESTINATION ${destination}/vorotide_paraview COMPONENT paraview)
  install(FILES Vorotide.py DESTINATION ${destination} COMPONENT paraview)
  install(FILES ${modules} DESTINATION ${destination}/vorotide_paraview COMPONENT paraview)
endif()
