#pragma once

#include <fmt/format.h>

#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/voronoi/basics/output_array.hpp>

namespace vorotide::detail {

struct ArrayAccess {
  template <class Value>
  static bool is_wanted(const OutputArray<Value>& array) {
    return array.is_wanted_;
  }

  /// Points each target at its array, or leaves it null if that is not wanted. `list(work)` calls
  /// `work(array, target, length, name)` for each. Throws InputError, before any array has changed,
  /// if one is too short.
  template <class List>
  static void prepare(List&& list) {
    list([](const auto& array, auto*, std::size_t length, const char* name) {
      if (array.is_wanted_ && !array.vector_ && array.span_.size() < length) {
        throw InputError(fmt::format("the array for {} has room for {} elements, but needs {}",
                                     name, array.span_.size(), length));
      }
    });
    list([](const auto& array, auto*& target, std::size_t length, const char*) {
      if (!array.is_wanted_) return;
      if (array.vector_ && length > array.vector_->capacity()) {
        // The length varies a little from step to step, so some room is added. Clearing first saves
        // copying the old values.
        array.vector_->clear();
        reserve_large(*array.vector_, length + length / 64);
      }
      if (array.vector_) resize_large(*array.vector_, length);
      target = array.vector_ ? array.vector_->data() : array.span_.data();
    });
  }
};

}  // namespace vorotide::detail
