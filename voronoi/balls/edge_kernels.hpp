#pragma once

#include <cstddef>
#include <vector>

namespace vorotide::detail {

/// The edges of all sides of a cell, with one array for each quantity, for the vector kernels. An
/// edge that two sides share is listed for both. Points are relative to the site.
class EdgeTable {
 public:
  /// Vectors take three columns.
  enum Column : unsigned char {
    /// The input: the ends of the edge, and the plane of its side.
    from = 0,
    to = from + 3,
    normal = to + 3,
    height = normal + 3,
    /// Set by find_edge_lines(). The points of the edge are the foot of the site on the side, plus
    /// `distance` times `out`, plus s times `along`, for s from `start` to `end`.
    along,
    out = along + 3,
    distance = out + 3,
    start,
    end,
    /// Set by cut_edges(). The chord is the part of the edge within the ball, from s = `enter` on.
    enter,
    chord_length,
    /// The area and the moments about the foot of the triangle between the foot and the chord.
    area,
    first_moment,
    polar_moment = first_moment + 3,
    /// 1 if the edge crosses the sphere, and otherwise 0.
    crosses,
    /// The parts of the edge outside the ball span `angle` around the foot. Seen from the site,
    /// their triangles with the foot have a solid angle of `angle` times the sign of the height,
    /// less `lifted_angle`.
    angle,
    lifted_angle,
    column_count
  };
  /// Kernels work on this many edges at once, and so may go past the last.
  static constexpr std::size_t padding = 8;

  void resize(std::size_t count) {
    size_ = count;
    if (count + padding <= room_) return;
    // With an odd number of cache lines in each, the columns do not compete for the same cache
    // sets.
    const std::size_t room = (count / padding + 8) / 2 * 2 * padding + padding;
    numbers_.assign(room * column_count, 0);
    room_ = room;
  }
  std::size_t size() const { return size_; }
  double* operator[](int column) { return &numbers_[column * room_]; }
  const double* operator[](int column) const { return &numbers_[column * room_]; }

 private:
  std::vector<double> numbers_;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
};

/// If both ends of an edge are this many times farther from the site than its nearest point,
/// rounding may have spoilt its `distance`.
inline constexpr double far_ends = 1024;

/// Sets the columns from `along` to `end`. Returns whether any edge has far ends as above, where
/// `radius` is added to the distance of the nearest point.
bool find_edge_lines(EdgeTable& edges, double radius);
/// Sets the columns from `enter` on. Leaves the angles out if the radius is 0 or infinite.
void cut_edges(EdgeTable& edges, double radius);

}  // namespace vorotide::detail
