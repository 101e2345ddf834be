#include <algorithm>
#include <ranges>
#include <tuple>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/voronoi/mesher/folds.hpp>
#include <vorotide/voronoi/mesher/polish.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Folds are made only while the mean number of wall faces of the cells at a wall stays within
/// these limits. Folds along creases come first, and have the higher limit.
constexpr double most_faces_for_creases = 1.45, most_faces_for_bends = 1.18;
/// The lower limit of FaceQuality::view for the faces of the cells that folds change.
constexpr double least_fold_view = 0.05;

/// Drops folds until the number of wall faces is within the limits. The folds that enlarge their
/// face by the largest factor are kept, as they recover the most of the shape.
void keep_within_budget(const Mesh& mesh, std::vector<Fold>& folds) {
  std::vector<bool> is_at_wall(mesh.cell_count());
  double faces = 0;
  for (const Mesh::Sides& sides : mesh.face_sides) {
    if (sides.tag < first_patch_tag || sides.neighbor != Mesh::none) continue;
    is_at_wall[sides.owner] = true;
    ++faces;
  }
  const auto cells = static_cast<double>(std::ranges::count(is_at_wall, true));
  std::vector<std::tuple<bool, double, std::size_t>> ranks;
  for (const Fold& fold : folds) {
    double area = 0;
    for (const Fold::Piece& piece : fold.pieces)
      area += face_geometry(mesh, piece.ring).area.norm();
    ranks.emplace_back(fold.follows_crease, area / face_geometry(mesh, fold.face).area.norm(),
                       ranks.size());
  }
  std::ranges::sort(ranks, std::greater());
  for (const auto& [follows_crease, gain, fold] : ranks) {
    faces += static_cast<double>(folds[fold].pieces.size() - 1);
    if (faces > cells * (follows_crease ? most_faces_for_creases : most_faces_for_bends))
      folds[fold].pieces.clear();
  }
  std::erase_if(folds, [](const Fold& fold) { return fold.pieces.empty(); });
}

/// Tries the folds on the cells around them, and changes the mesh only at the end.
class FoldMaker {
 public:
  FoldMaker(FoldPlan plan, const Inspection& inspection, Mesh& mesh)
      : edge_points_(std::move(plan.edge_points)),
        folds_(std::move(plan.folds)),
        mesh_(mesh),
        survey_(inspection.survey),
        usual_(inspection.limits_kept()),
        fold_at_(mesh.face_count(), -1),
        is_touched_(mesh.face_count()),
        users_(edge_points_.edges.size()),
        slots_(mesh.cell_count(), -1) {
    std::vector<std::uint8_t> is_end(mesh.points.size());
    for (int fold = 0; fold < std::ssize(folds_); ++fold) {
      fold_at_[folds_[fold].face] = fold;
      for (const Index point : cut_ends(fold)) {
        users_[point - edge_points_.first].push_back(fold);
        is_end[edge_points_.edges[point - edge_points_.first][0]] = 1;
      }
    }
    faces_at_ = faces_at_points(mesh, is_end);
    for (int fold = 0; fold < std::ssize(folds_); ++fold) {
      const auto is_shared = [&](Index point) {
        return users_[point - edge_points_.first].size() > 1;
      };
      is_in_row_.push_back(folds_[fold].follows_crease &&
                           std::ranges::count_if(cut_ends(fold), is_shared) >= 2);
    }
  }

  void make() {
    // Each round gives up some folds for good, so it comes to an end.
    for (std::vector<int> changed(std::from_range,
                                  std::views::iota(0, static_cast<int>(folds_.size())));
         !changed.empty();) {
      const std::vector<Index> cells = measure_around(changed);
      changed = collect<int>(cells.size(), 64,
                             [&](std::size_t k, auto& out) { add_culprits(cells[k], out); });
      sort_without_repeats(changed);
      for (const int fold : changed) {
        fold_at_[folds_[fold].face] = -1;
        for (const Index point : cut_ends(fold))
          std::erase(users_[point - edge_points_.first], fold);
      }
    }
    rewrite_faces();
  }

