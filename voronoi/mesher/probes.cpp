#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/probes.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Places the probes' feet on a run of triangles, in proportion to their area. The fraction of a
/// foot that is left over on one triangle is carried to the next.
class FootDealer {
 public:
  FootDealer(const Request& request, const Sizes& sizes, double least_size, std::size_t key,
             std::vector<Probe>& probes)
      : request_(request),
        sizes_(sizes),
        least_size_(least_size),
        probes_(probes),
        owed_(scatter(key)) {}

  void deal(int triangle) {
    triangle_ = triangle;
    const std::array<Point, 3> corners = request_.surface.corners(triangle);
    if (request_.dimension == 3) return deal(corners);
    // A segment is a triangle whose last two corners are equal.
    if (const auto ends = level_segment(corners, {corners[0][2], corners[1][2], corners[2][2]}))
      deal({request_.in_plane((*ends)[0]), request_.in_plane((*ends)[1]),
            request_.in_plane((*ends)[1])});
  }

 private:
  double size_at(const Point& point) const {
    return std::max(least_size_, sizes_.at_wall(point, request_.tag_of(triangle_)));
  }

  void deal(std::array<Point, 3> corners) {
    const double size = size_at((corners[0] + corners[1] + corners[2]) / 3);
    Bounds near = Bounds::of(corners[0], corners[1], corners[2]);
    near = {near.low.array() - 1e-3 * size, near.high.array() + 1e-3 * size};
    if (!near.meets(request_.bounds)) return;
    longest_edge_first(corners);
    const auto [a, b, c] = corners;
    const bool is_segment = request_.dimension == 2;
    const double length = (b - a).norm();
    if (length > 3 * size) {
      const Point middle = (a + b) / 2;
      deal({a, middle, is_segment ? middle : c});
      deal({middle, b, is_segment ? b : c});
      return;
    }
    const double extent = is_segment ? length : cross(b - a, c - a).norm() / 2;
    for (owed_ += feet_per_face * extent / request_.measure(size, 1); owed_ >= 1; owed_ -= 1) {
      // Steps by the inverse powers of the plastic number leave no large hole in the unit square.
      u_ = std::fmod(u_ + 0.7548776662466927, 1);
      v_ = std::fmod(v_ + 0.5698402909980532, 1);
      const double across = is_segment ? 0 : 1 - std::sqrt(v_);
      add_probes(a + (1 - across) * u_ * (b - a) + across * (c - a));
    }
  }

  void add_probes(const Point& foot) {
    const double size = size_at(foot);
    if (request_.depth_in_bounds(foot) < -1e-3 * size) return;
    for (const double side : {1, -1}) {
      const Point normal = side * request_.in_plane(request_.surface.normal(triangle_));
      Probe probe = {foot, normal,   size, gap_from(request_, foot, normal, Probe::range * size),
                     0,    triangle_};
      probe.clearance =
          request_.surface.clearance(probe.position(), 0.92 * (probe.position() - foot).norm());
      probes_.push_back(probe);
    }
  }

  const Request& request_;
  const Sizes& sizes_;
  double least_size_;
  std::vector<Probe>& probes_;
  double owed_;
  double u_ = 0.5, v_ = 0.5;
  int triangle_ = 0;
};

}  // namespace

double gap_from(const Request& request, const Point& foot, const Point& direction, double limit) {
  // Triangles that lie on each other within rounding count as one.
  const double skin = 1e-4 * limit;
  for (int axis = 0; axis < request.dimension; ++axis) {
    if (std::abs(direction[axis]) < 1e-3) continue;
    const double side = (direction[axis] > 0 ? request.bounds.high : request.bounds.low)[axis];
    limit = std::min(limit, (side - foot[axis]) / direction[axis]);
  }
  if (limit <= skin) return 0;
  const auto hit =
      request.surface.first_crossing(foot + skin * direction, foot + limit * direction);
  return hit ? skin + hit->distance : limit;
}

std::vector<Probe> spread_probes(const Request& request, const Sizes& sizes, double least_size) {
  const int count = request.surface.size();
  const int run = std::clamp(count / 64, 1, 1024);
  return collect<Probe>((count + run - 1) / run, 1, [&](int block, auto& out) {
    FootDealer dealer(request, sizes, least_size, block, out);
    for (int t = block * run; t < std::min(count, (block + 1) * run); ++t) dealer.deal(t);
  });
}

}  // namespace vorotide::detail::mesher
