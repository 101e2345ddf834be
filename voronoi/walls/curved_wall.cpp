#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/walls/curved_wall.hpp>

namespace vorotide {
namespace {

// More than the relative rounding in any normal or offset below. Facets are moved out by this
// much, so that rounding never cuts off a point of the true surface.
constexpr double wall_slack = 16 * std::numeric_limits<double>::epsilon();

void check_wall(const Point& anchor, double chord_error) {
  if (!anchor.allFinite()) throw InputError("a curved wall's position is not finite");
  if (!(chord_error > 0 && chord_error <= 0.25)) {
    throw InputError(
        fmt::format("the chord error is {}, not above 0 and at most 0.25", chord_error));
  }
}

void check_wall_radius(double radius) {
  if (std::isfinite(radius) && radius > 0) return;
  throw InputError(
      fmt::format("a curved wall's radius is {}, not a finite number above 0", radius));
}

void check_facet_count(double count, double chord_error) {
  if (count <= most_wall_facets) return;
  throw LimitError(fmt::format("a chord error of {} needs more than the limit of {} facets",
                               chord_error, most_wall_facets));
}

Halfspace tangent_facet(const Point& normal, const Point& anchor, double distance) {
  const double size = dot(normal.cwiseAbs(), anchor.cwiseAbs()) + distance;
  return {normal, dot(normal, anchor) + distance + wall_slack * size};
}

Point unit_axis(const Point& axis) {
  if (!axis.allFinite() || axis == Point::Zero()) {
    throw InputError("a curved wall's axis is zero or not finite");
  }
  return (axis / axis.cwiseAbs().maxCoeff()).normalized();
}

// Evenly spaced unit vectors perpendicular to a unit axis. If the axis is a coordinate axis, that
// coordinate is exactly zero in all of them.
std::vector<Point> ring_normals(const Point& axis, double chord_error) {
  // Tangents that are 2t apart meet at radius / cos(t).
  const double half_step = std::atan(std::sqrt(chord_error * (2 + chord_error)));
  const double quarter = std::ceil(std::numbers::pi / 4 / half_step);
  check_facet_count(4 * quarter, chord_error);

  Eigen::Index least = 0;
  axis.cwiseAbs().minCoeff(&least);
  Point first = cross(axis, Point::Unit(least)).normalized();
  Point second = cross(axis, first);
  std::vector<Point> normals;
  for (int turn = 0; turn < 4; ++turn) {
    for (int k = 0; k < quarter; ++k) {
      const double angle = std::numbers::pi / 2 * k / quarter;
      normals.emplace_back(std::cos(angle) * first + std::sin(angle) * second);
    }
    first.swap(second);
    second = -second;
  }
  return normals;
}

using Corners = std::array<Point, 3>;

// A point of the grid that divides each edge of a triangle into `parts`, moved onto the sphere.
Point grid_direction(const Corners& face, int parts, int i, int j) {
  return (i * face[0] + j * face[1] + (parts - i - j) * face[2]).normalized();
}

// Every direction passes through a small triangle of the grid, and is then within that triangle's
// circumradius of one of its corners. So the tangent planes at the corners stand off by at most
// 1 / d - 1, where d is the least distance of such a triangle's plane from the centre.
double sphere_stand_off(const Corners& face, int parts) {
  double least = 1;
  const auto visit = [&](const Point& a, const Point& b, const Point& c) {
    least = std::min(least, std::abs(dot(cross(b - a, c - a).normalized(), a)));
  };
  for (int i = 0; i < parts; ++i) {
    for (int j = 0; i + j < parts; ++j) {
      const Point b = grid_direction(face, parts, i + 1, j);
      const Point c = grid_direction(face, parts, i, j + 1);
      visit(grid_direction(face, parts, i, j), b, c);
      if (i + j + 1 < parts) visit(grid_direction(face, parts, i + 1, j + 1), b, c);
    }
  }
  return 1 / least - 1;
}

// The points of a geodesic grid on the icosahedron: 10 parts^2 + 2 of them.
std::vector<Point> sphere_normals(double chord_error) {
  constexpr double phi = std::numbers::phi;
  const Corners sample = {Point(0, 1, phi), Point(0, -1, phi), Point(phi, 0, 1)};
  int parts = 0;
  do {
    ++parts;
    check_facet_count(10 * parts * parts + 2, chord_error);
  } while (sphere_stand_off(sample, parts) > chord_error);

  std::vector<Point> corners;
  for (const double a : {1.0, -1.0}) {
    for (const double b : {phi, -phi}) {
      corners.insert(corners.end(), {Point(0, a, b), Point(a, b, 0), Point(b, 0, a)});
    }
  }
  // Edges have length 2, and other corners are over 3 apart.
  const auto is_edge = [&](int a, int b) { return (corners[a] - corners[b]).norm() < 3; };
  std::vector<Point> normals;
  for (int a = 0; a < 12; ++a) {
    normals.push_back(corners[a].normalized());
    for (int b = 0; b < a; ++b) {
      if (!is_edge(a, b)) continue;
      const Corners edge = {corners[a], corners[b], Point::Zero()};
      for (int i = 1; i < parts; ++i) normals.push_back(grid_direction(edge, parts, i, parts - i));
      for (int c = 0; c < b; ++c) {
        if (!is_edge(a, c) || !is_edge(b, c)) continue;
        const Corners face = {corners[a], corners[b], corners[c]};
        for (int i = 1; i < parts; ++i) {
          for (int j = 1; i + j < parts; ++j) normals.push_back(grid_direction(face, parts, i, j));
        }
      }
    }
  }
  return normals;
}

std::vector<Halfspace> tangent_facets(const std::vector<Point>& normals, const Point& anchor,
                                      double distance) {
  std::vector<Halfspace> facets;
  facets.reserve(normals.size());
  for (const Point& normal : normals) facets.push_back(tangent_facet(normal, anchor, distance));
  return facets;
}

}  // namespace

std::vector<Halfspace> sphere_wall(const Point& center, double radius, double chord_error) {
  check_wall(center, chord_error);
  check_wall_radius(radius);
  return tangent_facets(sphere_normals(chord_error), center, radius);
}

std::vector<Halfspace> cylinder_wall(const Point& point_on_axis, const Point& axis, double radius,
                                     double chord_error) {
  check_wall(point_on_axis, chord_error);
  check_wall_radius(radius);
  return tangent_facets(ring_normals(unit_axis(axis), chord_error), point_on_axis, radius);
}

std::vector<Halfspace> cone_wall(const Point& apex, const Point& axis, double half_angle,
                                 double chord_error) {
  check_wall(apex, chord_error);
  if (!(half_angle > 0 && half_angle < std::numbers::pi / 2)) {
    throw InputError(fmt::format(
        "a cone's half angle is {} radians, not above 0 and below a right angle", half_angle));
  }
  const Point along = unit_axis(axis);
  std::vector<Point> normals = ring_normals(along, chord_error);
  for (Point& normal : normals) {
    normal = std::cos(half_angle) * normal - (std::sin(half_angle) + wall_slack) * along;
  }
  return tangent_facets(normals, apex, 0);
}

std::vector<Halfspace> circle_wall(const Eigen::Vector2d& center, double radius,
                                   double chord_error) {
  return cylinder_wall({center.x(), center.y(), 0}, Point::UnitZ(), radius, chord_error);
}

}  // namespace vorotide
