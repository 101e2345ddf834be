# This is a separate extension, so that importing the package does not load MPI.
vorotide_python_extension(vorotide_python_mpi mpi mpi.pyi)
set(shared_sources ../arrays.cpp ../errors.cpp)
target_sources(vorotide_python_mpi PRIVATE ${shared_sources})
set_source_files_properties(${shared_sources} PROPERTIES UNITY_GROUP mpi)
target_link_libraries(vorotide_python_mpi PRIVATE vorotide::mpi)
