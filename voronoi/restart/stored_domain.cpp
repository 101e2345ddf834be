#include <vorotide/voronoi/restart/stored_domain.hpp>

namespace vorotide::detail {
namespace {

/// What a domain was made from.
enum class DomainKind : std::uint8_t { unbounded, corners, edges, solid };

DomainKind kind_of(const Domain& domain) {
  if (domain.as_solid()) return DomainKind::solid;
  if (!domain.has_box()) return DomainKind::unbounded;
  // Domain::box() stores exact corners and rounded edges, and Domain::triclinic() does the reverse.
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    const double length = domain.high()[axis] - domain.low()[axis];
    if (!(length > 0) || domain.edges()[axis] != length * Point::Unit(axis))
      return DomainKind::edges;
  }
  return DomainKind::corners;
}

Domain next_region(ByteReader& in) {
  const auto kind = in.next<DomainKind>();
  const int dimension = in.next<std::uint8_t>();
  in.expect(kind <= DomainKind::solid && (dimension == 2 || dimension == 3),
            "its domain is of no known kind");
  if (kind == DomainKind::unbounded) return Domain::unbounded(dimension);
  if (kind == DomainKind::solid) return Domain::solid(next_solid(in));
  const auto low = in.next<Point>();
  if (kind == DomainKind::corners) {
    const auto high = in.next<Point>();
    return dimension == 2 ? Domain::rectangle(low.head<2>(), high.head<2>())
                          : Domain::box(low, high);
  }
  const auto [a, b, c] = in.next<std::array<Point, 3>>();
  return dimension == 2 ? Domain::parallelogram(low.head<2>(), a.head<2>(), b.head<2>())
                        : Domain::triclinic(low, a, b, c);
}

}  // namespace

void put_solid(ByteWriter& out, const Solid& solid) {
  out.put_list(solid.points());
  out.put_list(solid.triangles());
  out.put_list(solid.patches());
  out.put_lists(solid.patch_names());
}

Solid next_solid(ByteReader& in) {
  const auto points = in.next_list<std::vector<Point>>();
  const auto triangles = in.next_list<std::vector<Solid::Triangle>>();
  const auto patches = in.next_list<std::vector<int>>();
  std::vector<std::string> names;
  in.get_lists(names);
  return {points, triangles, patches, names};
}

void put_domain(ByteWriter& out, const Domain& domain) {
  const DomainKind kind = kind_of(domain);
  out.put(kind, static_cast<std::uint8_t>(domain.dimension()));
  if (kind == DomainKind::solid) put_solid(out, *domain.as_solid());
  if (kind == DomainKind::corners) out.put(domain.low(), domain.high());
  if (kind == DomainKind::edges) out.put(domain.low(), domain.edges());
  out.put(domain.periodic_axes(), std::uint8_t{domain.has_outside_sites()});
  out.put_lists(domain.walls());
}

Domain next_domain(ByteReader& in) {
  Domain domain = next_region(in);
  const auto axes = in.next<Axes>();
  in.expect(axes <= Axes::xyz, "its periodic axes are unknown");
  domain = domain.periodic(axes);
  if (in.next<std::uint8_t>() != 0) domain = domain.with_outside_sites();
  std::vector<std::vector<Halfspace>> walls;
  in.get_lists(walls);
  for (const std::vector<Halfspace>& facets : walls) domain = domain.wall(facets);
  return domain;
}

}  // namespace vorotide::detail
