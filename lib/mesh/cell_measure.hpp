#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

struct FaceShape {
  Point mean;
  /// The vector area: it points along the normal, and its length is the area of the face.
  Point area;
};

FaceShape face_shape(std::span<const Point> corners);

/// How far a polygon is from planar: the sine of the steepest angle at which a corner rises over
/// its mean plane, as seen from the mean of the corners. Heights below `slack` do not count.
double warp_sine(std::span<const Point> corners, double slack);

/// How many triangles of the fan from the mean of the corners are turned the wrong way.
int count_folds(std::span<const Point> corners);

/// The depth below which a dent or a warp among these points is put down to the rounding of their
/// coordinates in a file.
double dent_slack(std::span<const Point> points);

/// Whether a corner of the polygon is off its mean plane by more than both the height `least` and
/// dent_slack(), so that it must be treated as a fan of triangles.
inline bool needs_fan(std::span<const Point> corners, double least) {
  return corners.size() > 3 && warp_sine(corners, std::max(least, dent_slack(corners))) > 0;
}

/// Replaces `corners` with the face's points, counter-clockwise from outside `cell`.
void gather_corners(const Mesh& mesh, Mesh::Index face, Mesh::Index cell,
                    std::vector<Point>& corners);

/// Sums the measures of a polyhedron face by face.
class SolidMeasure {
 public:
  /// `origin` is any point near the polyhedron.
  explicit SolidMeasure(const Point& origin) : origin_(origin) {}

  /// Corners run counter-clockwise from outside.
  void add(std::span<const Point> corners);

  double volume() const { return six_volume_ / 6; }
  double surface() const { return surface_; }
  Point centroid() const;

 private:
  Point origin_;
  Point moment_ = Point::Zero();
  double six_volume_ = 0;
  double surface_ = 0;
};

/// Does what update_measures() does, but only for the given cells, and without checking the mesh.
/// If one of the arrays is missing, all cells are measured.
void update_measures_of(Mesh& mesh, std::span<const Mesh::Index> cells);

/// The indices from 0 to count - 1.
std::vector<Mesh::Index> all_indices(Mesh::Index count);

/// The edge of a cube, or in 2D of a square, with that volume.
inline double size_of_cell(double volume, int dimension) {
  return dimension == 2 ? std::sqrt(std::abs(volume)) : std::cbrt(std::abs(volume));
}

/// The values of a cell array that the mesh is known to have, with that type.
template <class Value>
const std::vector<Value>& cell_values(const Mesh& mesh, std::string_view name) {
  return std::get<std::vector<Value>>(find_array(mesh.cell_arrays, name)->values);
}

/// Replaces the array of that name, or adds it.
void set_array(std::vector<DataArray>& arrays, DataArray array);

}  // namespace vorotide::detail
