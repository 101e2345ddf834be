cmake_minimum_required(VERSION 3.25)
project(vorotide VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Exact, editable 3D Voronoi and power diagrams")

option(VOROTIDE_IO "Build the file formats (needs VTK)" ON)
option(VOROTIDE_CLI "With the file formats, build the command line and the examples"
       ${PROJECT_IS_TOP_LEVEL})
option(VOROTIDE_INSTALL "Make install rules" ${PROJECT_IS_TOP_LEVEL})
option(VOROTIDE_MPI "Build vorotide::mpi (needs MPI) and vorotide-mpi (needs Zoltan too)" OFF)
option(VOROTIDE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(VOROTIDE_BENCH "Build the benchmarks (needs Voro++, CGAL and Qhull)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# The error bounds of the sign filters count one rounding for each written operation, whatever
# flags a project around this one uses for itself.
string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" build_type_flags)
if(NOT PROJECT_IS_TOP_LEVEL OR "${CMAKE_CXX_FLAGS} ${${build_type_flags}}" MATCHES "fast|-math")
  add_compile_options(-fno-fast-math)
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off
                    -fno-math-errno -fno-semantic-interposition)

# Headers are included as <vorotide/lib/...> both here and once installed.
set(VOROTIDE_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${VOROTIDE_INCLUDE_DIR}/vorotide)
foreach(layer lib voronoi io apps tests bench)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${layer} ${VOROTIDE_INCLUDE_DIR}/vorotide/${layer} SYMBOLIC)
endforeach()

# Adds the sources that match the patterns. A unity build compiles each folder as one unit, except
# for files named *_kernels.cpp, which Highway compiles once for each vector target. .ci/lint sets
# VOROTIDE_LINT for one unit a layer, as clang-tidy spends most of its time in third-party headers.
function(vorotide_sources target)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME subject)
    if(VOROTIDE_LINT)
      set(subject all)
    endif()
    if(NOT source MATCHES "_kernels\\.cpp$")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${subject})
    endif()
  endforeach()
endfunction()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(vorotide_gmp REQUIRED IMPORTED_TARGET gmpxx)
if(VOROTIDE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 REQUIRED COMPONENTS CXX)
  # How tests and benchmarks start Open MPI: on this machine alone, over shared memory and loopback.
  set(VOROTIDE_MPIRUN ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe --bind-to none
      --mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo
      --mca btl_vader_single_copy_mechanism none --mca mpi_yield_when_idle 1
      --mca odls_base_sigkill_timeout 0)
endif()

include(apps/package/component.cmake)

add_subdirectory(lib)
add_subdirectory(voronoi)
set(layers geometry voronoi)
if(VOROTIDE_IO)
  add_subdirectory(io)
  list(APPEND layers io)
endif()

add_library(vorotide_all INTERFACE)
add_library(vorotide::vorotide ALIAS vorotide_all)
list(TRANSFORM layers PREPEND vorotide:: OUTPUT_VARIABLE layer_targets)
target_link_libraries(vorotide_all INTERFACE ${layer_targets})
vorotide_component(vorotide TARGET vorotide_all NEEDS ${layers})

if(VOROTIDE_IO AND VOROTIDE_CLI)
  add_subdirectory(apps)
endif()
if(VOROTIDE_INSTALL)
  add_subdirectory(apps/package)
endif()
if(VOROTIDE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(VOROTIDE_BENCH)
  add_subdirectory(bench)
endif()
