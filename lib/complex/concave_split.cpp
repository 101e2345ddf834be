#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/complex/concave_split.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/polygon/holes.hpp>
#include <vorotide/lib/polygon/triangulation.hpp>

namespace vorotide::detail {
namespace {

/// A cap is a new polygon in the cross-section, and a bridge is a new edge of a cap. A member is a
/// polygon as it bounds one piece. The members are numbered with the polyhedron's faces first,
/// followed by the inner and the outer side of each cap.
class PolyhedronDivider {
 public:
  using Index = Rings::Index;

  PolyhedronDivider(IncidenceGraph& graph, NodeId cell, const std::vector<bool>& is_inner)
      : graph_(graph),
        cell_(cell),
        faces_(graph.facets(3, cell).begin(), graph.facets(3, cell).end()),
        is_inner_(is_inner) {
    for (std::size_t face = 0; face < faces_.size(); ++face) {
      for (const Link link : graph.facets(2, faces_[face].id())) {
        const Link edge = link.flipped(faces_[face].negative());
        face_edges_.push_back({is_inner[face], graph.tail(edge), graph.head(edge), false, face});
        if (is_inner[face]) rim_.push_back(edge.flipped());
      }
    }
    std::ranges::sort(face_edges_);
    cancel_opposites(rim_);
    for (const Link edge : rim_) {
      const Point origin = at(graph.tail(rim_[0]));
      normal_ += cross(at(graph.tail(edge)) - origin, at(graph.head(edge)) - origin);
    }
    normal_.normalize();
  }

  void divide(std::span<const NodeId> level_edges) {
    // A notch is a concave edge that lies in the plane, with both of its faces on one side. The
    // piece on that side falls in two there, so the outlines run along a notch in both directions.
    // If that gives no valid pieces, the notches are ignored.
    std::vector<Link> edges = rim_;
    for (const NodeId edge : level_edges) {
      if (is_notch({edge, false})) edges.insert(edges.end(), {{edge, false}, {edge, true}});
    }
    if (!plan(edges) && edges.size() > rim_.size()) plan(rim_);
    make_pieces();
  }

 private:
  /// A directed edge of a member.
  struct HalfEdge {
    bool is_inner;
    Index from, to;
    /// A bridge is a new edge, even if an old one has the same ends.
    bool is_bridge = false;
    std::size_t member = 0;
    auto operator<=>(const HalfEdge&) const = default;
  };

  static std::span<const HalfEdge> along(std::span<const HalfEdge> all, const HalfEdge& edge) {
    const auto key = [](const HalfEdge& one) {
      return std::tuple(one.is_inner, one.from, one.to, one.is_bridge);
    };
    const auto [begin, end] = std::ranges::equal_range(all, key(edge), {}, key);
    return {begin, end};
  }

  Point at(Index vertex) const { return position3(graph_, vertex); }
  Point step_of(Link edge) const { return at(graph_.head(edge)) - at(graph_.tail(edge)); }
  std::size_t part(std::size_t member) { return find_root(parents_, member); }
  void connect(std::size_t a, std::size_t b) { parents_[part(a)] = part(b); }
  bool is_cap(std::size_t member) const { return member >= faces_.size(); }
  bool is_inner(std::size_t member) const {
    return is_cap(member) ? (member - faces_.size()) % 2 == 0 : is_inner_[member];
  }

  bool is_notch(Link edge) const {
    for (const bool side : {true, false}) {
      const auto left = along(face_edges_, {side, graph_.tail(edge), graph_.head(edge)});
      const auto right = along(face_edges_, {side, graph_.head(edge), graph_.tail(edge)});
      if (left.size() != 1 || right.size() != 1) continue;
      const Point turn = cross(polygon_shape(graph_, faces_[left[0].member]).area.normalized(),
                               polygon_shape(graph_, faces_[right[0].member]).area.normalized());
      return dot(turn, step_of(edge).normalized()) < -1e-6;
    }
    return false;
  }

  double area_of(std::span<const Index> ring) const {
    std::vector<Point> corners;
    for (const Index vertex : ring) corners.push_back(at(vertex));
    return dot(face_shape(corners).area, normal_);
  }

