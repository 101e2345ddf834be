#pragma once

#include <array>
#include <span>
#include <vorotide/lib/skeleton/skeleton.hpp>
#include <vorotide/voronoi/search/candidates.hpp>

namespace vorotide::detail {

/// The cell of a site inside a rectangular grid along the axes, such as a cubic lattice.
///
/// The cell is a box, and at each of its corners eight sites tie. Cutting would have to break some
/// two hundred exact ties, but the ranks of the sites give the outcome directly.
class GridCell {
 public:
  using Index = Skeleton::Index;

  /// Returns whether the site and its candidates form such a grid exactly. If so, this object then
  /// holds the site's true cell, apart from added walls. No candidate may have been dropped.
  bool find(const Sites& sites, Slot slot, Candidates& candidates);

  std::span<const Ref> faces() const { return {faces_.data(), face_count_}; }
  Index vertex_count() const { return vertex_count_; }
  void copy_vertices(std::span<Skeleton::Vertex> to) const;

 private:
  static constexpr Index most_faces = 26;

  /// Where a plane of sites lies along one axis.
  struct Layer {
    double coordinate;
    Image image;
    /// The rounded offset from the cell's site along that axis.
    double offset;
  };

  bool find_layers(const Sites& sites, Slot slot, const Candidates& candidates);
  /// Bit k of `octant` says whether the corner lies on the positive side of the site along axis k.
  bool add_corner(const Sites& sites, Slot slot, Candidates& candidates, int octant);

  /// By axis: below and above the site.
  std::array<std::array<Layer, 2>, 3> layers_;
  /// By a neighbour's place in the 3 x 3 x 3 block around the site: the number of its face plus 1,
  /// or 0 if it has none.
  std::array<std::uint8_t, 27> face_numbers_;
  std::array<Ref, most_faces> faces_;
  std::array<Skeleton::Triple, 2 * most_faces - 4> vertices_;
  Index face_count_ = 0;
  Index vertex_count_ = 0;
};

}  // namespace vorotide::detail
