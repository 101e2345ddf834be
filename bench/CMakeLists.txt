add_custom_target(benchmarks)

# Each folder is one program that prints a table: cells/ becomes bench_cells. Its setup.cmake links
# the peers, with ${bench} as the target.
file(GLOB setups CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */setup.cmake)
if(NOT VOROTIDE_MPI)
  list(REMOVE_ITEM setups mpi/setup.cmake)
endif()
foreach(setup ${setups})
  cmake_path(GET setup PARENT_PATH folder)
  set(bench bench_${folder})
  add_executable(${bench})
  add_dependencies(benchmarks ${bench})
  vorotide_sources(${bench} ${folder}/*.cpp)
  set_target_properties(${bench} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${bench} PRIVATE fmt::fmt TBB::tbb)
  include(${setup})
endforeach()
