#pragma once

#include <array>
#include <functional>
#include <limits>
#include <vector>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// How much more work a search may do. Looking through a leaf of the tree costs 1.
///
/// Where sites lie on a surface or a line, the empty sphere of a vertex comes close to a good part
/// of them all, and searching takes quadratic time. A caller that has another way to build the
/// cells avoids that by setting a budget.
struct Budget {
  std::int64_t left = std::numeric_limits<std::int64_t>::max();

  bool is_spent() const { return left < 0; }
};

/// The budget for each cell. Beyond it, building the cell from a VertexGraph is cheaper.
inline constexpr std::int64_t search_allowance = 96;

/// Which sites a search looks at: all, or only their periodic images.
enum class Among : std::uint8_t { all, images };

/// Finds the sites whose planes may cut a vertex of a cell. `makers` are the three planes that meet
/// in the vertex, and are left out.
///
/// `found` becomes one site that certainly cuts, usually the nearest to the vertex, or else all
/// sites for which rounding leaves that in doubt. It is incomplete if the budget is spent.
void find_intruders(const Sites& sites, Slot slot, const Corner& corner,
                    const std::array<Ref, 3>& makers, Among among, Budget& budget,
                    std::vector<Ref>& found);

/// A few sites around a central one, to be searched instead of the tree.
class NearSites {
 public:
  NearSites(const Sites& sites, Slot center, std::span<const Ref> refs);

  /// The walls among the refs.
  std::span<const Ref> walls() const { return walls_; }

  /// Like the free function above, for the cell of one of these sites. That site has `radius`, lies
  /// at `origin` relative to the central site, and sees the central site at `image`. Leaves out the
  /// sites in `skipped`.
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
  /// An upper bound of every offset's 1-norm and of every radius.
  double size_ = 0;
};

/// The image of a site with the least power distance to a point in the box, decided exactly. Ties
/// go to the oldest site. Only `eligible` sites count, and the slot is no_slot if there are none.
Ref nearest_image(const Sites& sites, const Point& point,
                  const std::function<bool(Slot)>& eligible);
inline Slot nearest_site(const Sites& sites, const Point& point,
                         const std::function<bool(Slot)>& eligible) {
  return nearest_image(sites, point, eligible).slot;
}

/// The squared distance from a point in the box to the nearest site, whatever the radii, or `limit`
/// if that is less.
double squared_distance_to_sites(const Sites& sites, const Point& point, double limit);

/// Appends the sites in the tree that have this position and radius.
void list_sites_at(const Sites& sites, const Ball& ball, std::vector<Slot>& found);

/// Whether some site in the tree has this position and radius.
bool is_taken(const Sites& sites, const Ball& ball);

/// Whether another site in the tree has the position and radius of `slot`. With `older`, only a
/// site of a lower Sites::rank() counts.
bool has_duplicate(const Sites& sites, Slot slot, bool older);

}  // namespace vorotide::detail
