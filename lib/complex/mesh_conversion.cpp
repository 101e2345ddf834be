#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/splice.hpp>

namespace vorotide::detail {
namespace {

using Index = Mesh::Index;

int real_columns(const Mesh& mesh) {
  int count = 0;
  for (const DataArray& array : mesh.point_arrays) {
    if (std::holds_alternative<std::vector<double>>(array.values)) count += array.components;
  }
  return count;
}

class GraphImport {
 public:
  GraphImport(const Mesh& mesh, std::size_t cell_count, int spare)
      : mesh_(mesh),
        graph_(mesh.dimension, space_of(mesh), real_columns(mesh) + spare),
        vertices_(mesh.points.size(), no_node),
        faces_(mesh.face_count(), no_node) {
    // Reserves 1.5 times what the loaded share of the mesh needs, so that the first cuts do not
    // reallocate.
    const double room = 1.5 * static_cast<double>(cell_count) /
                        static_cast<double>(std::max<Index>(1, mesh.cell_count()));
    const auto share = [&](std::size_t count) { return static_cast<std::size_t>(room * count); };
    graph_.reserve(0, share(mesh.points.size()));
    graph_.reserve(1, share(mesh.points.size() + mesh.face_count()));
    if (mesh.dimension == 3) graph_.reserve(2, share(mesh.face_count()));
    graph_.reserve(mesh.dimension, share(mesh.cell_count()));
    graph_.reserve_links(share(4 * mesh.face_points.size() + 2 * mesh.cell_faces.size()));
  }

  void add_cell(Index cell) {
    boundary_.clear();
    for (const Index face : mesh_.faces_of(cell)) {
      boundary_.emplace_back(facet(face), mesh_.face_sides[face].owner != cell);
    }
    graph_.add(mesh_.dimension, boundary_, {static_cast<std::int32_t>(cell)});
  }

  IncidenceGraph finish(const PointImages& images) {
    graph_.loaded_points = graph_.bound(0);
    if (images.empty()) return std::move(graph_);
    graph_.periods = mesh_.periods;
    for (NodeId id = 0; id < graph_.bound(0); ++id) {
      const Index point = graph_.label(0, id).origin;
      Index next = images.next(point);
      while (vertices_[next] == no_node) next = images.next(next);
      graph_.images.join(id, vertices_[next], images.shift(point, next));
    }
    return std::move(graph_);
  }

 private:
  NodeId vertex(Index point) {
    NodeId& id = vertices_[point];
    if (id != no_node) return id;
    id = graph_.add(0, {}, {static_cast<std::int32_t>(point)});
    double* values = std::copy_n(mesh_.points[point].data(), graph_.space(), graph_.values(id));
    for (const DataArray& array : mesh_.point_arrays) {
      if (const auto* reals = std::get_if<std::vector<double>>(&array.values)) {
        values = std::copy_n(reals->data() + point * array.components, array.components, values);
      }
    }
    return id;
  }

  NodeId facet(Index face) {
    if (faces_[face] != no_node) return faces_[face];
    const auto points = mesh_.points_of(face);
    const IncidenceGraph::Label label = {static_cast<std::int32_t>(face),
                                         mesh_.face_sides[face].tag};
    NodeId previous = vertex(points.back());
    if (mesh_.dimension == 2) {
      const std::array ends = {Link(vertex(points[0]), true), Link(previous, false)};
      return faces_[face] = graph_.add(1, ends, label);
    }
    edges_.clear();
    for (const Index point : points) {
      const NodeId next = vertex(point);
      edges_.push_back(edge_between(graph_, previous, next));
      previous = next;
    }
    return faces_[face] = graph_.add(2, edges_, label);
  }

  const Mesh& mesh_;
  IncidenceGraph graph_;
  std::vector<NodeId> vertices_, faces_;
  std::vector<Link> boundary_, edges_;
};

class MeshExport {
 public:
  explicit MeshExport(const IncidenceGraph& graph)
      : graph_(graph),
        k_(graph.dimension()),
        vertices_(graph.bound(0), Mesh::none),
        facets_(graph.bound(k_ - 1), Mesh::none),
        owner_signs_(graph.bound(k_ - 1)) {
    mesh_.dimension = k_;
  }

  MeshPart run(const Mesh& source) {
    MeshPart part;
    std::vector<NodeId> cells = graph_.nodes(k_);
    std::ranges::stable_sort(cells, {}, [&](NodeId cell) { return graph_.label(k_, cell).origin; });
    for (const NodeId cell : cells) {
      for (const Link link : graph_.facets(k_, cell)) mesh_.cell_faces.push_back(face(link));
      mesh_.cell_offsets.push_back(std::ssize(mesh_.cell_faces));
      part.parents.push_back(graph_.label(k_, cell).origin);
    }
    if (!graph_.images.empty()) pair_twins();
    std::vector<Index> rows;
    for (const NodeId vertex : used_) {
      rows.push_back(graph_.label(0, vertex).origin);
      const bool is_old = vertex < graph_.loaded_points && !source.points.empty();
      part.old_points.push_back(is_old ? rows.back() : Mesh::none);
    }
    int column = graph_.space();
    for (const DataArray& array : source.point_arrays) {
      DataArray& copy = mesh_.point_arrays.emplace_back(select_rows(array, rows));
      auto* reals = std::get_if<std::vector<double>>(&copy.values);
      if (reals == nullptr) continue;
      auto row = reals->begin();
      for (const NodeId vertex : used_)
        row = std::copy_n(graph_.values(vertex) + column, array.components, row);
      column += array.components;
    }
    part.mesh = std::move(mesh_);
    return part;
  }

