#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <tuple>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/edits.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>

namespace vorotide::detail {
namespace {

constexpr double knife_rounding = 16 * std::numeric_limits<double>::epsilon();

Side sides_of_vertices(const IncidenceGraph& graph, std::span<const NodeId> vertices,
                       const UnitPlane& plane, double tolerance) {
  unsigned bits = 0;
  for (const NodeId vertex : vertices) bits |= plane.height(graph.values(vertex), tolerance).side();
  return static_cast<Side>(bits);
}

/// Where a face's edges meet the knife's hyperplane, with repeats.
std::vector<SpaceVector> section_corners(const IncidenceGraph& graph, int k, NodeId id,
                                         const Knife& knife) {
  std::vector<SpaceVector> corners;
  if (k == 0) return {position(graph, id)};
  for (const NodeId edge : incident(graph, k, id, 1)) {
    const auto from = position(graph, graph.facets(1, edge)[0].id());
    const auto to = position(graph, graph.facets(1, edge)[1].id());
    const Height a = knife.plane.height(from.data(), knife.tolerance);
    const Height b = knife.plane.height(to.data(), knife.tolerance);
    if (a.side() == on_plane) corners.emplace_back(from);
    if (b.side() == on_plane) corners.emplace_back(to);
    if ((a.side() | b.side()) == both_sides) {
      corners.emplace_back(from + crossing_share(a.value, b.value) * (to - from));
    }
  }
  return corners;
}

/// Whether the knife overlaps the interior of a cell's cross-section, or of a facet that lies in
/// its hyperplane. Touching only the boundary does not count.
bool knife_meets(const IncidenceGraph& graph, int k, NodeId id, const Knife& knife) {
  const std::vector<SpaceVector> corners = section_corners(graph, k, id, knife);
  const auto is_within = [&](const SpaceVector& corner, const UnitPlane& bound) {
    return bound.height(corner.data(), knife.tolerance).side() == inside;
  };
  for (const UnitPlane& bound : knife.bounds) {
    if (std::ranges::none_of(corners, [&](const auto& at) { return is_within(at, bound); }))
      return false;
  }
  for (const SpaceVector& corner : corners) {
    if (std::ranges::all_of(knife.bounds, [&](const auto& by) { return is_within(corner, by); }))
      return true;
  }
  const Link face(id, false);
  IncidenceGraph part = extract(graph, k, {&face, 1});
  std::vector<NodeId> faces = {0};
  if (k == graph.dimension()) {
    const Splitter splitter(part, k--, faces, heights_over(part, knife.plane, knife.tolerance));
    faces.clear();
    for (const NodeId wall : splitter.members(k)) {
      if (part.cofaces(k, wall).size() == 2) faces.push_back(wall);
    }
  }
  return !trim_faces(part, k, faces, knife).empty();
}

/// A plane that grazes a face with a slight warp can cut off a piece with no volume of its own.
bool is_hollow(const IncidenceGraph& graph, NodeId cell) {
  return graph.facets(3, cell).size() < 4 || face_measure(graph, 3, cell) <= 0;
}

/// Merges a piece without volume into a neighbour, across the largest untagged face for which the
/// result is a closed cell. Faces in the cutting plane are tried last. If only one side is kept
/// they are not tried at all, and a piece that cannot be merged is removed.
void dissolve_piece(IncidenceGraph& graph, const Splitter& splitter, NodeId piece,
                    bool keeps_both) {
  std::vector<std::tuple<bool, double, NodeId>> choices;
  for (const Link facet : graph.facets(3, piece)) {
    const bool is_level = splitter.has(2, facet.id()) && splitter.side(2, facet.id()) == on_plane;
    if (graph.label(2, facet.id()).tag >= 0 || (is_level && !keeps_both)) continue;
    for (const Link cell : graph.cofaces(2, facet.id())) {
      if (cell.id() != piece)
        choices.emplace_back(is_level, -face_measure(graph, 2, facet.id()), cell.id());
    }
  }
  std::ranges::sort(choices);
  for (const auto& [is_level, area, cell] : choices) {
    const IncidenceGraph::Mark start = graph.mark();
    merge_cells(graph, cell, piece);
    if (!euler_excess(graph, 3, cell)) graph.undo(start);
    graph.forget();
    if (!graph.alive(3, piece)) return;
  }
  if (!keeps_both) graph.prune(3, piece);
}

void tag_facets(IncidenceGraph& graph, std::span<const NodeId> facets, int tag) {
  const int k = graph.dimension() - 1;
  for (const NodeId facet : facets) {
    if (!graph.alive(k, facet)) continue;
    graph.label(k, facet).tag = tag;
    for (const FaceImage& image : images_of(graph, k, facet)) graph.label(k, image.id).tag = tag;
  }
}

/// The corners without consecutive repeats, such as a last corner that repeats the first.
std::vector<Point> distinct_corners(std::span<const Point> corners) {
  std::vector<Point> kept;
  for (const Point& corner : corners) {
    if (!(corner.array().abs() <= 1e60).all()) {
      throw InputError("the polygon has a corner that is not finite, or beyond 1e60");
    }
    if (kept.empty() || corner != kept.back()) kept.push_back(corner);
  }
  if (kept.size() > 1 && kept.back() == kept.front()) kept.pop_back();
  if (kept.size() < 3) throw InputError("the polygon has fewer than three different corners");
  return kept;
}

}  // namespace

UnitPlane UnitPlane::from(const Hyperplane& plane, int space) {
  if (plane.normal.size() != space) {
    throw InputError(fmt::format("a hyperplane's normal has {} components in a space of {}",
                                 plane.normal.size(), space));
  }
  const double largest = plane.normal.cwiseAbs().maxCoeff();
  const SpaceVector scaled = plane.normal / largest;
  UnitPlane unit = {scaled / scaled.norm(), plane.offset / largest / scaled.norm()};
  if (!unit.normal.allFinite() || !std::isfinite(unit.offset)) {
    throw InputError("a plane needs finite numbers and a normal that is not zero");
  }
  return unit;
}

Height UnitPlane::height(const double* point, double tolerance) const {
  double value = -offset;
  double magnitude = std::abs(offset);
  for (int i = 0; i < normal.size(); ++i) {
    value += normal[i] * point[i];
    magnitude += std::abs(normal[i] * point[i]);
  }
  return {value, tolerance + knife_rounding * magnitude};
}

Side UnitPlane::sides_of_box(const Bounds& box, double margin) const {
  const Eigen::Index space = normal.size();
  if (space > 3) return both_sides;
  double low = -offset;
  double high = -offset;
  for (Eigen::Index i = 0; i < space; ++i) {
    const double a = normal[i] * box.low[i];
    const double b = normal[i] * box.high[i];
    low += std::min(a, b);
    high += std::max(a, b);
    margin += 2 * knife_rounding * (std::abs(a) + std::abs(b));
  }
  return static_cast<Side>((low <= margin ? inside : 0) | (high >= -margin ? outside : 0));
}

bool Knife::may_meet(const Bounds& box) const {
  return plane.sides_of_box(box, tolerance) == both_sides &&
         std::ranges::all_of(bounds, [&](const UnitPlane& bound) {
           return (bound.sides_of_box(box, 0) & inside) != 0;
         });
}

Knife Knife::moved(const SpaceVector& step) const {
  Knife copy = *this;
  copy.plane.offset += plane.normal.dot(step);
  for (UnitPlane& bound : copy.bounds) bound.offset += bound.normal.dot(step);
  return copy;
}

Knife polygon_knife(std::span<const Point> outline) {
  const std::vector<Point> corners = distinct_corners(outline);
  const auto [mean, area] = face_shape(corners);
  double radius = 0;
  for (const Point& corner : corners) radius = std::max(radius, (corner - mean).norm());
  if (area.norm() <= 1e-12 * radius * radius) {
    throw InputError("the polygon has no area: its corners lie on a line, or are out of order");
  }
  const Point normal = area.normalized();
  // Enough for corners that were typed with six or seven digits.
  const double slack = 1e-5 * radius + knife_rounding * mean.norm();
  for (const Point& corner : corners) {
    if (const double height = std::abs(dot(normal, corner - mean)); height > slack) {
      throw InputError(fmt::format(
          "the polygon is not planar: corner ({}, {}, {}) lies {:.3g} off its mean plane",
          corner[0], corner[1], corner[2], height));
    }
  }
  Knife knife = {UnitPlane::through(mean, normal)};
  double turning = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point& corner = corners[(i + 1) % corners.size()];
    const Point before = corner - corners[i];
    const Point after = corners[(i + 2) % corners.size()] - corner;
    const double sine = dot(normal, cross(before, after));
    if (sine < -slack * (before.norm() + after.norm())) {
      throw InputError(fmt::format("the polygon is not convex at corner ({}, {}, {})", corner[0],
                                   corner[1], corner[2]));
    }
    turning += std::atan2(sine, dot(before, after));
    // A side that is no longer than the slack has no reliable direction, and so gives no bound.
    if (before.norm() > slack) {
      knife.bounds.push_back(UnitPlane::through(corner, cross(before, normal).normalized()));
    }
  }
  if (turning > 3 * std::numbers::pi) {
    throw InputError("the polygon is not convex: it winds around more than once");
  }
  return knife;
}

