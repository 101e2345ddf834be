#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// A 3D mesh of any polyhedra, whose faces can be rewritten and the changes taken back.
///
/// Points never move. Faces, cells and points keep their numbers: one that has gone is empty.
class EditableMesh {
 public:
  using Index = Mesh::Index;

  struct Face {
    std::vector<Index> points;
    Mesh::Sides sides;

    bool is_boundary() const { return sides.neighbor == Mesh::none && sides.twin == Mesh::none; }
    Index beyond(Index cell) const { return sides.owner == cell ? sides.neighbor : sides.owner; }
  };
  /// As its face runs when seen from outside a cell.
  struct Edge {
    Index from, to, face;
    friend auto operator<=>(const Edge&, const Edge&) = default;
  };
  /// A state to go back to.
  struct Mark {
    std::size_t changes, points, faces, cells;
  };

  /// Throws InputError unless the mesh is in 3D, has sound indices and closed cells.
  explicit EditableMesh(const Mesh& mesh);

  /// Without what has gone. A cell has the arrays of the one it came from, with fresh measures.
  Mesh mesh() const;

  Index cell_bound() const { return std::ssize(origins_); }
  Index face_bound() const { return std::ssize(faces_); }
  const Point& point(Index point) const { return points_[point]; }
  const Face& face(Index face) const { return faces_[face]; }
  /// Both lists rise.
  const std::vector<Index>& faces_of(Index cell) const { return cell_faces_[cell]; }
  const std::vector<Index>& faces_at(Index point) const { return point_faces_[point]; }
  const std::array<Point, 3>& periods() const { return source_.periods; }

  /// Sorted, and each in both directions.
  std::vector<Edge> edges_of(Index cell) const;
  /// The face that runs the other way along an edge, from the result of edges_of(), or none.
  static Index face_across(std::span<const Edge> edges, const Edge& edge);
  /// Whether the cell has gone, or has four faces or more and each edge in exactly two.
  bool is_sound(Index cell) const;
  /// Twice the area, along the normal.
  Point normal_of(std::span<const Index> polygon) const;

  Index add_point(const Point& point);
  Index add_cell(Index like);
  Index add_face(Face face);
  void set_face(Index number, Face face);
  /// Hands one side of a face from a cell to another.
  void move_face(Index number, Index from, Index to);

  Mark mark() const { return {journal_.size(), points_.size(), faces_.size(), origins_.size()}; }
  void undo(const Mark& mark);
  /// Invalidates all marks.
  void forget() { journal_.clear(); }
  std::vector<Index> cells_changed_since(const Mark& mark) const;

  /// What has changed since the last call, by edits or undoing; some numbers may be past the bound.
  struct Stale {
    std::vector<Index> faces, cells;
  };
  Stale take_stale();

 private:
  void exchange_face(Index number, Face& face);

  const Mesh& source_;
  std::vector<Point> points_;
  std::vector<Face> faces_;
  std::vector<Index> origins_;
  std::vector<std::vector<Index>> cell_faces_, point_faces_;
  std::vector<std::pair<Index, Face>> journal_;
  Stale stale_;
};

/// Sorts, and drops repeats.
void make_distinct(std::vector<Mesh::Index>& numbers);

}  // namespace vorotide::detail
