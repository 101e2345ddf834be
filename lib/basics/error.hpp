#pragma once

#include <stdexcept>

namespace vorotide {

/// The base of everything the library throws, apart from std::bad_alloc.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument or a file is wrong, or a file cannot be read or written. Nothing has changed.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The input is well formed but past a documented limit. Nothing has changed.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// An internal check failed: a fault in the library.
class InvariantError : public Error {
 public:
  using Error::Error;
};

}  // namespace vorotide
