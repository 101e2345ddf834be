#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/plane_fit.hpp>
#include <vorotide/voronoi/mesher/layers.hpp>
#include <vorotide/voronoi/mesher/probes.hpp>

namespace vorotide::detail::mesher {
namespace {

/// The least sine of the angle between a column and each wall face at its point.
constexpr double least_rise = 0.25;
/// The layers on one side of a gap fill at most this share of it.
constexpr double share_of_gap = 0.3;
/// A gap that is too narrow for the layers gets none if it is also below this share of the width of
/// its cells. Its one row of flat cells would become three slivers, in which a flow solver can
/// diverge.
constexpr double least_squeezed_gap = 0.7;

class ExtrusionPlanner {
 public:
  ExtrusionPlanner(const Request& request, const Mesh& mesh, const Survey& survey, Extrusion& plan)
      : request_(request), mesh_(mesh), survey_(survey), plan_(plan) {}

  void make() {
    const MesherOptions::Layers& layers = request_.options.layers;
    plan_.levels = {0};
    for (int k = 0; k < layers.count; ++k)
      plan_.levels.push_back(plan_.thickness += layers.first * std::pow(layers.growth, k));
    for (double& level : plan_.levels) level /= plan_.thickness;
    plan_.faces = collect<Index>(mesh_.face_count(), 1 << 14, [&](Index face, auto& out) {
      if (is_layered(face)) out.push_back(face);
    });
    faces_at_ = faces_at_points(mesh_, mark_points(mesh_, plan_.faces));
    plan_.column_of.assign(mesh_.points.size(), -1);
    for (Index point = 0; point < faces_at_.size(); ++point) {
      if (faces_at_[point].empty()) continue;
      plan_.column_of[point] = static_cast<int>(plan_.columns.size());
      plan_.columns.push_back({point, Point::Zero(), 0});
    }
    shapes_.resize(plan_.columns.size());
    for_indices(shapes_.size(), 512, [&](std::size_t k) { aim(plan_.columns[k], shapes_[k]); });
    find_faces_across();
    lean();
    thin_in_gaps();
    find_followers();
    smooth_followers();
  }

 private:
  struct Shape {
    /// The width of the faces at the column.
    double width = 0;
    /// Whether those faces are nearly in one plane, so that the column may lean.
    bool is_smooth = false;
    Directions ways;
  };

  bool is_layered(Index face) const {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    return sides.neighbor == Mesh::none && request_.is_layered[sides.tag];
  }
  Point inward(Index face) const { return -survey_.face(face).area.normalized(); }

  /// The directions in which a point on these faces may move. It slides along the patches that have
  /// no layers. The sides of the box come first, as they must stay exactly flat.
  Directions ways_along(std::span<const Index> faces) const {
    Directions ways;
    for (const bool box : {true, false}) {
      for (const Index face : faces) {
        const int tag = mesh_.face_sides[face].tag;
        if (tag < 0 || is_layered(face) || box != (tag < first_patch_tag)) continue;
        ways.forbid(box ? Point(Point::Unit(tag / 2)) : inward(face));
      }
    }
    return ways;
  }

  template <class Visit>
  void for_each_neighbor(const Extrusion::Column& column, const Visit& visit) const {
    for (const Index face : faces_at_[column.point]) {
      if (!is_layered(face)) continue;
      for (const Index point : points_beside(mesh_.points_of(face), column.point))
        visit(plan_.column_of[point]);
    }
  }

  /// Chooses a column's step. The direction starts as the mean normal of the wall faces, and is
  /// turned in ever smaller steps towards the normal that is farthest from it.
  void aim(Extrusion::Column& column, Shape& shape) const {
    const auto faces = faces_at_[column.point];
    shape.ways = ways_along(faces);
    std::vector<Point> normals;
    Point way = Point::Zero();
    double area = 0;
    for (const Index face : faces) {
      if (!is_layered(face)) continue;
      way += normals.emplace_back(inward(face));
      area += survey_.face(face).area.norm();
    }
    area /= static_cast<double>(normals.size());
    shape.width = request_.dimension == 3 ? std::sqrt(area) : area;
    way = shape.ways.allowed_part(way).normalized();
    const auto lowest = [&] {
      return std::ranges::min(normals, {}, [&](const Point& normal) { return dot(normal, way); });
    };
    shape.is_smooth = dot(lowest(), way) > 0.94;
    for (int step = 0; step < 40 && !shape.is_smooth; ++step)
      way = shape.ways.allowed_part(way + lowest() / (step + 3)).normalized();
    if (dot(lowest(), way) < least_rise) return;
    // The layers can end against a patch without layers only if that patch extends from the wall in
    // the column's direction.
    for (const Index face : faces) {
      const Point arm = survey_.face(face).centre - mesh_.points[column.point];
      if (mesh_.face_sides[face].tag >= 0 && !is_layered(face) && dot(arm, way) <= 0) return;
    }
    double rise = 0;
    for (const Point& normal : normals)
      rise += dot(normal, way) / static_cast<double>(normals.size());
    column.step = plan_.thickness / std::max(rise, 0.5) * way;
  }

