#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/measures.hpp>

namespace vorotide {
namespace detail {
namespace {

struct CellMeasures {
  double volume = 0;
  double surface = 0;
  Point centroid = Point::Zero();
};

CellMeasures polyhedron_measures(const Mesh& mesh, Mesh::Index cell, std::vector<Point>& corners) {
  SolidMeasure sum(mesh.points[mesh.points_of(mesh.faces_of(cell)[0])[0]]);
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    gather_corners(mesh, face, cell, corners);
    sum.add(corners);
  }
  return {sum.volume(), sum.surface(), sum.centroid()};
}

CellMeasures polygon_measures(const Mesh& mesh, Mesh::Index cell, std::vector<Point>& ends) {
  const Point origin = mesh.points[mesh.points_of(mesh.faces_of(cell)[0])[0]];
  Point area = Point::Zero();
  Eigen::Matrix3d moment = Eigen::Matrix3d::Zero();
  double perimeter = 0;
  for (const Mesh::Index edge : mesh.faces_of(cell)) {
    gather_corners(mesh, edge, cell, ends);
    const Point a = ends[0] - origin;
    const Point b = ends[1] - origin;
    const Point part = cross(a, b);
    area += part;
    moment += (a + b) * part.transpose();
    perimeter += (b - a).norm();
  }
  const double twice = area.norm();
  if (twice == 0) return {0, perimeter, origin};
  return {twice / 2, perimeter, origin + moment * (area / twice) / (3 * twice)};
}

/// Adds a cell array of that name, or replaces one that has another type or number of components.
/// Returns whether it did either.
template <class Value>
bool provide_array(Mesh& mesh, const std::string& name, int components) {
  const DataArray* array = find_array(mesh.cell_arrays, name);
  if (array != nullptr && array->components == components &&
      std::holds_alternative<std::vector<Value>>(array->values)) {
    return false;
  }
  set_array(mesh.cell_arrays,
            {name, std::vector<Value>(mesh.cell_count() * components), components});
  return true;
}

template <class Value>
Value* array_values(Mesh& mesh, std::string_view name) {
  DataArray& array = *std::ranges::find(mesh.cell_arrays, name, &DataArray::name);
  return std::get<std::vector<Value>>(array.values).data();
}

}  // namespace

FaceShape face_shape(std::span<const Point> corners) {
  Point sum = Point::Zero();
  Point area = Point::Zero();
  Point previous = Point::Zero();
  for (const Point& corner : corners.subspan(1)) {
    const Point offset = corner - corners[0];
    sum += offset;
    area += cross(previous, offset);
    previous = offset;
  }
  return {corners[0] + sum / static_cast<double>(corners.size()), area / 2};
}

double warp_sine(std::span<const Point> corners, double slack) {
  if (corners.size() < 4) return 0;
  const FaceShape shape = face_shape(corners);
  const Point normal = shape.area.normalized();
  double worst = 0;
  for (const Point& corner : corners) {
    const Point arm = corner - shape.mean;
    const double height = std::abs(dot(normal, arm));
    if (height > slack) worst = std::max(worst, height / arm.norm());
  }
  return std::min(worst, 1.0);
}

int count_folds(std::span<const Point> corners) {
  const FaceShape shape = face_shape(corners);
  // A triangle without area, as at a corner in line with the mean, is no fold.
  const double least = -1e-9 * shape.area.squaredNorm();
  int count = 0;
  Point previous = corners.back() - shape.mean;
  for (const Point& corner : corners) {
    count += dot(cross(previous, corner - shape.mean), shape.area) < least ? 1 : 0;
    previous = corner - shape.mean;
  }
  return count;
}

double dent_slack(std::span<const Point> points) {
  double squared_size = 0;
  bool is_single = true;
  for (const Point& point : points) {
    squared_size = std::max(squared_size, (point - points[0]).squaredNorm());
    is_single = is_single && point.cast<float>().cast<double>() == point;
  }
  const double size = std::sqrt(squared_size);
  const double reach = 8 * points[0].cwiseAbs().maxCoeff();
  // The first term allows for coordinates with six digits. The last applies if every coordinate
  // fits a float, because the points were then most likely rounded to single precision.
  return 1e-5 * size + reach * std::numeric_limits<double>::epsilon() +
         (is_single ? std::min(reach * std::numeric_limits<float>::epsilon(), 1e-2 * size) : 0);
}

void gather_corners(const Mesh& mesh, Mesh::Index face, Mesh::Index cell,
                    std::vector<Point>& corners) {
  corners.clear();
  for (const Mesh::Index point : mesh.points_of(face)) corners.push_back(mesh.points[point]);
  if (mesh.face_sides[face].owner != cell) std::ranges::reverse(corners);
}

void SolidMeasure::add(std::span<const Point> corners) {
  Point mean = Point::Zero();
  for (const Point& corner : corners) mean += corner - origin_;
  mean /= static_cast<double>(corners.size());
  Point area = Point::Zero();
  Point a = corners.back() - origin_;
  for (const Point& corner : corners) {
    const Point b = corner - origin_;
    const Point part = cross(a - mean, b - mean);
    const double six = dot(part, mean);
    area += part;
    six_volume_ += six;
    moment_ += six * (mean + a + b);
    a = b;
  }
  surface_ += area.norm() / 2;
}

Point SolidMeasure::centroid() const {
  return six_volume_ > 0 ? Point(origin_ + moment_ / (4 * six_volume_)) : origin_;
}

void update_measures_of(Mesh& mesh, std::span<const Mesh::Index> cells) {
  bool added = provide_array<double>(mesh, "volume", 1);
  added |= provide_array<double>(mesh, "surface_area", 1);
  added |= provide_array<double>(mesh, "centroid", 3);
  added |= provide_array<std::int64_t>(mesh, "faces", 1);
  auto* const volumes = array_values<double>(mesh, "volume");
  auto* const surfaces = array_values<double>(mesh, "surface_area");
  auto* const centroids = array_values<double>(mesh, "centroid");
  auto* const faces = array_values<std::int64_t>(mesh, "faces");
  using Range = tbb::blocked_range<Mesh::Index>;
  tbb::parallel_for(Range(0, added ? mesh.cell_count() : std::ssize(cells), 256), [&](Range range) {
    std::vector<Point> corners;
    for (Mesh::Index k = range.begin(); k < range.end(); ++k) {
      const Mesh::Index cell = added ? k : cells[k];
      const CellMeasures measures = mesh.dimension == 3 ? polyhedron_measures(mesh, cell, corners)
                                                        : polygon_measures(mesh, cell, corners);
      volumes[cell] = measures.volume;
      surfaces[cell] = measures.surface;
      std::copy_n(measures.centroid.data(), 3, centroids + 3 * cell);
      faces[cell] = std::ssize(mesh.faces_of(cell));
    }
  });
}

std::vector<Mesh::Index> all_indices(Mesh::Index count) {
  std::vector<Mesh::Index> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void set_array(std::vector<DataArray>& arrays, DataArray array) {
  const auto found = std::ranges::find(arrays, array.name, &DataArray::name);
  (found == arrays.end() ? arrays.emplace_back() : *found) = std::move(array);
}

}  // namespace detail

void update_measures(Mesh& mesh) {
  detail::check_indices(mesh);
  detail::update_measures_of(mesh, detail::all_indices(mesh.cell_count()));
}

}  // namespace vorotide
