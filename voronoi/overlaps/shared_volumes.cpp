// Both queries here intersect one cell after another with a convex body, and go on to the cells
// beyond the faces that the intersection touches. The cells that overlap a convex body are
// connected, so this finds them all.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <vorotide/voronoi/domain/same_domain.hpp>
#include <vorotide/voronoi/manager/manager_access.hpp>
#include <vorotide/voronoi/overlaps/cell_piece.hpp>
#include <vorotide/voronoi/overlaps/query.hpp>
#include <vorotide/voronoi/search/queries.hpp>
#include <vorotide/voronoi/solid/cut_cells.hpp>

namespace vorotide {
namespace detail {
namespace {

/// Images of cells, each once, in the order in which they were met.
class CellQueue {
 public:
  explicit CellQueue(Ref first) {
    met_.reserve(few);
    met_.push_back(first);
  }

  /// Adds the cell beyond a face of the cell `from`, unless it was met before.
  void add(Ref from, Ref face) {
    if (face.is_wall()) return;
    const Ref cell = face.seen_from(-from.image);
    const auto first = std::span(met_).first(std::min(met_.size(), few));
    if (std::ranges::contains(first, cell)) return;
    if (met_.size() < few || rest_.insert(cell).second) met_.push_back(cell);
  }
  bool take(Ref& cell) {
    if (done_ == met_.size()) return false;
    cell = met_[done_++];
    return true;
  }

