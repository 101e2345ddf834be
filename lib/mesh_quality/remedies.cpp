#include <algorithm>
#include <cmath>
#include <set>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/mesh_quality/remedies.hpp>

namespace vorotide::detail {
namespace {

/// The cosine of 20 degrees. Where the boundary turns by more, it has a feature that is to be kept.
constexpr double smooth_cosine = 0.94;

/// The longest edges that are collapsed, without and with Liberty::any. A longer edge is part of
/// the cell's shape. All lengths here are shares of the cell's size.
constexpr double longest_gentle_collapse = 0.3;
constexpr double longest_collapse = 0.6;
/// How far the boundary may move without Liberty::any. It is enough to follow a finely faceted
/// wall, and too little to show in the volume.
constexpr double gentle_slack = 1e-4;
/// A split treats the vertices this near to its plane as lying in it, as it would otherwise make
/// short edges. The smaller distance is for features that the larger would miss.
constexpr double split_snap = 0.04;
constexpr double fine_split_snap = 1e-3;
/// A face is a speck, and not a feature, if its area is below these shares of the cell's size
/// squared and of the neighbouring face's area.
constexpr double speck_of_cell = 0.01;
constexpr double speck_of_face = 0.05;
/// Two faces whose normals differ by less than this, about three degrees, make no notch.
constexpr double shallowest_notch = 0.05;

/// The costs of edits, in faults. An edit costs more the more it changes, but less than the penalty
/// of the flaw that it is meant to mend.
constexpr double least_cost = 0.01;
constexpr double cost_of_length = 0.3;
constexpr double cost_of_bend = 0.2;
constexpr double split_cost = 0.1;
constexpr double merge_cost = 0.05;
constexpr double cost_of_merged_share = 0.4;

/// These bound the remedies for one cell, and so the time that it takes.
constexpr std::size_t most_faces = 4;
constexpr std::size_t most_edges = 12;
constexpr std::size_t most_notches = 3;
constexpr std::size_t varied_planes = 4;

/// Leaves the `count` items with the highest keys, the highest first.
template <class Item, class Key>
void keep_highest(std::vector<Item>& items, std::size_t count, const Key& key) {
  std::ranges::stable_sort(items, std::greater(), key);
  items.resize(std::min(items.size(), count));
}

Point facet_normal(const IncidenceGraph& graph, NodeId facet) {
  if (graph.dimension() == 3) return polygon_shape(graph, {facet, false}).area.normalized();
  return (position3(graph, graph.head({facet, false})) -
          position3(graph, graph.tail({facet, false})))
      .normalized();
}

/// Merges the vertex `gone` into `kept`. A vertex on pinned facets may leave their planes only by
/// `slack`, must stay on each of their tags, and must not remove a feature of the boundary.
bool collapse_along_pins(IncidenceGraph& graph, NodeId kept, NodeId gone, double slack) {
  const int k = graph.dimension() - 1;
  const SpaceVector place = position(graph, kept);
  const double departure = Pins(graph, gone).departure(place - position(graph, gone));
  const double drift = drift_of(graph, gone) + departure;
  if (departure > 0 && drift > slack) return false;
  std::set<int> tags_at_vertex, tags_at_edge;
  std::vector<std::pair<NodeId, Point>> normals;
  for (const NodeId facet : incident(graph, 0, gone, k)) {
    if (!is_pinned(graph, facet)) continue;
    normals.emplace_back(facet, facet_normal(graph, facet));
    tags_at_vertex.insert(graph.label(k, facet).tag);
    if (std::ranges::binary_search(incident(graph, k, facet, 0), kept))
      tags_at_edge.insert(graph.label(k, facet).tag);
  }
  if (tags_at_vertex != tags_at_edge || !merge_vertices(graph, std::array{kept, gone}, true))
    return false;
  if (graph.images.has_images(kept)) move_vertex(graph, kept, place);
  if (drift > drift_of(graph, kept)) graph.edit_values(kept)[graph.width() - 1] = drift;
  return std::ranges::all_of(normals, [&](const auto& old) {
    return !graph.alive(k, old.first) ||
           dot(facet_normal(graph, old.first), old.second) >= smooth_cosine;
  });
}

/// Joins two faces. If they are pinned, as on the boundary, the result may be warped only by
/// `slack`.
bool join_within(IncidenceGraph& graph, NodeId kept, NodeId gone, double slack) {
  std::vector<Point> corners;
  if (!join_polygons(graph, kept, gone) || !polygon_corners(graph, {kept, false}, corners))
    return false;
  const double rounding = rounding_near(graph, graph.head(graph.facets(2, kept)[0]));
  return !is_pinned(graph, kept) || warp_sine(corners, slack + 8 * rounding) == 0;
}

class RemedyList {
 public:
  RemedyList(const IncidenceGraph& graph, const Penalties& penalties, NodeId cell,
             const RemedyRules& rules)
      : graph_(graph),
        penalties_(penalties),
        rules_(rules),
        k_(graph.dimension()),
        cell_(cell),
        is_free_(rules.liberty == Liberty::any),
        centre_(penalties.cell(cell).geometry.centre),
        size_(penalties.size_of(cell)),
        worst_(worst_faces(graph, penalties, cell)),
        edges_(incident(graph, k_, cell, 1)) {
    for (const Link face : graph.facets(k_, cell)) {
      for (const Link ridge : graph.facets(k_ - 1, face.id()))
        ridges_.emplace_back(ridge.flipped(face.negative()), face);
    }
    std::ranges::sort(ridges_);
  }

