find_library(VOROPP_LIBRARY voro++ REQUIRED)
target_link_libraries(${test} PRIVATE ${VOROPP_LIBRARY})
