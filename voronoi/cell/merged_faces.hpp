#pragma once

#include <functional>
#include <span>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/rings.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>

namespace vorotide::detail {

/// The faces that are left of one cell in three dimensions after merging, as rings of its vertices.
class MergedFaces {
 public:
  using Index = Skeleton::Index;
  using Vertices = std::span<const Skeleton::Vertex>;

  /// Replaces each vertex v with keepers[v], and drops the faces that have under three edges left.
  void join(Vertices vertices, std::span<const Index> keepers);

  /// An alternative to join() that moves no vertex. It makes each face that does not show part of
  /// the adjacent face with which it shares the longest border, as measured by `length(from, to)`.
  /// The result always passes is_sound() if four or more faces show.
  void absorb(Vertices vertices, const std::function<bool(Index)>& shows,
              const std::function<double(Index, Index)>& length);

  /// Ring k is what is left of the cell's face number face(k). These numbers rise with k.
  const Rings& rings() const { return rings_; }
  Index face(Rings::Index ring) const { return faces_[ring]; }
  /// A vertex on a face of the unmerged cell, from which walk_face() can start.
  Index first_vertex(Index face) const { return first_vertex_[face]; }
  /// In how many of the rings a vertex is.
  Index degree(Rings::Index vertex) const { return degrees_[vertex]; }

  /// Whether the rings are simple polygons that form a sphere, with each edge in two of them.
  bool is_sound() const;

  /// Where merging has removed a face of no width, the tip of that face can be left on a straight
  /// edge, as a vertex of only two faces. Sets for each vertex whether it is such a tip and both of
  /// its faces have at least three vertices of a higher degree.
  void find_tips(std::vector<std::uint8_t>& is_tip) const;
  /// Removes the tips for which `goes` is set. The result may fail is_sound(), as two edges may
  /// come to coincide.
  void drop_tips(std::span<const std::uint8_t> goes);

 private:
  void start(Vertices vertices);
  void count_degrees();

  Rings rings_;
  std::vector<Index> faces_;
  std::vector<Index> degrees_;
  BlankVector<Index> first_vertex_;
};

}  // namespace vorotide::detail