  std::vector<Remedy> make() {
    std::vector<NodeId> faces;
    faces.reserve(worst_.size());
    for (const Link face : worst_) faces.push_back(face.id());
    std::vector<NodeId> rims = incident(graph_, k_ - 1, faces, 1);
    keep_highest(rims, most_edges, [&](NodeId edge) { return -edge_length(graph_, edge); });
    for (const NodeId edge : rims) {
      add_collapses(edge);
      if (k_ == 3) add_join(face_along({edge, false}), face_along({edge, true}));
    }
    if (rules_.liberty != Liberty::keep_cells) add_merges();
    if (rules_.liberty != Liberty::keep_cells && rules_.options.may_split) {
      add_splits_at_notches();
      add_splits_across();
    }
    if (is_free_ && rules_.options.may_split) add_varied_splits();
    return std::move(list_);
  }

 private:
  Point at(NodeId vertex) const { return position3(graph_, vertex); }
  double area_of(Link face) const { return penalties_.face(face.id()).geometry.area.norm(); }
  double volume_of(NodeId cell) const { return penalties_.cell(cell).geometry.volume; }
  Point outward(Link face) const {
    return penalties_.face(face.id()).geometry.area.normalized() * (face.negative() ? -1 : 1);
  }
  /// The face of the cell that has a ridge with this sign. The cell is closed, so there is one.
  Link face_along(Link ridge) const {
    return std::ranges::lower_bound(ridges_, std::pair(ridge, Link()))->second;
  }
  NodeId beyond(Link face) const {
    const auto cells = graph_.cofaces(k_ - 1, face.id());
    return cells.size() == 1 ? no_node : cells[cells[0].id() == cell_ ? 1 : 0].id();
  }

  void add(const Remedy& remedy) {
    const auto is_same = [&](const Remedy& other) {
      return other.kind == remedy.kind && other.kept == remedy.kept && other.gone == remedy.gone;
    };
    if (std::ranges::none_of(list_, is_same)) list_.push_back(remedy);
  }

  void add_collapses(NodeId edge) {
    const double share = edge_length(graph_, edge) / size_;
    if (!(share < (is_free_ ? longest_collapse : longest_gentle_collapse))) return;
    for (const Link link : {Link(edge, false), Link(edge, true)}) {
      add({Remedy::Kind::collapse, graph_.tail(link), graph_.head(link),
           least_cost + cost_of_length * share, rules_.slack() * size_});
    }
  }

  void add_join(Link a, Link b) {
    if (a == b || beyond(a) != beyond(b)) return;
    const double cosine = dot(outward(a), outward(b));
    const auto [small, large] = std::minmax({area_of(a), area_of(b)});
    const bool is_speck =
        is_free_ && small < speck_of_cell * size_ * size_ && small < speck_of_face * large;
    if (is_pinned(graph_, a.id()) && cosine < smooth_cosine && !is_speck) return;
    add({Remedy::Kind::join, std::min(a, b).id(), std::max(a, b).id(),
         least_cost + cost_of_bend * (1 - cosine), rules_.options.boundary_slack * size_});
  }

  bool may_merge_with(NodeId other) const {
    const auto zone = [&](NodeId cell) { return (*rules_.zones)[graph_.label(k_, cell).origin]; };
    const auto forbids = [&](Link face) {
      return beyond(face) == other && graph_.label(k_ - 1, face.id()).tag >= 0;
    };
    return other != no_node && (rules_.zones == nullptr || zone(other) == zone(cell_)) &&
           std::ranges::none_of(graph_.facets(k_, cell_), forbids);
  }

  void add_merges() {
    std::vector<Link> faces(graph_.facets(k_, cell_).begin(), graph_.facets(k_, cell_).end());
    std::erase_if(faces, [&](Link face) { return beyond(face) == no_node; });
    keep_highest(faces, most_faces, [&](Link face) { return area_of(face); });
    faces.insert(faces.end(), worst_.begin(), worst_.end());
    for (const Link face : faces) {
      NodeId small = cell_;
      NodeId large = beyond(face);
      if (!may_merge_with(large)) continue;
      if (volume_of(small) > volume_of(large)) std::swap(small, large);
      const double ratio = volume_of(small) / volume_of(large);
      add({Remedy::Kind::merge, large, small,
           merge_cost + (ratio > 0 ? cost_of_merged_share * ratio : 0)});
    }
  }

