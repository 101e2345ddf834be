#include <algorithm>
#include <vorotide/lib/complex/complex_state.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/seam.hpp>
#include <vorotide/lib/mesh/splice.hpp>

namespace vorotide {
namespace {

using detail::Bounds;
using detail::IncidenceGraph;
using detail::Link;
using detail::NodeId;
using detail::SpaceVector;
using detail::UnitPlane;

void check_operands(const Complex& a, const Complex& b) {
  const int space = a.space_dimension();
  if (a.dimension() != space || b.dimension() != space || b.space_dimension() != space) {
    throw InputError("set operations need two complexes with the dimension of their common space");
  }
}

Bounds with_margin(const Bounds& box, double margin) {
  return {box.low.array() - margin, box.high.array() + margin};
}

/// The facets of the given cells that belong to no second cell and reach into the box.
std::vector<NodeId> boundary_near(const IncidenceGraph& graph, std::span<const NodeId> cells,
                                  const Bounds& near) {
  const int k = graph.dimension() - 1;
  std::vector<NodeId> facets;
  for (const NodeId cell : cells) {
    for (const Link facet : graph.facets(k + 1, cell)) {
      if (graph.cofaces(k, facet.id()).size() == 1 &&
          detail::bounds_of(graph, k, facet.id()).meets(near)) {
        facets.push_back(facet.id());
      }
    }
  }
  return facets;
}

void fan_if_warped(IncidenceGraph& graph, std::span<const NodeId> facets, double tolerance) {
  std::vector<Point> corners;
  for (std::size_t i = 0; graph.space() == 3 && i < facets.size(); ++i) {
    detail::polygon_corners(graph, {facets[i], false}, corners);
    const double rounding = detail::rounding_near(graph, graph.head(graph.facets(2, facets[i])[0]));
    if (detail::warp_sine(corners, tolerance + rounding) > 0) detail::fan_polygon(graph, facets[i]);
  }
}

/// The knife that covers one cell of `skin`, which is a complex of boundary facets. For a concave
/// facet the knife is larger than the facet.
detail::Knife facet_knife(const IncidenceGraph& skin, NodeId id, double tolerance) {
  const int k = skin.dimension();
  const detail::AffineHull hull(skin, k, id);
  SpaceVector normal = SpaceVector::Zero(skin.space());
  for (int axis = 0; axis < skin.space(); ++axis) {
    const SpaceVector across = hull.reject(SpaceVector::Unit(skin.space(), axis));
    if (across.norm() > normal.norm()) normal = across;
  }
  detail::Knife knife = {UnitPlane::through(hull.origin(), normal.normalized()), {}, tolerance};
  for (const Link ridge : skin.facets(k, id)) {
    const detail::FacetBound bound = detail::facet_bound(skin, k, id, ridge.id(), tolerance);
    if (!bound.crosses) knife.bounds.push_back(bound.plane);
  }
  return knife;
}

/// A point well inside a face. That is the centre of a convex face. For a concave face it is an
/// inner point of the largest part of a cross-section.
SpaceVector inner_point(const IncidenceGraph& graph, int k, NodeId id) {
  SpaceVector centre = detail::face_centre(graph, k, id);
  if (detail::is_convex(graph, k, id)) return centre;
  IncidenceGraph part = detail::extract(graph, k, std::array{Link(id, false)});
  const auto arm = [&](NodeId vertex) -> SpaceVector {
    return detail::position(part, vertex) - centre;
  };
  const SpaceVector longest =
      arm(std::ranges::max(part.nodes(0), {}, [&](NodeId v) { return arm(v).norm(); }));
  // The section passes a little off the centre, because a symmetric shape may have a face there.
  const UnitPlane plane = UnitPlane::through(centre + 0.0137 * longest, longest.normalized());
  const IncidenceGraph section = detail::zero_level(part, detail::heights_over(part, plane, 0));
  const std::vector<NodeId> faces = section.nodes(k - 1);
  if (faces.empty()) return centre;
  const auto measure = [&](NodeId face) { return detail::face_measure(section, k - 1, face); };
  return inner_point(section, k - 1, std::ranges::max(faces, {}, measure));
}

/// Copies the names and types of tags from `other`, wherever the mesh has none yet.
void add_tag_names(Mesh& mesh, const Mesh& other) {
  for (const auto list : {&Mesh::tag_names, &Mesh::tag_types}) {
    (mesh.*list).resize(std::max((mesh.*list).size(), (other.*list).size()));
    for (std::size_t tag = 0; tag < (other.*list).size(); ++tag) {
      if ((mesh.*list)[tag].empty()) (mesh.*list)[tag] = (other.*list)[tag];
    }
  }
}

/// A mesh without cells that has the tag and zone names of both meshes. It has the cell arrays that
/// agree in name, type and components, with the rows of `b` after those of `a`. Zones of the same
/// name become one.
Mesh joined_arrays(const Mesh& a, const Mesh& b) {
  Mesh joined = {.tag_names = a.tag_names, .tag_types = a.tag_types, .zone_names = a.zone_names};
  add_tag_names(joined, b);
  for (const DataArray& first : a.cell_arrays) {
    const DataArray* second = find_array(b.cell_arrays, first.name);
    if (second == nullptr || second->components != first.components ||
        second->values.index() != first.values.index()) {
      continue;
    }
    DataArray more = *second;
    auto* const zones =
        more.name == "zone" ? std::get_if<std::vector<std::int64_t>>(&more.values) : nullptr;
    for (std::size_t row = 0; zones != nullptr && row < zones->size(); ++row) {
      std::int64_t& zone = (*zones)[row];
      if (zone < 0 || zone >= std::ssize(b.zone_names)) continue;
      const std::string& name = b.zone_names[zone];
      zone = std::ranges::find(joined.zone_names, name) - joined.zone_names.begin();
      if (zone == std::ssize(joined.zone_names)) joined.zone_names.push_back(name);
    }
    detail::append_rows(joined.cell_arrays.emplace_back(first), more);
  }
  return joined;
}

}  // namespace

double Complex::State::tolerance_with(const State& other) const {
  return CutOptions().tolerance * std::min(cell_size, other.cell_size);
}

bool Complex::State::contains(const SpaceVector& point, double tolerance) const {
  const int k = graph.dimension();
  Point place = Point::Zero();
  std::copy_n(point.data(), std::min(k, 3), place.data());
  const std::vector<NodeId> cells = finder.find(graph, with_margin({place, place}, tolerance));
  if (k == 2 || k == 3) {
    double sum = 0;
    for (const NodeId cell : cells) sum += detail::winding_number(graph, cell, place);
    return std::abs(sum) > 0.5;
  }
  return std::ranges::any_of(cells, [&](NodeId cell) {
    return std::ranges::none_of(graph.facets(k, cell), [&](Link facet) {
      const UnitPlane plane = detail::facet_bound(graph, k, cell, facet.id(), 0).plane;
      return plane.height(point.data(), tolerance).side() == detail::outside;
    });
  });
}

void Complex::State::keep_part(const State& other, bool within, bool takes_tags) {
  const int k = graph.dimension();
  const double tolerance = tolerance_with(other);
  const Bounds own = with_margin(finder.bounds(), tolerance);
  const std::vector<NodeId> facets =
      boundary_near(other.graph, other.finder.find(other.graph, own), own);
  IncidenceGraph skin = detail::extract(other.graph, k - 1, detail::positive_links(facets));
  fan_if_warped(skin, skin.nodes(k - 1), tolerance);
  for (const NodeId facet : skin.nodes(k - 1)) {
    if (detail::AffineHull(skin, k - 1, facet).thickness() <= tolerance) continue;
    const Bounds near = with_margin(detail::bounds_of(skin, k - 1, facet), tolerance);
    cut(facet_knife(skin, facet, tolerance),
        {.tag = takes_tags ? skin.label(k - 1, facet).tag : -1}, &near);
  }
  next_tag = std::max(next_tag, other.next_tag);
  add_tag_names(arrays, other.arrays);
  const std::vector<NodeId> near = finder.find(graph, other.finder.bounds());
  for (const NodeId cell : graph.nodes(k)) {
    const bool is_within = std::ranges::binary_search(near, cell) &&
                           other.contains(inner_point(graph, k, cell), tolerance);
    if (is_within != within) graph.prune(k, cell);
  }
}

Complex intersect(const Complex& a, const Complex& b) {
  check_operands(a, b);
  Complex result = a;
  result.state_->keep_part(*b.state_, true);
  return result;
}

Complex subtract(const Complex& a, const Complex& b) {
  check_operands(a, b);
  Complex result = a;
  result.state_->keep_part(*b.state_, false);
  return result;
}

Complex unite(const Complex& a, const Complex& b) {
  check_operands(a, b);
  const int k = a.dimension();
  Complex::State first = *a.state_;
  Complex::State second = *b.state_;
  const double tolerance = first.tolerance_with(second);
  // Returns the boundary facets of one complex that may touch the other, after replacing warped
  // ones by fans. It also drops the periodicity of the complex.
  const auto planar_boundary = [&](Complex::State& state, const Complex::State& other) {
    const Bounds near = with_margin(other.finder.bounds(), 1e5 * tolerance);
    const std::vector<NodeId> cells = state.finder.find(state.graph, near);
    state.graph.images = {};
    state.graph.periods.fill(Point::Zero());
    fan_if_warped(state.graph, boundary_near(state.graph, cells, near), tolerance);
    return boundary_near(state.graph, cells, near);
  };
  const std::vector<NodeId> own = planar_boundary(first, second);
  planar_boundary(second, first);
  second.keep_part(first, false, false);

  IncidenceGraph& graph = first.graph;
  std::vector<NodeId> added = second.graph.nodes(k);
  NodeId next = graph.bound(k);
  detail::copy_faces(second.graph, k, detail::positive_links(added), graph);
  for (NodeId& cell : added) graph.label(k, cell = next++).origin += first.parent_count;
  const std::vector<NodeId> others =
      boundary_near(graph, added, with_margin(first.finder.bounds(), 1e5 * tolerance));
  // Sewing fails on a feature that is about as large as the tolerance. Several tolerances are
  // tried, since that feature is clearly smaller or larger than the next one.
  for (const double factor : {10.0, 1.0, 1e3, 1e5}) {
    const IncidenceGraph::Mark start = graph.mark();
    if (!detail::sew(graph, own, others, factor * tolerance)) {
      graph.undo(start);
      continue;
    }
    graph.forget();
    return Complex(Complex::State(std::move(graph), joined_arrays(first.arrays, second.arrays),
                                  first.parent_count + second.parent_count));
  }
  throw LimitError("the boundaries of the two complexes run too close to each other to be joined");
}

}  // namespace vorotide
