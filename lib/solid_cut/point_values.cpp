#include <algorithm>
#include <cmath>
#include <vorotide/lib/solid_cut/point_values.hpp>

namespace vorotide::detail {
namespace {

struct PointBlend {
  std::array<Mesh::Index, 4> points;
  Eigen::Vector4d weights;
};

PointBlend blend_on_edge(const Mesh& mesh, const NewPoint& point) {
  const Mesh::Index a = point.name.corners[0];
  const Mesh::Index b = point.name.corners[1];
  const Point step = mesh.points[b] - mesh.points[a];
  const double share = dot(point.position - mesh.points[a], step) / step.squaredNorm();
  return {{a, b, a, a}, {1 - share, share, 0, 0}};
}

/// Barycentric weights in a tetrahedron from one vertex of the cell to a triangle of a face's fan.
/// It takes the tetrahedron in which the smallest weight is largest.
PointBlend blend_in_cell(const Mesh& mesh, const NewPoint& point) {
  const Mesh::Index apex = mesh.points_of(mesh.faces_of(point.cell)[0])[0];
  const Point target = point.position - mesh.points[apex];
  PointBlend best = {{apex, apex, apex, apex}, {1, 0, 0, 0}};
  double best_margin = -HUGE_VAL;
  for (const Mesh::Index face : mesh.faces_of(point.cell)) {
    const std::span<const Mesh::Index> ring = mesh.points_of(face);
    if (std::ranges::contains(ring, apex)) continue;
    for (std::size_t k = 2; k < ring.size(); ++k) {
      const Point a = mesh.points[ring[0]] - mesh.points[apex];
      const Point b = mesh.points[ring[k - 1]] - mesh.points[apex];
      const Point c = mesh.points[ring[k]] - mesh.points[apex];
      const Point shares =
          Point(dot(target, cross(b, c)), dot(target, cross(c, a)), dot(target, cross(a, b))) /
          dot(a, cross(b, c));
      const Eigen::Vector4d weights(1 - shares.sum(), shares[0], shares[1], shares[2]);
      if (!weights.allFinite() || weights.minCoeff() <= best_margin) continue;
      best_margin = weights.minCoeff();
      best = {{apex, ring[0], ring[k - 1], ring[k]}, weights};
    }
  }
  return best;
}

}  // namespace

std::vector<DataArray> point_arrays_at(const Mesh& mesh, std::span<const Mesh::Index> old,
                                       std::span<const NewPoint> added) {
  if (mesh.point_arrays.empty()) return {};
  std::vector<Mesh::Index> rows(old.begin(), old.end());
  std::vector<PointBlend> blends;
  for (const NewPoint& point : added) {
    const PointBlend& blend = blends.emplace_back(
        point.name.is_on_cell_edge() ? blend_on_edge(mesh, point) : blend_in_cell(mesh, point));
    int heaviest = 0;
    blend.weights.maxCoeff(&heaviest);
    rows.push_back(blend.points[heaviest]);
  }
  std::vector<DataArray> arrays;
  for (const DataArray& array : mesh.point_arrays) {
    auto* const values =
        std::get_if<std::vector<double>>(&arrays.emplace_back(select_rows(array, rows)).values);
    if (values == nullptr) continue;
    const auto& given = std::get<std::vector<double>>(array.values);
    auto value = values->begin() + std::ssize(old) * array.components;
    for (const PointBlend& blend : blends) {
      for (int part = 0; part < array.components; ++part, ++value) {
        *value = 0;
        for (int k = 0; k < 4; ++k) {
          *value += blend.weights[k] * given[blend.points[k] * array.components + part];
        }
      }
    }
  }
  return arrays;
}

}  // namespace vorotide::detail
