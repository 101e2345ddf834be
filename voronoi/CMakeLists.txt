add_library(vorotide_voronoi)
add_library(vorotide::voronoi ALIAS vorotide_voronoi)
vorotide_sources(vorotide_voronoi */*.cpp)
target_link_libraries(vorotide_voronoi
  PUBLIC vorotide::geometry
  PRIVATE fmt::fmt hwy::hwy nanoflann::nanoflann PkgConfig::GMP TBB::tbb)
# GCC packs pairs of indices into vectors here, which only lengthens the hot paths.
target_compile_options(vorotide_voronoi PRIVATE -fno-tree-slp-vectorize)
