#pragma once

#include <vorotide/lib/decomposition/decomposition.hpp>
#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

/// The convex hull of a pseudopolyhedron, and which of its vertices and faces lie on that hull. The
/// pseudopolyhedron must outlive this object.
class Enclosure {
 public:
  struct Facet {
    ExactPlane plane;
    /// All vertices in the plane, sorted.
    std::vector<int> vertices;
    /// The vertices on the facet's boundary, counter-clockwise from outside.
    std::vector<int> ring;
  };

  explicit Enclosure(const Pseudopolyhedron& shape);

  /// The faces that do not lie in the hull's boundary.
  const std::vector<int>& internal_faces() const { return internal_faces_; }
  const std::vector<VertexKind>& kinds() const { return kinds_; }

  bool is_convex() const { return internal_faces_.empty(); }
  /// Whether taking the deficiency would remove no vertex. This is Tang and Woo's test DETECT.
  bool is_nonconvergent() const;

  /// The regularised difference of the hull and the shape. It has no new vertex.
  Pseudopolyhedron deficiency() const;

 private:
  void find_facets();
  Facet facet_in(const ExactPlane& plane, std::vector<int> vertices) const;
  void add(Facet facet);
  int facet_of(const Pseudopolyhedron::Face& face) const;

  const Pseudopolyhedron& shape_;
  std::vector<Facet> facets_;
  std::vector<std::vector<int>> facets_at_;
  std::vector<int> face_facets_;
  std::vector<int> internal_faces_;
  std::vector<VertexKind> kinds_;
};

}  // namespace vorotide::detail
