#include <fmt/core.h>

#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide::detail {

std::size_t start_in_twin(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  const Point step = translation(mesh.periods, sides.shift);
  const auto there = mesh.points_of(sides.twin);
  const auto gap = [&](Mesh::Index from) {
    return (mesh.points[from] + step - mesh.points[mesh.points_of(face)[0]]).norm();
  };
  return std::ranges::min_element(there, {}, gap) - there.begin();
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

void PointImages::join(Index from, Index to, const Shift& step) {
  if (same_ring(from, to)) return;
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
}

}  // namespace vorotide::detail