  /// Fills Extrusion::across. Where more than two boundary faces share an edge, there are no
  /// layers.
  void find_faces_across() {
    std::vector<std::size_t> starts = {0};
    for (const Index face : plan_.faces)
      starts.push_back(starts.back() + mesh_.points_of(face).size());
    plan_.across.resize(starts.back());
    const auto pinched =
        collect<Index>(plan_.faces.size(), 1024, [&](std::size_t number, auto& out) {
          const auto ring = mesh_.points_of(plan_.faces[number]);
          for (std::size_t k = 0; k < ring.size(); ++k) {
            const Index next = mesh_.dimension == 2 ? ring[k] : ring[(k + 1) % ring.size()];
            int count = 0;
            for (const Index face : faces_at_[ring[k]]) {
              if (face == plan_.faces[number] || mesh_.face_sides[face].neighbor != Mesh::none)
                continue;
              if (next != ring[k] &&
                  !std::ranges::contains(points_beside(mesh_.points_of(face), ring[k]), next))
                continue;
              plan_.across[starts[number] + k] = face;
              ++count;
            }
            if (count != 1) out.insert(out.end(), {ring[k], next});
          }
        });
    for (const Index point : pinched) plan_.columns[plan_.column_of[point]].step.setZero();
  }

  /// Near an edge of the wall, the columns of thick layers lean the same way as the columns on the
  /// edge, so that they do not cross each other.
  void lean() {
    const std::vector<Extrusion::Column> upright = plan_.columns;
    for (int round = 0; round < 12; ++round) {
      const std::vector<Extrusion::Column> old = plan_.columns;
      for_indices(old.size(), 1024, [&](std::size_t k) {
        const double weight = std::min(0.5, 2 * plan_.thickness / shapes_[k].width - 0.4 * round);
        if (weight <= 0 || !shapes_[k].is_smooth || upright[k].step.isZero(0)) return;
        Point mean = Point::Zero();
        int count = 0;
        for_each_neighbor(old[k], [&](int other) {
          mean += old[other].step;
          ++count;
        });
        const Point up = upright[k].step.normalized();
        const Point step =
            shapes_[k].ways.allowed_part((1 - weight) * old[k].step + weight / count * mean);
        plan_.columns[k].step = upright[k].step + step - dot(step, up) * up;
      });
    }
  }

  void thin_in_gaps() {
    std::vector<double> shares(shapes_.size());
    for_indices(shares.size(), 256, [&](std::size_t k) {
      Extrusion::Column& column = plan_.columns[k];
      const double length = column.step.norm();
      const double width = shapes_[k].width;
      column.reach = 3 * length + width;
      shares[k] = 1;
      if (length == 0) return;
      // The wall's points lie a little to either side of the surface, so the ray starts above them.
      const double skin = 0.1 * width;
      const Point way = column.step / length;
      const double gap =
          skin + gap_from(request_, mesh_.points[column.point] + skin * way, way, 2 * column.reach);
      shares[k] = std::min(1.0, share_of_gap * gap / length);
      if (shares[k] < 1 && gap < least_squeezed_gap * width) column.step.setZero();
      column.reach = std::min(column.reach, 0.55 * gap);
    });
    // The top of the layers slopes by at most one in two.
    for (int round = 0; round < 6; ++round) {
      const std::vector<double> old = shares;
      for_indices(old.size(), 1024, [&](std::size_t k) {
        for_each_neighbor(plan_.columns[k], [&](int other) {
          const double distance =
              (mesh_.points[plan_.columns[k].point] - mesh_.points[plan_.columns[other].point])
                  .norm();
          const double there = plan_.columns[other].step.isZero(0) ? 0 : old[other];
          shares[k] = std::min(shares[k], there + 0.5 * std::max(distance, 0.5 * shapes_[k].width) /
                                                      plan_.thickness);
        });
      });
    }
    for (std::size_t k = 0; k < shares.size(); ++k) plan_.columns[k].step *= shares[k];
  }

