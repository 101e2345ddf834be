#include <algorithm>
#include <cmath>
#include <numbers>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

namespace vorotide::detail::mesher {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr double full_turn = 360 * degree;
/// In sizes: the radius of a ring, and how far the first ring of a curve is from the curve's end.
/// If the rings around a corner are equally far from it, the corner is a Voronoi vertex.
constexpr double ring_radius = 0.6, corner_distance = 0.8;
/// In sizes: a curve that is longer than this is part of the design, and not noise.
constexpr double long_curve = 3;
/// A long curve keeps its rings even if the surface turns by only this angle across a ring, as it
/// does at a low step.
constexpr double least_long_turn = 3 * degree;

/// Sites on a circle around a point of a feature curve, in the plane at right angles to the curve.
struct Ring {
  Point centre, tangent;
  double size;
  /// The length of the ring's curve, in sizes.
  double length;
  double priority = length;
  std::vector<Site> sites;
  std::size_t curve = 0;
  /// Whether one of the walls that meet here gets layers. Such a wall is not folded.
  bool has_layers = false;
};

void add_rings_along(const Request& request, const Sizes& sizes, const Features::Curve& curve,
                     std::vector<Ring>& out) {
  if (request.dimension == 2)
    return out.push_back({curve.points[0], Point::UnitZ(), sizes.at(curve.points[0]), 0});
  // Points along the curve, at most a size apart, and the length in sizes up to each of them.
  std::vector<Point> steps = {curve.points[0]};
  std::vector<double> counts = {0};
  for (std::size_t k = 1; k < curve.points.size();) {
    const double size = sizes.at(steps.back());
    const Point way = curve.points[k] - steps.back();
    const bool arrives = way.norm() <= size;
    counts.push_back(counts.back() + std::min(way.norm() / size, 1.0));
    steps.push_back(arrives ? curve.points[k++] : Point(steps.back() + size * way.normalized()));
  }
  const double total = counts.back();
  const auto point_at = [&](double count) -> Point {
    count = curve.is_loop ? std::fmod(count + total, total) : std::clamp(count, 0.0, total);
    const std::size_t k =
        std::upper_bound(counts.begin() + 1, counts.end() - 1, count) - counts.begin();
    return steps[k - 1] + (count - counts[k - 1]) / std::max(counts[k] - counts[k - 1], 1e-300) *
                              (steps[k] - steps[k - 1]);
  };
  if (total < (curve.is_loop ? 2 : 0.2)) return;
  const double margin = curve.is_loop                        ? 0
                        : total < 2 * corner_distance + 0.65 ? total / 2
                                                             : corner_distance;
  const double gaps = std::round(total - 2 * margin);
  for (int k = curve.is_loop ? 1 : 0; k <= gaps; ++k) {
    const double count = margin + (k == 0 ? 0 : k * (total - 2 * margin) / gaps);
    const Point tangent = point_at(count + 0.3) - point_at(count - 0.3);
    const Point centre = point_at(count);
    if (!tangent.isZero(0)) out.push_back({centre, tangent.normalized(), sizes.at(centre), total});
  }
}

/// Finds the sites of a ring from the places where its circle crosses the surface. This shows the
/// edge at the scale of the cells, whether the sheets that meet there are joined, overlap or leave
/// a seam.
class RingMaker {
 public:
  RingMaker(const Request& request, const Zones& zones, Ring& ring)
      : request_(request),
        zones_(zones),
        ring_(ring),
        axes_(axes_across(ring.tangent)),
        radius_(ring_radius * ring.size) {}

  void make() {
    find_wings();
    if (wings_.empty()) return;
    simplify();
    if (wings_.empty() || !is_worth_keeping()) return;
    ring_.has_layers = std::ranges::any_of(
        wings_, [&](const Wing& wing) -> bool { return request_.is_layered[wing.tag]; });
    // A low step has two edges, and the one that juts into the cells gets priority for the rings.
    // Only then does the step's face belong to a cell that sees it from the inside.
    for (std::size_t k = 0; k < wings_.size(); ++k) {
      if (is_meshed(k) && wedge(k) > full_turn / 2) ring_.priority = 1.5 * ring_.length;
    }
    // Each wing gets a site on either side at the same angle, so that it lies in their bisector.
    const auto wish = [&](std::size_t k) {
      const double angle = wedge(k);
      const bool is_shared = is_meshed(k) && angle > 121 * degree;
      return std::min(is_shared ? angle / 4 : angle / 2, 60 * degree);
    };
    const auto offset = [&](std::size_t k) {
      return std::min(wish(k), wish(k + wings_.size() - 1));
    };
    for (std::size_t k = 0; k < wings_.size(); ++k) {
      const double first = wings_[k].angle + offset(k);
      const double span = wedge(k) - offset(k) - offset(k + 1);
      if (span < (is_meshed(k) ? 35 : 5) * degree) {
        add_site(first + span / 2, k);
        continue;
      }
      const int gaps = span > 190 * degree && is_meshed(k) ? 2 : 1;
      for (int step = 0; step <= gaps; ++step) add_site(first + span * step / gaps, k);
    }
  }

