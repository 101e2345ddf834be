
#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/guarded_move.hpp>
#include <vorotide/lib/mesh_quality/plane_fit.hpp>
#include <vorotide/voronoi/mesher/walls.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Faces whose targets turn by more than this many degrees may meet in a feature.
constexpr double feature_hint = 17;
/// In sizes: how far a point goes to reach a feature, and to reach a corner.
constexpr double feature_reach = 0.5, corner_reach = 0.65;
/// In sizes: a point this near to a feature goes to that feature and no other. Within a quarter of
/// this distance it does so even if its faces show no feature, as on the two sides of a low step.
constexpr double feature_grip = 0.1;

/// Faces past these limits lose their edges that are shorter than this many sizes.
constexpr QualityLimits good_limits = {
    .least_view = 0.1, .least_cosine = 0.8, .most_skewness = 1.7};
constexpr double short_poor_edge = 0.35;

class Snapper {
 public:
  Snapper(const Request& request, const Creases& creases, std::span<const Site> cells, Mesh& mesh)
      : request_(request),
        creases_(creases),
        cells_(cells),
        mesh_(mesh),
        faces_(wall_faces_of(mesh)),
        targets_(aim_faces(request, cells, faces_, mesh)),
        slot_of_(mesh.face_count(), -1),
        faces_at_(faces_at_points(mesh, mark_points(mesh, faces_))) {
    for (int k = 0; k < std::ssize(faces_); ++k) slot_of_[faces_[k]] = k;
  }

  void snap() {
    goals_ = collect<Goal>(mesh_.points.size(), 2048, [&](Index point, auto& out) {
      if (!faces_at_[point].empty()) out.push_back(goal_of(point));
    });
    claim_corners();
    balance();
    clear_the_way();
    std::vector<PointMove> moves;
    moves.reserve(goals_.size());
    for (const Goal& goal : goals_)
      moves.push_back({goal.point, goal.point, mesh_.points[goal.point],
                       goal.place - mesh_.points[goal.point]});
    Survey survey(mesh_);
    const auto limits = [](Index) { return guarded_limits; };
    move_guarded(mesh_, survey, moves, std::array{1.0, 0.7, 0.35, 0.0}, limits,
                 faults_of(mesh_, survey, limits));
  }

 private:
  /// The place to which a point of a wall is to move.
  struct Goal {
    Index point;
    Point place;
    double size = HUGE_VAL;
    /// The corner to which the point could move, or -1, and how badly it fits there.
    int corner = -1;
    double misfit = 0;
    /// 1 on the surface, 2 on an edge and 3 in a corner.
    std::uint8_t rank = 1;
    /// The curve of that edge.
    std::optional<std::size_t> curve;
  };

