#include <algorithm>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/cell_order.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/splice.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/solid_cut/cell_cut.hpp>
#include <vorotide/lib/solid_cut/mesh_cut.hpp>
#include <vorotide/lib/solid_cut/point_values.hpp>
#include <vorotide/lib/solid_cut/weld.hpp>

namespace vorotide::detail {
namespace {

/// Cuts each cell near the surface on its own, and joins the pieces by the names of their points.
class MeshCutter {
 public:
  MeshCutter(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options)
      : mesh_(mesh), surface_(surface), options_(options), overlaps_(mesh.cell_count()) {}

  Mesh run() {
    const std::vector<Index> order = cells_by_face(mesh_);
    const std::vector<Index> near = collect<Index>(
        order.size(), 1024, [&](std::size_t k, auto& out) { classify(order[k], out); });
    if (!options_.is_known_convex) check_closed_cells(mesh_, near);
    gather(collect<CutCell>(near.size(), 16, [&](std::size_t k, auto& out) { cut(near[k], out); }));
    unite_points();
    weld(all_, surface_, options_.tolerance);
    number_points();
    add_cells();
    pair_periodic_faces();
    return with_whole_cells();
  }

 private:
  using Index = Mesh::Index;
  struct CutCell {
    Index cell;
    Pieces pieces;
  };

  bool keeps(Index cell) const {
    return overlaps_[cell] != Overlap::cut &&
           surface_.keep() != (overlaps_[cell] == Overlap::inside ? Keep::outside : Keep::inside);
  }

  /// Finds the side of a cell that is far from the surface. Any other cell is appended to `near`.
  void classify(Index cell, std::vector<Index>& near) {
    const Point& first = mesh_.points[mesh_.points_of(mesh_.faces_of(cell)[0])[0]];
    Bounds box = {first, first};
    for (const Index face : mesh_.faces_of(cell)) {
      for (const Index point : mesh_.points_of(face)) {
        box.stretch(mesh_.points[point]);
      }
    }
    overlaps_[cell] = surface_.overlap(box);
    if (overlaps_[cell] == Overlap::cut) near.push_back(cell);
  }

  void outward_ring(Index face, Index cell, std::vector<Index>& ring) const {
    ring.assign(mesh_.points_of(face).begin(), mesh_.points_of(face).end());
    if (mesh_.face_sides[face].owner != cell) std::ranges::reverse(ring);
  }

  void cut(Index cell, std::vector<CutCell>& out) {
    thread_local Polyhedron shape;
    thread_local Pieces pieces;
    thread_local std::vector<Index> ring, points;
    shape.is_convex = options_.is_known_convex;
    shape.faces.clear();
    for (const Index face : mesh_.faces_of(cell)) {
      outward_ring(face, cell, ring);
      shape.faces.add(ring);
    }
    points = shape.faces.items;
    sort_without_repeats(points);
    shape.points.clear();
    for (const Index point : points) shape.points.push_back(mesh_.points[point]);
    for (Index& item : shape.faces.items) {
      item = std::ranges::lower_bound(points, item) - points.begin();
    }
    overlaps_[cell] = cut_cell(shape, surface_, pieces);
    if (overlaps_[cell] != Overlap::cut) return;
    for (CutName& name : pieces.names) {
      for (Index& corner : name.corners) corner = corner < 0 ? corner : points[corner];
    }
    for (Pieces::Source& source : pieces.sources) {
      if (source.face >= 0) source.face = mesh_.faces_of(cell)[source.face];
    }
    out.push_back({cell, pieces});
  }

  void gather(const std::vector<CutCell>& cells) {
    for (const auto& [cell, own] : cells) {
      const Index first_point = std::ssize(all_.points);
      const Index first_face = all_.faces.size();
      all_.points.insert(all_.points.end(), own.points.begin(), own.points.end());
      all_.names.insert(all_.names.end(), own.names.begin(), own.names.end());
      all_.sources.insert(all_.sources.end(), own.sources.begin(), own.sources.end());
      point_cells_.resize(all_.points.size(), cell);
      for (Index face = 0; face < own.faces.size(); ++face) {
        for (const Index point : own.faces[face]) all_.faces.items.push_back(first_point + point);
        all_.faces.close();
      }
      for (const auto& [begin, end, inside, volume] : own.pieces) {
        all_.pieces.push_back({first_face + begin, first_face + end, inside, volume});
        piece_cells_.push_back(cell);
      }
    }
  }

  /// Replaces each point of the faces by the first point that has the same name. A vertex of the
  /// solid lies in only one cell, and so has no duplicates.
  void unite_points() {
    std::vector<Index> last(mesh_.points.size(), Mesh::none);
    std::vector<Index> earlier(all_.points.size(), Mesh::none);
    std::vector<Index> first = all_indices(std::ssize(all_.points));
    for (Index point = 0; point < std::ssize(first); ++point) {
      const CutName& name = all_.names[point];
      if (name.is_solid_vertex()) continue;
      Index& head = last[name.corners[0]];
      Index same = head;
      while (same != Mesh::none && all_.names[same] != name) same = earlier[same];
      if (same == Mesh::none) {
        earlier[point] = std::exchange(head, point);
      } else {
        first[point] = same;
      }
    }
    for (Index& item : all_.faces.items) item = first[item];
  }