  void add_split(const Point& origin, const Point& normal) {
    if (normal.head(k_).isZero(0)) return;
    list_.push_back({Remedy::Kind::split, cell_, no_node, split_cost, split_snap * size_, origin,
                     normal.normalized()});
    if (!is_free_) return;
    list_.push_back(list_.back());
    list_.back().slack = fine_split_snap * size_;
  }

  /// Adds splits through the deepest concave ridges.
  void add_splits_at_notches() {
    std::vector<std::pair<double, Link>> notches;
    for (const auto& [ridge, face] : ridges_) {
      if (ridge.negative()) continue;
      const Point first = outward(face);
      const Point second = outward(face_along(ridge.flipped()));
      const Point along =
          k_ == 2 ? Point::UnitZ() : Point(at(graph_.head(ridge)) - at(graph_.tail(ridge)));
      const double turn = (first - second).norm();
      if (dot(cross(first, second), along) < 0 && turn > shallowest_notch)
        notches.emplace_back(turn * along.norm(), ridge);
    }
    keep_highest(notches, most_notches, [](const auto& notch) { return notch.first; });
    for (const auto& [depth, ridge] : notches) {
      const Point first = outward(face_along(ridge));
      const Point second = outward(face_along(ridge.flipped()));
      for (const Point& normal : {Point(first - second), first, second}) {
        add_split(at(k_ == 2 ? ridge.id() : graph_.tail(ridge)), normal);
      }
    }
  }

  /// Adds splits between the cell's centre and its bad faces, and one across the cell's length.
  void add_splits_across() {
    for (const Link face : worst_) {
      const Point arm = penalties_.face(face.id()).geometry.centre - centre_;
      add_split(centre_, arm - dot(arm, outward(face)) * outward(face));
      add_split(centre_ + arm / 3, arm);
      if (!is_free_) continue;
      add_split(centre_, cross(arm, outward(face)));
      add_split(centre_ + arm, outward(face));
    }
    const auto distance = [&](NodeId vertex) { return (at(vertex) - centre_).squaredNorm(); };
    add_split(centre_,
              at(std::ranges::max(incident(graph_, 1, edges_, 0), {}, distance)) - centre_);
  }

  /// Adds splits at right angles to an edge, and between the centre and a corner. The edges are
  /// picked in steps of the golden ratio, which spreads the planes of one variant, and of
  /// successive variants, over the whole cell.
  void add_varied_splits() {
    for (std::size_t k = 0; k < varied_planes; ++k) {
      const double share =
          std::fmod(static_cast<double>(rules_.variant * varied_planes + k) * std::numbers::phi, 1);
      const Link edge(edges_[static_cast<std::size_t>(share * static_cast<double>(edges_.size()))],
                      k % 2 == 0);
      const Point corner = at(graph_.tail(edge));
      add_split(centre_, at(graph_.head(edge)) - corner);
      add_split((centre_ + corner) / 2, corner - centre_);
    }
  }

  const IncidenceGraph& graph_;
  const Penalties& penalties_;
  const RemedyRules& rules_;
  int k_;
  NodeId cell_;
  bool is_free_;
  Point centre_;
  double size_;
  std::vector<Link> worst_;
  std::vector<NodeId> edges_;
  /// Pairs of a ridge and a face of the cell that has it. The ridge has the sign with which that
  /// face runs along it.
  std::vector<std::pair<Link, Link>> ridges_;
  std::vector<Remedy> list_;
};

}  // namespace

bool Remedy::apply(IncidenceGraph& graph) const {
  if (kind == Kind::collapse) return collapse_along_pins(graph, kept, gone, slack);
  if (kind == Kind::join) return join_within(graph, kept, gone, slack);
  const int space = graph.space();
  if (kind == Kind::split) {
    const UnitPlane plane = UnitPlane::through(origin.head(space), normal.head(space));
    return !Splitter(graph, space, {&kept, 1}, heights_over(graph, plane, slack), false)
                .divisions()
                .empty();
  }
  if (kind == Kind::merge) {
    merge_cells(graph, kept, gone);
  } else {
    move_vertex(graph, kept, origin.head(space));
    graph.edit_values(kept)[graph.width() - 1] = drift;
  }
  return true;
}

double RemedyRules::slack() const {
  return liberty == Liberty::any ? options.boundary_slack
                                 : std::min(options.boundary_slack, gentle_slack);
}

std::vector<Link> worst_faces(const IncidenceGraph& graph, const Penalties& penalties,
                              NodeId cell) {
  const auto all = graph.facets(graph.dimension(), cell);
  std::vector<Link> faces(all.begin(), all.end());
  const auto penalty = [&](Link face) { return penalties.face(face.id()).penalty; };
  if (penalties.cell(cell).penalty == 0)
    std::erase_if(faces, [&](Link face) { return penalty(face) == 0; });
  keep_highest(faces, most_faces, penalty);
  return faces;
}

std::vector<Remedy> remedies_for(const IncidenceGraph& graph, const Penalties& penalties,
                                 NodeId cell, const RemedyRules& rules) {
  return RemedyList(graph, penalties, cell, rules).make();
}

}  // namespace vorotide::detail
