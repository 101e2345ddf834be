# OpenCASCADE takes longer to load than most commands take to run, so it is linked into a plugin
# that the first STEP file loads. Programs find the plugin by their run path.
find_package(OpenCASCADE REQUIRED CONFIG)
if(OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "STEP needs OpenCASCADE 7.6 or later, not ${OpenCASCADE_VERSION}")
endif()
set(toolkits TKSTEP TKSTEPBase TKDESTEP TKXSBase TKMesh TKTopAlgo TKBRep TKMath TKernel)

add_library(vorotide_step MODULE open_cascade.cpp)
target_include_directories(vorotide_step PRIVATE ${VOROTIDE_INCLUDE_DIR})
target_include_directories(vorotide_step SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
# Version 7.8 renamed the STEP toolkits, so the list has both sets of names.
foreach(toolkit ${toolkits})
  if(TARGET ${toolkit})
    target_link_libraries(vorotide_step PRIVATE $<TARGET_FILE:${toolkit}>)
  endif()
endforeach()
set_target_properties(vorotide_step PROPERTIES CXX_VISIBILITY_PRESET hidden UNITY_BUILD OFF
                      SUFFIX .so LIBRARY_OUTPUT_DIRECTORY $<1:${VOROTIDE_PLUGIN_BUILD_DIR}>
                      INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(vorotide_io vorotide_step)

if(NOT PROJECT_IS_TOP_LEVEL)
  target_link_options(vorotide_io INTERFACE
                      "$<BUILD_INTERFACE:LINKER:-rpath,${VOROTIDE_PLUGIN_BUILD_DIR}>")
endif()
if(VOROTIDE_INSTALL)
  install(TARGETS vorotide_step DESTINATION ${VOROTIDE_PLUGIN_DIR})
  vorotide_install_path(plugins ${CMAKE_INSTALL_PREFIX} ${VOROTIDE_PLUGIN_DIR})
  target_link_options(vorotide_io INTERFACE
                      "$<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/${plugins}>")
endif()