 private:
  /// A wing is a sheet of surface, or a side of the box, where it crosses the ring's circle.
  /// `chamber` is that of the wedge between this wing and the next.
  struct Wing {
    double angle;
    int tag;
    int chamber = Chambers::none;
  };

  Point on_circle(double angle) const {
    return request_.in_plane(ring_.centre +
                             radius_ * (std::cos(angle) * axes_[0] + std::sin(angle) * axes_[1]));
  }
  double wedge(std::size_t k) const {
    k %= wings_.size();
    return (k + 1 == wings_.size() ? wings_[0].angle + full_turn : wings_[k + 1].angle) -
           wings_[k].angle;
  }
  bool is_meshed(std::size_t k) const {
    return zones_.is_meshed(wings_[k % wings_.size()].chamber);
  }

  void find_wings() {
    const auto flat = [&](const Point& point) {
      return Eigen::Vector2d(dot(point - ring_.centre, axes_[0]),
                             dot(point - ring_.centre, axes_[1]));
    };
    for (const int triangle :
         request_.surface.triangles_near(bounds_around(ring_.centre, radius_))) {
      const std::array<Point, 3> at = request_.surface.corners(triangle);
      const auto height = [&](int k) { return dot(at[k] - ring_.centre, ring_.tangent); };
      const auto ends = level_segment(at, {height(0), height(1), height(2)});
      if (!ends) continue;
      const Eigen::Vector2d start = flat((*ends)[0]);
      const Eigen::Vector2d way = flat((*ends)[1]) - start;
      const double middle = -start.dot(way) / way.squaredNorm();
      const double square =
          (radius_ * radius_ - (start + middle * way).squaredNorm()) / way.squaredNorm();
      if (!(square > 0)) continue;
      for (const double share : {middle - std::sqrt(square), middle + std::sqrt(square)}) {
        const Eigen::Vector2d hit = start + share * way;
        if (share >= -1e-9 && share <= 1 + 1e-9)
          wings_.push_back({std::atan2(hit[1], hit[0]), request_.tag_of(triangle)});
      }
    }
    for (int side = 0; request_.has_box && side < 2 * request_.dimension; ++side) {
      const int axis = side / 2;
      const double level = request_.side_level(side);
      const double cosine =
          (level - ring_.centre[axis]) / (radius_ * std::hypot(axes_[0][axis], axes_[1][axis]));
      if (!(std::abs(cosine) < 1)) continue;
      for (const double sign : {-1, 1}) {
        const double angle = std::atan2(axes_[1][axis], axes_[0][axis]) + sign * std::acos(cosine);
        wings_.push_back({std::remainder(angle, full_turn), side});
      }
    }
    std::ranges::sort(wings_, {}, [](const Wing& wing) { return std::pair(wing.angle, wing.tag); });
    for (std::size_t k = 0; k < wings_.size(); ++k) {
      const Point middle = on_circle(wings_[k].angle + wedge(k) / 2);
      if (wedge(k) > 12 * degree && request_.depth_in_bounds(middle) > 0)
        wings_[k].chamber = zones_.of_point(middle, ring_.size);
    }
  }

  /// Drops the wings that bound no cell, and replaces the two wings of a thin wedge of solid by
  /// one.
  void simplify() {
    for (std::size_t k = 0; k < wings_.size();) {
      const int before = wings_[(k + wings_.size() - 1) % wings_.size()].chamber;
      if (zones_.is_wall_between(before, wings_[k].chamber)) {
        ++k;
      } else {
        wings_.erase(wings_.begin() + static_cast<std::ptrdiff_t>(k));
      }
    }
    for (std::size_t k = 0; k < wings_.size() && wings_.size() > 1; ++k) {
      if (is_meshed(k) || wedge(k) > 35 * degree) continue;
      const std::size_t next = (k + 1) % wings_.size();
      wings_[k] = {wings_[k].angle + wedge(k) / 2, wings_[k].tag, wings_[next].chamber};
      wings_.erase(wings_.begin() + static_cast<std::ptrdiff_t>(next));
    }
  }

  /// Whether the surface still has an edge at the scale of the ring. A short curve must turn much
  /// more than a long one, as it may be noise.
  bool is_worth_keeping() const {
    if (wings_.size() != 2 || wings_[0].tag != wings_[1].tag) return true;
    const double turn = std::abs(wedge(0) - full_turn / 2);
    const double sharp = request_.options.feature_angle * degree;
    if (ring_.length > long_curve) return turn > std::min(least_long_turn, 0.45 * sharp);
    return turn > (request_.dimension == 2 ? 0.45 : 0.75) * sharp;
  }

