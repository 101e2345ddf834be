#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vorotide/io/sites/file_box.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {
namespace {

// The box as a domain without periodic axes. Left-handed edges are made right-handed by moving the
// origin to the end of the last edge and reversing that edge, which keeps the region and the
// lattice. Stated bounds in the wrong order are an error, though, and are left for Domain to
// refuse.
Domain closed_domain(const FileBox& box, int dimension) {
  const auto& [a, b, c] = box.edges;
  if (dimension == 2) {
    if (a.z() != 0 || b.z() != 0) throw InputError("its first two edges leave the xy plane");
    if (a.y() == 0 && b.x() == 0 && (box.high || (a.x() > 0 && b.y() > 0))) {
      return Domain::rectangle(box.origin.head<2>(),
                               box.high.value_or(box.origin + a + b).head<2>());
    }
    if (!box.high && cross(a, b).z() < 0) {
      return Domain::parallelogram((box.origin + b).head<2>(), a.head<2>(), -b.head<2>());
    }
    return Domain::parallelogram(box.origin.head<2>(), a.head<2>(), b.head<2>());
  }
  const bool is_upright =
      a.y() == 0 && a.z() == 0 && b.x() == 0 && b.z() == 0 && c.x() == 0 && c.y() == 0;
  if (is_upright && (box.high || (a.x() > 0 && b.y() > 0 && c.z() > 0))) {
    return Domain::box(box.origin, box.high.value_or(box.origin + a + b + c));
  }
  if (!box.high && dot(cross(a, b), c) < 0) return Domain::triclinic(box.origin + c, a, b, -c);
  return Domain::triclinic(box.origin, a, b, c);
}

}  // namespace

FileBox FileBox::tilted(const Point& low, const Point& high, const Point& tilts) {
  const Point size = high - low;
  return {.origin = low,
          .edges = {Point(size.x(), 0, 0), Point(tilts[0], size.y(), 0),
                    Point(tilts[1], tilts[2], size.z())},
          .high = high};
}

std::optional<FileBox> FileBox::cell(const std::array<Point, 3>& edges, std::string place) {
  if (std::ranges::count(edges, Point::Zero()) == 3) return std::nullopt;
  FileBox box{.edges = edges, .place = std::move(place)};
  box.sides.fill(Side::open);
  for (int axis = 0; axis < 3; ++axis) box.periodic[axis] = edges[axis] != Point::Zero();
  return box;
}

std::optional<FileBox> FileBox::cell(const Point& lengths, const Point& cosines,
                                     std::string place) {
  const double sine = std::sqrt(1 - cosines.z() * cosines.z());
  const double y = (cosines.x() - cosines.y() * cosines.z()) / sine;
  const double z = std::sqrt(1 - cosines.y() * cosines.y() - y * y);
  if (lengths == Point::Zero()) return std::nullopt;
  if (!(lengths.minCoeff() >= 0 && lengths.allFinite() && sine > 0 && z > 0))
    throw InputError(place + ": no box has these lengths and angles");
  return cell({lengths.x() * Point::UnitX(), lengths.y() * Point(cosines.z(), sine, 0),
               lengths.z() * Point(cosines.y(), y, z)},
              std::move(place));
}

Domain FileBox::domain(int dimension) const {
  int axes = 0;
  for (int axis = 0; axis < dimension; ++axis) axes |= periodic[axis] ? 1 << axis : 0;
  try {
    return closed_domain(*this, dimension).periodic(static_cast<Axes>(axes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: the box cannot be used: {}", place, error.what()));
  } catch (const LimitError& error) {
    throw LimitError(fmt::format("{}: the box cannot be used: {}", place, error.what()));
  }
}

double cell_angle_cosine(double degrees) {
  if (degrees == 60 || degrees == 90 || degrees == 120) return (90 - degrees) / 60;
  return std::cos(degrees * std::numbers::pi / 180);
}

double grid_spacing(const Point& extents, std::size_t count, const std::array<bool, 3>& wraps) {
  if (extents == Point::Zero()) return 1;
  const Eigen::Array3d ends(!wraps[0], !wraps[1], !wraps[2]);
  double above = 4 * extents.maxCoeff();
  double below = 0;
  for (int step = 0; step < 100; ++step) {
    const double middle = (below + above) / 2;
    ((extents.array() / middle + ends).prod() > static_cast<double>(count) ? below : above) =
        middle;
  }
  return above;
}

}  // namespace vorotide::detail