 private:
  bool is_unused(Index point) const {
    return point >= edge_points_.first && users_[point - edge_points_.first].empty();
  }

  /// The further points that two pieces of a fold share.
  std::vector<Index> cut_ends(int fold) const {
    std::vector<Index> seen, ends;
    for (const Fold::Piece& piece : folds_[fold].pieces) {
      for (const Index point : piece.ring) {
        if (point >= edge_points_.first)
          (std::ranges::contains(seen, point) ? ends : seen).push_back(point);
      }
    }
    return ends;
  }

  /// What a face becomes with the folds that are left.
  std::vector<Fold::Piece> pieces_of(Index face) const {
    std::vector<Fold::Piece> pieces;
    if (fold_at_[face] >= 0) {
      pieces = folds_[fold_at_[face]].pieces;
    } else {
      pieces.push_back({edge_points_.outline(mesh_.points_of(face)), mesh_.face_sides[face].tag});
    }
    for (Fold::Piece& piece : pieces)
      std::erase_if(piece.ring, [&](Index point) { return is_unused(point); });
    return pieces;
  }

  /// Calls `visit(ring, geometry)` for each of pieces_of(face).
  template <class Visit>
  void for_pieces(Index face, const Visit& visit) const {
    if (!is_touched_[face]) return visit(mesh_.points_of(face), survey_.face(face));
    for (const Fold::Piece& piece : pieces_of(face))
      visit(std::span(piece.ring), face_geometry(mesh_, piece.ring));
  }

  const CellFigures& figures_of(Index cell) const {
    return slots_[cell] < 0 ? survey_.cell(cell) : figures_[slots_[cell]];
  }

  /// Measures the cells that these folds affect again, and returns those cells.
  std::vector<Index> measure_around(std::span<const int> folds) {
    std::vector<Index> cells;
    const auto touch = [&](Index face) {
      is_touched_[face] = true;
      cells.push_back(mesh_.face_sides[face].owner);
      if (mesh_.face_sides[face].neighbor != Mesh::none)
        cells.push_back(mesh_.face_sides[face].neighbor);
    };
    for (const int fold : folds) {
      touch(folds_[fold].face);
      for (const Index point : cut_ends(fold)) {
        const auto [low, high] = edge_points_.edges[point - edge_points_.first];
        for (const Index face : faces_at_[low]) {
          if (std::ranges::contains(mesh_.points_of(face), high)) touch(face);
        }
      }
    }
    sort_without_repeats(cells);
    for (const Index cell : cells) {
      if (slots_[cell] >= 0) continue;
      slots_[cell] = static_cast<int>(figures_.size());
      figures_.emplace_back();
    }
    for_indices(cells.size(), 128, [&](std::size_t k) {
      std::vector<FaceGeometry> sides;
      for (const Index face : mesh_.faces_of(cells[k])) {
        const double sign = mesh_.face_sides[face].owner == cells[k] ? 1 : -1;
        for_pieces(face, [&](std::span<const Index>, const FaceGeometry& side) {
          sides.push_back({side.centre, sign * side.area});
        });
      }
      figures_[slots_[cells[k]]] =
          cell_geometry(3, sides.size(), [&](std::size_t side) { return sides[side]; });
    });
    return cells;
  }

