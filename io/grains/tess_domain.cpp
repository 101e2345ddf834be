#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <vorotide/io/grains/tess_domain.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/voronoi/domain/lattice.hpp>
#include <vorotide/voronoi/grains/voxels.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::detail {
namespace {

/// The boundary of an IncidenceGraph as a polyhedron or polygon: its flat sides, their edges
/// (creases) and their corners. Numbers count from 1, as in the file.
class DomainOutline {
 public:
  explicit DomainOutline(const IncidenceGraph& graph)
      : graph_(graph), top_(graph.dimension() - 1), side_of_(graph.bound(top_)) {
    find_sides();
    if (top_ == 2) find_creases();
    if (top_ == 1) find_corners_of_polygon();
  }

  /// For the outline of an empty box: makes each side list the facets of `grains` that have its
  /// tag. The edges and corners of the box get no members, as periodic grains extend across them.
  void take_members_from(const IncidenceGraph& grains) {
    for (Corner& corner : corners_) corner.vertex = 0;
    for (Part& crease : creases_) crease.members.clear();
    for (Part& side : sides_) {
      side.members.clear();
      for (const NodeId facet : grains.nodes(top_)) {
        if (grains.label(top_, facet).tag == side.tag) side.members.push_back(facet + 1);
      }
    }
  }

  std::string text() const {
    std::string text = fmt::format("  *vertex\n   {}\n", corners_.size());
    for (std::size_t k = 0; k < corners_.size(); ++k) {
      const auto& [place, label, vertex] = corners_[k];
      text += fmt::format("   {} {} {} {} {}\n     1 {}\n", k + 1, place[0], place[1], place[2],
                          label, vertex);
    }
    const std::vector<Part>& edges = top_ == 2 ? creases_ : sides_;
    text += fmt::format("  *edge\n   {}\n", edges.size());
    for (std::size_t k = 0; k < edges.size(); ++k) {
      text += fmt::format("   {} {}\n     line\n     0\n     {}\n     {}\n", k + 1,
                          listed(edges[k].corners), edges[k].label, listed(edges[k].members));
    }
    if (top_ == 1) return text;
    text += fmt::format("  *face\n   {}\n", sides_.size());
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const Part& side = sides_[k];
      const Point& normal = side.plane.normal;
      text += fmt::format("   {} {}\n     {}\n     plane\n     4 {} {} {} {}\n     {}\n     {}\n",
                          k + 1, listed(side.corners), listed(side.creases), side.plane.offset,
                          normal[0], normal[1], normal[2], side.label, listed(side.members));
    }
    return text;
  }

 private:
  using Numbers = std::vector<NodeId>;
  struct Corner {
    Point place;
    std::string label;
    NodeId vertex;
  };
  /// A flat side, or in three dimensions also a crease in which two of them meet.
  struct Part {
    std::string label;
    Numbers members, corners, creases;
    int tag = -1;
    Halfspace plane = {Point::Zero(), 0};
  };

  static std::string listed(const Numbers& numbers) {
    return fmt::format("{} {}", numbers.size(), fmt::join(numbers, " "));
  }

  /// A boundary facet is oriented as seen from its only cell, so the area vector points outwards.
  FaceShape shape_of(NodeId facet) const {
    if (top_ == 2) return polygon_shape(graph_, {facet, false});
    const Point tail = position3(graph_, graph_.tail({facet, false}));
    return {tail, cross(position3(graph_, graph_.head({facet, false})) - tail, Point::UnitZ())};
  }

  /// Groups the boundary facets into flat sides. Each side is grown from its largest facet, whose
  /// plane is the most accurate.
  void find_sides() {
    std::vector<std::tuple<int, double, NodeId>> seeds;
    Bounds bounds;
    for (const NodeId facet : graph_.nodes(top_)) {
      if (graph_.cofaces(top_, facet).size() != 1) continue;
      seeds.emplace_back(graph_.label(top_, facet).tag, -shape_of(facet).area.norm(), facet);
      bounds.stretch(bounds_of(graph_, top_, facet));
    }
    std::ranges::sort(seeds);
    const double slack = 1e-8 * (bounds.high - bounds.low).norm() + 1e-14 * bounds.high.norm();
    int others = 0;
    for (const auto& [tag, area, seed] : seeds) {
      if (side_of_[seed] != 0) continue;
      const FaceShape shape = shape_of(seed);
      const Point normal = shape.area.normalized();
      const bool is_of_box = tag >= 0 && tag < 6;
      sides_.push_back({.label = is_of_box ? fmt::format("{}{}", "xyz"[tag / 2], tag % 2)
                                           : fmt::format("f{}", ++others),
                        .tag = tag,
                        .plane = {normal, dot(normal, shape.mean)}});
      grow_last_side(seed, is_of_box ? HUGE_VAL : slack);
    }
  }

