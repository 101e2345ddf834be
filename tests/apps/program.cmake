# For test folders that run the program through program.hpp.
add_dependencies(${test} vorotide)
target_compile_definitions(${test} PRIVATE VOROTIDE_PROGRAM="$<TARGET_FILE:vorotide>")
