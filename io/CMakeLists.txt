set(vtk_modules IOXML IOLegacy CommonDataModel CommonCore)
find_package(VTK 9 REQUIRED QUIET COMPONENTS ${vtk_modules})
find_package(ZLIB REQUIRED)
list(TRANSFORM vtk_modules PREPEND VTK:: OUTPUT_VARIABLE vtk_targets)

add_library(vorotide_io)
add_library(vorotide::io ALIAS vorotide_io)
vorotide_sources(vorotide_io */*.cpp)
target_link_libraries(vorotide_io
  PUBLIC vorotide::voronoi
  PRIVATE fmt::fmt PkgConfig::vorotide_gmp TBB::tbb ZLIB::ZLIB ${vtk_targets})

list(JOIN vtk_modules " " vtk_components)
vorotide_component(io TARGET vorotide_io NEEDS voronoi
  HEADERS
    cdd/cdd_file.hpp
    foam/foam_writer.hpp
    gmsh/geo_writer.hpp
    mesh_input/mesh_reader.hpp
    mesh_input/polygon_reader.hpp
    sites/site_reader.hpp
    solid/solid_reader.hpp
    vtk/mesh_writer.hpp
    vtk/pvd_series.hpp
    vtk/pvtu_writer.hpp
  FIND "VTK ${VTK_MAJOR_VERSION}.${VTK_MINOR_VERSION} COMPONENTS ${vtk_components}" ZLIB
  MODULES zlib
  LIBRARIES ${vtk_targets} VTK::CommonExecutionModel VTK::IOCore VTK::vtksys
  DEBIAN libvtk9-dev zlib1g-dev)