  Goal goal_of(Index point) const {
    Goal goal = {point, mesh_.points[point]};
    PlaneFit fit;
    Point outward = Point::Zero();
    // The distinct pairs of a tag and a target's normal among the faces at the point.
    std::vector<std::pair<int, Point>> sheets;
    for (const Index face : faces_at_[point]) {
      const int tag = mesh_.face_sides[face].tag;
      goal.size = std::min(goal.size, cells_[mesh_.face_sides[face].owner].size);
      if (tag < 0 || (tag >= first_patch_tag && targets_[slot_of_[face]].triangle < 0)) continue;
      const WallTarget target =
          tag >= first_patch_tag
              ? targets_[slot_of_[face]]
              : WallTarget{goal.place, (tag % 2 == 0 ? -1 : 1) * Point::Unit(tag / 2)};
      fit.add(target.normal, dot(target.normal, target.foot - goal.place));
      if (tag >= first_patch_tag) outward += target.normal;
      const auto is_same = [&](const auto& sheet) {
        return sheet.first == tag && dot(sheet.second, target.normal) > hint_cosine_;
      };
      if (std::ranges::none_of(sheets, is_same)) sheets.emplace_back(tag, target.normal);
    }
    if (std::ranges::none_of(sheets,
                             [](const auto& sheet) { return sheet.first >= first_patch_tag; }))
      return goal;
    const Point step = fit.step();
    Point guess = goal.place + step * std::min(1.0, 0.6 * goal.size / step.norm());
    if (sheets.size() > 1) {
      if (const auto corner = creases_.corners.nearest(guess, corner_reach * goal.size)) {
        goal.corner = corner->segment;
        goal.misfit = (corner->point - guess).norm() - (sheets.size() > 2 ? 0.3 * goal.size : 0);
      }
    }
    // The point's present place is tried first. The guess may lie between two close edges, and a
    // row of points must not alternate between them.
    auto edge = creases_.edges.nearest(
        goal.place, (sheets.size() > 1 ? feature_grip : feature_grip / 4) * goal.size);
    if (!edge && sheets.size() > 1) edge = creases_.edges.nearest(guess, feature_reach * goal.size);
    if (edge) {
      goal.place = edge->point;
      goal.curve = creases_.curves[edge->segment];
      goal.rank = 2;
      return goal;
    }
    // Facets whose normals differ without a feature between them are noise, or a blunt edge. So the
    // point may slide along the surface by only a tenth of a size.
    if (outward.norm() > 0.5) {
      const Point drift =
          guess - goal.place - dot(guess - goal.place, outward) / outward.squaredNorm() * outward;
      guess -= std::max(0.0, 1 - 0.1 * goal.size / drift.norm()) * drift;
    }
    // The search starts a little inside the cell, so that it finds the near side of a thin body.
    const Point lift = 0.02 * goal.size * outward.normalized();
    if (const auto hit = request_.surface.nearest(guess - lift, 0.6 * goal.size))
      goal.place = request_.surface.nearest_on(hit->triangle, guess);
    return goal;
  }

  void claim_corners() {
    std::vector<Goal*> claims(creases_.corners.segments().size());
    for (Goal& goal : goals_) {
      if (goal.corner >= 0 &&
          (claims[goal.corner] == nullptr || goal.misfit < claims[goal.corner]->misfit))
        claims[goal.corner] = &goal;
    }
    for (Goal* goal : claims) {
      if (goal == nullptr) continue;
      goal->place = creases_.corners.segments()[goal->corner][0];
      goal->rank = 3;
    }
  }

  /// Whether a crease passes over a face, which is then off the surface until it is folded.
  bool lies_across_crease(std::span<const Index> ring, const Point& centre,
                          std::span<const int> goal_of_point) const {
    if (request_.dimension == 2) return false;
    const auto goals = ring | std::views::transform([&](Index point) -> const Goal& {
                         return goals_[goal_of_point[point]];
                       });
    double reach = 0;
    for (const Goal& goal : goals) reach = std::max(reach, 0.85 * (goal.place - centre).norm());
    bool is_crossed = false;
    creases_.edges.tree().within(centre, reach, [&](int segment) {
      is_crossed =
          is_crossed ||
          ((nearest_on_segment(creases_.edges.segments()[segment], centre) - centre).norm() <
               reach &&
           !std::ranges::contains(goals, std::optional(creases_.curves[segment]), &Goal::curve));
    });
    return is_crossed;
  }

