find_package(GTest REQUIRED)
include(GoogleTest)
add_custom_target(tests)

# Each folder of *_test.cpp files is one program: lib/mesh/ becomes test_lib_mesh. A folder that
# needs more than the libraries below says so in a setup.cmake, where ${test} is its target.
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders voronoi/mpi)
if(NOT VOROTIDE_IO)
  list(FILTER folders EXCLUDE REGEX "^io")
endif()
if(NOT TARGET vorotide)
  list(FILTER folders EXCLUDE REGEX "^apps")
endif()

foreach(folder ${folders})
  string(REPLACE "/" "_" test test_${folder})
  if(VOROTIDE_LINT)
    string(REGEX MATCH "^test_[a-z]+" test ${test})
  endif()
  if(NOT TARGET ${test})
    add_executable(${test})
    add_dependencies(tests ${test})
    gtest_discover_tests(${test} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
  endif()
  vorotide_sources(${test} ${folder}/*.cpp)
  set_target_properties(${test} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_options(${test} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(${test} PRIVATE GTest::gmock GTest::gtest_main fmt::fmt PkgConfig::vorotide_gmp TBB::tbb)
  if(folder MATCHES "^lib")
    target_link_libraries(${test} PRIVATE vorotide::geometry)
  elseif(folder MATCHES "^voronoi")
    target_link_libraries(${test} PRIVATE vorotide::voronoi)
  else()
    target_link_libraries(${test} PRIVATE vorotide::io)
  endif()
  include(${folder}/setup.cmake OPTIONAL)
endforeach()

# Runs pytest on a file or folder, with further arguments as its environment.
function(vorotide_pytest name path)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${path}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${ARGN}")
endfunction()

if(VOROTIDE_MPI)
  add_subdirectory(voronoi/mpi)
endif()

if(TARGET vorotide)
  vorotide_pytest(Solvers apps/meshing/solvers_test.py VOROTIDE=$<TARGET_FILE:vorotide>)
endif()

# A sanitized library links only into programs that are sanitized too.
if(VOROTIDE_INSTALL AND TARGET vorotide AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  vorotide_pytest(Installed apps/package/installed_test.py
                  VOROTIDE_BUILD=${PROJECT_BINARY_DIR} CXX=${CMAKE_CXX_COMPILER})
endif()

# The fuzz targets are a project of their own; this only shows them to the linter.
if(VOROTIDE_LINT)
  file(GLOB fuzzers fuzz/*.cpp)
  add_library(fuzzers OBJECT ${fuzzers})
  set_target_properties(fuzzers PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzzers PRIVATE vorotide::io fmt::fmt)
endif()