  void grow_last_side(NodeId seed, double slack) {
    Part& side = sides_.back();
    const auto is_in_plane = [&](NodeId vertex) {
      return std::abs(dot(side.plane.normal, position3(graph_, vertex)) - side.plane.offset) <=
             slack;
    };
    const auto join = [&](NodeId facet) {
      side_of_[facet] = sides_.size();
      side.members.push_back(facet + 1);
    };
    join(seed);
    for (std::size_t k = 0; k < side.members.size(); ++k) {
      for (const Link ridge : graph_.facets(top_, side.members[k] - 1)) {
        for (const Link link : graph_.cofaces(top_ - 1, ridge.id())) {
          const NodeId facet = link.id();
          if (side_of_[facet] == 0 && graph_.cofaces(top_, facet).size() == 1 &&
              graph_.label(top_, facet).tag == side.tag &&
              std::ranges::all_of(incident(graph_, top_, facet, 0), is_in_plane))
            join(facet);
        }
      }
    }
    std::ranges::sort(side.members);
  }

  /// The sides that contain the vertex (k = 0) or edge (k = 1) with this id.
  std::set<NodeId> sides_at(int k, NodeId id) const {
    std::set<NodeId> sides;
    for (const NodeId facet : incident(graph_, k, id, top_)) sides.insert(side_of_[facet]);
    sides.erase(0);
    return sides;
  }

  /// Joins the labels of the sides. It stops early, as Neper allows only 99 characters in a label.
  std::string label_of(const std::set<NodeId>& sides) const {
    std::string label;
    for (const NodeId side : sides) {
      if (label.size() < 80) label += sides_[side - 1].label;
    }
    return label;
  }

  NodeId corner_at(NodeId vertex) {
    const auto [entry, is_new] = corner_of_.try_emplace(vertex, corners_.size() + 1);
    if (is_new)
      corners_.push_back({position3(graph_, vertex), label_of(sides_at(0, vertex)), vertex + 1});
    return entry->second;
  }

  void find_corners_of_polygon() {
    for (Part& side : sides_) {
      for (const NodeId member : side.members) {
        for (const Link end : graph_.facets(1, member - 1)) {
          if (sides_at(0, end.id()).size() > 1) side.corners.push_back(corner_at(end.id()));
        }
      }
    }
  }

  /// Walks round the rim of each side, from corner to corner. A side with holes has several rims.
  void find_creases() {
    std::map<NodeId, NodeId> crease_of;
    for (Part& side : sides_) {
      std::multimap<NodeId, Link> rim;
      for (const NodeId member : side.members) {
        for (const Link edge : graph_.facets(2, member - 1)) {
          if (sides_at(1, edge.id()).size() > 1) rim.emplace(graph_.tail(edge), edge);
        }
      }
      const auto is_corner = [&](NodeId vertex) { return sides_at(0, vertex).size() > 2; };
      for (auto next = rim.end(); !rim.empty();) {
        if (next == rim.end())
          next =
              std::ranges::find_if(rim, [&](const auto& entry) { return is_corner(entry.first); });
        if (next == rim.end()) next = rim.begin();
        Part crease = {.label = label_of(sides_at(1, next->second.id())),
                       .corners = {corner_at(next->first)}};
        NodeId vertex = 0;
        do {
          crease.members.push_back(next->second.id() + 1);
          vertex = graph_.head(next->second);
          rim.erase(next);
          next = rim.find(vertex);
        } while (next != rim.end() && !is_corner(vertex));
        crease.corners.push_back(corner_at(vertex));
        side.corners.push_back(crease.corners[0]);
        const auto [entry, is_new] =
            crease_of.try_emplace(std::ranges::min(crease.members), creases_.size() + 1);
        side.creases.push_back(entry->second);
        if (is_new) creases_.push_back(std::move(crease));
      }
    }
  }

  const IncidenceGraph& graph_;
  /// The dimension of the facets.
  int top_;
  /// The number of the side that each facet lies in, or 0 for an inner facet.
  Numbers side_of_;
  std::map<NodeId, NodeId> corner_of_;
  std::vector<Corner> corners_;
  std::vector<Part> creases_, sides_;
};

}  // namespace

void check_tess_domain(const Domain& domain) {
  if (domain.periodic_axes() != Axes::none && !is_orthogonal(domain))
    throw InputError("a .tess file cannot hold a periodic box that is tilted");
}

std::string tess_domain(const Domain& domain, const IncidenceGraph& graph, bool has_flat_sides) {
  const bool is_2d = domain.dimension() == 2;
  const std::string head =
      fmt::format(" **domain\n  *general\n   {}\n", !fills_its_bounds(domain) ? "planes"
                                                    : is_2d                   ? "square"
                                                                              : "cube");
  if (has_flat_sides || domain.periodic_axes() == Axes::none)
    return head + DomainOutline(graph).text();
  const Domain box = is_2d ? Domain::rectangle(domain.low().head<2>(), domain.high().head<2>())
                           : Domain::box(domain.low(), domain.high());
  const Point middle = (domain.low() + domain.high()) / 2;
  const IncidenceGraph one_cell = checked_graph(CellManager(box, {&middle, 1}).mesh());
  DomainOutline outline(one_cell);
  outline.take_members_from(graph);
  return head + outline.text();
}

}  // namespace vorotide::detail
