#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/solid/solid.hpp>

// Tang and Woo's alternating sum of volumes: a solid is its convex hull less a deficiency, which is
// its hull less the next deficiency, and so on.
namespace vorotide {

enum class VertexKind : std::uint8_t {
  /// Strictly inside the hull.
  internal,
  /// On the hull, with hull faces only. The difference removes it.
  weak,
  /// On the hull, with some face that is not.
  strong
};

struct ClassifiedVertex {
  Point point;
  VertexKind kind;
};

/// The solid's corners, in the order of x, y, z. Points within a flat face or a straight edge are
/// no corners. The series cannot start unless one is weak.
std::vector<ClassifiedVertex> classify_vertices(const Solid& solid);

/// Whether the plain series ends, and if not, why.
struct SeriesVerdict {
  enum class Kind : std::uint8_t {
    converges,
    /// A vertex lies strictly inside the hull of its neighbours, so no hull ever reaches it.
    nonsupportable_vertex,
    /// The same of an edge. It takes four faces, so a Solid has none.
    nonsupportable_edge,
    /// A deficiency loses no vertex, but it or the next one falls into separate parts.
    weakly_nonconvergent,
    /// A deficiency loses no vertex, and both it and the next one are in one part.
    strongly_nonconvergent
  };

  Kind kind = Kind::converges;
  /// How many differences were taken to reach the deficiency that is convex, or at fault.
  int depth = 0;
  /// The vertex, the middle of the edge, or a vertex of that deficiency.
  Point where = Point::Zero();
};

/// Takes linear time if a vertex is nonsupportable, and otherwise a hull for each step.
SeriesVerdict diagnose_series(const Solid& solid);

/// A convex polyhedron that is added or taken away.
struct ConvexPiece {
  /// +1 at even depths, -1 at odd ones.
  int sign = 1;
  /// How many differences lie between the solid and this piece.
  int depth = 0;
  /// Positive.
  double volume = 0;
  std::vector<Point> points;
  /// Counter-clockwise from outside.
  std::vector<std::vector<int>> faces;
};

/// A solid as signed convex pieces: the signs of those around a point add up to 1 inside and 0
/// outside. It exists for every solid. The work is exact. Corners made by cuts are rounded at the
/// end, and pieces and corners that stand out only by rounding are left out. Immutable; copies
/// share their data.
class Decomposition {
 public:
  explicit Decomposition(const Solid& solid);

  /// By depth, in an order that does not depend on the number of threads.
  std::span<const ConvexPiece> pieces() const;
  /// How many times a piece had to be split by a plane.
  std::size_t splits() const;

  /// The signed sum.
  double volume() const;
  /// The volume of the solid within a convex cell, which may be unbounded or empty. Only the pieces
  /// near the cell are clipped. Throws InputError if a number is not finite.
  double volume_inside(std::span<const Halfspace> cell) const;

  /// A cell for each piece, with the arrays `sign`, `depth` and `volume`. The cells overlap.
  Mesh mesh() const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace vorotide
