#pragma once

#include <vorotide/voronoi/balls/edge_kernels.hpp>
#include <vorotide/voronoi/balls/outline.hpp>

namespace vorotide::detail {

/// The part of a cell that lies within a ball around its site, measured in closed form. All points
/// are relative to the site, which need not lie in the cell.
///
/// The foot of a side is the projection of the site onto its plane. The ball meets that plane in a
/// disc around the foot. The wetted part of the side, which is the part within the ball, is bounded
/// by chords, which are pieces of its edges, and by arcs of that disc. It is a signed sum of a
/// triangle for each chord and a sector for each piece of an edge outside the disc. The cone from
/// the site over the foot and such an outer piece gives a signed share of the free area, which is
/// the area of the sphere within the cell.
class BallCut {
 public:
  using Index = Outline::Index;

  /// The wetted part of a side. Its moments are taken about the foot.
  struct Wet {
    double area = 0;
    PlainVector first_moment;
    double polar_moment = 0;
    /// The square of the disc's radius, if the part has arcs.
    double disc = 0;
    /// The total angle of the arcs, and the integral of their points over that angle. In 2D, an end
    /// of the wetted segment on the circle counts as an angle of one over the disc's radius, so
    /// that the same formulas give the derivatives.
    double arc_angle = 0;
    PlainVector arc_moment;
  };
  /// The wetted piece of an edge. In 2D it is a wetted corner, and has the length 1.
  struct Chord {
    PlainVector middle, direction;
    double length;
  };

  /// An instance for the calling thread, loaded with the cell of a site that has one. `cut` is what
  /// a solid leaves of the cell, or null. An infinite radius gives the whole cell. Those of its
  /// measures that should be infinite are then meaningless.
  static const BallCut& of(const Diagram& diagram, Slot slot, const CutCell* cut, double radius);

  const Outline& outline() const { return outline_; }
  /// Null if a solid has cut the cell.
  const CellGeometry* whole_cell() const { return whole_cell_; }
  double radius() const { return radius_; }

  double volume() const { return volume_; }
  double free_area() const { return free_area_; }
  double surface_area() const;
  /// Zero if no part of the cell lies within the ball.
  PlainVector centroid() const;
  double second_moment() const;
  /// The integral of the outward normal over the free surface.
  PlainVector free_normal() const;

  const Wet& wet(Index side) const { return wet_[side]; }
  /// The centroid of a side's wetted part, or the foot if no part is wetted.
  PlainVector wet_centroid(Index side) const;
  /// The integral of dot(slope, y) y over the wetted part, where y is relative to the foot.
  PlainVector wet_spread(Index number, const PlainVector& slope) const;
  /// The chord of the edge that ends at a place of the outline's ring, relative to the foot of that
  /// side.
  [[gnu::always_inline]] Chord chord(Index place) const {
    const double length = edges_[EdgeTable::chord_length][place];
    const double middle = edges_[EdgeTable::enter][place] + (outline_.in_2d ? 0 : length / 2);
    const PlainVector along = edge_vector(EdgeTable::along, place);
    return {
        edges_[EdgeTable::distance][place] * edge_vector(EdgeTable::out, place) + middle * along,
        along, length};
  }

 private:
  PlainVector edge_vector(int column, Index place) const {
    return {edges_[column][place], edges_[column + 1][place], edges_[column + 2][place]};
  }
  void set_edge_vector(int column, Index place, const PlainVector& vector) {
    edges_[column][place] = vector.x;
    edges_[column + 1][place] = vector.y;
    edges_[column + 2][place] = vector.z;
  }

  void cut(double radius);
  /// Fills the table of edges, in 3D.
  void list_edges();
  void mend_far_edges();
  /// These set the wetted part of a side, and return its share of the free surface's angle.
  double cut_polygon(Index number);
  double cut_segment(Index number);

  Outline outline_;
  const CellGeometry* whole_cell_ = nullptr;
  double radius_ = 0;
  double volume_ = 0;
  double free_area_ = 0;
  std::vector<Wet> wet_;
  /// By place in the outline's ring. In 2D it has only what chord() reads.
  EdgeTable edges_;
};

}  // namespace vorotide::detail
