find_package(VTK 9 REQUIRED QUIET COMPONENTS CommonCore CommonDataModel IOXML)
target_link_libraries(${test} PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::IOXML)