void check_options(const CutOptions& options) {
  if (!(options.tolerance >= 0 && options.tolerance <= 0.1)) {
    throw InputError(fmt::format("the tolerance is {}, not from 0 to 0.1", options.tolerance));
  }
  if (options.tag < -1 || options.tag > 1'000'000'000) {
    throw InputError(fmt::format("the tag is {}, not from -1 to 1e9", options.tag));
  }
}

HeightField heights_over(const IncidenceGraph& graph, const UnitPlane& plane, double tolerance) {
  return [&graph, &plane, tolerance](NodeId vertex) {
    return plane.height(graph.values(vertex), tolerance);
  };
}

LevelHeights::LevelHeights(std::span<const double> values, double level, double tolerance)
    : values_(values), level_(level) {
  if (!std::isfinite(level)) throw InputError("the level is not finite");
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i] - level)) {
      throw InputError(fmt::format("the field is not finite at point {}", i));
    }
  }
  if (values.empty()) return;
  // The spread is the interquartile range of a sample, so that one huge value does not inflate the
  // tolerance for all others.
  std::vector<double> sample;
  for (std::size_t i = 0; i < values.size(); i += 1 + values.size() / 1024) {
    sample.push_back(values[i]);
  }
  std::ranges::sort(sample);
  const double spread = sample[3 * sample.size() / 4] - sample[sample.size() / 4];
  tolerance_ = tolerance * spread + knife_rounding * std::abs(level);
}

