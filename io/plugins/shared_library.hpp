#pragma once

#include <string>

namespace vorotide::detail {

/// A library that is loaded when it is first needed, so that programs which do not need it start
/// sooner. It stays loaded.
class SharedLibrary {
 public:
  /// A name without a folder is looked up on the system's library search path. If loading fails,
  /// throws an InputError whose message starts with `consequence`.
  SharedLibrary(const char* name, std::string consequence);

  /// Looks up a symbol. Throws as the constructor does if it is missing.
  template <class Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(symbol(name));
  }

 private:
  void* symbol(const char* name) const;
  void* checked(void* result) const;

  std::string consequence_;
  void* handle_;
};

}  // namespace vorotide::detail
