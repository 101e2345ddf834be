#include <algorithm>
#include <optional>
#include <set>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/cutting/convex_pieces.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>
#include <vorotide/lib/mesh_export/face_parts.hpp>

namespace vorotide {
namespace detail {
namespace {

/// In radians.
constexpr double least_bend = 1e-5;

/// Whether some point of a polyhedron lies beyond the plane of one of its faces.
bool has_point_beyond_a_face(const Mesh& mesh, Mesh::Index cell,
                             std::span<const Mesh::Index> points) {
  std::vector<Point> corners;
  return std::ranges::any_of(mesh.faces_of(cell), [&](Mesh::Index face) {
    gather_corners(mesh, face, cell, corners);
    const FaceShape shape = face_shape(corners);
    const Point normal = shape.area.stableNormalized();
    return std::ranges::any_of(points, [&](Mesh::Index point) {
      const Point arm = mesh.points[point] - shape.mean;
      return dot(normal, arm) > 0.01 * least_bend * arm.cwiseAbs().maxCoeff();
    });
  });
}

/// The cells that may be concave, in rising order.
std::vector<Mesh::Index> dented_cells(const Mesh& mesh) {
  const CellStreams streams = cell_streams(mesh);
  return collect<Mesh::Index>(mesh.cell_count(), 256, [&](Mesh::Index cell, auto& out) {
    const std::span points(streams.points.data() + streams.offsets[cell],
                           streams.points.data() + streams.offsets[cell + 1]);
    if (mesh.dimension == 2 ? is_concave_polygon(mesh.points, points)
                            : has_point_beyond_a_face(mesh, cell, points))
      out.push_back(cell);
  });
}

/// The cells that share a point, or a periodic image of a point, with the given cells. Their faces
/// may be divided when the given cells are split.
std::vector<Mesh::Index> cells_touching(const Mesh& mesh, std::span<const Mesh::Index> cells,
                                        const PointImages& images) {
  std::vector<Mesh::Index> faces;
  for (const Mesh::Index cell : cells)
    faces.insert(faces.end(), mesh.faces_of(cell).begin(), mesh.faces_of(cell).end());
  std::vector<std::uint8_t> is_marked = mark_points(mesh, faces);
  for (Mesh::Index point = 0; point < std::ssize(is_marked); ++point) {
    for (Mesh::Index next = images.next(point); next != point; next = images.next(next))
      is_marked[next] |= is_marked[point];
  }
  return collect<Mesh::Index>(mesh.cell_count(), 1024, [&](Mesh::Index cell, auto& out) {
    for (const Mesh::Index face : mesh.faces_of(cell)) {
      for (const Mesh::Index point : mesh.points_of(face)) {
        if (is_marked[point] != 0) return out.push_back(cell);
      }
    }
  });
}

/// Splits one cell and its pieces along the planes that bisect the angles at their notches. A notch
/// is a concave edge, or in a polygon a concave corner. Each split removes one notch, and the edges
/// that it makes are convex unless a warped face makes them seem concave. So only the mesh's
/// original ridges and their pieces count as notches, and each is used at most once on the way from
/// the cell to a piece. Otherwise the splitting might never end.
class NotchSplitter {
 public:
  NotchSplitter(IncidenceGraph& graph, NodeId cell, double warp)
      : graph_(graph),
        cell_(cell),
        k_(graph.dimension()),
        least_bend_(std::max(least_bend, 4 * warp)) {
    const Bounds box = bounds_of(graph, k_, cell);
    tolerance_ = CutOptions().tolerance * (box.high - box.low).norm();
    blur_ = tolerance_ + rounding_near(graph, incident(graph, k_, cell, 0)[0]);
  }

  void run() {
    std::vector<Piece> pieces = {{cell_}};
    while (!pieces.empty()) {
      const std::optional<UnitPlane> plane = next_plane(pieces.back());
      plane ? split(*plane, pieces) : pieces.pop_back();
    }
  }

 private:
  struct Piece {
    NodeId cell;
    /// The original ridges through which this piece or one of its ancestors has been split.
    std::set<std::int64_t> used = {};
  };

  /// A facet at one of its ridges.
  struct Wing {
    Link ridge;
    Point normal;
    /// By how much rounding may have tilted the normal.
    double doubt;
  };

  std::vector<Wing> wings_of(NodeId cell, const Point& up) const {
    std::vector<Wing> wings;
    for (const Link facet : graph_.facets(k_, cell)) {
      const Point vector =
          k_ == 3 ? polygon_shape(graph_, facet).area : cross(edge_vector(facet), up);
      double width = vector.norm();
      if (k_ == 3) {
        const Bounds box = bounds_of(graph_, 2, facet.id());
        width /= (box.high - box.low).norm();
      }
      for (const Link ridge : graph_.facets(k_ - 1, facet.id()))
        wings.push_back({ridge.flipped(facet.negative()), vector.normalized(), blur_ / width});
    }
    std::ranges::stable_sort(wings, {}, &Wing::ridge);
    return wings;
  }

