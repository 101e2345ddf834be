#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/cell/measure.hpp>

namespace vorotide::detail {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

}  // namespace

CellGeometry& CellGeometry::of(const CellSource& source, Slot slot) {
  thread_local CellGeometry geometry;
  geometry.load(source, slot);
  return geometry;
}

void CellGeometry::load(const CellSource& source, Slot slot) {
  const Record& record = *source.stored(slot).record;
  planes_.reset(source.sites(), slot, record);
  in_2d_ = source.sites().space->is_2d();
  unbounded_ = record.traits.unbounded;
  if (vertex_room_.size() < record.vertex_count()) {
    corners_.resize(record.vertex_count() + corner_padding);
    vertex_room_.resize(record.vertex_count());
  }
  vertices_ = std::span(vertex_room_).first(record.vertex_count());
  record.unpack(vertices_);
  has_patches_ = false;
  const bool any_rough = planes_.place_all(vertices_, corners_.data(), fine_margin);
  find_first_vertices(vertices_, first_vertex_);
  for (Index k = 0; any_rough && k < vertex_count(); ++k) {
    if (!(corners_[k].margin < fine_margin * corners_[k].size())) {
      corners_[k] = planes_.refined(vertices_[k].planes);
    }
  }
  list_real_faces();
  plain_ = record.traits.plain;
  if (!plain_) find_short_edges(source);
}

void CellGeometry::list_real_faces() {
  const Space& space = *planes_.sites().space;
  if (in_2d_) {
    real_faces_.clear();
    const auto top = std::ranges::find(planes_.refs(), Ref::wall(5)) - planes_.refs().begin();
    walk_cap(vertices_, static_cast<Index>(top), [&](Index at, Index edge) {
      const Skeleton::Vertex& vertex = vertices_[at];
      real_faces_.push_back(vertex.planes[edge]);
      // This makes the ring of the next side face begin with its edge on the lower cap.
      first_vertex_[vertex.planes[Skeleton::after(edge)]] = vertex.next[Skeleton::before(edge)];
    });
  } else {
    real_faces_.resize(face_count());
    std::iota(real_faces_.begin(), real_faces_.end(), 0);
  }
  if (unbounded_) std::erase_if(real_faces_, [&](Index face) { return space.is_far(ref(face)); });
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
  if (in_2d_ && !sites.space->is_cap(left) && !sites.space->is_cap(right)) return false;

  const auto thin = [&](Ref cell) { return !cell.is_wall() && source.is_thin(cell.slot); };
  if (sites.tolerance == 0 || source.is_thin(planes_.slot()) || thin(left) || thin(right)) {
    return length <= doubt && planes_.exact().touches(near, closing);
  }
  if (length + doubt <
      sites.tolerance * std::max(planes_.distance(closing), planes_.distance(near[edge])))
    return true;
  const double limit = merge_length_of({near[0], near[1], near[2], closing});
  if (std::abs(length - limit) > doubt) return length < limit;
  return planes_.exact().is_within(near, edge, closing, limit);
}

void CellGeometry::find_short_edges(const CellSource& source) {
  const double longest = longest_merge_length(planes_);
  short_edges_.assign(vertices_.size(), 0);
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
  shown_faces_ = real_faces_;
  std::erase_if(shown_faces_, [&](Index face) { return !shows(face); });
}

void CellGeometry::measure_faces() const {
  if (patches_.size() < face_count()) patches_.resize(face_count());
  planes_.measure_faces(vertices_, corners_.data(), first_vertex_.data(), patches_.data());
  for (Index face = 0; in_2d_ && face < face_count(); ++face) {
    patches_[face].centroid_and_area.z = 0;
    patches_[face].centroid_and_area.w /= planes_.sites().space->thickness();
  }
  for (Index vertex = 0; unbounded_ && vertex < vertex_count(); ++vertex) {
    if (!on_far_wall(vertex)) continue;
    for (const Index face : vertices_[vertex].planes)
      patches_[face].centroid_and_area = {not_a_number, not_a_number, not_a_number, infinity};
  }
  has_patches_ = true;
}

// This uses scalars, because Eigen loads two doubles at once, which stalls if they were just stored
// one by one.
CellGeometry::Totals CellGeometry::totals() const {
  if (unbounded_) return {infinity, Point::Constant(not_a_number)};
  const std::span<const Patch> all = patches();
  const Point apex(corners_[0].x, corners_[0].y, in_2d_ ? 0 : corners_[0].z);
  double area = 0;
  Quad sums = {};
  for (const Index face : real_faces_) {
    const auto& [base, normal] = all[face];
    const double x = base.x - apex[0];
    const double y = base.y - apex[1];
    const double z = base.z - apex[2];
    const double cone = base.w * std::max(0.0, normal.x * x + normal.y * y + normal.z * z);
    area += shows(face) ? base.w : 0;
    sums = {sums.x + cone * x, sums.y + cone * y, sums.z + cone * z, sums.w + cone};
  }
  if (!(sums.w > 0)) return {area, apex};
  return {area, apex + (in_2d_ ? 2.0 / 3 : 0.75) * Point(sums.x, sums.y, sums.z) / sums.w};
}

Point CellGeometry::volume_gradient() const {
  const std::span<const Patch> all = patches();
  Point gradient = Point::Zero();
  for (const Index face : shown_faces()) {
    if (ref(face).is_wall() || ref(face).slot == planes_.slot()) continue;
    gradient += all[face].area() / planes_.sites().offset(planes_.slot(), ref(face)).norm() *
                all[face].centroid();
  }
  return gradient;
}

double CellGeometry::second_moment() const {
  if (unbounded_) return infinity;
  double sum = 0;
  if (in_2d_) {
    for (const Index face : real_faces_) {
      const Skeleton::Vertex& start = vertices_[first_vertex_[face]];
      const Index end = start.next[Skeleton::after(Skeleton::position(start.planes, face))];
      const Eigen::Vector2d a = position(first_vertex_[face]).head<2>();
      const Eigen::Vector2d b = position(end).head<2>();
      sum += (a[0] * b[1] - a[1] * b[0]) / 12 * (a.squaredNorm() + a.dot(b) + b.squaredNorm());
    }
    return sum;
  }
  for (Index from = 0; from < vertex_count(); ++from) {
    const auto& [planes, next] = vertices_[from];
    for (Index k = 0; k < 3; ++k) {
      sum += second_moment_of_cone(position(first_vertex_[planes[k]]), position(from),
                                   position(next[Skeleton::after(k)]));
    }
  }
  return sum;
}

}  // namespace vorotide::detail
