find_package(VTK 9 REQUIRED QUIET COMPONENTS CommonCore CommonDataModel IOLegacy IOXML)
find_package(ZLIB REQUIRED)

add_library(vorotide_io)
add_library(vorotide::io ALIAS vorotide_io)
vorotide_sources(vorotide_io */*.cpp)
target_link_libraries(vorotide_io
  PUBLIC vorotide::voronoi
  PRIVATE fmt::fmt PkgConfig::GMP TBB::tbb ZLIB::ZLIB
          VTK::CommonCore VTK::CommonDataModel VTK::IOLegacy VTK::IOXML)

add_library(vorotide_all INTERFACE)
add_library(vorotide::vorotide ALIAS vorotide_all)
set_target_properties(vorotide_all PROPERTIES EXPORT_NAME vorotide)
target_link_libraries(vorotide_all INTERFACE vorotide::geometry vorotide::voronoi vorotide::io)
