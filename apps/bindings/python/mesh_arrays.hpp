#pragma once

#include <vorotide/apps/bindings/python/binding.hpp>

namespace vorotide::python {

using MeshClass = py::class_<Mesh, std::shared_ptr<Mesh>>;

/// Copies arrays of numbers and lists of text, which must have that many rows.
std::vector<DataArray> read_arrays(const std::optional<ArrayMap>& map, Mesh::Index rows);

/// Adds the methods of Mesh that make a mesh from arrays and convert it for VTK.
void bind_mesh_arrays(MeshClass& type);

}  // namespace vorotide::python
