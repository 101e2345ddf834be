find_library(QHULL_LIBRARY qhull_r REQUIRED)
target_link_libraries(${bench} PRIVATE vorotide::geometry ${QHULL_LIBRARY})
