include(apps/program.cmake)
