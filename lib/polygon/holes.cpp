#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vorotide/lib/polygon/holes.hpp>
#include <vorotide/lib/predicates/determinant.hpp>

namespace vorotide::detail {
namespace {

/// Orders the corners by x and then y. A new edge, called a bridge, joins each hole's last corner
/// to a later one, and another joins its first corner to an earlier one. Two separate paths then
/// lead from each hole to the outer boundary, so no resulting face touches itself.
class HoleBridges {
 public:
  using Index = Rings::Index;
  using Corner = Eigen::Vector2d;

  /// `corners` has the position of each item of the outlines, which have the region on their left.
  HoleBridges(const Rings& outlines, std::vector<Corner> corners)
      : outlines_(outlines), corners_(std::move(corners)), exits_(corners_.size()) {
    for (Index ring = 0; ring < outlines.size(); ++ring) {
      const Index begin = outlines.offsets[ring];
      const Index end = outlines.offsets[ring + 1];
      for (Index k = begin; k < end; ++k) exits_[k] = {k + 1 < end ? k + 1 : begin};
    }
  }

  /// Adds the simple polygons to `faces`. Returns false if there is no hole, or if rounding has
  /// left the outlines too tangled.
  bool make(Rings& faces) {
    std::vector<std::pair<Index, Index>> holes;
    for (Index ring = 0; ring < outlines_.size(); ++ring) {
      Index first = outlines_.offsets[ring];
      Index last = first;
      for (Index k = first; k < outlines_.offsets[ring + 1]; ++k) {
        if (precedes(k, first)) first = k;
        if (precedes(last, k)) last = k;
      }
      const Index back = (last == outlines_.offsets[ring] ? outlines_.offsets[ring + 1] : last) - 1;
      if (turn(back, last, exits_[last][0]) < 0 && is_enclosed(ring, last)) {
        holes.emplace_back(first, last);
      }
    }
    std::ranges::sort(holes, [&](auto a, auto b) { return precedes(a.first, b.first); });
    for (const auto& [first, last] : holes) {
      if (!bridge(first, false) || !bridge(last, true)) return false;
    }
    return !holes.empty() && trace(faces);
  }

 private:
  bool precedes(Index a, Index b) const {
    return std::pair(corners_[a][0], corners_[a][1]) < std::pair(corners_[b][0], corners_[b][1]);
  }
  int turn(Index a, Index b, Index c) const {
    return orient2d(corners_[a], corners_[b], corners_[c]);
  }

  bool is_enclosed(Index ring, Index corner) const {
    bool inside = false;
    for (Index a = 0; a < std::ssize(corners_); ++a) {
      if (a >= outlines_.offsets[ring] && a < outlines_.offsets[ring + 1]) continue;
      const Index b = exits_[a][0];
      const bool before = precedes(a, corner);
      if (before != precedes(b, corner)) inside ^= (turn(a, b, corner) > 0) == before;
    }
    return inside;
  }

  /// Whether the segments touch, other than at a shared end.
  bool collide(Index a, Index b, Index c, Index d) const {
    if (a == c || a == d || b == c || b == d) return false;
    const auto low = [&](Index i, Index j) { return corners_[i].array().min(corners_[j].array()); };
    const auto top = [&](Index i, Index j) { return corners_[i].array().max(corners_[j].array()); };
    return (low(a, b) <= top(c, d)).all() && (low(c, d) <= top(a, b)).all() &&
           turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
  }

  bool sees(Index from, Index to) const {
    for (Index a = 0; a < std::ssize(corners_); ++a) {
      for (const Index b : exits_[a]) {
        if (collide(from, to, a, b)) return false;
      }
    }
    return true;
  }

  /// Whether a bridge would pass a corner so closely that it leaves a face of no width there.
  bool grazes(Index from, Index to) const {
    const Corner along = corners_[to] - corners_[from];
    return std::ranges::any_of(corners_, [&](const Corner& corner) {
      const Corner arm = corner - corners_[from];
      return arm.dot(along) > 0 && (corner - corners_[to]).dot(along) < 0 &&
             std::abs(arm[0] * along[1] - arm[1] * along[0]) < 1e-8 * along.squaredNorm();
    });
  }

