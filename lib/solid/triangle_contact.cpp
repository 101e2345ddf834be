#include <algorithm>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/solid/triangle_contact.hpp>

namespace vorotide::detail {
namespace {

int turn_along(int axis, const Point& a, const Point& b, const Point& c) {
  const int i = (axis + 1) % 3;
  const int j = (axis + 2) % 3;
  return orient2d({a[i], a[j]}, {b[i], b[j]}, {c[i], c[j]});
}

/// Tests the orientation of three points in a projection onto a coordinate plane, in which a given
/// triangle has an area. That triangle's own orientation counts as positive.
class FlatView {
 public:
  explicit FlatView(const Corners& t) {
    cross(t[1] - t[0], t[2] - t[0]).cwiseAbs().maxCoeff(&axis_);
    for (int tried = 0; tried < 3; ++tried, axis_ = (axis_ + 1) % 3) {
      sign_ = turn_along(axis_, t[0], t[1], t[2]);
      if (sign_ != 0) break;
    }
  }
  int turn(const Point& a, const Point& b, const Point& c) const {
    return sign_ * turn_along(axis_, a, b, c);
  }

 private:
  int axis_ = 0;
  int sign_ = 0;
};

/// For a segment in the plane of the triangle. The two are disjoint only if the line of the segment
/// or of an edge of the triangle separates them.
bool flat_segment_meets(const Corners& t, const Point& p, const Point& q) {
  const FlatView view(t);
  int around = 0;
  for (int k = 0; k < 3; ++k) {
    const Point& next = t[(k + 1) % 3];
    if (view.turn(t[k], next, p) < 0 && view.turn(t[k], next, q) < 0) return false;
  }
  for (const Point& corner : t) around += view.turn(p, q, corner);
  return std::abs(around) < 3;
}

bool segment_meets(const Corners& t, const Point& p, const Point& q, int p_side, int q_side) {
  if (p_side == q_side) return p_side == 0 && flat_segment_meets(t, p, q);
  int least = 0;
  int most = 0;
  for (int k = 0; k < 3 && least * most == 0; ++k) {
    const int side = orient3d(p, q, t[k], t[(k + 1) % 3]);
    least = std::min(least, side);
    most = std::max(most, side);
  }
  return least * most == 0;
}

bool is_corner(const Corners& t, const Point& point) {
  return point == t[0] || point == t[1] || point == t[2];
}

/// Whether an edge of `other` that ends in no corner of `t` meets `t`.
bool free_edge_meets(const Corners& t, const Corners& other) {
  constexpr int shared = 2;
  std::array<int, 3> sides{};
  for (int k = 0; k < 3; ++k) {
    sides[k] = is_corner(t, other[k]) ? shared : orient3d(t[0], t[1], t[2], other[k]);
  }
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    if (sides[k] == shared || sides[next] == shared) continue;
    if (segment_meets(t, other[k], other[next], sides[k], sides[next])) return true;
  }
  return false;
}

/// Whether, in the projection of FlatView(t), `other` lies strictly beyond an edge of `t`, except
/// for corners that are the ends of that edge. This settles most pairs of neighbours, above all
/// coplanar ones, for which orient3d() would need exact arithmetic.
bool is_seen_apart(const Corners& t, const Corners& other) {
  const FlatView view(t);
  for (int k = 0; k < 3; ++k) {
    const Point& next = t[(k + 1) % 3];
    const auto is_clear = [&](const Point& p) {
      return p == t[k] || p == next || view.turn(t[k], next, p) < 0;
    };
    if (std::ranges::all_of(other, is_clear)) return true;
  }
  return false;
}

}  // namespace

bool triangle_holds(const Corners& triangle, const Point& point) {
  return orient3d(triangle[0], triangle[1], triangle[2], point) == 0 &&
         flat_segment_meets(triangle, point, point);
}

bool ray_crosses(const Corners& triangle, const Point& start) {
  const auto side = [&](const Point& a, const Point& b) {
    if (const int sign = turn_along(0, a, b, start)) return sign;
    if (a[2] != b[2]) return a[2] > b[2] ? 1 : -1;
    return (b[1] > a[1]) - (b[1] < a[1]);
  };
  const auto& [a, b, c] = triangle;
  const int facing = side(a, b);
  return facing != 0 && side(b, c) == facing && side(c, a) == facing &&
         orient3d(a, b, c, start) == -facing;
}

bool triangles_collide(const Corners& first, const Corners& second) {
  if (is_seen_apart(first, second) || is_seen_apart(second, first)) return false;
  const auto in_first = [&](const Point& point) { return is_corner(first, point); };
  const auto shared = std::ranges::count_if(second, in_first);
  if (shared == 3) return true;
  if (shared < 2) return free_edge_meets(first, second) || free_edge_meets(second, first);
  const Point& tip = *std::ranges::find_if_not(second, in_first);
  int own = 0;
  while (is_corner(second, first[own])) ++own;
  return FlatView(first).turn(first[(own + 1) % 3], first[(own + 2) % 3], tip) > 0 &&
         orient3d(first[0], first[1], first[2], tip) == 0;
}

}  // namespace vorotide::detail