  /// The ridge of the mesh that this one is, or is a piece of; otherwise -1.
  std::int64_t origin_of(NodeId ridge) const {
    if (k_ == 3) return graph_.label(1, ridge).origin;
    return ridge < graph_.loaded_points ? std::int64_t{ridge} : -1;
  }

  Point edge_vector(Link edge) const {
    return position3(graph_, graph_.head(edge)) - position3(graph_, graph_.tail(edge));
  }

  /// The bisecting plane at the deepest notch that the piece has not used yet, if there is one.
  /// Marks that notch as used.
  std::optional<UnitPlane> next_plane(Piece& piece) const {
    const NodeId cell = piece.cell;
    const Point up =
        k_ == 2 ? polygon_shape(graph_, {cell, false}).area.normalized() : Point::Zero();
    const std::vector<Wing> wings = wings_of(cell, up);
    std::optional<UnitPlane> plane;
    double deepest = 0;
    NodeId chosen = no_node;
    for (std::size_t i = 0; i + 1 < wings.size(); ++i) {
      const Wing& first = wings[i];
      const Wing& second = wings[i + 1];
      if (first.ridge.negative() || second.ridge != first.ridge.flipped()) continue;
      const std::int64_t name = origin_of(first.ridge.id());
      if (name < 0 || piece.used.contains(name)) continue;
      const Point along = k_ == 2 ? up : edge_vector(first.ridge);
      const Point across = first.normal - second.normal;
      const double bend = across.norm();
      if (!(dot(cross(first.normal, second.normal), along) < 0 &&
            bend > least_bend_ + 4 * (first.doubt + second.doubt)) ||
          bend * along.norm() <= deepest)
        continue;
      deepest = bend * along.norm();
      chosen = first.ridge.id();
      const Point axis = along.normalized();
      const Point normal = (across - dot(across, axis) * axis).normalized();
      const Point origin = position3(graph_, k_ == 2 ? chosen : graph_.tail(first.ridge));
      plane = UnitPlane::through(origin.head(graph_.space()), normal.head(graph_.space()));
    }
    if (plane) piece.used.insert(origin_of(chosen));
    return plane;
  }

  bool is_sound(NodeId cell) const {
    std::vector<Link> edges;
    const auto is_simple = [&](Link polygon) {
      const auto all = graph_.facets(2, polygon.id());
      edges.assign(all.begin(), all.end());
      return order_simple_loop(graph_, edges);
    };
    if (k_ == 2) return is_simple({cell, false});
    return std::ranges::all_of(graph_.facets(3, cell), is_simple) &&
           euler_excess(graph_, 3, cell) && face_measure(graph_, 3, cell) > 0;
  }

  /// Splits the last of the pieces, and appends the new ones. The split is undone if it gives an
  /// invalid cell, as it may for a sliver that is thinner than the warp of its faces.
  void split(const UnitPlane& plane, std::vector<Piece>& pieces) {
    const auto [cell, used] = pieces.back();
    const IncidenceGraph::Mark start = graph_.mark();
    const HeightField height = fan_crossed_faces(
        graph_, {&cell, 1}, heights_over(graph_, plane, tolerance_), 10 * tolerance_);
    const Splitter splitter(graph_, k_, {&cell, 1}, height);
    const auto divisions = splitter.divisions();
    const auto is_piece_sound = [&](const Division& division) { return is_sound(division.piece); };
    if (!divisions.empty() && is_sound(cell) && std::ranges::all_of(divisions, is_piece_sound)) {
      for (const Division& division : divisions) pieces.push_back({division.piece, used});
    } else {
      graph_.undo(start);
    }
    graph_.forget();
  }

  IncidenceGraph& graph_;
  NodeId cell_;
  int k_;
  double least_bend_;
  double tolerance_ = 0, blur_ = 0;
};

double warp_of_faces(const Mesh& mesh, Mesh::Index cell) {
  double warp = 0;
  std::vector<Point> corners;
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    gather_corners(mesh, face, cell, corners);
    warp = std::max(warp, warp_sine(corners, dent_slack(corners)));
  }
  return warp;
}

}  // namespace
}  // namespace detail

Mesh convex_pieces(const Mesh& mesh) {
  detail::check_indices(mesh);
  const std::vector<Mesh::Index> dented = detail::dented_cells(mesh);
  if (dented.empty()) return mesh;
  const detail::PointImages images(mesh);
  const std::vector<Mesh::Index> cells =
      detail::in_spatial_order(mesh, detail::cells_touching(mesh, dented, images));
  detail::IncidenceGraph graph = detail::graph_of(mesh, cells, images);
  // Each original edge gets its own number as its origin. Its pieces inherit that, while new edges
  // have none.
  for (detail::NodeId edge = 0; mesh.dimension == 3 && edge < graph.bound(1); ++edge)
    graph.label(1, edge).origin = static_cast<std::int32_t>(edge);
  for (detail::NodeId cell = 0; cell < cells.size(); ++cell) {
    if (std::ranges::binary_search(dented, cells[cell]))
      detail::NotchSplitter(graph, cell, detail::warp_of_faces(mesh, cells[cell])).run();
  }
  return detail::mesh_of(graph, mesh, detail::other_cells(mesh, cells));
}

}  // namespace vorotide
