#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide {
namespace {

struct EdgeCensus {
  std::size_t short_count = 0;
  double shortest = std::numeric_limits<double>::infinity();
};

EdgeCensus count_edges(const detail::IncidenceGraph& graph, const detail::Collapser& collapser) {
  EdgeCensus census;
  for (const detail::NodeId edge : graph.nodes(1)) {
    const double length = detail::edge_length(graph, edge);
    census.shortest = std::min(census.shortest, length);
    const auto is_later = [&](const detail::FaceImage& image) { return image.id > edge; };
    census.short_count += collapser.is_short(edge, length) &&
                          std::ranges::all_of(detail::images_of(graph, 1, edge), is_later);
  }
  return census;
}

double largest_warp(const Mesh& mesh) {
  double sine = 0;
  std::vector<Point> corners;
  for (Mesh::Index face = 0; mesh.dimension == 3 && face < mesh.face_count(); ++face) {
    detail::gather_corners(mesh, face, mesh.face_sides[face].owner, corners);
    const double rounding = 64 * std::numeric_limits<double>::epsilon() * corners[0].norm();
    sine = std::max(sine, detail::warp_sine(corners, rounding));
  }
  return std::asin(sine) * 180 / std::numbers::pi;
}

/// Sets the result's array `collapse_distance`. `origins` has the source cell of each of its cells.
void add_displacements(const detail::Collapser& collapser, const Mesh& source,
                       std::span<const Mesh::Index> origins, Mesh& result) {
  std::vector<DataArray> moves;
  if (const DataArray* old = find_array(source.cell_arrays, "collapse_distance")) moves = {*old};
  collapser.record_displacements(moves, source.cell_count());
  detail::set_array(result.cell_arrays, select_rows(moves[0], origins));
}

/// Finds the cell whose volume has changed most. The pieces of one cell are summed, and reported as
/// the largest piece.
void find_volume_change(std::span<const double> before, std::span<const Mesh::Index> origins,
                        std::span<const Mesh::Index> largest, Regularized& result) {
  const auto column = [&](std::string_view name) -> std::span<const double> {
    return detail::cell_values<double>(result.mesh, name);
  };
  const auto volumes = column("volume");
  const auto moves = column("collapse_distance");
  struct Whole {
    double before = 0, after = 0, move = 0;
  };
  std::vector<Whole> wholes(before.size());
  const auto whole_of = [&](Mesh::Index origin) -> Whole& {
    return wholes[largest.empty() ? origin : largest[origin]];
  };
  for (std::size_t origin = 0; origin < before.size(); ++origin)
    whole_of(origin).before += before[origin];
  for (std::size_t cell = 0; cell < origins.size(); ++cell) {
    whole_of(origins[cell]).after += volumes[cell];
    whole_of(origins[cell]).move += moves[cell];
  }
  for (Mesh::Index cell = 0; cell < std::ssize(origins); ++cell) {
    const Whole& whole = wholes[origins[cell]];
    const double change = whole.after / whole.before - 1;
    if (whole.move == 0 || !(std::abs(change) > std::abs(result.volume_change))) continue;
    result.volume_change = change;
    result.most_changed = cell;
  }
}

}  // namespace

Regularized regularize(const Mesh& mesh, const RegularizeOptions& options) {
  detail::IncidenceGraph graph = detail::checked_graph(mesh);
  const std::vector<Mesh::Index> largest = detail::largest_pieces(mesh);
  detail::Collapser collapser(
      graph, {options.min_edge, options.max_warp, true, options.relative_edge, largest});
  const int k = mesh.dimension;
  std::vector<double> volumes(mesh.cell_count());
  for (const detail::NodeId id : graph.nodes(k))
    volumes[graph.label(k, id).origin] = collapser.volume_before(id);
  const EdgeCensus before = count_edges(graph, collapser);
  collapser.collapse_short_edges();
  const EdgeCensus after = count_edges(graph, collapser);
  Regularized result = {detail::mesh_of(graph, mesh), before.short_count, after.short_count,
                        after.shortest};
  std::vector<Mesh::Index> origins;
  for (const detail::NodeId id : graph.nodes(k)) origins.push_back(graph.label(k, id).origin);
  std::ranges::sort(origins);
  add_displacements(collapser, mesh, origins, result.mesh);
  result.warp = largest_warp(result.mesh);
  find_volume_change(volumes, origins, largest, result);
  return result;
}

}  // namespace vorotide
