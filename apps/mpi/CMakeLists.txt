find_path(ZOLTAN_INCLUDE_DIR zoltan.h PATH_SUFFIXES trilinos REQUIRED)
find_library(ZOLTAN_LIBRARY NAMES trilinos_zoltan zoltan REQUIRED)

add_executable(vorotide-mpi)
vorotide_sources(vorotide-mpi *.cpp)
target_include_directories(vorotide-mpi SYSTEM PRIVATE ${ZOLTAN_INCLUDE_DIR})
target_link_libraries(vorotide-mpi PRIVATE vorotide_cli vorotide::mpi ${ZOLTAN_LIBRARY})
vorotide_program(vorotide-mpi)

add_executable(example_mpi_diffusion ../examples/mpi/diffusion.cpp)
add_dependencies(examples example_mpi_diffusion)
target_link_libraries(example_mpi_diffusion PRIVATE vorotide::mpi)
