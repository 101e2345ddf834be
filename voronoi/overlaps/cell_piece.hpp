#pragma once

#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/solid/cut_cell.hpp>

namespace vorotide::detail {

/// The part of a cell that some planes leave, in floating-point arithmetic and relative to its
/// site. It is used only for measuring, where a vertex on the wrong side of a plane changes the
/// result by no more than rounding does.
class CellPiece {
 public:
  using Index = Skeleton::Index;

  explicit CellPiece(const Space& space) : space_(space) {}

  /// Keeps a copy of a convex cell, to be cut any number of times.
  void load(const CellGeometry& cell);
  /// Cuts the loaded cell by the planes, and returns whether anything is left. A piece that is flat
  /// to within rounding counts as left.
  bool cut(std::span<const Plane> planes);

  /// The volume of the piece from the last cut(), in the domain's dimension.
  double volume() const;
  /// Whether that piece has a face on a given face of the cell, or on a given one of the planes.
  bool touches_face(Index face) const { return is_touched_[face] != 0; }
  bool touches_plane(Index plane) const { return is_touched_[face_count_ + plane] != 0; }

  /// The volume that the planes leave of a cell that a solid has cut. Replaces the loaded cell.
  double volume_within(const CutCell& cell, std::span<const Plane> planes);

 private:
  Skeleton::Outcome try_cutting(std::span<const Plane> planes, double tolerance);

  const Space& space_;
  std::vector<Skeleton::Vertex> vertices_;
  std::vector<Point> corners_;
  Index face_count_ = 0;

  Skeleton skeleton_;
  std::vector<Point> points_;
  std::vector<double> heights_;
  std::vector<std::uint8_t> is_beyond_, is_touched_;
  /// By face of the piece: a vertex on it.
  std::vector<Index> apexes_;
};

}  // namespace vorotide::detail
