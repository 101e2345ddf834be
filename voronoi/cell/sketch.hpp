#pragma once

#include <array>
#include <span>
#include <vorotide/lib/skeleton/skeleton.hpp>
#include <vorotide/voronoi/search/candidates.hpp>

namespace vorotide::detail {

/// A guess at the topology of a cell, made in single precision. Nothing relies on it, as the
/// builder either proves it or throws it away.
///
/// From a first vertex it follows each edge to the first plane in its way, which gives the next
/// vertex. This is gift wrapping. Unlike cutting, it makes no vertices that are removed later.
class Sketch {
 public:
  static constexpr int most_faces = 32;

  /// Returns whether the result has the topology of a polytope, with each pair of faces meeting in
  /// at most one edge. Ties make it fail, and so do candidates that leave the cell open.
  bool draw(const Candidates& candidates, bool in_2d);

  /// The candidate of each face.
  std::span<const int> faces() const { return {candidates_.data(), face_count_}; }
  Skeleton::Index vertex_count() const { return vertex_count_; }
  void copy_vertices(std::span<Skeleton::Vertex> to) const;

 private:
  using Index = Skeleton::Index;
  using Vector = std::array<float, 3>;
  template <class Item>
  using ByFacePair = std::array<std::array<Item, most_faces>, most_faces>;
  static constexpr Index most_vertices = 2 * most_faces - 4;

  struct Face {
    Vector h;
    /// The 1-norm of h.
    float size;
  };
  /// An edge with one end so far. Its other end will have the faces `left` and `right` in that
  /// order.
  struct OpenEdge {
    std::uint8_t left, right, start;
  };

  /// The number of a candidate's face, which is added if it is new. There must be room for it.
  Index face_of(const Candidates& candidates, int candidate);
  /// The ray along the line in which two faces meet.
  FloatRay ray_along(Index left, Index right, const Vector& from) const;
  Vector hit_point(const FloatRay& ray, Index face) const;
  bool draw_polyhedron(const Candidates& candidates);
  /// In 2D it is enough to go around one cap. The caps must be the last two candidates.
  bool draw_prism(const Candidates& candidates);
  bool find_first_edge(const Candidates& candidates);
  /// Adds the vertex in which a ray along two faces meets the candidate `hit`. Returns false if
  /// there is no hit or no room, or if the vertex contradicts the earlier ones.
  bool add_vertex(const Candidates& candidates, Index left, Index right, const FloatRay& ray,
                  int hit);

  std::size_t face_count_ = 0;
  Index vertex_count_ = 0;
  std::array<Face, most_faces> faces_;
  std::array<int, most_faces> candidates_;
  /// By candidate: the number of its face plus 1, or 0 if it has none.
  std::array<std::uint8_t, most_candidates> face_numbers_;
  std::array<Skeleton::Triple, most_vertices> vertices_;
  std::array<Vector, most_vertices> positions_;
  /// owners_[a][b] is 1 plus the vertex at which face b follows face a, or 0 if there is none yet.
  ByFacePair<std::uint8_t> owners_ = {};

  /// The bits of `open_` say which of these are in use.
  std::array<OpenEdge, 64> edges_;
  std::uint64_t open_ = 0;
  /// The position of each open edge in edges_, by its `left` and `right` faces.
  ByFacePair<std::uint8_t> places_ = {};
};

}  // namespace vorotide::detail
