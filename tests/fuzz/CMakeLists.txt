# The libFuzzer targets, as a project of their own because they need clang; see docs/input.md.
cmake_minimum_required(VERSION 3.25)
project(vorotide_fuzz LANGUAGES CXX)
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "libFuzzer needs clang: configure with -DCMAKE_CXX_COMPILER=clang++")
endif()
set(CMAKE_CXX_STANDARD 20)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/vorotide)
foreach(layer lib voronoi io)
  file(CREATE_LINK ${root}/${layer} ${PROJECT_BINARY_DIR}/include/vorotide/${layer} SYMBOLIC)
endforeach()

# VTK's parsers are not ours, so that reader is left out.
file(GLOB sources CONFIGURE_DEPENDS ${root}/io/sites/*.cpp ${root}/io/text/*.cpp)
list(FILTER sources EXCLUDE REGEX "vtk_points")
add_library(readers STATIC ${sources} ${root}/lib/mesh/mesh.cpp
            ${root}/voronoi/domain/domain.cpp ${root}/voronoi/domain/lattice.cpp
            ${root}/voronoi/domain/limits.cpp)
set_target_properties(readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# These two lead to that reader; apart, they are linked only where it has a stand-in.
set_source_files_properties(${root}/io/sites/formats.cpp ${root}/io/sites/site_reader.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(readers PUBLIC ${PROJECT_BINARY_DIR}/include)
target_compile_definitions(readers PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(readers PUBLIC -O1 -gline-tables-only -fno-sanitize-recover=all
                                      -fsanitize=fuzzer-no-link,address,undefined)
target_link_options(readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(readers PUBLIC Eigen3::Eigen fmt::fmt ZLIB::ZLIB)

# Domain checks a box with exact signs.
add_library(signs STATIC ${root}/lib/sign/determinant.cpp)
target_include_directories(signs PRIVATE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(signs PRIVATE Eigen3::Eigen fmt::fmt gmpxx gmp)
target_link_libraries(readers PRIVATE signs)

foreach(target sites edits)
  add_executable(fuzz_${target} ${target}_fuzz.cpp)
  target_link_libraries(fuzz_${target} PRIVATE readers)
endforeach()