std::vector<NodeId> trim_faces(IncidenceGraph& graph, int k, std::vector<NodeId> faces,
                               const Knife& knife) {
  for (const UnitPlane& bound : knife.bounds) {
    const Splitter splitter(graph, k, faces, heights_over(graph, bound, knife.tolerance));
    faces.clear();
    for (const NodeId face : splitter.members(k)) {
      if (splitter.side(k, face) == inside) faces.push_back(face);
    }
  }
  return faces;
}

HeightField fan_crossed_faces(IncidenceGraph& graph, std::span<const NodeId> cells,
                              const HeightField& height, double least_warp) {
  if (graph.dimension() != 3 || graph.space() != 3) return height;
  std::vector<NodeId> polygons;
  std::vector<NodeId> crossed;
  for (const NodeId polygon : incident(graph, 3, cells, 2)) {
    unsigned sides = 0;
    for (const Link edge : graph.facets(2, polygon)) sides |= height(graph.head(edge)).side();
    if (sides != both_sides) continue;
    polygons.push_back(polygon);
    for (const Link edge : graph.facets(2, polygon)) {
      if ((height(graph.head(edge)).side() | height(graph.tail(edge)).side()) != both_sides)
        continue;
      crossed.push_back(edge.id());
      for (const FaceImage& image : images_of(graph, 1, edge.id())) crossed.push_back(image.id);
    }
  }
  std::ranges::copy(incident(graph, 1, crossed, 2), std::back_inserter(polygons));
  sort_without_repeats(polygons);
  const NodeId first = graph.bound(0);
  std::vector<Point> corners;
  for (const NodeId polygon : polygons) {
    if (polygon_corners(graph, {polygon, false}, corners) && needs_fan(corners, least_warp)) {
      fan_polygon(graph, polygon);
    }
  }
  if (graph.bound(0) == first) return height;
  return [&graph, height, first](NodeId vertex) {
    if (vertex < first) return height(vertex);
    const auto spokes = graph.cofaces(0, vertex);
    Height mean = {0, 0};
    for (const Link spoke : spokes) {
      const Height corner = height(graph.tail(spoke));
      mean.value += corner.value / static_cast<double>(spokes.size());
      mean.tolerance = std::max(mean.tolerance, corner.tolerance);
    }
    return mean;
  };
}

