# Cells as flat arrays by index, on the public API, for C and Python.
add_library(vorotide_flat STATIC)
vorotide_sources(vorotide_flat *.cpp)
target_link_libraries(vorotide_flat PUBLIC vorotide::vorotide PRIVATE TBB::tbb)
