#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide::detail {

std::size_t start_in_twin(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  const Point step = translation(mesh.periods, sides.shift);
  const auto here = mesh.points_of(face);
  const auto there = mesh.points_of(sides.twin);
  // Each rotation of the twin is rated by the gaps at all corners. Matching just one corner would
  // not do, because two corners of a face may differ only by rounding.
  std::size_t best = 0;
  double least = HUGE_VAL;
  for (std::size_t start = 0; start < there.size(); ++start) {
    double sum = 0;
    for (std::size_t k = 0; k < here.size() && sum < least; ++k) {
      const Point& from = mesh.points[there[(start + here.size() - k) % there.size()]];
      sum += (from + step - mesh.points[here[k]]).squaredNorm();
    }
    if (!(sum < least)) continue;
    least = sum;
    best = start;
  }
  return best;
}

PointImages::PointImages(const Mesh& mesh) {
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.twin < face) continue;
    const auto here = mesh.points_of(face);
    const auto there = mesh.points_of(sides.twin);
    const Point step = translation(mesh.periods, sides.shift);
    const auto gap = [&](Index to, Index from) {
      return (mesh.points[from] + step - mesh.points[to]).norm();
    };
    const std::size_t start = start_in_twin(mesh, face);
    for (std::size_t k = 0; k < here.size(); ++k) {
      const Index from = there[(start + here.size() - k) % here.size()];
      join(from, here[k], sides.shift);
      const double slack = 1e-6 * step.norm() + 1e-14 * mesh.points[from].norm();
      if (!(gap(here[k], from) < slack) || shift(from, here[k]) != sides.shift) {
        throw InputError(
            fmt::format("a face of cell {} is not a period away from its twin", sides.owner));
      }
    }
  }
}

bool PointImages::same_ring(Index a, Index b) const {
  Index point = a;
  do {
    if (point == b) return true;
    point = next(point);
  } while (point != a);
  return false;
}

Shift PointImages::shift(Index from, Index to) const {
  if (from == to) return {0, 0, 0};
  const Shift& a = entries_[from].offset;
  const Shift& b = entries_[to].offset;
  return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
}

bool PointImages::join(Index from, Index to, const Shift& step) {
  if (same_ring(from, to)) return false;
  while (std::ssize(entries_) <= std::max(from, to)) {
    entries_.push_back({std::ssize(entries_), {0, 0, 0}});
  }
  const Shift apparent = shift(from, to);
  Index point = to;
  do {
    for (int k = 0; k < 3; ++k) entries_[point].offset[k] += step[k] - apparent[k];
    point = next(point);
  } while (point != to);
  std::swap(entries_[from].next, entries_[to].next);
  return true;
}

Point period_dual(const std::array<Point, 3>& periods, int axis) {
  const Point first = periods[(axis + 1) % 3].normalized();
  Point second = periods[(axis + 2) % 3];
  second = (second - dot(second, first) * first).normalized();
  const Point& own = periods[axis];
  const Point across = own - dot(own, first) * first - dot(own, second) * second;
  return across / across.squaredNorm();
}

std::vector<Point> wrapping_steps(const std::array<Point, 3>& periods, std::span<const Point> shape,
                                  const Bounds& box, double longest) {
  std::vector<Point> steps = {Point::Zero()};
  for (int axis = 0; axis < 3; ++axis) {
    if (periods[axis].isZero(0) || box.low[0] > box.high[0]) continue;
    const Point dual = period_dual(periods, axis);
    const auto along = [&](const Point& corner) { return dot(dual, corner); };
    const double low = along(std::ranges::min(shape, {}, along));
    const double high = along(std::ranges::max(shape, {}, along));
    if (high - low > longest) continue;
    const Point middle = (box.low + box.high) / 2;
    const double reach = dot(dual.cwiseAbs(), box.high - middle);
    const double first = std::ceil(along(middle) - reach - high);
    const double count = std::floor(along(middle) + reach - low) - first + 1;
    if (count * static_cast<double>(steps.size()) > 1e6) {
      throw LimitError("the cells are spread over more than a million periodic boxes");
    }
    std::vector<Point> more;
    for (int i = 0; i < count; ++i) {
      for (const Point& step : steps) more.emplace_back(step + (first + i) * periods[axis]);
    }
    steps = std::move(more);
  }
  return steps;
}

}  // namespace vorotide::detail
