set(vtk_modules IOXML IOLegacy CommonDataModel CommonCore)
find_package(VTK 9 REQUIRED QUIET COMPONENTS ${vtk_modules})
find_package(ZLIB REQUIRED)
list(TRANSFORM vtk_modules PREPEND VTK:: OUTPUT_VARIABLE vtk_targets)

add_library(vorotide_io)
add_library(vorotide::io ALIAS vorotide_io)
vorotide_sources(vorotide_io */*.cpp)
target_link_libraries(vorotide_io
  PUBLIC vorotide::voronoi
  PRIVATE fmt::fmt PkgConfig::vorotide_gmp TBB::tbb ZLIB::ZLIB ${vtk_targets} ${CMAKE_DL_LIBS})

list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE link_flags)
set(debian_packages libvtk9-dev zlib1g-dev)

include(CheckCXXSourceCompiles)
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__cpp_lib_to_chars version VOROTIDE_HAS_FROM_CHARS)
if(NOT VOROTIDE_HAS_FROM_CHARS)
  vorotide_find(FastFloat 3.9)
  target_link_libraries(vorotide_io PRIVATE $<BUILD_INTERFACE:FastFloat::fast_float>)
endif()

# iconv is a library of its own on macOS, and where the other packages come with GNU's iconv.h.
block()
  set(CMAKE_REQUIRED_LIBRARIES fmt::fmt ZLIB::ZLIB)
  check_cxx_source_compiles([[#include <iconv.h>
                              int main() { return iconv_close(iconv_open("", "")); }]]
                            VOROTIDE_LINKS_ICONV)
endblock()
if(NOT VOROTIDE_LINKS_ICONV)
  find_library(VOROTIDE_ICONV_LIBRARY iconv REQUIRED)
  target_link_libraries(vorotide_io PRIVATE ${VOROTIDE_ICONV_LIBRARY})
  list(APPEND link_flags ${VOROTIDE_ICONV_LIBRARY})
endif()

if(VOROTIDE_STEP)
  add_subdirectory(step/plugin)
  list(APPEND link_flags [[-Wl,-rpath,${libdir}/vorotide]])
endif()
if(VOROTIDE_CGNS)
  # The library is loaded when the first file is written, and so is not linked.
  find_path(CGNS_INCLUDE_DIR cgnslib.h REQUIRED)
  find_library(CGNS_LIBRARY ${CMAKE_SHARED_LIBRARY_PREFIX}cgns${CMAKE_SHARED_LIBRARY_SUFFIX} REQUIRED)
  file(REAL_PATH ${CGNS_LIBRARY} cgns_library)
  target_include_directories(vorotide_io SYSTEM PRIVATE ${CGNS_INCLUDE_DIR})
  set_source_files_properties(cgns/cgns_file.cpp PROPERTIES
                              COMPILE_DEFINITIONS VOROTIDE_CGNS_LIBRARY="${cgns_library}")
  list(APPEND debian_packages libcgns-dev)
endif()

if(VOROTIDE_HDF5)
  # HDF5 is loaded on first use too. On Debian, plain "hdf5" may be the build with MPI.
  pkg_search_module(vorotide_hdf5 REQUIRED hdf5-serial hdf5)
  find_library(VOROTIDE_HDF5_LIBRARY ${CMAKE_SHARED_LIBRARY_PREFIX}hdf5${CMAKE_SHARED_LIBRARY_SUFFIX}
               HINTS ${vorotide_hdf5_LIBRARY_DIRS} REQUIRED)
  file(REAL_PATH ${VOROTIDE_HDF5_LIBRARY} hdf5_library)
  list(TRANSFORM vorotide_hdf5_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE hdf5_flags)
  set_source_files_properties(snapshots/hdf5_file.cpp PROPERTIES COMPILE_OPTIONS "${hdf5_flags}"
                              COMPILE_DEFINITIONS VOROTIDE_HDF5_LIBRARY="${hdf5_library}")
  list(APPEND debian_packages libhdf5-dev)
endif()

list(JOIN vtk_modules " " vtk_components)
vorotide_component(io TARGET vorotide_io NEEDS voronoi
  HEADERS
    cdd/cdd_file.hpp
    cgns/cgns_writer.hpp
    foam/foam_writer.hpp
    gmsh/geo_writer.hpp
    grains/grain_readers.hpp
    grains/grain_writers.hpp
    mesh_input/mesh_reader.hpp
    mesh_input/polygon_reader.hpp
    polygons/polygon_reader.hpp
    restart/restart_file.hpp
    sites/site_reader.hpp
    solid/solid_reader.hpp
    solid/surface_reader.hpp
    tables/mesh_tables.hpp
    vtk/mesh_reader.hpp
    vtk/mesh_writer.hpp
    vtk/pvd_series.hpp
    vtk/pvtu_writer.hpp
    vtk/vtk_grid.hpp
  FIND "VTK ${VTK_MAJOR_VERSION}.${VTK_MINOR_VERSION} COMPONENTS ${vtk_components}" ZLIB
  MODULES zlib
  LIBRARIES ${vtk_targets} VTK::CommonExecutionModel VTK::IOCore VTK::vtksys
  FLAGS ${link_flags}
  DEBIAN ${debian_packages})
