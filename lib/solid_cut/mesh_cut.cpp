#include <algorithm>
#include <numeric>
#include <utility>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/cell_order.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>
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
    if (options_.checks_convexity) check_convex_cells(mesh_, near);
    gather(collect<CutCell>(near.size(), 16, [&](std::size_t k, auto& out) { cut(near[k], out); }));
    unite_points();
    weld(all_, surface_, options_.tolerance);
    number_points();
    add_cells();
    copy_untouched_faces();
    add_data();
    return std::move(result_);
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

  /// Whether the face stays as it is, with no cut cell on it.
  bool is_untouched(const Mesh::Sides& sides) const {
    return keeps(sides.owner) && (sides.neighbor == Mesh::none || keeps(sides.neighbor));
  }

  /// Settles a cell far from the surface, and lists any other.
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
    shape.faces.clear();
    for (const Index face : mesh_.faces_of(cell)) {
      outward_ring(face, cell, ring);
      shape.faces.add(ring);
    }
    points = shape.faces.items;
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());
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
    first_pieces_.assign(mesh_.cell_count(), 0);
    for (const auto& [cell, own] : cells) {
      first_pieces_[cell] = all_.pieces.size();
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

  /// Each point gives way to the first of its name. A vertex of the solid is in one cell only.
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

  /// The old points that are still used come first, in their order.
  void number_points() {
    old_numbers_.assign(mesh_.points.size(), Mesh::none);
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const Mesh::Sides& sides = mesh_.face_sides[face];
      if (!keeps(sides.owner) && (sides.neighbor == Mesh::none || !keeps(sides.neighbor))) continue;
      for (const Index point : mesh_.points_of(face)) old_numbers_[point] = 0;
    }
    for (const Index point : all_.faces.items) {
      if (all_.names[point].is_cell_vertex()) old_numbers_[all_.names[point].corners[0]] = 0;
    }
    std::vector<Index> old;
    reserve_large(old, mesh_.points.size());
    reserve_large(result_.points, mesh_.points.size() + all_.points.size() / 2);
    for (Index point = 0; point < std::ssize(mesh_.points); ++point) {
      if (old_numbers_[point] == Mesh::none) continue;
      old_numbers_[point] = std::ssize(old);
      old.push_back(point);
      result_.points.push_back(mesh_.points[point]);
    }
    std::vector<NewPoint> added;
    std::vector<Index> numbers(all_.points.size(), Mesh::none);
    for (Index& item : all_.faces.items) {
      const CutName& name = all_.names[item];
      if (name.is_cell_vertex()) numbers[item] = old_numbers_[name.corners[0]];
      if (numbers[item] == Mesh::none) {
        numbers[item] = std::ssize(result_.points);
        result_.points.push_back(all_.points[item]);
        added.push_back({all_.points[item], name, point_cells_[item]});
      }
      item = numbers[item];
    }
    result_.point_arrays = point_arrays_at(mesh_, old, added);
  }

  void add_face(MeshBuilder& builder, std::span<const Index> ring, Pieces::Source source) {
    const Index face = builder.add_face(ring);
    int& tag = result_.face_sides[face].tag;
    if (source.facet >= 0) {
      tag = options_.first_tag + surface_.facets().list[source.facet].patch;
      return;
    }
    const Mesh::Sides& before = mesh_.face_sides[source.face];
    if (tag < 0) tag = before.tag;
    if (before.twin == Mesh::none) return;
    const auto is_same = [&](Index now, Index then) { return now == old_numbers_[then]; };
    if (std::ranges::equal(ring, mesh_.points_of(source.face), is_same)) {
      whole_faces_.emplace_back(source.face, face);
    }
  }

  void add_cells() {
    MeshBuilder builder(result_);
    const auto end_cell = [&](Index parent, bool inside) {
      builder.end_cell();
      parents_.push_back(parent);
      insides_.push_back(inside ? 1 : 0);
    };
    reserve_large(result_.face_points, mesh_.face_points.size() + all_.faces.items.size() / 2);
    reserve_large(result_.face_sides, mesh_.face_sides.size() + all_.sources.size() / 2);
    reserve_large(result_.face_offsets, result_.face_sides.capacity() + 1);
    reserve_large(result_.cell_faces, mesh_.cell_faces.size() + all_.sources.size() / 2);
    std::vector<bool> untouched(mesh_.face_count());
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      untouched[face] = is_untouched(mesh_.face_sides[face]);
    }
    std::vector<Index> ring;
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      if (keeps(cell)) {
        for (const Index face : mesh_.faces_of(cell)) {
          if (untouched[face]) {
            result_.cell_faces.push_back(~face);
            continue;
          }
          outward_ring(face, cell, ring);
          for (Index& point : ring) point = old_numbers_[point];
          add_face(builder, ring, {.face = face});
        }
        end_cell(cell, overlaps_[cell] == Overlap::inside);
      }
      for (auto k = first_pieces_[cell]; k < piece_cells_.size() && piece_cells_[k] == cell; ++k) {
        const Pieces::Piece& piece = all_.pieces[k];
        if (piece.begin == piece.end) continue;
        for (Index face = piece.begin; face < piece.end; ++face) {
          add_face(builder, all_.faces[face], all_.sources[face]);
        }
        cut_cells_.push_back(result_.cell_count());
        end_cell(cell, piece.inside);
      }
    }
  }

  /// Until here their cells list them by the complement of their old number.
  void copy_untouched_faces() {
    std::vector<Index> cells(mesh_.cell_count());
    for (Index cell = 0; cell < result_.cell_count(); ++cell) cells[parents_[cell]] = cell;
    std::vector<Index> numbers(mesh_.face_count());
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const Mesh::Sides& sides = mesh_.face_sides[face];
      if (!is_untouched(sides)) continue;
      numbers[face] = result_.face_count();
      if (sides.twin != Mesh::none) whole_faces_.emplace_back(face, numbers[face]);
      for (const Index point : mesh_.points_of(face)) {
        result_.face_points.push_back(old_numbers_[point]);
      }
      result_.face_offsets.push_back(std::ssize(result_.face_points));
      const Index neighbor = sides.neighbor == Mesh::none ? Mesh::none : cells[sides.neighbor];
      result_.face_sides.push_back(
          {.owner = cells[sides.owner], .neighbor = neighbor, .tag = sides.tag});
    }
    for (Index& face : result_.cell_faces) face = face < 0 ? numbers[~face] : face;
  }

  void pair_periodic_faces() {
    std::ranges::sort(whole_faces_);
    for (const auto& [before, face] : whole_faces_) {
      const Mesh::Sides& sides = mesh_.face_sides[before];
      const auto twin = std::ranges::lower_bound(whole_faces_, std::pair(sides.twin, Index{0}));
      if (twin == whole_faces_.end() || twin->first != sides.twin) continue;
      result_.face_sides[face].twin = twin->second;
      result_.face_sides[face].shift = sides.shift;
      result_.periods = mesh_.periods;
    }
  }

  void add_data() {
    pair_periodic_faces();
    for (const DataArray& array : mesh_.cell_arrays) {
      result_.cell_arrays.push_back(select_rows(array, parents_));
    }
    update_measures_of(result_, cut_cells_);
    if (surface_.keep() == Keep::both) set_array(result_.cell_arrays, {"inside", insides_});
    const std::span<const std::string> names = surface_.solid().patch_names();
    result_.tag_names = mesh_.tag_names;
    result_.tag_names.resize(std::max(mesh_.tag_names.size(), options_.first_tag + names.size()));
    std::ranges::copy(names, result_.tag_names.begin() + options_.first_tag);
  }

  const Mesh& mesh_;
  const InsetSurface& surface_;
  MeshCutOptions options_;
  std::vector<Overlap> overlaps_;
  /// The pieces of all cells, and the cell that each piece and each point comes from.
  Pieces all_;
  std::vector<Index> piece_cells_, point_cells_;
  /// By cut cell.
  std::vector<std::size_t> first_pieces_;

  Mesh result_;
  std::vector<Index> old_numbers_;
  /// By cell of the result.
  std::vector<Index> parents_, insides_;
  std::vector<Index> cut_cells_;
  /// The periodic faces that are uncut, before and now.
  std::vector<std::pair<Index, Index>> whole_faces_;
};

}  // namespace

Mesh cut_mesh(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options) {
  return MeshCutter(mesh, surface, options).run();
}

}  // namespace vorotide::detail
