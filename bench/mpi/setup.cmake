target_link_libraries(${bench} PRIVATE vorotide::mpi)
list(JOIN VOROTIDE_MPIRUN " " mpirun)
target_compile_definitions(${bench} PRIVATE VOROTIDE_MPIRUN="${mpirun}")
