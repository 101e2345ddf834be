find_package(VTK 9 REQUIRED QUIET COMPONENTS CommonCore CommonDataModel FiltersCore FiltersGeneral IOXML)
target_link_libraries(${bench} PRIVATE vorotide::io VTK::CommonCore VTK::CommonDataModel
                      VTK::FiltersCore VTK::FiltersGeneral VTK::IOXML)
