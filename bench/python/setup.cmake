find_package(Python REQUIRED COMPONENTS Interpreter)
target_link_libraries(${bench} PRIVATE vorotide::voronoi)
target_compile_definitions(${bench} PRIVATE VOROTIDE_PYTHON="${Python_EXECUTABLE}"
  VOROTIDE_PYTHON_PATH="${PROJECT_BINARY_DIR}/python"
  VOROTIDE_TIMING_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/python/timing.py")
if(TARGET vorotide_python)
  add_dependencies(${bench} vorotide_python)
endif()
