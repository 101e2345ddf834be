find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 REQUIRED CONFIG)
set(VOROTIDE_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package installs")

# With PYTHONPATH=build/python, the package works where it is built.
set(package ${PROJECT_BINARY_DIR}/python/vorotide)
set(files __init__.py _core.pyi _results.py py.typed)
foreach(file ${files})
  configure_file(vorotide/${file} ${package}/${file} COPYONLY)
endforeach()

Python_add_library(vorotide_python MODULE WITH_SOABI)
vorotide_sources(vorotide_python *.cpp)
set_target_properties(vorotide_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
target_link_libraries(vorotide_python PRIVATE vorotide_flat pybind11::headers)
target_compile_definitions(vorotide_python PRIVATE VOROTIDE_VERSION="${PROJECT_VERSION}"
                                                   $<$<BOOL:${VOROTIDE_IO}>:VOROTIDE_IO>)
# This is glue, and takes long to optimise further.
target_compile_options(vorotide_python PRIVATE $<$<CONFIG:Release>:-Og>)
if(NOT APPLE)
  target_link_options(vorotide_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# One unit for the linter, which spends most of its time in third-party headers.
if(VOROTIDE_LINT AND TARGET vorotide_c)
  vorotide_sources(vorotide_python ../flat/*.cpp)
  vorotide_sources(vorotide_python ../c/*.cpp)
  set_target_properties(vorotide_flat vorotide_c PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

if(VOROTIDE_INSTALL)
  set_property(GLOBAL APPEND PROPERTY VOROTIDE_DEBIAN_PACKAGES python3-numpy
    "python3 (>= 3.${Python_VERSION_MINOR})" "python3 (<< 3.${Python_VERSION_MINOR}.999)")
  set(destination ${VOROTIDE_PYTHON_DIR}/vorotide)
  vorotide_install_rpath(vorotide_python ${destination})
  install(TARGETS vorotide_python DESTINATION ${destination} COMPONENT python)
  list(TRANSFORM files PREPEND ${package}/)
  install(FILES ${files} DESTINATION ${destination} COMPONENT python)
endif()