  /// Whether the centre of a face sees all its edges, so that the face does not cross itself.
  bool is_star(std::span<const Index> ring, const FaceGeometry& face) const {
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Point part = cross(mesh_.points[ring[k]] - face.centre,
                               mesh_.points[ring[(k + 1) % ring.size()]] - face.centre);
      if (!(dot(part, face.area) > 0)) return false;
    }
    return true;
  }

  bool is_good(Index face) const {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    const QualityLimits& limits =
        fold_at_[face] >= 0 && is_in_row_[fold_at_[face]] ? required_ : usual_;
    bool is_good = true;
    for_pieces(face, [&](std::span<const Index> ring, const FaceGeometry& piece) {
      const FaceQuality quality = face_quality(
          piece, figures_of(sides.owner),
          sides.neighbor == Mesh::none ? nullptr : &figures_of(sides.neighbor), ring.size(),
          [&](std::size_t k) -> const Point& { return mesh_.points[ring[k]]; });
      is_good = is_good && quality.view > least_fold_view && limits.admits(quality) &&
                (!is_touched_[face] || is_star(ring, piece));
    });
    return is_good;
  }

  bool is_closed(Index cell) const {
    Rings rings;
    bool is_whole = true;
    for (const Index face : mesh_.faces_of(cell)) {
      for_pieces(face, [&](std::span<const Index> ring, const FaceGeometry&) {
        if (mesh_.face_sides[face].owner == cell)
          rings.items.append_range(ring);
        else
          rings.items.append_range(ring | std::views::reverse);
        is_whole &= rings.close();
      });
    }
    return is_whole && is_proper_surface(rings);
  }

  /// Adds the fold of a face, or if it has none, those that have put points on its edges.
  void add_folds_at(Index face, std::vector<int>& folds) const {
    if (fold_at_[face] >= 0) return folds.push_back(fold_at_[face]);
    if (!is_touched_[face]) return;
    for (const Index point : edge_points_.outline(mesh_.points_of(face))) {
      if (point >= edge_points_.first) folds.append_range(users_[point - edge_points_.first]);
    }
  }

  /// Adds the folds that may have spoilt a cell. For a poor face these are the folds that change
  /// it, or if there are none, all folds of its two cells. If the cell itself is poor or open, they
  /// are all of its folds.
  void add_culprits(Index cell, std::vector<int>& folds) const {
    const auto add_all_of = [&](Index spoilt) {
      if (spoilt == Mesh::none) return;
      for (const Index face : mesh_.faces_of(spoilt)) add_folds_at(face, folds);
    };
    if (!required_.admits(figures_of(cell)) || !is_closed(cell)) return add_all_of(cell);
    for (const Index face : mesh_.faces_of(cell)) {
      if (is_good(face)) continue;
      const std::size_t count = folds.size();
      add_folds_at(face, folds);
      if (folds.size() > count) continue;
      add_all_of(mesh_.face_sides[face].owner);
      add_all_of(mesh_.face_sides[face].neighbor);
    }
  }

  void rewrite_faces() {
    for (Index face = 0; face < std::ssize(is_touched_); ++face) {
      if (!is_touched_[face]) continue;
      Mesh::Sides sides = mesh_.face_sides[face];
      for (const Fold::Piece& piece : pieces_of(face)) {
        sides.tag = piece.tag;
        append_face(mesh_, piece.ring, sides);
      }
      mesh_.face_sides[face].owner = Mesh::none;
    }
    compact_faces(mesh_, mesh_.cell_count());
  }

  EdgePoints edge_points_;
  std::vector<Fold> folds_;
  Mesh& mesh_;
  /// The survey of the mesh without folds.
  const Survey& survey_;
  /// For each fold, whether it is part of a row of folds along one crease. Only such a fold may
  /// make faces that are worse than the rest of the mesh.
  std::vector<bool> is_in_row_;
  QualityLimits required_ = required_limits(), usual_;
  /// For each face, its fold, or -1 if it has none left; and whether any fold has ever changed it.
  std::vector<int> fold_at_;
  std::vector<bool> is_touched_;
  /// For each further point, the folds that are left and have a cut that ends there.
  std::vector<std::vector<int>> users_;
  /// The faces at the lower end of each edge on which a cut ends.
  Rings faces_at_;
  /// For each cell, its index into `figures_`, or -1 if no fold has affected it.
  std::vector<int> slots_;
  std::vector<CellFigures> figures_;
};

}  // namespace

void make_folds(FoldPlan plan, const Inspection& inspection, Mesh& mesh) {
  keep_within_budget(mesh, plan.folds);
  if (!plan.folds.empty()) FoldMaker(std::move(plan), inspection, mesh).make();
}

}  // namespace vorotide::detail::mesher
