#pragma once

#include <vector>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Records which points of a periodic mesh are images of each other, that is, whole periods apart.
/// The images of one point form a cyclic list, called a ring, which next() follows.
class PointImages {
 public:
  using Index = Mesh::Index;

  PointImages() = default;
  /// From the twin faces of a mesh that has passed check_indices. Throws InputError if they
  /// contradict each other.
  explicit PointImages(const Mesh& mesh);

  bool empty() const { return entries_.empty(); }
  bool has_images(Index point) const { return next(point) != point; }
  Index next(Index point) const {
    return point < std::ssize(entries_) ? entries_[point].next : point;
  }
  bool same_ring(Index a, Index b) const;

  /// The shift from one point to another of the same ring.
  Shift shift(Index from, Index to) const;

  /// Records that `to` is the image of `from` under the shift `step`. Returns false if they are in
  /// one ring already.
  bool join(Index from, Index to, const Shift& step);
  /// Undoes join(from, to), which must be the latest join that has not been undone.
  void part(Index from, Index to) { std::swap(entries_[from].next, entries_[to].next); }

 private:
  struct Entry {
    Index next;
    Shift offset;
  };
  std::vector<Entry> entries_;
};

inline Point translation(const std::array<Point, 3>& periods, const Shift& shift) {
  return shift[0] * periods[0] + shift[1] * periods[1] + shift[2] * periods[2];
}

/// The vector whose dot product with a point is the point's coordinate along a periodic axis,
/// measured in periods.
Point period_dual(const std::array<Point, 3>& periods, int axis);

/// The translations by whole periods after which `shape` may meet the box. The shape is not moved
/// along an axis on which it is more than `longest` periods long.
std::vector<Point> wrapping_steps(const std::array<Point, 3>& periods, std::span<const Point> shape,
                                  const Bounds& box, double longest);

}  // namespace vorotide::detail
