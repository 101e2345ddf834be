vorotide_find(CLI11 2.1)

# In cli/, frame/ parses the arguments and runs a command, commands/ has one file for each command,
# and the other folders hold the parts that commands are made of. vorotide_cli is the code that
# `vorotide` shares with `vorotide-mpi`.
add_library(vorotide_cli STATIC)
vorotide_sources(vorotide_cli cli/frame/*.cpp cli/tessellation/*.cpp)
target_compile_definitions(vorotide_cli PUBLIC VOROTIDE_VERSION="${PROJECT_VERSION}")
target_link_libraries(vorotide_cli PUBLIC vorotide::vorotide fmt::fmt TBB::tbb PRIVATE CLI11::CLI11)

add_executable(vorotide)
vorotide_sources(vorotide cli/*.cpp cli/commands/*.cpp cli/dropin/*.cpp cli/meshing/*.cpp)
target_link_libraries(vorotide PRIVATE vorotide_cli)
add_custom_command(TARGET vorotide POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink vorotide $<TARGET_FILE_DIR:vorotide>/voro++)
vorotide_program(vorotide)

# The program prints its own manual page and completion.
function(vorotide_install_printed file destination)
  add_custom_command(TARGET vorotide POST_BUILD COMMAND vorotide ${ARGN} > ${file} BYPRODUCTS ${file})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${file} DESTINATION ${destination})
endfunction()
if(VOROTIDE_INSTALL AND NOT CMAKE_CROSSCOMPILING)
  set(share ${CMAKE_INSTALL_DATADIR})
  vorotide_install_printed(vorotide.1 ${CMAKE_INSTALL_MANDIR}/man1 --manual)
  vorotide_install_printed(vorotide.bash ${share}/bash-completion/completions --completion bash)
  vorotide_install_printed(_vorotide ${share}/zsh/vendor-completions --completion zsh)
endif()

# Each example is one program on the public API: examples/demo.cpp becomes example_demo.
add_custom_target(examples)
file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(source ${examples})
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  add_dependencies(examples example_${name})
  target_link_libraries(example_${name} PRIVATE vorotide::vorotide)
endforeach()

if(VOROTIDE_MPI)
  add_subdirectory(cli/mpi)
endif()
