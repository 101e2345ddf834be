#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Makes a mesh's faces and cells from cells that each list all of their faces, by matching faces
/// that have the same points in opposite order.
class MeshBuilder {
 public:
  /// The mesh has its points and dimension, and neither faces nor cells.
  explicit MeshBuilder(Mesh& mesh) : mesh_(mesh), last_(mesh.points.size(), Mesh::none) {}

  /// Adds a face of the current cell, counter-clockwise from outside, and returns its index. With
  /// `is_wall` the face is never matched with another, so the two sides of a baffle remain two
  /// faces.
  Mesh::Index add_face(std::span<const Mesh::Index> points, bool is_wall = false);
  void end_cell() { mesh_.cell_offsets.push_back(std::ssize(mesh_.cell_faces)); }

  /// The first face that was added again from a side that already had a cell, or `none`. The second
  /// copy is stored as a separate face.
  Mesh::Index overlap() const { return overlap_; }

 private:
  Mesh& mesh_;
  /// Linked lists of the faces that have the same lowest point number: `last_` has the latest face
  /// for each point, and `earlier_` the previous one for each face.
  std::vector<Mesh::Index> last_;
  std::vector<Mesh::Index> earlier_;
  Mesh::Index overlap_ = Mesh::none;
};

}  // namespace vorotide::detail
