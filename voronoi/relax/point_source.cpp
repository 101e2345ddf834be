#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/convex_body.hpp>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/solid/solid.hpp>
#include <vorotide/lib/solid/triangle_tree.hpp>
#include <vorotide/voronoi/relax/point_source.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t most_halvings = 1 << 17;
/// A size field is probed in this many blocks at least, so that small features are seen.
constexpr double least_probed_blocks = 4096;

[[noreturn]] void fail_for_room() { throw InputError("the domain has no room for sites"); }

/// False only if no triangle meets the hull of the corners.
bool surface_may_meet(const Solid& solid, std::span<const Point> corners) {
  Bounds box = {corners[0], corners[0]};
  for (const Point& corner : corners) box = {box.low.cwiseMin(corner), box.high.cwiseMax(corner)};
  bool meets = false;
  const auto try_triangle = [&](int triangle) {
    const Solid::Triangle& at = solid.triangles()[triangle];
    const auto side = [&](const Point& corner) {
      return orient3d(solid.points()[at[0]], solid.points()[at[1]], solid.points()[at[2]], corner);
    };
    const int first = side(corners[0]);
    meets = std::ranges::any_of(corners, [&](const Point& p) { return side(p) * first <= 0; });
  };
  TriangleTree::of(solid).search([&](const Bounds& node) { return !meets && node.meets(box); },
                                 try_triangle);
  return meets;
}

}  // namespace

PointSource::PointSource(const Domain& domain, const Density& density, std::uint64_t seed)
    : domain_(domain),
      density_(density),
      engine_(seed),
      origin_(domain.low()),
      edges_(domain.edges()) {
  if (const Solid* solid = domain.as_solid()) set_box(solid->low(), solid->high());
  if (!domain.has_box()) find_box();
  const Point base = cross(edges_[0], edges_[1]);
  box_volume_ = domain.dimension() == 2 ? base[2] : dot(base, edges_[2]);
  cover();
}

void PointSource::find_box() {
  const int dimension = domain_.dimension();
  std::vector<Hyperplane> planes;
  for (const std::vector<Halfspace>& wall : domain_.walls()) {
    for (const Halfspace& facet : wall)
      planes.push_back({facet.normal.head(dimension), facet.offset});
  }
  const ConvexBody body = ConvexBody::from_halfspaces(dimension, planes);
  if (body.dimension() < dimension) fail_for_room();
  if (!body.is_bounded()) throw InputError("sites cannot be spread over an infinite domain");
  const BoundingBox box = body.bounding_box();
  set_box(box.low, box.high);
}

void PointSource::set_box(const Eigen::VectorXd& low, const Eigen::VectorXd& high) {
  origin_.head(low.size()) = low;
  for (int axis = 0; axis < low.size(); ++axis)
    edges_[axis] = (high[axis] - low[axis]) * Point::Unit(axis);
}

Point PointSource::place(const Point& fractions) const {
  return origin_ + (fractions[0] * edges_[0] + fractions[1] * edges_[1] + fractions[2] * edges_[2]);
}

bool PointSource::survey(Block& block) const {
  const int dimension = domain_.dimension();
  std::vector<Point> probes = {place(block.low + block.extent / 2)};
  for (int corner = 0; corner < 1 << dimension; ++corner) {
    const Point far(corner & 1, (corner >> 1) & 1, corner >> 2);
    probes.push_back(place(block.low + far.cwiseProduct(block.extent)));
  }
  bool is_outside = false;
  std::erase_if(block.facets, [&](const Halfspace* facet) {
    const auto inside = std::ranges::count_if(
        probes, [&](const Point& probe) { return plane_side(*facet, probe) < 0; });
    is_outside = is_outside || inside == 0;
    return inside == std::ssize(probes);
  });
  if (is_outside) return false;
  if (block.meets_surface && !surface_may_meet(*domain_.as_solid(), probes)) {
    if (!domain_.as_solid()->contains(probes[0])) return false;
    block.meets_surface = false;
  }

  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Point& probe : probes) {
    const double value = density_(probe, dimension);
    least = std::min(least, value);
    most = std::max(most, value);
  }
  // Between the probes the field may peak.
  block.ceiling = density_.is_uniform() ? 1 : 1.5 * most;
  block.weight = block.ceiling * box_volume_ * block.extent.prod();
  const bool sticks_out = block.meets_surface || !block.facets.empty();
  block.waste = block.weight * (sticks_out ? 1 : 1 - least / most);
  return true;
}

