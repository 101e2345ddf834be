# This is a separate library, so that the serial one needs no MPI. It uses the serial library's
# domains, meshes and error messages.
find_package(MPI 3 REQUIRED COMPONENTS C)
vorotide_c_library(mpi_c vorotide_mpi.h)
target_sources(vorotide_mpi_c PRIVATE ../boundary.cpp)
set_source_files_properties(../boundary.cpp PROPERTIES UNITY_GROUP mpi)
# A user's project has MPI's targets only for its own languages, and C need not be among them.
set(users_mpi $<IF:$<TARGET_EXISTS:MPI::MPI_C>,MPI::MPI_C,$<TARGET_NAME_IF_EXISTS:MPI::MPI_CXX>>)
target_link_libraries(vorotide_mpi_c
  PUBLIC vorotide::c $<BUILD_INTERFACE:MPI::MPI_C> $<INSTALL_INTERFACE:${users_mpi}>
  PRIVATE $<BUILD_INTERFACE:vorotide::mpi>)
vorotide_component(mpi_c TARGET vorotide_mpi_c LANGUAGE C NEEDS c FIND MPI MODULES mpi-c ON_REQUEST)
if(VOROTIDE_INSTALL AND NOT BUILD_SHARED_LIBS)
  set_property(TARGET vorotide_mpi_c APPEND PROPERTY INSTALL_RPATH
               $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
endif()
