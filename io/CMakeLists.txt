add_library(vorotide_io INTERFACE)
add_library(vorotide::io ALIAS vorotide_io)
target_link_libraries(vorotide_io INTERFACE vorotide::voronoi)
