#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>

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
  GraphImport(const Mesh& mesh, std::size_t cell_count)
      : mesh_(mesh),
        graph_(mesh.dimension, space_of(mesh), real_columns(mesh)),
        vertices_(mesh.points.size(), no_node),
        faces_(mesh.face_count(), no_node) {
    // Half as much again as this share of the mesh needs: the first cuts then move no memory.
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
    if (images.empty()) return std::move(graph_);
    graph_.periods = mesh_.periods;
    for (Index point = 0; point < std::ssize(vertices_); ++point) {
      const Index next = images.next(point);
      if (next != point && vertices_[point] != no_node && vertices_[next] != no_node) {
        graph_.images.join(vertices_[point], vertices_[next], images.shift(point, next));
      }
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

  NodeId add_edge(NodeId tail, NodeId head, IncidenceGraph::Label label) {
    const std::array<Link, 2> ends = {Link(tail, true), Link(head, false)};
    return graph_.add(1, ends, label);
  }

  Link edge(NodeId tail, NodeId head) {
    auto few = graph_.cofaces(0, tail);
    auto many = graph_.cofaces(0, head);
    const bool at_head = many.size() < few.size();
    if (at_head) std::swap(few, many);
    for (const Link link : few) {
      // The edge has the opposite sign at its other end.
      const bool shared = many.size() <= 16 ? std::ranges::find(many, link.flipped()) != many.end()
                                            : graph_.tail(link) == (at_head ? tail : head);
      if (shared) return link.flipped(!at_head);
    }
    return {add_edge(tail, head, {}), false};
  }

  NodeId facet(Index face) {
    if (faces_[face] != no_node) return faces_[face];
    const auto points = mesh_.points_of(face);
    const IncidenceGraph::Label label = {static_cast<std::int32_t>(face),
                                         mesh_.face_sides[face].tag};
    NodeId previous = vertex(points.back());
    if (mesh_.dimension == 2) return faces_[face] = add_edge(vertex(points[0]), previous, label);
    edges_.clear();
    for (const Index point : points) {
      const NodeId next = vertex(point);
      edges_.push_back(edge(previous, next));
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
  MeshExport(const IncidenceGraph& graph, const Mesh& source, std::span<const Index> rest,
             NodeId first_new)
      : graph_(graph),
        source_(source),
        k_(graph.dimension()),
        first_new_(first_new),
        vertices_(graph.bound(0), Mesh::none),
        facets_(graph.bound(k_ - 1), Mesh::none),
        owner_signs_(graph.bound(k_ - 1)) {
    mesh_.dimension = k_;
    mesh_.periods = graph.images.empty() ? source.periods : graph.periods;
    mesh_.tag_names = source.tag_names;
    if (!rest.empty()) prepare_rest(rest);
  }

  /// Numbers the points and faces that are taken over in their old order, in passes that run
  /// through memory from end to end.
  void prepare_rest(std::span<const Index> rest) {
    in_rest_.assign(source_.cell_count(), 0);
    for (const Index cell : rest) in_rest_[cell] = 1;
    old_points_.assign(source_.points.size(), Mesh::none);
    old_faces_.assign(source_.face_count(), Mesh::none);
    mesh_.points.reserve(source_.points.size() + graph_.bound(0));
    point_rows_.reserve(mesh_.points.capacity());
    mesh_.face_points.reserve(source_.face_points.size() + 6 * facets_.size());
    mesh_.face_offsets.reserve(source_.face_offsets.size() + facets_.size());
    mesh_.face_sides.reserve(mesh_.face_offsets.capacity());
    mesh_.cell_faces.reserve(source_.cell_faces.size() + 2 * facets_.size());
    for (Index face = 0; face < source_.face_count(); ++face) {
      const Mesh::Sides& sides = source_.face_sides[face];
      const bool keeps_owner = in_rest_[sides.owner] != 0;
      if (!keeps_owner && (sides.neighbor == Mesh::none || in_rest_[sides.neighbor] == 0)) continue;
      for (const Index point : source_.points_of(face)) {
        mesh_.face_points.push_back(old_point(point));
      }
      if (!keeps_owner) {
        std::reverse(mesh_.face_points.begin() + mesh_.face_offsets.back(),
                     mesh_.face_points.end());
      }
      // The old numbers of the cells stand here until all have their new ones.
      old_faces_[face] = end_face({.owner = keeps_owner ? sides.owner : sides.neighbor,
                                   .neighbor = keeps_owner ? sides.neighbor : Mesh::none,
                                   .tag = sides.tag});
    }
  }

  /// `cells` and `rest` are both in the order of their origin.
  Mesh finish(std::span<const NodeId> cells, std::span<const Index> rest) {
    number_cells(cells, rest);
    std::vector<Index> fresh;
    auto cell = cells.begin();
    for (const Index row : cell_rows_) {
      if (!in_rest_.empty() && in_rest_[row] != 0) {
        for (const Index face : source_.faces_of(row)) mesh_.cell_faces.push_back(old_faces_[face]);
      } else {
        fresh.push_back(mesh_.cell_count());
        for (const Link link : graph_.facets(k_, *cell++)) mesh_.cell_faces.push_back(face(link));
      }
      mesh_.cell_offsets.push_back(std::ssize(mesh_.cell_faces));
    }
    if (!graph_.images.empty()) pair_twins();
    copy_arrays();
    update_measures_of(mesh_, fresh);
    return std::move(mesh_);
  }

 private:
  void number_cells(std::span<const NodeId> cells, std::span<const Index> rest) {
    for (const NodeId cell : cells) cell_rows_.push_back(graph_.label(k_, cell).origin);
    cell_rows_.insert(cell_rows_.end(), rest.begin(), rest.end());
    std::ranges::inplace_merge(cell_rows_, cell_rows_.begin() + std::ssize(cells));
    if (rest.empty()) return;
    std::vector<Index> numbers(source_.cell_count(), Mesh::none);
    for (Index cell = 0; cell < std::ssize(cell_rows_); ++cell) {
      if (in_rest_[cell_rows_[cell]] != 0) numbers[cell_rows_[cell]] = cell;
    }
    for (Mesh::Sides& sides : mesh_.face_sides) {
      sides.owner = numbers[sides.owner];
      if (sides.neighbor != Mesh::none) sides.neighbor = numbers[sides.neighbor];
    }
  }

  Index add_point(const Point& point, Index row) {
    mesh_.points.push_back(point);
    point_rows_.push_back(row);
    return std::ssize(mesh_.points) - 1;
  }

  Index old_point(Index point) {
    Index& number = old_points_[point];
    if (number == Mesh::none) number = add_point(source_.points[point], point);
    return number;
  }

  Index point(NodeId vertex) {
    Index& number = vertices_[vertex];
    if (number != Mesh::none) return number;
    const Index row = graph_.label(0, vertex).origin;
    const bool is_old = vertex < first_new_ && !old_points_.empty();
    return number = is_old ? old_point(row) : add_point(position3(graph_, vertex), row);
  }

  Index end_face(const Mesh::Sides& sides) {
    mesh_.face_offsets.push_back(std::ssize(mesh_.face_points));
    mesh_.face_sides.push_back(sides);
    return mesh_.face_count() - 1;
  }

  /// The face of the current cell for one of its links.
  Index face(Link link) {
    const IncidenceGraph::Label label = graph_.label(k_ - 1, link.id());
    Index& number = facets_[link.id()];
    if (!old_faces_.empty() && label.origin >= 0 && old_faces_[label.origin] != Mesh::none) {
      number = old_faces_[label.origin];
      owner_signs_[link.id()] = !link.negative();
    }
    // Where more than two polygons of a contour meet, the edge is stored again.
    if (number != Mesh::none && mesh_.face_sides[number].neighbor == Mesh::none &&
        owner_signs_[link.id()] != link.negative()) {
      mesh_.face_sides[number].neighbor = mesh_.cell_count();
      return number;
    }
    if (k_ == 2) {
      mesh_.face_points.push_back(point(graph_.tail(link)));
      mesh_.face_points.push_back(point(graph_.head(link)));
    } else {
      polygon_loop(graph_, link, edges_);
      for (const Link edge : edges_) mesh_.face_points.push_back(point(graph_.tail(edge)));
    }
    owner_signs_[link.id()] = link.negative();
    return number = end_face({.owner = mesh_.cell_count(), .tag = label.tag});
  }

  void pair_twins() {
    for (NodeId facet = 0; facet < facets_.size(); ++facet) {
      if (facets_[facet] == Mesh::none) continue;
      Mesh::Sides& sides = mesh_.face_sides[facets_[facet]];
      if (sides.neighbor != Mesh::none) continue;
      for (const FaceImage& image : images_of(graph_, k_ - 1, facet)) {
        sides.twin = facets_[image.id];
        sides.shift = {-image.shift[0], -image.shift[1], -image.shift[2]};
      }
    }
  }

  void copy_arrays() {
    for (const DataArray& array : source_.cell_arrays) {
      mesh_.cell_arrays.push_back(select_rows(array, cell_rows_));
    }
    int column = graph_.space();
    for (const DataArray& array : source_.point_arrays) {
      DataArray& copy = mesh_.point_arrays.emplace_back(select_rows(array, point_rows_));
      auto* reals = std::get_if<std::vector<double>>(&copy.values);
      if (reals == nullptr) continue;
      for (NodeId vertex = 0; vertex < vertices_.size(); ++vertex) {
        if (vertices_[vertex] == Mesh::none) continue;
        std::copy_n(graph_.values(vertex) + column, array.components,
                    reals->data() + vertices_[vertex] * array.components);
      }
      column += array.components;
    }
  }

  const IncidenceGraph& graph_;
  const Mesh& source_;
  int k_;
  NodeId first_new_;
  Mesh mesh_;
  std::vector<Index> vertices_, facets_;
  std::vector<bool> owner_signs_;
  std::vector<char> in_rest_;
  std::vector<Index> old_points_, old_faces_;
  std::vector<Index> point_rows_, cell_rows_;
  std::vector<Link> edges_;
};

}  // namespace

IncidenceGraph graph_of(const Mesh& mesh, std::span<const Index> cells, const PointImages& images) {
  if (std::max(mesh.face_count(), std::ssize(mesh.points)) >
      std::numeric_limits<std::int32_t>::max()) {
    throw LimitError("a complex has at most 2^31 faces of one dimension");
  }
  GraphImport import(mesh, cells.size());
  for (const Index cell : cells) import.add_cell(cell);
  return import.finish(images);
}

std::vector<Index> in_spatial_order(const Mesh& mesh, std::vector<Index> cells) {
  struct Place {
    Point point;
    Index cell;
  };
  std::vector<Place> places;
  places.reserve(cells.size());
  for (const Index cell : cells) {
    places.push_back({mesh.points[mesh.points_of(mesh.faces_of(cell)[0])[0]], cell});
  }
  for (std::size_t size = std::bit_ceil(places.size()), axis = 0; size > 8; size /= 2, ++axis) {
    for (std::size_t first = 0; first + size / 2 < places.size(); first += size) {
      const auto run = std::span(places).subspan(first, std::min(size, places.size() - first));
      std::ranges::nth_element(run, run.begin() + size / 2, {}, [&](const Place& place) {
        return place.point[axis % mesh.dimension];
      });
    }
  }
  std::ranges::transform(places, cells.begin(), &Place::cell);
  return cells;
}

IncidenceGraph checked_graph(const Mesh& mesh) {
  check_indices(mesh);
  const std::vector<Mesh::Index> cells = in_spatial_order(mesh, all_indices(mesh.cell_count()));
  check_convex_cells(mesh, cells);
  return graph_of(mesh, cells, PointImages(mesh));
}

Mesh mesh_of(const IncidenceGraph& graph, const Mesh& source, std::span<const Index> rest,
             NodeId first_new) {
  const int k = graph.dimension();
  if (k < 2 || graph.space() > 3) {
    throw InputError(
        fmt::format("a mesh holds polygons or polyhedra in 3D, not cells of {} dimensions in {}", k,
                    graph.space()));
  }
  std::vector<NodeId> cells = graph.nodes(k);
  std::ranges::stable_sort(cells, {}, [&](NodeId cell) { return graph.label(k, cell).origin; });
  return MeshExport(graph, source, rest, first_new).finish(cells, rest);
}

int free_tag(const Mesh& mesh) {
  int last = std::max(first_cut_tag, static_cast<int>(mesh.tag_names.size())) - 1;
  for (const Mesh::Sides& sides : mesh.face_sides) last = std::max(last, sides.tag);
  return last == std::numeric_limits<int>::max() ? last : last + 1;
}

}  // namespace vorotide::detail
