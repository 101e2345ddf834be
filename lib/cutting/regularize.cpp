#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide {
namespace {

struct EdgeCensus {
  std::size_t short_count = 0;
  double shortest = std::numeric_limits<double>::infinity();
};

EdgeCensus count_edges(const detail::IncidenceGraph& graph, double min_edge) {
  EdgeCensus census;
  for (const detail::NodeId edge : graph.nodes(1)) {
    const double length = detail::edge_length(graph, edge);
    census.shortest = std::min(census.shortest, length);
    const auto is_later = [&](const detail::FaceImage& image) { return image.id > edge; };
    census.short_count +=
        length < min_edge && std::ranges::all_of(detail::images_of(graph, 1, edge), is_later);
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

}  // namespace

Regularized regularize(const Mesh& mesh, const RegularizeOptions& options) {
  detail::IncidenceGraph graph = detail::checked_graph(mesh);
  detail::Collapser collapser(graph, {options.min_edge, options.max_warp, true});
  const EdgeCensus before = count_edges(graph, options.min_edge);
  collapser.collapse_short_edges();
  const EdgeCensus after = count_edges(graph, options.min_edge);
  Regularized result = {detail::mesh_of(graph, mesh), before.short_count, after.short_count,
                        after.shortest};
  collapser.record_displacements(result.mesh.cell_arrays, mesh.cell_count());
  result.warp = largest_warp(result.mesh);
  return result;
}

}  // namespace vorotide