  void number_points() {
    std::vector<Index> numbers(all_.points.size(), Mesh::none);
    std::vector<NewPoint> added;
    for (const bool is_old : {true, false}) {
      for (const Index item : all_.faces.items) {
        const CutName& name = all_.names[item];
        if (numbers[item] != Mesh::none || name.is_cell_vertex() != is_old) continue;
        numbers[item] = std::ssize(part_.mesh.points);
        part_.mesh.points.push_back(all_.points[item]);
        is_old ? part_.old_points.push_back(name.corners[0])
               : added.push_back({all_.points[item], name, point_cells_[item]});
      }
    }
    for (Index& item : all_.faces.items) item = numbers[item];
    part_.mesh.point_arrays = point_arrays_at(mesh_, part_.old_points, added);
    part_.old_points.resize(part_.mesh.points.size(), Mesh::none);
  }

  void add_face(MeshBuilder& builder, std::span<const Index> ring, Pieces::Source source) {
    const Mesh::Sides* const before = source.facet < 0 ? &mesh_.face_sides[source.face] : nullptr;
    const Index face = builder.add_face(ring, before != nullptr && before->neighbor == Mesh::none);
    int& tag = part_.mesh.face_sides[face].tag;
    if (before == nullptr) {
      tag = options_.first_tag + surface_.facets().list[source.facet].patch;
      return;
    }
    if (tag < 0) tag = before->tag;
    if (before->twin != Mesh::none) periodic_faces_.emplace_back(source.face, face);
  }

  void add_cells() {
    std::vector<Index> order = all_indices(std::ssize(all_.pieces));
    std::ranges::stable_sort(order, {}, [&](Index k) { return piece_cells_[k]; });
    MeshBuilder builder(part_.mesh);
    for (const Index k : order) {
      const Pieces::Piece& piece = all_.pieces[k];
      if (piece.begin == piece.end) continue;
      for (Index face = piece.begin; face < piece.end; ++face) {
        add_face(builder, all_.faces[face], all_.sources[face]);
      }
      builder.end_cell();
      part_.parents.push_back(piece_cells_[k]);
      insides_.push_back(piece.inside ? 1 : 0);
    }
  }

  /// Makes twins of two faces if the second lies on the first once it is shifted.
  bool pair_if_alike(Index face, Index twin, const Shift& shift) {
    Mesh& made = part_.mesh;
    const auto here = made.points_of(face);
    const auto there = made.points_of(twin);
    if (here.size() != there.size()) return false;
    const Mesh::Sides before = made.face_sides[face];
    made.face_sides[face].twin = twin;
    made.face_sides[face].shift = shift;
    const std::size_t start = start_in_twin(made, face) + here.size();
    const Point step = translation(made.periods, shift);
    for (std::size_t k = 0; k < here.size(); ++k) {
      const Point gap = made.points[there[(start - k) % here.size()]] + step - made.points[here[k]];
      if (gap.norm() <= 1e-9 * step.norm()) continue;
      made.face_sides[face] = before;
      return false;
    }
    made.face_sides[twin].twin = face;
    made.face_sides[twin].shift = {-shift[0], -shift[1], -shift[2]};
    return true;
  }

  void pair_periodic_faces() {
    part_.mesh.periods = mesh_.periods;
    std::ranges::sort(periodic_faces_);
    for (const auto& [before, face] : periodic_faces_) {
      const Mesh::Sides& sides = mesh_.face_sides[before];
      if (sides.twin < before) continue;
      for (const auto& [source, twin] : std::ranges::equal_range(periodic_faces_, sides.twin, {},
                                                                 &std::pair<Index, Index>::first)) {
        if (part_.mesh.face_sides[twin].twin == Mesh::none &&
            pair_if_alike(face, twin, sides.shift))
          break;
      }
    }
  }

  Mesh with_whole_cells() const {
    std::vector<Index> rest, insides;
    std::size_t piece = 0;
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      if (keeps(cell)) {
        rest.push_back(cell);
        insides.push_back(overlaps_[cell] == Overlap::inside ? 1 : 0);
      }
      for (; piece < insides_.size() && part_.parents[piece] == cell; ++piece)
        insides.push_back(insides_[piece]);
    }
    Mesh result = splice(mesh_, rest, part_);
    if (surface_.keep() == Keep::both)
      set_array(result.cell_arrays, {"inside", std::move(insides)});
    const std::span<const std::string> names = surface_.solid().patch_names();
    result.tag_names.resize(std::max(mesh_.tag_names.size(), options_.first_tag + names.size()));
    std::ranges::copy(names, result.tag_names.begin() + options_.first_tag);
    return result;
  }

  const Mesh& mesh_;
  const InsetSurface& surface_;
  MeshCutOptions options_;
  std::vector<Overlap> overlaps_;
  /// The pieces of all cells, and the cell that each piece and each point comes from.
  Pieces all_;
  std::vector<Index> piece_cells_, point_cells_;

  MeshPart part_;
  /// For each cell of the part, 1 if it is inside the solid and 0 if not.
  std::vector<Index> insides_;
  /// A periodic face of the mesh, and a face of the part that comes from it.
  std::vector<std::pair<Index, Index>> periodic_faces_;
};

}  // namespace

Mesh cut_mesh(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options) {
  return MeshCutter(mesh, surface, options).run();
}

}  // namespace vorotide::detail
