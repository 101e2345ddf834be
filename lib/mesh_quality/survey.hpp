#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/mesh_quality/criteria.hpp>

namespace vorotide::detail {

inline FaceGeometry face_geometry(const Mesh& mesh, std::span<const Mesh::Index> ring) {
  return face_geometry(ring.size(),
                       [&](std::size_t k) -> const Point& { return mesh.points[ring[k]]; });
}
inline FaceGeometry face_geometry(const Mesh& mesh, Mesh::Index face) {
  return face_geometry(mesh, mesh.points_of(face));
}

/// The measures of criteria.hpp for a whole mesh with sound indices, in 2D or 3D. All work is done
/// in parallel.
class Survey {
 public:
  using Index = Mesh::Index;

  struct Totals {
    double volume = 0;
    /// The largest of any face. The angle is in degrees.
    double non_orthogonality = 0;
    double skewness = 0;
    /// Whether checkMesh would reject any cell.
    bool has_bad_cells = false;
  };

  /// Keeps a reference to the mesh. Its points may move, but its faces and cells must stay.
  explicit Survey(const Mesh& mesh);

  /// Measures these faces and cells again. After points have moved, pass the faces that have those
  /// points, and the cells of those faces.
  void update(std::span<const Index> faces, std::span<const Index> cells);

  const FaceGeometry& face(Index face) const { return faces_[face]; }
  const CellFigures& cell(Index cell) const { return cells_[cell]; }
  /// Computed at each call.
  FaceQuality quality(Index face) const;

  /// The cells that are past the limits or have a face that is, in rising order.
  std::vector<Index> cells_past(const QualityLimits& limits) const {
    return cells_past(limits, faces_past(limits));
  }
  /// The same, but it looks only at these faces and their cells.
  std::vector<Index> cells_past(const QualityLimits& limits, std::span<const Index> faces) const;
  /// The faces that are past the limits or have a cell that is, in rising order.
  std::vector<Index> faces_past(const QualityLimits& limits) const;
  double volume() const;
  Totals totals() const;

 private:
  void measure_face(Index face);
  void measure_cell(Index cell);

  const Mesh& mesh_;
  std::vector<FaceGeometry> faces_;
  std::vector<CellFigures> cells_;
};

}  // namespace vorotide::detail
