find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 REQUIRED CONFIG)
set(VOROTIDE_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package installs")

# With PYTHONPATH=build/python, the package works where it is built.
set(package ${PROJECT_BINARY_DIR}/python/vorotide)
set(destination ${VOROTIDE_PYTHON_DIR}/vorotide)
add_custom_target(python_package)

# Adds the current folder's sources to the package as the extension `name`. Further arguments are
# files of the folder vorotide/ that go with it.
function(vorotide_python_extension target name)
  Python_add_library(${target} MODULE WITH_SOABI)
  add_dependencies(python_package ${target})
  vorotide_sources(${target} *.cpp)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} CXX_VISIBILITY_PRESET hidden
                        LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
  target_link_libraries(${target} PRIVATE vorotide_arrays pybind11::headers)
  target_compile_definitions(${target} PRIVATE VOROTIDE_VERSION="${PROJECT_VERSION}"
                                               $<$<BOOL:${VOROTIDE_IO}>:VOROTIDE_IO>)
  # The bindings do little work themselves, and would take long to compile at a higher level.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  if(NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
  # The Python files are linked and not copied, so that an editable install sees each change at
  # once.
  set(sources ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/vorotide)
  file(MAKE_DIRECTORY ${package})
  foreach(file ${ARGN})
    file(CREATE_LINK ${sources}/${file} ${package}/${file} SYMBOLIC)
  endforeach()
  if(VOROTIDE_INSTALL)
    vorotide_install_rpath(${target} ${destination})
    install(TARGETS ${target} DESTINATION ${destination} COMPONENT python)
    list(TRANSFORM ARGN PREPEND ${sources}/ OUTPUT_VARIABLE files)
    install(FILES ${files} DESTINATION ${destination} COMPONENT python)
  endif()
endfunction()

vorotide_python_extension(vorotide_python _core __init__.py _core.pyi _results.py _vtk.py py.typed)
if(VOROTIDE_MPI)
  add_subdirectory(mpi)
endif()

# For linting, all bindings join one translation unit, since the linter spends most of its time in
# third-party headers.
if(VOROTIDE_LINT AND TARGET vorotide_c)
  vorotide_sources(vorotide_python ../arrays/*.cpp)
  vorotide_sources(vorotide_python ../c/*.cpp)
  set_target_properties(vorotide_arrays vorotide_c PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  if(VOROTIDE_MPI)
    vorotide_sources(vorotide_python mpi/*.cpp ../c/mpi/*.cpp)
    target_link_libraries(vorotide_python PRIVATE vorotide::mpi)
    set_target_properties(vorotide_python_mpi vorotide_mpi_c PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endif()

if(VOROTIDE_INSTALL)
  set_property(GLOBAL APPEND PROPERTY VOROTIDE_DEBIAN_PACKAGES python3-numpy
    "python3 (>= 3.${Python_VERSION_MINOR})" "python3 (<< 3.${Python_VERSION_MINOR}.999)")
  # A wheel holds only the package's folder, so the STEP plugin has to go there.
  if(TARGET vorotide_step AND VOROTIDE_PYTHON_DIR STREQUAL ".")
    install(TARGETS vorotide_step DESTINATION ${destination} COMPONENT python)
    set_property(TARGET vorotide_python APPEND PROPERTY INSTALL_RPATH
                 $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
  endif()
endif()
