find_package(MPI 3 REQUIRED COMPONENTS Fortran)
if(NOT MPI_Fortran_HAVE_F08_MODULE)
  message(FATAL_ERROR "VOROTIDE_FORTRAN with VOROTIDE_MPI needs an MPI that has the module mpi_f08")
endif()
vorotide_fortran_library(mpi_fortran fortran/mpi)
target_link_libraries(vorotide_mpi_fortran
                      PUBLIC vorotide::fortran vorotide::mpi_c MPI::MPI_Fortran)
# In a project that uses this package, the component mpi_c finds MPI for all enabled languages.
vorotide_component(mpi_fortran TARGET vorotide_mpi_fortran LANGUAGE Fortran NEEDS fortran mpi_c
  MODULES mpi-fort ON_REQUEST)