  /// Spreads the columns' steps into the mesh, one ring of neighbouring points at a time. They
  /// spread only along edges of the mesh, so that no step passes through a sheet.
  void find_followers() {
    struct Wave {
      Point source, step;
      double reach;
      int column;
    };
    std::vector<Wave> waves;
    std::vector<Index> front;
    std::vector<int> wave_of = plan_.column_of;
    for (const auto& [point, step, reach] : plan_.columns) {
      waves.push_back({mesh_.points[point], step, reach, plan_.column_of[point]});
      front.push_back(point);
    }
    for (Rings faces_at = std::move(faces_at_); !front.empty();) {
      std::vector<std::uint8_t> is_next(mesh_.points.size());
      std::vector<Index> ring;
      for (const Index point : front) {
        for (const Index face : faces_at[point]) {
          for (const Index next : points_beside(mesh_.points_of(face), point)) {
            if (wave_of[next] < 0 && std::exchange(is_next[next], 1) == 0) ring.push_back(next);
          }
        }
      }
      faces_at = faces_at_points(mesh_, is_next);
      std::vector<Wave> arrivals(ring.size());
      std::vector<Point> steps(ring.size());
      for_indices(ring.size(), 1024, [&](std::size_t k) {
        const Point& here = mesh_.points[ring[k]];
        Wave& mean = arrivals[k] = {Point::Zero(), Point::Zero(), 0, -1};
        double total = 0, largest = 0;
        for (const Index face : faces_at[ring[k]]) {
          for (const Index other : points_beside(mesh_.points_of(face), ring[k])) {
            if (wave_of[other] < 0) continue;
            const Wave& wave = waves[wave_of[other]];
            const double weight =
                1 / std::max((wave.source - here).squaredNorm(), 1e-12 * wave.reach * wave.reach);
            total += weight;
            mean = {mean.source + weight * wave.source, mean.step + weight * wave.step,
                    mean.reach + weight * wave.reach, weight > largest ? wave.column : mean.column};
            largest = std::max(largest, weight);
          }
        }
        mean = {mean.source / total, mean.step / total, mean.reach / total, mean.column};
        const double share = std::max(0.0, 1 - (here - mean.source).norm() / mean.reach);
        steps[k] = ways_along(faces_at[ring[k]]).allowed_part(share * mean.step);
      });
      front.clear();
      for (std::size_t k = 0; k < ring.size(); ++k) {
        wave_of[ring[k]] = static_cast<int>(waves.size());
        waves.push_back(arrivals[k]);
        if (steps[k].isZero(0)) continue;
        front.push_back(ring[k]);
        plan_.followers.push_back({ring[k], arrivals[k].column, steps[k]});
      }
    }
  }

  /// Averages the steps of neighbouring points. The ends of a short edge must move nearly alike, or
  /// the faces at that edge would tilt.
  void smooth_followers() {
    std::vector<std::uint8_t> is_follower(mesh_.points.size());
    std::vector<Point> steps(mesh_.points.size(), Point::Zero());
    for (const Extrusion::Column& column : plan_.columns) steps[column.point] = column.step;
    for (const Extrusion::Follower& follower : plan_.followers) is_follower[follower.point] = 1;
    const Rings faces_at = faces_at_points(mesh_, is_follower);
    for (int round = 0; round < 5; ++round) {
      for (const Extrusion::Follower& follower : plan_.followers)
        steps[follower.point] = follower.step;
      for_indices(plan_.followers.size(), 1024, [&](std::size_t k) {
        Extrusion::Follower& follower = plan_.followers[k];
        Point sum = Point::Zero();
        double total = 0;
        for (const Index face : faces_at[follower.point]) {
          for (const Index other : points_beside(mesh_.points_of(face), follower.point)) {
            const double weight = 1 / (mesh_.points[other] - mesh_.points[follower.point]).norm();
            sum += weight * steps[other];
            total += weight;
          }
        }
        if (std::isfinite(total))
          follower.step = ways_along(faces_at[follower.point])
                              .allowed_part(0.35 * follower.step + 0.65 / total * sum);
      });
    }
  }

  const Request& request_;
  const Mesh& mesh_;
  const Survey& survey_;
  Extrusion& plan_;
  Rings faces_at_;
  std::vector<Shape> shapes_;
};

}  // namespace

Extrusion::Extrusion(const Request& request, const Mesh& mesh, const Survey& survey) {
  ExtrusionPlanner(request, mesh, survey, *this).make();
}

}  // namespace vorotide::detail::mesher
