#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/predicates/triangle_plane.hpp>
#include <vorotide/lib/solid/self_collision.hpp>
#include <vorotide/lib/solid/triangle_contact.hpp>

namespace vorotide::detail {
namespace {

using TrianglePair = std::pair<int, int>;

/// A triangle whose box meets more boxes than this is crowded.
constexpr std::size_t most_box_contacts = 96;

Bounds box_around(const Corners& corners) { return Bounds::of(corners[0], corners[1], corners[2]); }

/// A plane through three points, which is used to separate triangles.
class Parting {
 public:
  Parting(const Point& a, const Point& b, const Point& c) : points_{a, b, c}, plane_(a, b, c) {}

  /// The sides that the triangle reaches: bit 0 for below and bit 1 for above. One with two corners
  /// on or too near the plane gets both bits. So two triangles with no bit in common can meet only
  /// in a corner of each. That is no collision, because equal points have been welded.
  unsigned sides(const Corners& triangle) const {
    unsigned sides = 0;
    const Point* close = nullptr;
    for (const Point& corner : triangle) {
      const double height = plane_.height(corner);
      if (plane_.decides(corner, height)) {
        sides |= height < 0 ? 1 : 2;
      } else if (std::exchange(close, &corner) != nullptr) {
        return 3;
      }
    }
    if (close == nullptr || sides == 3 || std::ranges::contains(points_, *close)) return sides;
    const int side = orient3d(points_[0], points_[1], points_[2], *close);
    return side == 0 ? sides : sides | (side < 0 ? 1 : 2);
  }

 private:
  Corners points_;
  TrianglePlane plane_;
};

/// Looks for a collision among crowded triangles. It divides them recursively by planes that are
/// taken from the triangles themselves, until a group is small enough to test all its pairs.
class CrowdSearch {
 public:
  explicit CrowdSearch(const Surface& surface) : surface_(surface) {}

  std::optional<TrianglePair> run(const std::vector<int>& crowd) {
    constexpr std::size_t few = 16;
    for (int tries = 0; crowd.size() > few && tries < 4; ++tries) {
      const Parting parting = best_parting(crowd, 6 << (2 * tries));
      std::array<std::vector<int>, 2> parts;
      for (const int triangle : crowd) {
        const unsigned sides = parting.sides(corners(triangle));
        if ((sides & 1) != 0) parts[0].push_back(triangle);
        if ((sides & 2) != 0) parts[1].push_back(triangle);
      }
      if (pair_share(parts[0].size(), parts[1].size(), crowd.size()) > 0.95) {
        if (crowd.size() < std::size_t{64} << (2 * tries)) break;
        continue;
      }
      const std::optional<TrianglePair> found = run(parts[0]);
      return found ? found : run(parts[1]);
    }
    return try_all_pairs(crowd);
  }

 private:
  Corners corners(int triangle) const {
    return corners_of(surface_.points, surface_.triangles[triangle]);
  }
  std::size_t random_below(std::size_t bound) { return scrambled(++draws_) % bound; }

  /// The share of all pairs that is still to be tested after a division into groups of these sizes.
  static double pair_share(std::size_t below, std::size_t above, std::size_t all) {
    return static_cast<double>(below * below + above * above) / static_cast<double>(all * all);
  }

  /// A random plane. Kind 0 passes through an edge of one triangle and a corner of another. Kind 1
  /// is parallel to a triangle but off its plane, because that plane would put all coplanar
  /// triangles on both sides. Other kinds pass through an edge, perpendicular to its triangle.
  Parting any_parting(const std::vector<int>& crowd, int kind) {
    Corners own = corners(crowd[random_below(crowd.size())]);
    std::swap(own[random_below(3)], own[2]);
    const Point other = corners(crowd[random_below(crowd.size())])[random_below(3)];
    if (kind == 0) return {own[0], own[1], other};
    const Point normal =
        cross((own[1] - own[0]).stableNormalized(), own[2] - own[0]).stableNormalized();
    const Point lift = dot(normal, other - own[0]) / 2 * normal;
    if (kind == 1) return {own[0] + lift, own[1] + lift, own[2] + lift};
    return {own[0], own[1], own[0] + (own[1] - own[0]).stableNorm() * normal};
  }

  /// The best of some random planes, each judged on a sample of the triangles. It tries about
  /// `choices` planes, and up to four times as many if none is good.
  Parting best_parting(const std::vector<int>& crowd, int choices) {
    const std::size_t stride = crowd.size() / 48 + 1;
    std::optional<Parting> best;
    double least = HUGE_VAL;
    for (int choice = 0; choice < 4 * choices && least > (choice < choices ? 0.6 : 0.8); ++choice) {
      const Parting parting = any_parting(crowd, choice % 4);
      std::size_t below = 0, above = 0, all = 0;
      for (std::size_t start = 0; start < crowd.size(); start += stride, ++all) {
        const std::size_t k = start + random_below(std::min(stride, crowd.size() - start));
        const unsigned sides = parting.sides(corners(crowd[k]));
        below += sides & 1;
        above += sides >> 1;
      }
      if (const double share = pair_share(below, above, all); share < least) {
        least = share;
        best = parting;
      }
    }
    return *best;
  }

  std::optional<TrianglePair> try_all_pairs(const std::vector<int>& crowd) const {
    for (std::size_t k = 0; k < crowd.size(); ++k) {
      const Corners own = corners(crowd[k]);
      const Bounds box = box_around(own);
      for (const int triangle : std::span(crowd).subspan(k + 1)) {
        const Corners other = corners(triangle);
        if (box.meets(box_around(other)) && triangles_collide(own, other))
          return TrianglePair(crowd[k], triangle);
      }
    }
    return {};
  }

  const Surface& surface_;
  std::uint64_t draws_ = 0;
};

}  // namespace

std::optional<TrianglePair> find_collision(const Surface& surface, const TriangleTree& tree) {
  const auto corners = [&](int t) { return corners_of(surface.points, surface.triangles[t]); };
  std::vector<std::uint8_t> is_crowded(surface.triangles.size());
  // Tests each triangle that is not crowded against the triangles whose boxes meet its own and for
  // which `counts(self, other)` holds. Marks the crowded triangles on the way.
  const auto by_boxes = [&](const auto& counts) {
    return collect<TrianglePair>(is_crowded.size(), 512, [&](std::size_t number, auto& found) {
      const int self = static_cast<int>(number);
      if (!found.empty() || is_crowded[self] != 0) return;
      const Corners own = corners(self);
      const Bounds box = box_around(own);
      std::array<int, most_box_contacts + 1> others;
      std::size_t count = 0;
      tree.search([&](const Bounds& node) { return count < others.size() && node.meets(box); },
                  [&](int other) { others[count++] = other; });
      if (count > most_box_contacts) {
        is_crowded[self] = 1;
        return;
      }
      for (const int other : std::span(others).first(count)) {
        if (found.empty() && counts(self, other) && triangles_collide(own, corners(other)))
          found.emplace_back(std::min(self, other), std::max(self, other));
      }
    });
  };
  std::vector<TrianglePair> pairs = by_boxes([](int self, int other) { return other > self; });
  if (!pairs.empty()) return pairs[0];

  std::vector<int> crowd;
  for (int triangle = 0; triangle < std::ssize(is_crowded); ++triangle) {
    if (is_crowded[triangle] != 0) crowd.push_back(triangle);
  }
  if (crowd.empty()) return {};
  pairs = by_boxes([&](int self, int other) { return other < self && is_crowded[other] != 0; });
  return pairs.empty() ? CrowdSearch(surface).run(crowd) : pairs[0];
}

}  // namespace vorotide::detail
