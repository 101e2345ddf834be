#include <algorithm>
#include <vorotide/lib/solid_cut/cell_cut.hpp>
#include <vorotide/lib/solid_cut/weld.hpp>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/solid/cut_cells.hpp>

namespace vorotide::detail {
namespace {

/// The two entries that many cells share.
const CutCell wholly_inside;
const CutCell wholly_outside;

const CutCell* uncut_entry(bool inside) { return inside ? &wholly_inside : &wholly_outside; }

void release_entry(const CutCell* entry) {
  if (entry != &wholly_inside && entry != &wholly_outside) delete entry;
}

double volume_of_pieces(const Pieces& pieces) {
  double volume = 0;
  for (const Pieces::Piece& piece : pieces.pieces) volume += piece.volume;
  return std::max(volume, 0.0);
}

/// The same cells with only their edges of no length merged.
class UnmergedCells final : public CellSource {
 public:
  explicit UnmergedCells(const CellSource& source) : source_(source) {}

  const Sites& sites() const override { return source_.sites(); }
  const StoredCell& stored(Slot slot) const override { return source_.stored(slot); }
  bool is_thin(Slot /*slot*/) const override { return true; }

 private:
  const CellSource& source_;
};

/// Valid until the thread's next call.
const Polyhedron& polyhedron_of(const CellShape& shape) {
  thread_local Polyhedron convex;
  convex.points = shape.vertices;
  convex.faces.clear();
  convex.faces.items.assign(shape.indices.begin(), shape.indices.end());
  for (const CellShape::Side& side : shape.sides) convex.faces.offsets.push_back(side.end);
  return convex;
}

double unmerged_volume(const CellSource& source, Slot slot, const InsetSurface& surface) {
  Pieces pieces;
  const CellShape shape(UnmergedCells(source), slot);
  const Overlap overlap = cut_cell(polyhedron_of(shape), surface, pieces);
  return overlap == Overlap::inside ? source.stored(slot).volume : volume_of_pieces(pieces);
}

/// Sets the area and the centroid of a flat face, which may be concave.
void measure_side(const CellShape& shape, CellShape::Side& side) {
  const Point& apex = shape.vertices[shape.indices[side.begin]];
  double twice = 0;
  Point moment = Point::Zero();
  for (std::size_t k = side.begin + 2; k < side.end; ++k) {
    const Point a = shape.vertices[shape.indices[k - 1]] - apex;
    const Point b = shape.vertices[shape.indices[k]] - apex;
    const double part = dot(side.normal, cross(a, b));
    twice += part;
    moment += part * (a + b);
  }
  side.area = std::max(twice / 2, 0.0);
  side.centroid = apex - shape.site;
  if (twice > 0) side.centroid += moment / (3 * twice);
}

/// Replaces the convex shape with the pieces that were cut from it.
void take_pieces(const Pieces& pieces, const Facets& facets, CellShape& shape) {
  thread_local std::vector<int> numbers;
  numbers.assign(pieces.points.size(), -1);
  shape.vertices.clear();
  shape.indices.clear();
  std::vector<CellShape::Side> sides;
  sides.reserve(pieces.sources.size());
  for (Mesh::Index face = 0; face < pieces.faces.size(); ++face) {
    const auto [old, facet] = pieces.sources[face];
    CellShape::Side& side = sides.emplace_back();
    if (facet < 0) {
      side = shape.sides[old];
    } else {
      side.wall = 6 + facets.list[facet].patch;
      side.normal = facets.list[facet].normal;
    }
    side.begin = shape.indices.size();
    for (const Mesh::Index point : pieces.faces[face]) {
      if (numbers[point] < 0) {
        numbers[point] = static_cast<int>(shape.vertices.size());
        shape.vertices.push_back(pieces.points[point]);
      }
      shape.indices.push_back(numbers[point]);
    }
    side.end = shape.indices.size();
    measure_side(shape, side);
  }
  shape.sides = std::move(sides);
}

void measure_cut(const CellShape& shape, CutCell& cut) {
  const Point apex = shape.vertices[0] - shape.site;
  double total = 0;
  Point moment = Point::Zero();
  for (const CellShape::Side& side : shape.sides) {
    const double cone = side.area * dot(side.normal, side.centroid - apex);
    cut.surface_area += side.area;
    total += cone;
    moment += cone * (side.centroid - apex);
  }
  cut.centroid = shape.vertices[0];
  if (total > 0) cut.centroid += 0.75 * moment / total;
}

const CutCell* make_entry(const CellSource& source, Slot slot, const InsetSurface& surface) {
  const Point& site = source.sites().balls[slot].center;
  const CellGeometry& cell = CellGeometry::of(source, slot);
  Bounds box = {cell.position(0), cell.position(0)};
  for (CellGeometry::Index k = 1; k < cell.vertex_count(); ++k) box.stretch(cell.position(k));
  const Overlap of_box = surface.overlap({site + box.low, site + box.high});
  if (of_box != Overlap::cut) return uncut_entry(of_box == Overlap::inside);

  CellShape shape(source, slot);
  const bool is_merged = !source.stored(slot).record->traits.plain;
  // A chain of short edges can pinch a cell.
  if (is_merged && !is_proper_surface(polyhedron_of(shape).faces, 0, std::ssize(shape.sides))) {
    shape = CellShape(UnmergedCells(source), slot);
  }
  thread_local Pieces pieces;
  const Overlap overlap = cut_cell(polyhedron_of(shape), surface, pieces);
  if (overlap != Overlap::cut) return uncut_entry(overlap == Overlap::inside);

  auto cut = std::make_unique<CutCell>();
  const double tolerance = source.sites().tolerance;
  const bool is_warped = is_merged && tolerance > 1e-9;
  cut->volume = is_warped ? unmerged_volume(source, slot, surface) : volume_of_pieces(pieces);
  weld(pieces, surface, tolerance);
  if (pieces.sources.empty()) return &wholly_outside;
  take_pieces(pieces, surface.facets(), shape);
  measure_cut(shape, *cut);
  cut->shape = std::make_shared<const CellShape>(std::move(shape));
  return cut.release();
}

}  // namespace

std::span<const CellShape::Side> CutCell::sides() const {
  return shape ? shape->sides : std::span<const CellShape::Side>();
}

std::vector<SiteId> CutCell::neighbors() const {
  std::vector<SiteId> ids;
  ids.reserve(sides().size());
  for (const CellShape::Side& side : sides()) {
    if (side.wall < 0) ids.push_back(side.neighbor);
  }
  return ids;
}

CutCells::CutCells(const Solid& solid, std::size_t index_bound)
    : surface_(std::make_shared<const InsetSurface>(solid, Keep::inside)), entries_(index_bound) {}

CutCells::CutCells(const CutCells& other)
    : surface_(other.surface_), entries_(other.entries_.size()) {}

CutCells::~CutCells() {
  for (const auto& entry : entries_) release_entry(entry);
}

Cell CutCells::view(Cell cell) const {
  cell.cuts_ = this;
  return cell;
}

const CutCell* CutCells::of(const CellSource& source, Slot slot) const {
  std::atomic<const CutCell*>& entry = entries_[source.sites().ids[slot].index()];
  const CutCell* known = entry.load(std::memory_order_acquire);
  if (known == nullptr) {
    const CutCell* made = make_entry(source, slot, *surface_);
    if (entry.compare_exchange_strong(known, made)) {
      known = made;
    } else {
      release_entry(made);
    }
  }
  return known == &wholly_inside ? nullptr : known;
}

void CutCells::reserve(std::size_t index_bound) {
  while (entries_.size() < index_bound) entries_.emplace_back();
}

void CutCells::forget(SiteId id) noexcept {
  release_entry(entries_[id.index()].exchange(nullptr, std::memory_order_relaxed));
}

}  // namespace vorotide::detail
