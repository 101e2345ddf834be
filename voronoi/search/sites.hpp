#pragma once

#include <memory>
#include <span>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/voronoi/basics/site_id.hpp>
#include <vorotide/voronoi/domain/space.hpp>
#include <vorotide/voronoi/search/site_tree.hpp>

namespace vorotide::detail {

/// What a slot holds.
enum class Role : std::uint8_t { vacant, inside, outside };

/// A site's id and its ball, wrapped into the box.
struct Site {
  Ball ball;
  SiteId id;
};

/// By the index of a site: a distinct number from 0 up that replaces its age in breaking ties.
/// Several diagrams that hold parts of one set of sites then break ties in the same way.
using Ages = std::shared_ptr<const std::vector<std::int64_t>>;

/// Everything that determines the cells: the sites by slot, their space and the tree over those
/// inside it.
struct Sites {
  /// Stores the sites in the order of a new tree. If `order` is given, it receives for each slot
  /// the site's number in `list`.
  static Sites arrange(std::shared_ptr<const Space> space, std::span<const Site> list,
                       double tolerance, std::vector<std::uint32_t>* order = nullptr);

  std::shared_ptr<const Space> space;
  BlankVector<Ball> balls;
  std::vector<SiteId> ids;
  std::vector<Role> roles;
  SiteTree tree;
  double tolerance;
  /// False only if every radius is `common_radius` and no site that takes part lies beyond a wall.
  /// Each site then lies in its own cell, unless it is a duplicate.
  bool weighted;
  double common_radius;
  /// Null if the ids give the ages.
  Ages ages;

  std::uint64_t rank(Slot slot) const {
    if (ages) return (*ages)[ids[slot]];
    return std::uint64_t{ids[slot].generation()} << 32 | ids[slot].index();
  }
  Point offset(Slot from, Ref to) const {
    return space->offset(balls[from].center, balls[to.slot].center, to.image);
  }
};

/// The ball as it is stored. Throws for values that are not finite, out of range or off the plane
/// of a 2D domain, naming the site by `index`.
Ball checked_ball(const Space& space, const Point& position, double radius, std::size_t index);

/// The sites with ids 0, 1 and so on, checked. `radii` may be empty.
BlankVector<Site> checked_sites(const Space& space, std::span<const Point> positions,
                                std::span<const double> radii);

/// Throws LimitError if there are more sites than slots can number.
void check_site_count(std::size_t count);

}  // namespace vorotide::detail