void PointSource::cover() {
  const auto wastes_less = [](const Block& a, const Block& b) { return a.waste < b.waste; };
  double weight = 0;
  double waste = 0;
  const auto add = [&](Block block) {
    if (!survey(block)) return;
    weight += block.weight;
    waste += block.waste;
    blocks_.push_back(std::move(block));
    std::ranges::push_heap(blocks_, wastes_less);
  };
  const auto halve = [&](Block block) {
    int axis = 0;
    for (int k = 1; k < domain_.dimension(); ++k) {
      if (block.extent[k] * edges_[k].norm() > block.extent[axis] * edges_[axis].norm()) axis = k;
    }
    block.extent[axis] /= 2;
    add(block);
    block.low[axis] += block.extent[axis];
    add(std::move(block));
  };

  Block whole = {Point::Zero(), Point::Ones(), {}, domain_.as_solid() != nullptr};
  for (const std::vector<Halfspace>& wall : domain_.walls()) {
    for (const Halfspace& facet : wall) whole.facets.push_back(&facet);
  }
  add(std::move(whole));
  for (double count = 1; !density_.is_uniform() && count < least_probed_blocks; count *= 2) {
    weight = waste = 0;
    for (Block& block : std::exchange(blocks_, {})) halve(std::move(block));
  }
  for (std::size_t round = 1; round < most_halvings && !blocks_.empty(); ++round) {
    if (waste <= 0.6 * weight) {
      // The running sums lose their digits as the cover shrinks by orders of magnitude, so they are
      // computed afresh.
      weight = waste = 0;
      for (const Block& block : blocks_) {
        weight += block.weight;
        waste += block.waste;
      }
      if (waste <= 0.7 * weight) break;
    }
    std::ranges::pop_heap(blocks_, wastes_less);
    Block worst = std::move(blocks_.back());
    blocks_.pop_back();
    weight -= worst.weight;
    waste -= worst.waste;
    halve(std::move(worst));
  }

  // The order of a heap depends on the standard library.
  std::ranges::sort(blocks_, {}, [](const Block& block) {
    return std::array{block.low[0], block.low[1], block.low[2]};
  });
  weight = 0;
  for (const Block& block : blocks_) weight_up_to_.push_back(weight += block.weight);
  if (!(weight > 0)) fail_for_room();
}

bool PointSource::holds(const Block& block, const Point& point) const {
  const auto keeps = [&](const Halfspace* facet) { return plane_side(*facet, point) < 0; };
  return std::ranges::all_of(block.facets, keeps) &&
         (!block.meets_surface || domain_.as_solid()->contains(point));
}

Point PointSource::next() {
  for (int attempt = 0; attempt < 2'000'000; ++attempt) {
    ++tried_;
    const auto found = std::ranges::lower_bound(weight_up_to_, random() * weight_up_to_.back());
    const Block& block = blocks_[found - weight_up_to_.begin()];
    Point fractions = block.low;
    for (int k = 0; k < domain_.dimension(); ++k) fractions[k] += random() * block.extent[k];
    Point point = place(fractions);
    const bool is_dense =
        density_.is_uniform() || random() * block.ceiling < density_(point, domain_.dimension());
    if (is_dense && holds(block, point)) {
      ++accepted_;
      return point;
    }
  }
  fail_for_room();
}

double PointSource::integral() const {
  return weight_up_to_.back() * static_cast<double>(accepted_) / static_cast<double>(tried_);
}

}  // namespace vorotide::detail
