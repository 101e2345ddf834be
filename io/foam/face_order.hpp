#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The faces of a mesh in OpenFOAM's order. The inner faces come first, sorted by owner and then by
/// neighbour, where the owner is the cell with the lower index. The patches follow one by one.
struct FoamFaces {
  struct Patch {
    std::string name, type;
    std::size_t start, size;
    /// For a cyclic patch: the name of its partner, and the translation to the partner. The faces
    /// of the two patches correspond in order, and so do the first points of those faces.
    std::string partner;
    Point separation = Point::Zero();
  };

  /// The mesh must have passed check_indices(). Throws LimitError if it is too large for 32-bit
  /// indices, and InputError if its cells and faces disagree.
  explicit FoamFaces(const Mesh& mesh);

  /// Whether the face has to be written in reverse, so that its normal points out of the cell with
  /// the lower index.
  static bool is_flipped(const Mesh::Sides& sides) {
    return sides.neighbor != Mesh::none && sides.neighbor < sides.owner;
  }
  /// Calls `take` for each point of a face, in the order in which they are written.
  template <class Take>
  static void for_points(const Mesh& mesh, Mesh::Index face, Take&& take) {
    const auto points = mesh.points_of(face);
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (is_flipped(sides)) {
      take(points[0]);
      for (std::size_t k = points.size() - 1; k > 0; --k) take(points[k]);
      return;
    }
    const std::size_t start = sides.twin == Mesh::none ? 0 : first_of_cyclic(mesh, face);
    for (std::size_t k = start; k < points.size(); ++k) take(points[k]);
    for (std::size_t k = 0; k < start; ++k) take(points[k]);
  }

  /// Indices into the mesh's faces.
  std::vector<std::int32_t> faces;
  std::size_t inner_count = 0;
  std::vector<Patch> patches;

 private:
  static std::size_t first_of_cyclic(const Mesh& mesh, Mesh::Index face);
  void add_inner_faces(const Mesh& mesh);
  void add_patches(const Mesh& mesh);
};

}  // namespace vorotide::detail
