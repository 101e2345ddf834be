#pragma once

#include <array>
#include <functional>
#include <vector>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// Finds the sites whose planes may cut a vertex of a cell, other than the three that make it.
///
/// `found` becomes one site that certainly cuts, usually the nearest to the vertex, or else all
/// that are too close to call. Returns false, having given up, once those exceed `patience`.
bool find_intruders(const Sites& sites, Slot slot, const Corner& corner,
                    const std::array<Ref, 3>& makers, std::size_t patience,
                    std::vector<Ref>& found);

/// A few sites around a central one, to be searched instead of the tree.
class NearSites {
 public:
  NearSites(const Sites& sites, Slot center, std::span<const Ref> refs);

  /// The walls among the refs.
  std::span<const Ref> walls() const { return walls_; }

  /// As the function above, for the cell of one of these sites, which has `radius` and lies at
  /// `origin` from the central one, known to it as `image`. Leaves out the sites in `skipped`.
  void find_intruders(const Point& origin, double radius, const Corner& corner, Image image,
                      const std::array<Ref, 4>& skipped, std::vector<Ref>& found) const;

 private:
  struct Near {
    Point offset;
    /// (|offset|^2 - radius^2) / 2
    double height;
    Ref ref;
  };
  std::vector<Near> sites_;
  std::vector<Ref> walls_;
  /// At least every offset's 1-norm, and every radius.
  double size_ = 0;
};

/// The site with the least power distance to a point in the box, exactly; of equals, the oldest.
/// Only `eligible` sites count; no_slot if there are none.
Slot nearest_site(const Sites& sites, const Point& point,
                  const std::function<bool(Slot)>& eligible);

/// Whether some site inside has this position and radius.
bool is_taken(const Sites& sites, const Ball& ball);

/// Whether some other site inside has the position and radius of `slot`; with `older`, one that
/// also outranks it.
bool has_twin(const Sites& sites, Slot slot, bool older);

}  // namespace vorotide::detail