std::vector<Division> cut_cells(IncidenceGraph& graph, std::span<const NodeId> cells,
                                const Knife& knife, const CutOptions& options) {
  const int k = graph.dimension();
  const auto sides_of = [&](int j, NodeId id) {
    return sides_of_vertices(graph, incident(graph, j, id, 0), knife.plane, knife.tolerance);
  };
  std::vector<NodeId> met;
  std::vector<NodeId> level;
  for (const NodeId cell : cells) {
    const std::vector<NodeId> vertices = incident(graph, k, cell, 0);
    unsigned sides = 0;
    int on_count = 0;
    for (const NodeId vertex : vertices) {
      const Side side = knife.plane.height(graph.values(vertex), knife.tolerance).side();
      sides |= side;
      on_count += side == on_plane;
    }
    if (sides == both_sides && (knife.bounds.empty() || knife_meets(graph, k, cell, knife))) {
      met.push_back(cell);
    } else if (on_count >= k) {
      for (const Link facet : graph.facets(k, cell)) {
        if (sides_of(k - 1, facet.id()) == on_plane) level.push_back(facet.id());
      }
    }
  }
  // Faces that are warped by only a few tolerances are not made into fans. An earlier cut may have
  // left such a warp, and it is too small to matter to this one.
  const HeightField height = fan_crossed_faces(
      graph, met, heights_over(graph, knife.plane, knife.tolerance), 10 * knife.tolerance);
  const NodeId first_wall = graph.bound(k - 1);
  const Splitter splitter(graph, k, met, height);
  for (const NodeId facet : splitter.members(k - 1)) {
    if (splitter.side(k - 1, facet) == on_plane) level.push_back(facet);
  }
  std::vector<Division> divisions(splitter.divisions().begin(), splitter.divisions().end());
  for (std::size_t i = 0; k == 3 && graph.space() == 3 && i < divisions.size(); ++i) {
    for (const NodeId piece : {divisions[i].piece, divisions[i].rest}) {
      if (!graph.alive(3, piece) || !is_hollow(graph, piece)) continue;
      dissolve_piece(graph, splitter, piece, options.keep == Keep::both);
    }
  }
  if (options.tag < 0) return divisions;

  level = incident(graph, k - 1, level, k - 1);
  std::erase_if(level, [&](NodeId facet) {
    if (!graph.alive(k - 1, facet) || graph.label(k - 1, facet).tag >= 0) return true;
    if (facet >= first_wall) return false;
    const bool is_inner =
        graph.cofaces(k - 1, facet).size() > 1 || !images_of(graph, k - 1, facet).empty();
    return !is_inner || !(knife.bounds.empty() || knife_meets(graph, k - 1, facet, knife));
  });
  tag_facets(graph, options.trim ? trim_faces(graph, k - 1, level, knife) : level, options.tag);
  return divisions;
}

void keep_side(IncidenceGraph& graph, const Knife& knife, Keep keep) {
  if (keep == Keep::both) return;
  const int k = graph.dimension();
  for (const NodeId cell : graph.nodes(k)) {
    double lowest = 0;
    double highest = 0;
    for (const NodeId vertex : incident(graph, k, cell, 0)) {
      const Height height = knife.plane.height(graph.values(vertex), knife.tolerance);
      if (height.side() == on_plane) continue;
      lowest = std::min(lowest, height.value);
      highest = std::max(highest, height.value);
    }
    if ((highest > -lowest) == (keep == Keep::inside)) graph.prune(k, cell);
  }
}

IncidenceGraph zero_level(IncidenceGraph& graph, const HeightField& height) {
  const int k = graph.dimension();
  const std::vector<NodeId> cells = graph.nodes(k);
  const Splitter splitter(graph, k, cells, fan_crossed_faces(graph, cells, height, 0));
  std::vector<Link> faces;
  for (const NodeId facet : splitter.members(k - 1)) {
    if (splitter.side(k - 1, facet) != on_plane) continue;
    Side best = on_plane;
    Link parent;
    for (const Link cell : graph.cofaces(k - 1, facet)) {
      const Side side = splitter.side(k, cell.id());
      if (side == on_plane || best == inside) continue;
      best = side;
      parent = cell;
    }
    if (best == on_plane) continue;
    graph.label(k - 1, facet) = graph.label(k, parent.id());
    faces.emplace_back(facet, parent.negative() != (best == outside));
  }
  return extract(graph, k - 1, faces);
}

}  // namespace vorotide::detail
