#include <algorithm>
#include <cmath>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/guarded_move.hpp>
#include <vorotide/lib/mesh_quality/plane_fit.hpp>
#include <vorotide/lib/mesh_quality/smooth_walls.hpp>
#include <vorotide/lib/mesh_quality/wall_faces.hpp>

namespace vorotide::detail {
namespace {

/// The boundary faces that are not periodic, in the order of their owners.
std::vector<WallFace> boundary_of(const Mesh& mesh) {
  return collect<WallFace>(mesh.cell_count(), 1024, [&](Mesh::Index cell, auto& out) {
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      if (sides.neighbor == Mesh::none && sides.twin == Mesh::none)
        out.push_back({face, face_geometry(mesh, face).area.normalized(), 0});
    }
  });
}

bool has_facets_to_join(const Mesh& mesh, std::span<const WallFace> walls, double least_cosine) {
  for (std::size_t k = 1; k < walls.size(); ++k) {
    const Mesh::Sides& sides = mesh.face_sides[walls[k].face];
    for (std::size_t j = k; j-- > 0 && mesh.face_sides[walls[j].face].owner == sides.owner;) {
      if (mesh.face_sides[walls[j].face].tag == sides.tag &&
          dot(walls[j].normal, walls[k].normal) >= least_cosine)
        return true;
    }
  }
  return false;
}

/// The boundary faces of a mesh, of which the warped ones count as curved.
class JoinedWalls {
 public:
  explicit JoinedWalls(const Mesh& mesh)
      : walls_(mesh.face_count()), curved_areas_(mesh.cell_count()) {
    std::vector<Mesh::Index> faces;
    for (const auto& [face, normal, speck_area] : boundary_of(mesh)) {
      const FaceGeometry geometry = face_geometry(mesh, face);
      // Single precision leaves a flat wall of an STL file about this rough.
      const double roughness = 1e-4 * std::sqrt(geometry.area.norm());
      const bool is_curved = std::ranges::any_of(mesh.points_of(face), [&](Mesh::Index point) {
        return std::abs(dot(mesh.points[point] - geometry.centre, geometry.area.normalized())) >
               roughness;
      });
      walls_[face] = {normal, mesh.face_sides[face].owner, is_curved};
      if (is_curved) curved_areas_[walls_[face].cell] += geometry.area.norm();
      faces.push_back(face);
    }
    is_on_wall_ = mark_points(mesh, faces);
    for (Mesh::Index face = 0; face < mesh.face_count(); ++face) {
      if (mesh.face_sides[face].twin == Mesh::none) continue;
      for (const Mesh::Index point : mesh.points_of(face)) is_on_wall_[point] = 0;
    }
    faces_at_ = faces_at_points(mesh, is_on_wall_);
  }

  /// Marks the points of the walls, except those of periodic faces, which must stay as they are.
  std::span<const std::uint8_t> is_on_wall() const { return is_on_wall_; }

  double curved_area(Mesh::Index cell) const { return curved_areas_[cell]; }

  /// Raises the curved faces of each cell by `height(cell)`, up to a tenth of their width.
  template <class Height>
  void raise(Mesh& mesh, Survey& survey, const QualityLimits& limits, const Height& height) const {
    const auto moves =
        collect<PointMove>(mesh.points.size(), 4096, [&](Mesh::Index point, auto& out) {
          if (faces_at_[point].empty()) return;
          Lift lift;
          for (const Mesh::Index face : faces_at_[point]) {
            const auto& [normal, cell, is_curved] = walls_[face];
            if (cell == Mesh::none) continue;
            const double most = 0.1 * std::sqrt(curved_areas_[cell]);
            lift.add(normal, is_curved ? std::clamp(height(cell), -most, most) : 0);
          }
          if (const Point step = lift.step(); !step.isZero(0))
            out.push_back({point, point, mesh.points[point], step});
        });
    const auto everywhere = [&](Mesh::Index) { return limits; };
    move_guarded(mesh, survey, moves, std::array{1.0, 0.5, 0.0}, everywhere,
                 faults_of(mesh, survey, everywhere));
  }

 private:
  struct Wall {
    Point normal = Point::Zero();
    Mesh::Index cell = Mesh::none;
    bool is_curved = false;
  };

  std::vector<Wall> walls_;
  std::vector<double> curved_areas_;
  std::vector<std::uint8_t> is_on_wall_;
  Rings faces_at_;
};

}  // namespace

std::optional<Mesh> with_smooth_walls(const Mesh& mesh, double angle) {
  const double least_cosine = cosine_of_degrees(angle);
  const std::vector<WallFace> facets = boundary_of(mesh);
  if (!has_facets_to_join(mesh, facets, least_cosine)) return {};
  std::vector<double> volumes(mesh.cell_count());
  {
    const Survey before(mesh);
    for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell)
      volumes[cell] = before.cell(cell).volume;
  }
  Mesh smooth = mesh;
  join_wall_faces(smooth, facets, least_cosine);
  // The curved faces are found now, because the points that are dropped next show the warp best.
  const JoinedWalls walls(smooth);
  drop_edge_points(smooth, walls.is_on_wall(), least_cosine);

  Survey survey(smooth);
  // A point is shared by several cells, so one pass restores only most of each cell's volume.
  for (int pass = 0; pass < 2; ++pass) {
    walls.raise(smooth, survey, guarded_limits, [&](Mesh::Index cell) {
      return (volumes[cell] - survey.cell(cell).volume) / walls.curved_area(cell);
    });
  }
  drop_unused_points(smooth);
  return smooth;
}

void restore_volume(Mesh& mesh, double volume, const QualityLimits& limits) {
  const JoinedWalls walls(mesh);
  Survey survey(mesh);
  double area = 0;
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) area += walls.curved_area(cell);
  // Some faces cannot move, so each pass corrects `area` by how much volume the last one gained.
  double lack = volume - survey.volume();
  for (int pass = 0; pass < 4 && area > 0 && std::abs(lack) > 1e-9 * volume; ++pass) {
    walls.raise(mesh, survey, limits, [&](Mesh::Index) { return lack / area; });
    const double before = std::exchange(lack, volume - survey.volume());
    area *= std::min(2.0, 1 - lack / before);
  }
  if (find_array(mesh.cell_arrays, "volume") != nullptr)
    update_measures_of(mesh, all_indices(mesh.cell_count()));
}

}  // namespace vorotide::detail
