# Stops the configuration with a clear message if a compiler or a library is too old.
block()
  set(oldest_GNU 16)
  set(oldest_Clang 22)
  set(oldest_AppleClang 17)
  set(oldest ${oldest_${CMAKE_CXX_COMPILER_ID}})
  if(oldest AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS oldest)
    message(FATAL_ERROR "Vorotide needs ${CMAKE_CXX_COMPILER_ID} C++ ${oldest} or later, but "
                        "${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_VERSION}")
  endif()
endblock()

# Finds a package of the version `oldest` or any later one. The version is compared here, because
# find_package() with a version refuses the next major one, and Eigen 3.4.0 refuses a range.
macro(vorotide_find package oldest)
  find_package(${package} REQUIRED NO_MODULE)
  if(${package}_VERSION AND ${package}_VERSION VERSION_LESS ${oldest})
    message(FATAL_ERROR "Vorotide needs ${package} ${oldest} or later, but "
                        "${${package}_DIR} has ${${package}_VERSION}")
  endif()
endmacro()
