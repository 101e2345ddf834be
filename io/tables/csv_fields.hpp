#pragma once

#include <string>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

// The append functions add fields to a line of a .csv file, with a comma before each.
namespace vorotide::detail {

template <class... Numbers>
void append_fields(std::string& text, Numbers... numbers) {
  ((text += ',', append_number(text, numbers)), ...);
}

/// The name of one component, such as velocity_x, without CSV escaping.
std::string component_name(const DataArray& array, int component);

/// A name for each component. Vectors and symmetric tensors have VTK's order of components.
void append_names(std::string& header, const DataArray& array);

void append_row(std::string& text, const DataArray& array, std::size_t row);

}  // namespace vorotide::detail