  bool bridge(Index from, bool onwards) {
    return bridge(from, onwards, false) || bridge(from, onwards, true);
  }

  bool bridge(Index from, bool onwards, bool may_graze) {
    const auto suits = [&](Index to) { return onwards ? precedes(from, to) : precedes(to, from); };
    if (std::ranges::any_of(exits_[from], suits)) return true;
    std::vector<std::tuple<double, double, double, Index>> choices;
    for (Index to = 0; to < std::ssize(corners_); ++to) {
      const Corner& at = corners_[to];
      if (suits(to)) choices.emplace_back((at - corners_[from]).squaredNorm(), at[0], at[1], to);
    }
    std::ranges::make_heap(choices, std::greater());
    for (; !choices.empty(); choices.pop_back()) {
      std::ranges::pop_heap(choices, std::greater());
      const Index to = std::get<Index>(choices.back());
      if (!sees(from, to) || (!may_graze && grazes(from, to))) continue;
      add_exit(from, to);
      add_exit(to, from);
      return true;
    }
    return false;
  }

  void add_exit(Index from, Index to) {
    std::vector<Index>& exits = exits_[from];
    const bool is_late = turn(from, exits[0], to) <= 0;
    const auto follows = [&](Index other) {
      const bool other_is_late = turn(from, exits[0], other) <= 0;
      return is_late != other_is_late ? other_is_late : turn(from, to, other) > 0;
    };
    exits.insert(std::find_if(exits.begin() + 1, exits.end(), follows), to);
  }

  bool trace(Rings& faces) const {
    std::vector<std::vector<bool>> used;
    used.reserve(exits_.size());
    for (const std::vector<Index>& exits : exits_) used.emplace_back(exits.size());
    std::vector<Index> last_face(corners_.size(), -1);
    for (Index start = 0; start < std::ssize(corners_); ++start) {
      for (std::size_t first = 0; first < exits_[start].size(); ++first) {
        Index at = start;
        for (std::size_t exit = first; !used[at][exit];) {
          if (std::exchange(last_face[at], faces.size()) == faces.size()) return false;
          used[at][exit] = true;
          faces.items.push_back(outlines_.items[at]);
          const Index to = exits_[at][exit];
          const std::vector<Index>& next = exits_[to];
          const auto arrival = exit == 0 ? next.end() : std::find(next.begin() + 1, next.end(), at);
          exit = arrival - next.begin() - 1;
          at = to;
        }
        faces.close();
      }
    }
    return true;
  }

  const Rings& outlines_;
  std::vector<Corner> corners_;
  /// For each corner, the ends of the edges that leave it: first the next corner on its outline,
  /// and then its bridges in counter-clockwise order.
  std::vector<std::vector<Index>> exits_;
};

void reverse_rings(Rings& rings) {
  for (Rings::Index ring = 0; ring < rings.size(); ++ring) {
    std::reverse(rings.items.begin() + rings.offsets[ring],
                 rings.items.begin() + rings.offsets[ring + 1]);
  }
}

}  // namespace

void bridge_holes(Rings& outlines, const Point& normal,
                  const std::function<const Point&(Rings::Index)>& position) {
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  if (normal[axis] < 0) reverse_rings(outlines);
  std::vector<Eigen::Vector2d> corners;
  corners.reserve(outlines.items.size());
  for (const Rings::Index item : outlines.items) {
    corners.emplace_back(position(item)[(axis + 1) % 3], position(item)[(axis + 2) % 3]);
  }
  Rings faces;
  if (HoleBridges(outlines, std::move(corners)).make(faces)) outlines = std::move(faces);
  if (normal[axis] < 0) reverse_rings(outlines);
}

}  // namespace vorotide::detail
