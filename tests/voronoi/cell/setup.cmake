target_link_libraries(${test} PRIVATE hwy::hwy)