  void add_site(double angle, std::size_t wing) {
    const Point position = on_circle(angle);
    if (request_.depth_in_bounds(position) > 1e-3 * ring_.size)
      ring_.sites.push_back({position, ring_.size, wings_[wing].chamber});
  }

  const Request& request_;
  const Zones& zones_;
  Ring& ring_;
  std::array<Point, 2> axes_;
  double radius_;
  std::vector<Wing> wings_;
};

/// Whether a ring makes a later one needless. Two edges that run close beside each other get one
/// row of rings, as two rows would interlock. The wall faces are later folded along the other edge.
bool stands_in_for(const Ring& first, const Ring& second) {
  const Point offset = (second.centre - first.centre) / second.size;
  const double along = dot(offset, first.tangent);
  return offset.norm() < 0.45 ||
         (!first.has_layers && !second.has_layers && first.curve != second.curve &&
          std::min(first.length, second.length) > long_curve &&
          std::abs(dot(first.tangent, second.tangent)) > 0.9 && std::abs(along) < 0.65 &&
          (offset - along * first.tangent).norm() < 0.65);
}

/// The creases are the curves that have a ring, and the corners are the ends that they share.
Creases creases_of(std::span<const Features::Curve> curves, std::span<const Ring> rings) {
  std::vector<Segment> edges, corners;
  std::vector<std::size_t> numbers;
  std::vector<std::array<double, 3>> ends;
  for (std::size_t k = 0; k < rings.size(); ++k) {
    if (k > 0 && rings[k].curve == rings[k - 1].curve) continue;
    const auto& [points, is_loop] = curves[rings[k].curve];
    if (points.size() == 1) edges.push_back({points[0], points[0]});
    for (std::size_t at = 1; at < points.size(); ++at)
      edges.push_back({points[at - 1], points[at]});
    numbers.resize(edges.size(), rings[k].curve);
    if (is_loop || points.size() == 1) continue;
    for (const Point& end : {points.front(), points.back()})
      ends.push_back({end[0], end[1], end[2]});
  }
  std::ranges::sort(ends);
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const Point end(ends[k].data());
    if (ends[k] == ends[k - 1] && (corners.empty() || corners.back()[0] != end))
      corners.push_back({end, end});
  }
  return {SegmentIndex(std::move(edges)), SegmentIndex(std::move(corners)), std::move(numbers)};
}

}  // namespace

void add_edge_sites(const Request& request, const Sizes& sizes, const Zones& zones,
                    Layout& layout) {
  const std::vector<Features::Curve>& curves = request.features.curves;
  std::vector<Ring> rings = collect<Ring>(curves.size(), 16, [&](std::size_t k, auto& out) {
    const std::size_t first = out.size();
    add_rings_along(request, sizes, curves[k], out);
    for (Ring& ring : std::span(out).subspan(first)) ring.curve = k;
  });
  for_indices(rings.size(), 64, [&](std::size_t k) { RingMaker(request, zones, rings[k]).make(); });
  std::erase_if(rings, [](const Ring& ring) { return ring.sites.empty(); });
  layout.creases = creases_of(curves, rings);
  std::ranges::stable_sort(rings, std::greater(), &Ring::priority);

  // The rings of long curves come first. A later ring leaves out its sites that would crowd others.
  const BoxTree tree = tree_of_points(rings, [](const Ring& ring) { return ring.centre; });
  const BoxTree pinned = tree_of_points(request.pinned, std::identity());
  for (int k = 0; k < std::ssize(rings); ++k) {
    Ring& ring = rings[k];
    tree.within(ring.centre, 1.7 * ring.size, [&](int other) {
      if (other >= k || rings[other].sites.empty()) return;
      if (stands_in_for(rings[other], ring)) ring.sites.clear();
      std::erase_if(ring.sites, [&](const Site& site) {
        return std::ranges::any_of(rings[other].sites, [&](const Site& old) {
          const bool are_alike = zones.zone_of(old.chamber) == zones.zone_of(site.chamber);
          const double room = !zones.is_meshed(site.chamber) && are_alike ? 0.05
                              : are_alike                                 ? 0.4
                                                                          : 0.2;
          return (old.position - site.position).norm() < room * ring.size;
        });
      });
    });
    pinned.within(ring.centre, 0.9 * ring.size, [&](int) { ring.sites.clear(); });
    if (ring.sites.empty()) continue;
    layout.ring_centres.push_back(ring.centre);
    layout.sites.insert(layout.sites.end(), ring.sites.begin(), ring.sites.end());
  }
}

}  // namespace vorotide::detail::mesher
