#include <algorithm>
#include <cmath>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/cell/measure.hpp>

namespace vorotide::detail {

CellGeometry& CellGeometry::of(const CellSource& source, Slot slot) {
  thread_local CellGeometry geometry;
  geometry.load(source, slot);
  return geometry;
}

void CellGeometry::load(const CellSource& source, Slot slot) {
  const Record& record = *source.stored(slot).record;
  planes_.reset(source.sites(), slot, record);
  flat_ = source.sites().space->flat();
  unbounded_ = record.traits.unbounded;
  vertices_.resize(record.vertex_count());
  record.unpack(vertices_);
  corners_.resize(vertices_.size() + corner_padding);
  planes_.place_all(record, corners_.data());
  first_vertex_.resize(face_count());
  for (Index k = 0; k < vertex_count(); ++k) {
    for (const Index face : vertices_[k].planes) first_vertex_[face] = k;
    if (!(corners_[k].margin < fine_margin * corners_[k].size())) {
      corners_[k] = planes_.refined(vertices_[k].planes);
    }
  }
  list_real_faces();
  short_edges_.assign(vertices_.size(), 0);
  plain_ = record.traits.plain;
  if (!plain_) find_short_edges(source);
}

void CellGeometry::list_real_faces() {
  const Space& space = *planes_.sites().space;
  real_faces_.clear();
  const auto add = [&](Index face) {
    if (!unbounded_ || !space.is_far(ref(face))) real_faces_.push_back(face);
  };
  if (!flat_) {
    for (Index face = 0; face < face_count(); ++face) add(face);
    return;
  }
  const auto top = std::ranges::find(planes_.refs(), Ref::wall(5)) - planes_.refs().begin();
  around(static_cast<Index>(top), [&](Index at, Index edge) {
    const Index side = vertices_[at].planes[edge];
    add(side);
    // Its ring then begins with the lower edge.
    around(side, [&, start = Skeleton::none](Index from, Index along) mutable {
      if (start == Skeleton::none && is_result(from) && is_result(vertices_[from].next[along])) {
        first_vertex_[side] = start = from;
      }
    });
  });
}

bool CellGeometry::on_far_wall(Index vertex) const {
  const Space& space = *planes_.sites().space;
  return std::ranges::any_of(vertices_[vertex].planes,
                             [&](Index face) { return space.is_far(ref(face)); });
}

bool CellGeometry::on_lower_cap(Index vertex) const {
  return std::ranges::any_of(vertices_[vertex].planes,
                             [&](Index face) { return ref(face) == Ref::wall(4); });
}

double CellGeometry::merge_length_of(const std::array<Index, 4>& planes) const {
  const Sites& sites = planes_.sites();
  std::array<Ref, 5> makers = {Ref{planes_.slot()}};
  std::size_t count = 1;
  for (const Index plane : planes) {
    if (!ref(plane).is_wall()) makers[count++] = ref(plane);
  }
  double spacing = 0;
  double magnitude = 0;
  for (std::size_t a = 0; a < count; ++a) {
    magnitude = std::max(magnitude, makers[a].image != 0
                                        ? sites.space->image_scale()
                                        : largest_component(sites.balls[makers[a].slot].center));
    for (std::size_t b = 0; b < a; ++b) {
      spacing = std::max(spacing, largest_component(sites.offset(
                                      makers[a].slot, makers[b].seen_from(makers[a].image))));
    }
  }
  return merge_length(sites.tolerance, spacing, magnitude);
}

bool CellGeometry::decide_short(const CellSource& source, Index vertex, Index edge, double length,
                                double doubt) {
  const Sites& sites = planes_.sites();
  const Skeleton::Triple& near = vertices_[vertex].planes;
  const Skeleton::Vertex& end = vertices_[vertices_[vertex].next[edge]];
  const Index closing = end.planes[Skeleton::position(end.next, vertex)];
  const Ref left = ref(near[Skeleton::after(edge)]);
  const Ref right = ref(near[Skeleton::before(edge)]);
  if (flat_ && !sites.space->is_cap(left) && !sites.space->is_cap(right)) return false;

  const auto thin = [&](Ref cell) { return !cell.is_wall() && source.is_thin(cell.slot); };
  if (sites.tolerance == 0 || source.is_thin(planes_.slot()) || thin(left) || thin(right)) {
    return length <= doubt && planes_.exact().touches(near, closing);
  }
  if (length + doubt <
      sites.tolerance * std::max(planes_.distance(closing), planes_.distance(near[edge])))
    return true;
  const double limit = merge_length_of({near[0], near[1], near[2], closing});
  if (std::abs(length - limit) > doubt) return length < limit;
  return planes_.exact().touches(near, closing) || planes_.exact().within(near, end.planes, limit);
}

void CellGeometry::find_short_edges(const CellSource& source) {
  const double longest = longest_merge_length(planes_);
  long_edges_.assign(face_count(), 0);
  for (Index from = 0; from < vertex_count(); ++from) {
    for (Index edge = 0; edge < 3; ++edge) {
      const Index to = vertices_[from].next[edge];
      if (to < from) continue;
      const Point span = position(to) - position(from);
      const double doubt = corners_[from].margin + corners_[to].margin;
      if (largest_component(span) <= longest + doubt &&
          decide_short(source, from, edge, span.norm(), doubt)) {
        short_edges_[from] |= 1U << edge;
        short_edges_[to] |= 1U << Skeleton::position(vertices_[to].next, from);
      } else {
        ++long_edges_[vertices_[from].planes[Skeleton::after(edge)]];
        ++long_edges_[vertices_[from].planes[Skeleton::before(edge)]];
      }
    }
  }
  // The thin trait is meant to rule this out, but a cell must stay a body whatever happens.
  if (std::ranges::count_if(long_edges_, [](Index count) { return count >= 3; }) < 4) {
    plain_ = true;
    std::ranges::fill(short_edges_, 0);
  }
}

// In plain numbers, because Eigen's pairs of them stall on the stores that fill them.
[[gnu::flatten]] CellGeometry::Patch CellGeometry::patch(Index face) const {
  const Index first = first_vertex_[face];
  const Corner from = corners_[first];
  const Plane& plane = planes_[face];
  const double scale = 1 / std::sqrt(plane.x * plane.x + plane.y * plane.y + plane.z * plane.z);
  const auto following = [&](Index at) {
    return vertices_[at].next[Skeleton::after(Skeleton::position(vertices_[at].planes, face))];
  };
  const auto spoke = [&](Index at) {
    return std::array{corners_[at].x - from.x, corners_[at].y - from.y, corners_[at].z - from.z};
  };
  Index at = following(first);
  bool infinite = is_far(first) || is_far(at);
  double twice = 0;
  double x = 0;
  double y = 0;
  double z = 0;
  for (std::array a = spoke(at); (at = following(at)) != first;) {
    const std::array b = spoke(at);
    // Rounding can turn a sliver over, and the centroid must stay inside the face.
    const double piece = std::max(0.0, plane.x * (a[1] * b[2] - a[2] * b[1]) +
                                           plane.y * (a[2] * b[0] - a[0] * b[2]) +
                                           plane.z * (a[0] * b[1] - a[1] * b[0]));
    twice += piece;
    x += piece * (a[0] + b[0]);
    y += piece * (a[1] + b[1]);
    z += piece * (a[2] + b[2]);
    a = b;
    infinite |= is_far(at);
  }
  const Point outward(plane.x * scale, plane.y * scale, plane.z * scale);
  if (infinite)
    return {infinity, Point::Constant(std::numeric_limits<double>::quiet_NaN()), outward};
  const double share = twice > 0 ? 1 / (3 * twice) : 0;
  const double area = twice * scale / 2;
  return {flat_ ? area / planes_.sites().space->thickness() : area,
          {from.x + x * share, from.y + y * share, flat_ ? 0 : from.z + z * share},
          outward};
}

CellGeometry::Totals CellGeometry::totals() const {
  Point apex = position(0);
  if (flat_) apex[2] = 0;
  double area = 0;
  double total = 0;
  Point moment = Point::Zero();
  for (const Index face : real_faces_) {
    const Patch base = patch(face);
    const double cone = base.area * std::max(0.0, dot(base.normal, base.centroid - apex));
    area += shows(face) ? base.area : 0;
    total += cone;
    moment += cone * (base.centroid - apex);
  }
  return {area, total > 0 ? Point(apex + (flat_ ? 2.0 / 3 : 0.75) * moment / total) : apex};
}

}  // namespace vorotide::detail
