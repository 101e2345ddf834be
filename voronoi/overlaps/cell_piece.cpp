#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/overlaps/cell_piece.hpp>

namespace vorotide::detail {

void CellPiece::load(const CellGeometry& cell) {
  vertices_.assign(cell.vertices().begin(), cell.vertices().end());
  corners_.resize(cell.vertex_count());
  for (Index vertex = 0; vertex < cell.vertex_count(); ++vertex)
    corners_[vertex] = cell.position(vertex);
  face_count_ = cell.face_count();
}

Skeleton::Outcome CellPiece::try_cutting(std::span<const Plane> planes, double tolerance) {
  std::ranges::copy(vertices_, skeleton_.reset(static_cast<Index>(vertices_.size())).begin());
  if (points_.size() < corners_.size()) points_.resize(corners_.size());
  std::ranges::copy(corners_, points_.begin());
  // In 2D the thickness of the slab is arbitrary, and must not count in the tolerance.
  const double z_counts = space_.is_2d() ? 0 : 1;
  for (Index number = 0; number < planes.size(); ++number) {
    const Plane plane = planes[number];
    const std::size_t room = 2 * std::size_t{skeleton_.bound()} + 2;
    if (heights_.size() < room) {
      heights_.resize(room);
      is_beyond_.resize(room);
    }
    if (points_.size() < room) points_.resize(room);
    Index start = Skeleton::none;
    double highest = 0;
    for (Index vertex = 0; vertex < skeleton_.bound(); ++vertex) {
      const Point& at = points_[vertex];
      const double height = plane.x * at[0] + plane.y * at[1] + (plane.z * at[2] - plane.d);
      const double size = std::abs(at[0]) + std::abs(at[1]) + z_counts * std::abs(at[2]);
      const bool is_high = height > tolerance * (size + std::abs(plane.d));
      const bool is_beyond = skeleton_.alive(vertex) & is_high;
      heights_[vertex] = height;
      is_beyond_[vertex] = is_beyond;
      const double score = is_beyond ? height : 0;
      start = score > highest ? vertex : start;
      highest = std::max(highest, score);
    }
    if (start == Skeleton::none) continue;
    const Skeleton::Outcome outcome = skeleton_.clip(
        face_count_ + number, start, [&](Index vertex) { return is_beyond_[vertex] != 0; },
        [&](Index vertex, Index kept, Index removed) {
          // Interpolates from the end that is nearer to the plane, as the other may be at infinity.
          const double below = std::max(-heights_[kept], 0.0);
          const double above = heights_[removed];
          const Point& near = points_[below < above ? kept : removed];
          const Point& far = points_[below < above ? removed : kept];
          points_[vertex] = near + std::min(below, above) / (below + above) * (far - near);
        });
    if (outcome != Skeleton::Outcome::cut) return outcome;
  }
  return Skeleton::Outcome::cut;
}

bool CellPiece::cut(std::span<const Plane> planes) {
  // If several vertices lie within rounding of a plane, those that seem to be beyond it need not be
  // connected. The cut is then tried again with a slightly wider margin, which keeps them all.
  for (int bits = 50; bits > 16; bits -= 2) {
    const Skeleton::Outcome outcome = try_cutting(planes, std::ldexp(1.0, -bits));
    if (outcome == Skeleton::Outcome::broken) continue;
    if (outcome == Skeleton::Outcome::emptied) return false;
    is_touched_.assign(face_count_ + planes.size(), 0);
    apexes_.resize(is_touched_.size());
    skeleton_.compact([&](Index from, Index to) { points_[to] = points_[from]; });
    for (Index vertex = 0; vertex < skeleton_.bound(); ++vertex) {
      for (const Index face : skeleton_[vertex].planes) {
        is_touched_[face] = 1;
        apexes_[face] = vertex;
      }
    }
    return true;
  }
  throw InvariantError("a piece of a cell is not a convex body");
}

double CellPiece::volume() const {
  const Point& origin = points_[0];
  double sum = 0;
  for (Index from = 1; from < skeleton_.bound(); ++from) {
    const auto& [planes, next] = skeleton_[from];
    Point area = Point::Zero();
    for (Index k = 0; k < 3; ++k)
      area +=
          cross(points_[next[Skeleton::after(k)]] - origin, points_[apexes_[planes[k]]] - origin);
    sum += dot(points_[from] - origin, area);
  }
  return sum / (6 * space_.thickness());
}

// The cell may be concave, but it is a signed sum of tetrahedra.
double CellPiece::volume_within(const CutCell& cell, std::span<const Plane> planes) {
  if (!cell.shape) return 0;
  const CellShape& shape = *cell.shape;
  // Face k is opposite corner k.
  vertices_ = {{{3, 2, 1}, {3, 2, 1}},
               {{2, 3, 0}, {2, 3, 0}},
               {{3, 1, 0}, {3, 1, 0}},
               {{1, 2, 0}, {1, 2, 0}}};
  face_count_ = 4;
  const auto corner = [&](std::size_t k) {
    return Point(shape.vertices[shape.indices[k]] - shape.site);
  };
  double sum = 0;
  for (const CellShape::Side& side : shape.sides) {
    for (std::size_t k = side.begin + 2; k < side.end; ++k) {
      corners_ = {corner(0), corner(side.begin), corner(k - 1), corner(k)};
      if (cut(planes)) sum += volume();
    }
  }
  return sum;
}

}  // namespace vorotide::detail
