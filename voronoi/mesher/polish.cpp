#include <optional>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh_quality/improve.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/polish.hpp>
#include <vorotide/voronoi/mesher/selection.hpp>

namespace vorotide::detail::mesher {
namespace {

constexpr ImproveOptions ambitious = {.max_non_orthogonality = 44.5,
                                      .max_skewness = 1.99,
                                      .min_volume_ratio = 0.021,
                                      .relative_edge = 0,
                                      .wall_angle = 0,
                                      .min_flatness = 0,
                                      .may_split = false};
constexpr ImproveOptions least_required = [] {
  ImproveOptions options = ambitious;
  options.max_non_orthogonality = 64.5;
  options.max_skewness = 3.9;
  return options;
}();
/// The search runs on one thread, so it aims at the ambitious limits only if at most this many
/// cells are past them.
constexpr std::size_t few_cells = 30;

QualityLimits limits_of(const ImproveOptions& options) {
  return {.least_cosine = cosine_of_degrees(options.max_non_orthogonality),
          .most_skewness = options.max_skewness,
          .least_volume_ratio = options.min_volume_ratio};
}

/// Takes the smaller cell of each poor face out of its zone, so that drop_cells() will drop it. The
/// cell must lie at a wall, as in a crevice. It stays if it is pinned, or touches another zone.
/// Unless `any_fault` is set, only a cell that is too small for its neighbour and does not touch
/// the box is taken out. Returns whether any cell was.
bool give_to_wall(const Inspection& inspection, const QualityLimits& limits, bool any_fault,
                  std::vector<Site>& cells, Mesh& mesh) {
  const Survey& survey = inspection.survey;
  const auto doomed =
      collect<Index>(inspection.poor_faces.size(), 4096, [&](std::size_t k, auto& out) {
        const Index face = inspection.poor_faces[k];
        const FaceQuality quality = survey.quality(face);
        if (any_fault ? limits.admits(quality) : quality.volume_ratio >= limits.least_volume_ratio)
          return;
        const auto [owner, other] =
            std::pair(mesh.face_sides[face].owner, mesh.face_sides[face].neighbor);
        out.push_back(other != Mesh::none && survey.cell(other).volume < survey.cell(owner).volume
                          ? other
                          : owner);
      });
  bool has_taken = false;
  for (const Index cell : doomed) {
    int wall = -1;
    bool is_needed = cells[cell].pinned >= 0;
    for (const Index face : mesh.faces_of(cell)) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      if (sides.tag < 0) continue;
      const bool is_on_box = sides.tag < first_patch_tag;
      if (!is_on_box) wall = sides.tag;
      is_needed = is_needed || (is_on_box && !any_fault) || sides.neighbor != Mesh::none;
    }
    if (wall < 0 || is_needed) continue;
    for (const Index face : mesh.faces_of(cell)) mesh.face_sides[face].tag = wall;
    cells[cell].zone = no_zone;
    has_taken = true;
  }
  return has_taken;
}

}  // namespace

QualityLimits required_limits() { return limits_of(least_required); }

Inspection::Inspection(const Mesh& mesh)
    : survey(mesh), poor_faces(survey.faces_past(limits_of(ambitious))) {}

QualityLimits Inspection::limits_kept() const {
  const QualityLimits loose = required_limits();
  QualityLimits limits = limits_of(ambitious);
  for (const Index face : poor_faces) {
    const FaceQuality quality = survey.quality(face);
    limits.least_cosine =
        std::min(limits.least_cosine, std::max(quality.cosine - 1e-4, loose.least_cosine));
    limits.most_skewness =
        std::max(limits.most_skewness, std::min(quality.skewness + 1e-3, loose.most_skewness));
  }
  return limits;
}

Inspection polish(const Request& request, std::vector<Site>& cells, Mesh& mesh) {
  std::optional<Inspection> state(mesh);
  const auto search = [&](const ImproveOptions& options) {
    state.reset();
    // improve() would measure every cell if these arrays were missing. Their values are not used.
    const std::vector<double> zeros(cells.size());
    mesh.cell_arrays = {{"origin", all_indices(mesh.cell_count())},
                        {"volume", zeros},
                        {"surface_area", zeros},
                        {"centroid", std::vector<double>(3 * cells.size()), 3},
                        {"faces", std::vector<std::int64_t>(cells.size())}};
    mesh = improve(mesh, options).mesh;
    const std::vector<Site> old = std::exchange(cells, {});
    cells.reserve(mesh.cell_count());
    for (const Index cell : std::get<std::vector<Index>>(mesh.cell_arrays[0].values))
      cells.push_back(old[cell]);
    mesh.cell_arrays.clear();
    // A collapse may have taken a cell's last inner face.
    drop_crumbs(request, cells, mesh);
    state.emplace(mesh);
  };
  const std::size_t poor = state->count_cells_past(limits_of(ambitious));
  if (poor == 0) return std::move(*state);
  if (poor <= few_cells) search(ambitious);

  ImproveOptions required = least_required;
  // Later rounds drop more cells at the walls, which costs some of the shape. The last rounds may
  // also split cells, if checkMesh would still fail.
  for (int round = 0; round < 5 && state->count_cells_past(required_limits()) > 0; ++round) {
    if (round > 0 && give_to_wall(*state, required_limits(), round > 1, cells, mesh)) {
      state.reset();
      drop_cells(cells, mesh);
      drop_crumbs(request, cells, mesh);
      if (state.emplace(mesh).count_cells_past(required_limits()) == 0) break;
    }
    required.may_split = round > 2 && state->count_cells_past({}) > 0;
    search(required);
  }
  return std::move(*state);
}

}  // namespace vorotide::detail::mesher