  /// Flat faces with their corners on a curved surface all lie on one side of it, and would make a
  /// pipe too narrow. This shifts the corners until the faces are on the surface in the mean.
  void balance() {
    // The mean height of a parabolic cap over its polygon, as a share of the height in the middle.
    const double mean_share = request_.dimension == 3 ? 0.58 : 2.0 / 3;
    std::vector<int> goal_of_point(mesh_.points.size());
    for (int k = 0; k < std::ssize(goals_); ++k) goal_of_point[goals_[k].point] = k;
    std::vector<double> heights(faces_.size());
    for_indices(faces_.size(), 256, [&](std::size_t k) {
      if (targets_[k].triangle < 0) return;
      const auto ring = mesh_.points_of(faces_[k]);
      const double size = cells_[mesh_.face_sides[faces_[k]].owner].size;
      const Point centre = face_geometry(ring.size(), [&](std::size_t at) {
                             return goals_[goal_of_point[ring[at]]].place;
                           }).centre;
      if (lies_across_crease(ring, centre, goal_of_point)) return;
      const auto hit =
          request_.surface.nearest(centre - 0.02 * size * targets_[k].normal, 0.25 * size);
      if (!hit) return;
      const double height =
          dot(request_.surface.nearest_on(hit->triangle, centre) - centre, targets_[k].normal);
      heights[k] = std::abs(height) < 1e-6 * size
                       ? 0
                       : mean_share * std::clamp(height, -0.1 * size, 0.1 * size);
    });
    for_indices(goals_.size(), 1024, [&](std::size_t k) {
      Lift lift;
      for (const Index face : faces_at_[goals_[k].point]) {
        const int slot = slot_of_[face];
        if (slot >= 0 && targets_[slot].triangle >= 0)
          lift.add(targets_[slot].normal, heights[slot]);
      }
      goals_[k].place += lift.step();
    });
  }

  /// Keeps each goal inside the box, and on those sides of the box that its point is on.
  void confine_goals() {
    for (Goal& goal : goals_)
      goal.place = goal.place.cwiseMax(request_.bounds.low).cwiseMin(request_.bounds.high);
    const std::vector<std::uint8_t> axes = box_axes_of(mesh_);
    for (Goal& goal : goals_) {
      for (int axis = 0; axis < 3; ++axis) {
        if (((axes[goal.point] >> axis) & 1) != 0)
          goal.place[axis] = mesh_.points[goal.point][axis];
      }
    }
  }

  /// Moving the points tilts small faces most. So this puts the points at their goals for a trial,
  /// and collapses the short edges of the faces that come out poor.
  void clear_the_way() {
    confine_goals();
    std::vector<std::uint8_t> ranks(mesh_.points.size());
    for (Goal& goal : goals_) {
      std::swap(mesh_.points[goal.point], goal.place);
      ranks[goal.point] = goal.rank;
    }
    std::vector<PointJoin> edges;
    {
      const Survey survey(mesh_);
      edges = collect<PointJoin>(mesh_.face_count(), 4096, [&](Index face, auto& out) {
        if (good_limits.admits(survey.quality(face))) return;
        const std::size_t first = out.size();
        add_short_edges(cells_, mesh_, face, short_poor_edge, out);
        // An edge stays if the goals of both its ends are on features, and are not close together.
        out.erase(std::remove_if(out.begin() + static_cast<std::ptrdiff_t>(first), out.end(),
                                 [&](const PointJoin& edge) {
                                   return std::min(ranks[edge.a], ranks[edge.b]) >= 2 &&
                                          (mesh_.points[edge.a] - mesh_.points[edge.b]).norm() >
                                              edge.reach / 2;
                                 }),
                  out.end());
      });
    }
    for (Goal& goal : goals_) std::swap(mesh_.points[goal.point], goal.place);
    collapse_edges(request_, std::move(edges), std::move(ranks), mesh_);
    confine_goals();
  }

  const Request& request_;
  const Creases& creases_;
  std::span<const Site> cells_;
  Mesh& mesh_;
  std::vector<Index> faces_;
  std::vector<WallTarget> targets_;
  /// By face of the mesh: its place among the wall faces.
  std::vector<int> slot_of_;
  Rings faces_at_;
  std::vector<Goal> goals_;
  double hint_cosine_ = cosine_of_degrees(feature_hint);
};

}  // namespace

void snap_walls(const Request& request, const Creases& creases, std::span<const Site> cells,
                Mesh& mesh) {
  Snapper(request, creases, cells, mesh).snap();
}

}  // namespace vorotide::detail::mesher
