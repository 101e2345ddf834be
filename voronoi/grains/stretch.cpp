#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/measures.hpp>
#include <vorotide/voronoi/domain/lattice.hpp>
#include <vorotide/voronoi/grains/stretch.hpp>

namespace vorotide::detail {
namespace {

Domain squeezed_box(const Domain& domain, const Point& factors) {
  const auto squeeze = [&](const Point& point) -> Point { return point.cwiseQuotient(factors); };
  if (const Solid* solid = domain.as_solid()) {
    std::vector<Point> points(solid->points().size());
    std::ranges::transform(solid->points(), points.begin(), squeeze);
    return Domain::solid(Solid(points, solid->triangles(), solid->patches(), solid->patch_names()));
  }
  if (!domain.has_box()) return Domain::unbounded(domain.dimension());
  const Point low = squeeze(domain.low());
  const auto& [a, b, c] = domain.edges();
  return domain.dimension() == 2
             ? Domain::parallelogram(low.head<2>(), squeeze(a).head<2>(), squeeze(b).head<2>())
             : Domain::triclinic(low, squeeze(a), squeeze(b), squeeze(c));
}

/// Puts the points on the sides of an orthogonal box back exactly on them. Squeezing and stretching
/// rounds them, and a solver's script may select nodes by a test such as x = 1.
void return_to_sides(Mesh& mesh, const Domain& domain) {
  if (!domain.has_box() || !is_orthogonal(domain)) return;
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
    const int tag = mesh.face_sides[face].tag;
    if (tag < 0 || tag >= 2 * domain.dimension()) continue;
    for (const Mesh::Index point : mesh.points_of(face))
      mesh.points[point][tag / 2] = (tag % 2 == 0 ? domain.low() : domain.high())[tag / 2];
  }
}

}  // namespace

Point stretch_factors(const Point& ratios, int dimension) {
  const auto used = ratios.head(dimension);
  if (!used.allFinite() || !(used.minCoeff() > 0) || used.maxCoeff() > 100 * used.minCoeff())
    throw InputError("the ratios of the stretch must be positive, and within a factor of 100");
  Point factors = Point::Ones();
  factors.head(dimension) = used / used.minCoeff();
  return factors;
}

Domain squeezed(const Domain& domain, const Point& factors) {
  if (factors == Point::Ones()) return domain;
  Domain result = squeezed_box(domain, factors).periodic(domain.periodic_axes());
  for (std::vector<Halfspace> wall : domain.walls()) {
    for (Halfspace& facet : wall) facet.normal.array() *= factors.array();
    result = result.wall(wall);
  }
  return result;
}

void stretch_back(Mesh& mesh, const Domain& domain, const Point& factors) {
  if (factors == Point::Ones()) return;
  for (Point& point : mesh.points) point.array() *= factors.array();
  return_to_sides(mesh, domain);
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.is_periodic(axis)) mesh.periods[axis] = domain.edges()[axis];
  }
  if (domain.periodic_axes() != Axes::none) mesh.box_corner = domain.low();
  auto& sites = std::get<std::vector<double>>(
      std::ranges::find(mesh.cell_arrays, "site", &DataArray::name)->values);
  for (std::size_t k = 0; k < sites.size(); ++k) sites[k] *= factors[static_cast<int>(k % 3)];
  update_measures(mesh);
}

}  // namespace vorotide::detail
