#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/solid_cut/cell_cut.hpp>
#include <vorotide/lib/solid_cut/weld.hpp>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/solid/cut_cell.hpp>
#include <vorotide/voronoi/solid/solid_mesh.hpp>

namespace vorotide::detail {
namespace {

/// Above this tolerance merging bends faces enough to show in a volume.
constexpr double warping_tolerance = 1e-9;

double volume_of_pieces(const Pieces& pieces) {
  double volume = 0;
  for (const Pieces::Piece& piece : pieces.pieces) volume += piece.volume;
  return std::max(volume, 0.0);
}

/// A view of the same cells in which only edges of zero length are merged.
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

/// The volume of the unmerged cell within the solid, or nothing if cut_cell() cannot cut that cell
/// and throws LimitError.
std::optional<double> unmerged_volume(const CellSource& source, Slot slot,
                                      const InsetSurface& surface) try {
  Pieces pieces;
  const CellShape shape(UnmergedCells(source), slot);
  const Overlap overlap = cut_cell(polyhedron_of(shape), surface, pieces);
  return overlap == Overlap::inside ? source.stored(slot).volume : volume_of_pieces(pieces);
} catch (const LimitError&) {
  return {};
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

/// Gives `shape` the faces of the pieces, moves it into `cut`, and sets the surface area and the
/// centroid of the cut. `sides` describes each face, apart from its vertices, centroid and area.
/// Each piece gets vertices of its own, even where pieces touch.
void take_faces(const Pieces& pieces, std::vector<CellShape::Side> sides, CellShape shape,
                CutCell& cut) {
  thread_local std::vector<int> numbers;
  numbers.assign(pieces.points.size(), -1);
  shape.vertices.clear();
  shape.indices.clear();
  for (const Pieces::Piece& piece : pieces.pieces) {
    const auto first_own = std::ssize(shape.vertices);
    for (Rings::Index face = piece.begin; face < piece.end; ++face) {
      sides[face].begin = shape.indices.size();
      for (const Rings::Index point : pieces.faces[face]) {
        if (numbers[point] < first_own) {
          numbers[point] = static_cast<int>(shape.vertices.size());
          shape.vertices.push_back(pieces.points[point]);
        }
        shape.indices.push_back(numbers[point]);
      }
      sides[face].end = shape.indices.size();
      measure_side(shape, sides[face]);
    }
  }
  shape.sides = std::move(sides);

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
  cut.shape = std::make_shared<const CellShape>(std::move(shape));
}

/// Whether the piece has an edge that is longer than `above` and no longer than `up_to`.
bool has_edge_between(std::span<const Point> points, const Rings& faces, const Pieces::Piece& piece,
                      double above, double up_to) {
  for (Rings::Index face = piece.begin; face < piece.end; ++face) {
    Rings::Index from = faces[face].back();
    for (const Rings::Index to : faces[face]) {
      const double length = largest_component(points[to] - points[std::exchange(from, to)]);
      if (length > above && length <= up_to) return true;
    }
  }
  return false;
}

/// Whether a piece is thicker than about `thickness`, and each of its faces is wider and each of
/// its edges longer than `least`.
bool is_sturdy(std::span<const Point> points, const Rings& faces, const Pieces::Piece& piece,
               double least, double thickness) {
  double surface = 0;
  for (Rings::Index face = piece.begin; face < piece.end; ++face) {
    const Point& apex = points[faces[face].back()];
    Point twice = Point::Zero();
    Point before = Point::Zero();
    double reach = 0;
    for (const Rings::Index point : faces[face]) {
      const Point spoke = points[point] - apex;
      if (largest_component(spoke - before) <= least) return false;
      twice += cross(before, spoke);
      reach = std::max(reach, largest_component(spoke));
      before = spoke;
    }
    if (!(largest_component(twice) > least * reach)) return false;
    surface += twice.lpNorm<1>();
  }
  return 4 * piece.volume > thickness * surface;
}

/// Whether no edge that merging removes from the cell is longer than `length`.
bool merges_only(const CellGeometry& cell, double length) {
  for (CellGeometry::Index from = 0; from < cell.vertex_count(); ++from) {
    for (CellGeometry::Index edge = 0; cell.has_short_edge(from) && edge < 3; ++edge) {
      const Point span = cell.position(cell.vertex(from).next[edge]) - cell.position(from);
      if (cell.is_short(from, edge) && largest_component(span) > length) return false;
    }
  }
  return true;
}

/// Welds the pieces. Returns false if the result is in doubt, as cut_alone() defines it.
bool weld_surely(Pieces& pieces, const InsetSurface& surface, double tolerance, double rounding) {
  // Twice the length up to which the weld joins the ends of an edge.
  const auto safe_length = [&](const Pieces::Piece& piece) {
    return 2 * std::max(4 * surface.depth(), tolerance * std::cbrt(piece.volume));
  };
  const auto is_unsure = [&](const Pieces::Piece& piece) {
    return has_edge_between(pieces.points, pieces.faces, piece, rounding, safe_length(piece));
  };
  if (std::ranges::any_of(pieces.pieces, is_unsure)) return false;
  weld(pieces, surface, tolerance);
  const double thickness = 2 * least_thickness(surface, tolerance);
  return std::ranges::all_of(pieces.pieces, [&](const Pieces::Piece& piece) {
    return piece.begin == piece.end ||
           is_sturdy(pieces.points, pieces.faces, piece, 8 * surface.depth(), thickness);
  });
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

std::optional<Overlap> cut_alone(const CellSource& source, Slot slot, const InsetSurface& surface,
                                 CutCell& cut) {
  const Point& site = source.sites().balls[slot].center;
  const double tolerance = source.sites().tolerance;
  const CellGeometry& cell = CellGeometry::of(source, slot);
  Bounds box = {cell.position(0), cell.position(0)};
  for (CellGeometry::Index k = 1; k < cell.vertex_count(); ++k) box.stretch(cell.position(k));
  const Overlap of_box = surface.overlap({site + box.low, site + box.high});
  if (of_box != Overlap::cut) return of_box;

  const double rounding = surface.depth() / 4;
  const bool is_plain = cell.is_plain();
  if (!is_plain && !merges_only(cell, rounding)) return {};
  CellShape shape(source, slot);
  const Polyhedron& convex = polyhedron_of(shape);
  const Pieces::Piece whole = {0, convex.faces.size(), true, source.stored(slot).volume};
  if (!is_plain && !is_sturdy(convex.points, convex.faces, whole, rounding, 0)) return {};

  thread_local Pieces pieces;
  try {
    const Overlap overlap = cut_cell(convex, surface, pieces);
    if (overlap != Overlap::cut) return overlap;
  } catch (const LimitError&) {
    return {};
  }
  cut.volume = volume_of_pieces(pieces);
  if (!weld_surely(pieces, surface, tolerance, rounding)) return {};
  if (pieces.sources.empty()) return Overlap::outside;

  std::vector<CellShape::Side> sides;
  sides.reserve(pieces.sources.size());
  for (const auto [face, facet] : pieces.sources) {
    if (facet < 0) {
      sides.push_back(shape.sides[face]);
    } else {
      const Facets::Facet& wall = surface.facets().list[facet];
      sides.push_back({.wall = 6 + wall.patch, .normal = wall.normal, .centroid = Point::Zero()});
    }
  }
  take_faces(pieces, std::move(sides), std::move(shape), cut);
  return Overlap::cut;
}

CutCell cut_in_mesh(const CellSource& source, const InsetSurface& surface, const Mesh& mesh,
                    std::span<const Slot> slot_of, Mesh::Index first, Mesh::Index end) {
  const Sites& sites = source.sites();
  const Slot slot = slot_of[first];
  const auto& volumes = cell_values<double>(mesh, "volume");
  CutCell cut;
  Pieces pieces;
  Rings& faces = pieces.faces;
  std::vector<CellShape::Side> sides;
  for (Mesh::Index piece = first; piece < end; ++piece) {
    cut.volume += std::max(volumes[piece], 0.0);
    pieces.pieces.push_back({faces.size(), faces.size() + std::ssize(mesh.faces_of(piece))});
    for (const Mesh::Index face : mesh.faces_of(piece)) {
      const Mesh::Sides& around = mesh.face_sides[face];
      const bool owns = around.owner == piece;
      const std::span<const Mesh::Index> ring = mesh.points_of(face);
      faces.add(ring);
      if (!owns) std::reverse(faces.items.end() - std::ssize(ring), faces.items.end());
      CellShape::Side side = {.normal = Point::Zero(), .centroid = Point::Zero()};
      if (around.neighbor == Mesh::none) {
        side.wall = around.tag;
        const Point& apex = mesh.points[ring[0]];
        for (std::size_t k = 2; k < ring.size(); ++k)
          side.normal += cross(mesh.points[ring[k - 1]] - apex, mesh.points[ring[k]] - apex);
        // A face of no area has no direction of its own.
        if (side.normal.isZero(0)) side.normal = Point::UnitX();
      } else {
        const Slot other = slot_of[owns ? around.neighbor : around.owner];
        side.neighbor = sites.ids[other];
        side.normal = side.separation = sites.offset(slot, {other});
      }
      side.normal.stableNormalize();
      sides.push_back(side);
    }
  }
  std::vector<Mesh::Index> used = faces.items;
  sort_without_repeats(used);
  for (Rings::Index& item : faces.items) item = std::ranges::lower_bound(used, item) - used.begin();
  for (const Mesh::Index point : used) pieces.points.push_back(mesh.points[point]);

  if (sites.tolerance > warping_tolerance)
    cut.volume = unmerged_volume(source, slot, surface).value_or(cut.volume);
  take_faces(pieces, std::move(sides), CellShape(sites.ids[slot], sites.balls[slot].center), cut);
  return cut;
}

}  // namespace vorotide::detail