 private:
  /// Up to this many are quicker to scan than to look up.
  static constexpr std::size_t few = 64;
  std::vector<Ref> met_;
  std::set<Ref> rest_;
  std::size_t done_ = 0;
};

/// Drops the pieces that are as small as rounding errors, and returns the sum of the others.
double drop_specks(std::vector<Overlapped>& pieces) {
  double sum = 0;
  for (const Overlapped& piece : pieces) sum += piece.amount;
  std::erase_if(pieces, [&](const Overlapped& piece) { return !(piece.amount > 0x1p-46 * sum); });
  sum = 0;
  for (const Overlapped& piece : pieces) sum += piece.amount;
  return sum;
}

/// A radius with which a new site would lie in its own cell. It varies continuously with the point.
double radius_of_newcomer(const Sites& sites, const Host& host) {
  if (!sites.weighted) return sites.common_radius;
  const Ball& ball = sites.balls[host.cell.slot];
  const double squared =
      sites.space->offset(host.wrapped, ball.center, host.cell.image).squaredNorm();
  const double nearest = squared_distance_to_sites(sites, host.wrapped, squared);
  return nearest < squared
             ? std::sqrt(std::max(0.0, ball.radius * ball.radius - (squared - nearest)))
             : ball.radius;
}

void list_natural_neighbors(const Diagram& diagram, const CutCells* cuts, const Point& point,
                            std::vector<Overlapped>& shares) {
  const Sites& sites = diagram.table;
  const Space& space = *sites.space;
  const Host host = find_host(diagram, point);
  if (host.cell.slot == no_slot || !space.contains(host.wrapped) ||
      (cuts && !space.domain().as_solid()->contains(point)))
    return;
  const double radius = radius_of_newcomer(sites, host);
  CellPiece piece(space);
  CellQueue queue(host.cell);
  for (Ref cell = {}; queue.take(cell);) {
    const Ball& ball = sites.balls[cell.slot];
    const Shift shift = host.shift + to_shift(cell.image);
    const Point offset = -space.offset(host.wrapped, ball.center, cell.image);
    if (largest_component(offset) < underflow_margin) {
      shares = {{cell.slot, shift, 1}};
      return;
    }
    double slack = 0;
    const Plane kept = bisector(offset, ball.radius, radius, slack);
    const std::array<Plane, 1> lost = {{{-kept.x, -kept.y, -kept.z, -kept.d}}};
    const CellGeometry& geometry = CellGeometry::of(diagram, cell.slot);
    piece.load(geometry);
    if (!piece.cut(lost)) continue;
    for (Skeleton::Index face = 0; face < geometry.face_count(); ++face) {
      if (!piece.touches_face(face)) continue;
      if (space.is_far(geometry.ref(face))) return shares.clear();
      queue.add(cell, geometry.ref(face));
    }
    const CutCell* const cut = cuts ? cuts->of(cell.slot) : nullptr;
    shares.push_back({cell.slot, shift, cut ? piece.volume_within(*cut, lost) : piece.volume()});
  }
  const double sum = drop_specks(shares);
  for (Overlapped& share : shares) share.amount /= sum;
  if (shares.empty()) shares = {{host.cell.slot, host.shift + to_shift(host.cell.image), 1}};
}

/// Lists the planes between a cell and its neighbours, in coordinates in which the cell's site is
/// at `site`. The plane that is likely to cut off the most around `middle` comes first.
void list_planes(const Diagram& diagram, Slot slot, const Point& site, const Point& middle,
                 std::vector<Plane>& planes, std::vector<Ref>& beyond) {
  const Sites& sites = diagram.table;
  const Record& record = *diagram.cells[slot].record;
  planes.clear();
  beyond.clear();
  for (Record::Index face = 0; face < record.face_count(); ++face) {
    const Ref ref = record.face(face);
    if (ref.is_wall()) continue;
    double slack = 0;
    Plane plane = bisector(sites.offset(slot, ref), sites.balls[slot].radius,
                           sites.balls[ref.slot].radius, slack);
    plane.d += dot(plane.normal(), site);
    planes.push_back(plane);
    beyond.push_back(ref);
    const auto height = [&](const Plane& of) { return dot(of.normal(), middle) - of.d; };
    if (height(planes.back()) > height(planes.front())) {
      std::swap(planes.back(), planes.front());
      std::swap(beyond.back(), beyond.front());
    }
  }
}

void list_overlaps(const Diagram& diagram, const CutCells* cuts, Slot slot, const Diagram& others,
                   std::vector<Overlapped>& volumes) {
  const Space& space = *diagram.table.space;
  const CutCell* const cut = cuts ? cuts->of(slot) : nullptr;
  if (cut && !cut->shape) return;
  const Point site = diagram.table.balls[slot].center;
  const CellGeometry& geometry = CellGeometry::of(diagram, slot);
  const Point middle = geometry.totals().centroid;
  const Host host = find_host(others, site + middle);
  if (host.cell.slot == no_slot) return;
  CellPiece piece(space), cut_piece(space);
  piece.load(geometry);
  std::vector<Plane> planes;
  std::vector<Ref> beyond;
  CellQueue queue({host.cell.slot, host.cell.image + to_image(host.shift)});
  for (Ref other = {}; queue.take(other);) {
    const Point offset = space.offset(site, others.table.balls[other.slot].center, other.image);
    list_planes(others, other.slot, offset, middle, planes, beyond);
    if (!piece.cut(planes)) continue;
    for (Skeleton::Index k = 0; k < planes.size(); ++k) {
      if (piece.touches_plane(k)) queue.add(other, beyond[k]);
    }
    volumes.push_back({other.slot, to_shift(other.image),
                       cut ? cut_piece.volume_within(*cut, planes) : piece.volume()});
  }
  drop_specks(volumes);
}

}  // namespace
}  // namespace detail

Overlaps natural_neighbors(const CellManager& cells, std::span<const Point> points) {
  using namespace detail;
  const Diagram& diagram = ManagerAccess::editor(cells).diagram();
  check_query_points(*diagram.table.space, points, "point");
  const CutCells* const cuts = ManagerAccess::cuts(cells);
  if (cuts) cuts->prepare();
  return answer_rows(diagram, points.size(), spatial_order(points), false,
                     [&](std::size_t row, std::vector<Overlapped>& shares) {
                       list_natural_neighbors(diagram, cuts, points[row], shares);
                     });
}

Overlaps overlap_volumes(const CellManager& cells, const CellManager& others) {
  using namespace detail;
  if (!same_region(cells.domain(), others.domain()))
    throw InputError("the two diagrams must have the same domain");
  const Diagram& diagram = ManagerAccess::editor(cells).diagram();
  std::vector<std::size_t> order;
  for (Slot slot = 0; slot < diagram.slot_count(); ++slot) {
    if (!diagram.cells[slot].record) continue;
    order.push_back(diagram.table.ids[slot]);
    if (diagram.cells[slot].volume == infinity)
      throw InputError(
          fmt::format("the cell of site {} is unbounded: give the domain a box", order.back()));
  }
  const CutCells* const cuts = ManagerAccess::cuts(cells);
  if (cuts) cuts->prepare();
  const Diagram& other_diagram = ManagerAccess::editor(others).diagram();
  return answer_rows(other_diagram, cells.index_bound(), order, false,
                     [&](std::size_t row, std::vector<Overlapped>& volumes) {
                       list_overlaps(diagram, cuts, diagram.entries[row].slot, other_diagram,
                                     volumes);
                     });
}

}  // namespace vorotide
