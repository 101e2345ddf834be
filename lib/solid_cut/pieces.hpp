#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/lib/basics/rings.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// A cell to cut, with nearly planar faces that run counter-clockwise from outside. Two cells
/// cut a face alike if they number its points in the same order.
struct Polyhedron {
  std::vector<Point> points;
  Rings faces;
  /// If not, its faces may be concave too, and it may have holes and cavities.
  bool is_convex = true;
};

/// Identifies a point of a cut cell by the element of the cell and the element of the solid that
/// meet in it.
struct CutName {
  /// A vertex, an edge or a triangle of the cell by rising point numbers, padded with -1.
  std::array<Mesh::Index, 3> corners = {-1, -1, -1};
  /// The element of the solid, whose kind depends on the number of corners. It is a point for no
  /// corners, a triangle for two and an edge for three. For one corner it is -1.
  int element = -1;

  bool is_cell_vertex() const { return element < 0; }
  bool is_solid_vertex() const { return corners[0] < 0; }
  bool is_on_cell_edge() const { return corners[1] >= 0 && corners[2] < 0; }
  friend bool operator==(const CutName&, const CutName&) = default;
  friend bool operator<(const CutName& a, const CutName& b) {
    return a.corners != b.corners ? a.corners < b.corners : a.element < b.element;
  }
};

/// What is left of one or more cells: closed, connected bodies of simple polygons.
struct Pieces {
  /// Either a face of the cell or a facet of the solid; the other is -1.
  struct Source {
    Mesh::Index face = -1;
    int facet = -1;
  };
  struct Piece {
    /// The piece has the faces from `begin` up to `end`.
    Mesh::Index begin = 0, end = 0;
    bool inside = true;
    double volume = 0;
  };

  std::vector<Point> points;
  std::vector<CutName> names;
  Rings faces;
  std::vector<Source> sources;
  std::vector<Piece> pieces;

  void clear() {
    points.clear();
    names.clear();
    faces.clear();
    sources.clear();
    pieces.clear();
  }
};

}  // namespace vorotide::detail