 private:
  void add_corner(NodeId vertex) {
    if (vertices_[vertex] == Mesh::none) {
      vertices_[vertex] = std::ssize(used_);
      used_.push_back(vertex);
      mesh_.points.push_back(position3(graph_, vertex));
    }
    mesh_.face_points.push_back(vertices_[vertex]);
  }

  /// Returns the mesh face for a facet of the current cell, and adds that face if it is new.
  Index face(Link link) {
    Index& number = facets_[link.id()];
    // A mesh face has at most two cells. Where more than two polygons of an isosurface share an
    // edge, that edge is stored more than once.
    if (number != Mesh::none && mesh_.face_sides[number].neighbor == Mesh::none &&
        owner_signs_[link.id()] != link.negative()) {
      mesh_.face_sides[number].neighbor = mesh_.cell_count();
      return number;
    }
    if (k_ == 2) {
      add_corner(graph_.tail(link));
      add_corner(graph_.head(link));
    } else {
      polygon_loop(graph_, link, edges_);
      for (const Link edge : edges_) add_corner(graph_.head(edge));
    }
    owner_signs_[link.id()] = link.negative();
    mesh_.face_offsets.push_back(std::ssize(mesh_.face_points));
    mesh_.face_sides.push_back(
        {.owner = mesh_.cell_count(), .tag = graph_.label(k_ - 1, link.id()).tag});
    return number = mesh_.face_count() - 1;
  }

  void pair_twins() {
    const auto is_open = [&](NodeId facet) { return graph_.cofaces(k_ - 1, facet).size() == 1; };
    for (NodeId facet = 0; facet < facets_.size(); ++facet) {
      if (!is_open(facet)) continue;
      Mesh::Sides& sides = mesh_.face_sides[facets_[facet]];
      for (const FaceImage& image : images_of(graph_, k_ - 1, facet)) {
        if (!is_open(image.id)) continue;
        sides.twin = facets_[image.id];
        sides.shift = {-image.shift[0], -image.shift[1], -image.shift[2]};
      }
    }
  }

  const IncidenceGraph& graph_;
  int k_;
  Mesh mesh_;
  std::vector<Index> vertices_, facets_;
  /// The vertex of the graph for each point of the mesh.
  std::vector<NodeId> used_;
  std::vector<bool> owner_signs_;
  std::vector<Link> edges_;
};

}  // namespace

IncidenceGraph graph_of(const Mesh& mesh, std::span<const Index> cells, const PointImages& images,
                        int spare) {
  if (std::max<Index>(mesh.face_count(), std::ssize(mesh.points)) >
      std::numeric_limits<std::int32_t>::max()) {
    throw LimitError("a complex has at most 2^31 faces of one dimension");
  }
  check_closed_cells(mesh, cells);
  GraphImport import(mesh, cells.size(), spare);
  for (const Index cell : cells) import.add_cell(cell);
  return import.finish(images);
}

std::vector<Index> in_spatial_order(const Mesh& mesh, std::span<const Index> cells) {
  std::vector<Point> places;
  places.reserve(cells.size());
  for (const Index cell : cells)
    places.push_back(mesh.points[mesh.points_of(mesh.faces_of(cell)[0])[0]]);
  std::vector<Index> ordered;
  ordered.reserve(cells.size());
  for (const int k : median_order(places)) ordered.push_back(cells[k]);
  return ordered;
}

IncidenceGraph checked_graph(const Mesh& mesh) {
  check_indices(mesh);
  return graph_of(mesh, in_spatial_order(mesh, all_indices(mesh.cell_count())), PointImages(mesh));
}

Mesh mesh_of(const IncidenceGraph& graph, const Mesh& source, std::span<const Index> rest) {
  const int k = graph.dimension();
  if (k < 2 || graph.space() > 3) {
    throw InputError(
        fmt::format("a mesh holds polygons or polyhedra in 3D, not cells of {} dimensions in {}", k,
                    graph.space()));
  }
  return splice(source, rest, MeshExport(graph).run(source));
}

std::vector<Index> other_cells(const Mesh& mesh, std::span<const Index> cells) {
  std::vector<Index> others = all_indices(mesh.cell_count());
  for (const Index cell : cells) others[cell] = Mesh::none;
  std::erase(others, Mesh::none);
  return others;
}

int free_tag(const Mesh& mesh) {
  int last = std::max(first_cut_tag,
                      static_cast<int>(std::max(mesh.tag_names.size(), mesh.tag_types.size()))) -
             1;
  for (const Mesh::Sides& sides : mesh.face_sides) last = std::max(last, sides.tag);
  return last == std::numeric_limits<int>::max() ? last : last + 1;
}

}  // namespace vorotide::detail