  /// Traces the outlines of the section by following the edges and always taking the leftmost turn.
  /// As many edges must leave each vertex as enter it. An outline may touch itself.
  Rings trace_outlines(std::span<const Link> edges) const {
    std::multimap<NodeId, Link> exits;
    for (const Link edge : edges) exits.emplace(graph_.tail(edge), edge);
    Rings outlines;
    while (!exits.empty()) {
      const Link first = exits.begin()->second;
      std::vector<Link> path;
      for (Link last = first; path.empty() || last != first;) {
        path.push_back(last);
        const auto [begin, end] = exits.equal_range(graph_.head(last));
        const auto next = std::ranges::max_element(begin, end, {}, [&](const auto& exit) {
          const Point in = step_of(last);
          const Point out = step_of(exit.second);
          return exit.second == last.flipped()
                     ? -HUGE_VAL
                     : std::atan2(dot(cross(in, out), normal_), dot(in, out));
        });
        last = exits.extract(next).mapped();
      }
      // An edge that one outline follows in both directions separates nothing: it is a dead end or
      // leads to a hole. Such edges are dropped, and the rest is traced again.
      std::vector<Link> rest = path;
      cancel_opposites(rest);
      if (rest.size() < path.size()) {
        const Rings parts = trace_outlines(rest);
        for (Index ring = 0; ring < parts.size(); ++ring) outlines.add(parts[ring]);
        continue;
      }
      for (const Link edge : path) outlines.items.push_back(graph_.head(edge));
      outlines.close();
    }
    return outlines;
  }

