#pragma once

#include <type_traits>
#include <utility>

/// States that an expression compiles, and gives a `Type`.
#define KEEPS(Type, ...) static_assert(std::is_convertible_v<decltype(__VA_ARGS__), Type>)

namespace vorotide::testing {

/// An object to read, and one to change. Only for KEEPS.
template <class Type>
const Type& a();
template <class Type>
Type& own();

}  // namespace vorotide::testing