  /// Adds an outline as a cap. An outline that touches itself is triangulated or, if rounding
  /// prevents that, split into its simple loops.
  void add_cap(std::span<const Index> ring) {
    if (std::set(ring.begin(), ring.end()).size() == ring.size()) return caps_.add(ring);
    std::vector<Point> corners;
    for (const Index vertex : ring) corners.push_back(at(vertex));
    std::vector<int> numbers(ring.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    std::vector<std::array<int, 3>> triangles;
    const auto is_whole = [&](const std::array<int, 3>& three) {
      return std::set{ring[three[0]], ring[three[1]], ring[three[2]]}.size() == 3;
    };
    if (triangulate(corners, numbers, triangles) && std::ranges::all_of(triangles, is_whole)) {
      for (const auto& [a, b, c] : triangles) caps_.add(std::array{ring[a], ring[b], ring[c]});
      return;
    }
    std::vector<Index> path = {ring.back()};
    for (const Index vertex : ring) {
      const auto again = std::ranges::find(path, vertex);
      caps_.add({again, path.end()});
      path.erase(again, path.end());
      path.push_back(vertex);
    }
  }

  /// Finds the caps and groups the members into connected parts. Returns false if the parts are
  /// closed surfaces but not proper cells, because a hole could not be bridged or a piece touches
  /// itself along an edge.
  bool plan(std::span<const Link> edges) {
    links_.clear();
    for (const Link edge : edges) links_[{graph_.tail(edge), graph_.head(edge)}] = edge;
    Rings outlines = trace_outlines(edges);
    Point corner;
    bridge_holes(outlines, normal_,
                 [&](Index vertex) -> const Point& { return corner = at(vertex); });
    caps_.clear();
    for (Index ring = 0; ring < outlines.size(); ++ring) add_cap(outlines[ring]);
    std::vector<HalfEdge> all = face_edges_;
    for (Index cap = 0; cap < caps_.size(); ++cap) {
      Index from = caps_[cap].back();
      for (const Index to : caps_[cap]) {
        const bool is_bridge = !links_.contains({from, to});
        all.push_back({true, from, to, is_bridge, faces_.size() + 2 * cap});
        all.push_back({false, to, from, is_bridge, faces_.size() + 2 * cap + 1});
        from = to;
      }
    }
    std::ranges::sort(all);
    parents_.resize(faces_.size() + 2 * caps_.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const HalfEdge& edge : all) {
      const auto mates = along(all, {edge.is_inner, edge.to, edge.from, edge.is_bridge});
      // Two faces and two caps meet at a notch. There each face is connected to a cap, and not to
      // the other face.
      const bool is_mixed =
          mates.size() > 1 && is_cap(mates.back().member) && !is_cap(mates[0].member);
      for (const HalfEdge& mate : mates) {
        if (!is_mixed || is_cap(mate.member) != is_cap(edge.member))
          connect(edge.member, mate.member);
      }
    }
    // A hole that got no bridges remains as a cap of negative area. It is put into the same pieces
    // as the largest cap, so that its area is subtracted there.
    std::vector<double> areas(caps_.size());
    for (Index cap = 0; cap < caps_.size(); ++cap) areas[cap] = area_of(caps_[cap]);
    const std::size_t largest = std::ranges::max_element(areas) - areas.begin();
    bool is_right = true;
    for (std::size_t cap = 0; cap < areas.size(); ++cap) {
      if (areas[cap] > 0) continue;
      is_right = false;
      for (const int side : {0, 1})
        connect(faces_.size() + 2 * cap + side, faces_.size() + 2 * largest + side);
    }
    for (const HalfEdge& edge : all) {
      const auto same = along(all, edge);
      is_right = is_right && (same.size() == 1 || part(same[0].member) != part(same[1].member));
    }
    return is_right;
  }

  /// Each part with a cap becomes a cell. A part without a cap is a cavity, and goes to the cell
  /// around it on the same side of the plane.
  void make_pieces() {
    std::vector<Link> members = faces_;
    for (Index cap = 0; cap < caps_.size(); ++cap) {
      std::vector<Link> edges;
      Index from = caps_[cap].back();
      for (const Index to : caps_[cap]) {
        if (!links_.contains({from, to})) {
          const NodeId bridge = graph_.add(1, std::array{Link(from, true), Link(to, false)}, {});
          links_.insert({{{from, to}, {bridge, false}}, {{to, from}, {bridge, true}}});
        }
        edges.push_back(links_[{from, to}]);
        from = to;
      }
      const NodeId polygon = graph_.add(2, edges, {});
      members.insert(members.end(), {{polygon, false}, {polygon, true}});
    }
    for (auto face = faces_.rbegin(); face != faces_.rend(); ++face) graph_.unlink(3, cell_, *face);
    std::vector<NodeId> cells(members.size(), no_node);
    std::array<std::vector<NodeId>, 2> by_side;
    const auto open_cell = [&](std::size_t member) {
      const bool is_first = by_side[0].empty() && by_side[1].empty();
      cells[part(member)] = is_first ? cell_ : graph_.add(3, {}, graph_.label(3, cell_));
      by_side[is_inner(member)].push_back(cells[part(member)]);
    };
    for (std::size_t member = faces_.size(); member < members.size(); ++member) {
      if (cells[part(member)] == no_node) open_cell(member);
    }
    std::vector<std::size_t> cavity_faces;
    for (std::size_t member = 0; member < members.size(); ++member) {
      const NodeId cell = cells[part(member)];
      cell == no_node ? cavity_faces.push_back(member) : graph_.link(3, cell, members[member]);
    }
    for (const std::size_t face : cavity_faces) {
      if (by_side[is_inner(face)].empty()) open_cell(face);
      NodeId& cell = cells[part(face)];
      if (cell == no_node) {
        const Point point = at(graph_.head(graph_.facets(2, faces_[face].id())[0]));
        cell = std::ranges::max(by_side[is_inner(face)], {}, [&](NodeId around) {
          return winding_number(graph_, around, point);
        });
      }
      graph_.link(3, cell, faces_[face]);
    }
  }

  IncidenceGraph& graph_;
  NodeId cell_;
  std::vector<Link> faces_;
  const std::vector<bool>& is_inner_;
  std::vector<HalfEdge> face_edges_;
  /// The edges between an inner and an outer face, counter-clockwise around the section's normal.
  std::vector<Link> rim_;
  Point normal_ = Point::Zero();
  Rings caps_;
  /// The edges of the caps, by their ends.
  std::map<std::pair<Index, Index>, Link> links_;
  /// The union-find forest that groups the members into parts.
  std::vector<std::size_t> parents_;
};

}  // namespace

void divide_polyhedron(IncidenceGraph& graph, NodeId cell, const std::vector<bool>& is_inner,
                       std::span<const NodeId> level_edges) {
  PolyhedronDivider(graph, cell, is_inner).divide(level_edges);
}

}  // namespace vorotide::detail
