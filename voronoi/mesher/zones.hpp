#pragma once

#include <vector>
#include <vorotide/voronoi/mesher/chambers.hpp>

namespace vorotide::detail::mesher {

/// The chambers, and which of them are to be meshed. Chambers of one zone have no wall between
/// them, so bodies that overlap are meshed as their union.
class Zones : public Chambers {
 public:
  /// Keeps a reference to the request.
  Zones(const Request& request, const Sizes& sizes, double least_size = 0);

  /// Throws LeakError or InputError unless the request names a closed space with room for cells.
  void check() const;

  int zone_of(int chamber) const { return chamber == none ? no_zone : zones_[chamber]; }
  bool is_meshed(int chamber) const { return zone_of(chamber) != no_zone; }
  /// Whether the surface between two chambers bounds a cell.
  bool is_wall_between(int a, int b) const {
    return a == b ? is_meshed(a) : zone_of(a) != zone_of(b);
  }

  /// Whether a probe lies in a gap that should be meshed, but is too narrow for a cell. Such a gap
  /// belongs to no chamber, so it counts as space to mesh if the chamber on the other side of the
  /// surface is not meshed.
  bool is_too_narrow(std::size_t probe) const {
    return of_probe(probe) == none && of_probe(probe ^ 1) != none &&
           !is_meshed(of_probe(probe ^ 1)) && probes()[probe].gap >= 0.01 * probes()[probe].size &&
           probes()[probe].gap < probes()[probe].size / 2;
  }

  /// The share of the walls' area at which the space is too narrow.
  double closed_share() const;

 private:
  std::vector<int> count_enclosing_shells() const;
  std::vector<bool> find_solids() const;
  void check_enclosure() const;
  [[noreturn]] void throw_leak(const Point& start, int from, int to, const std::string& what) const;

  const Request& request_;
  std::vector<int> zones_;
  /// By chamber: the area that it has on the sides of the bounds.
  std::vector<double> outer_areas_;
  /// The outside chamber. With a box it has the largest of those areas. Without a box it is the
  /// chamber of `outer_ball_`, the nearest ball that the low corner of the bounds can see.
  int outside_ = none, outer_ball_ = none;
  std::vector<int> seed_balls_;
};

}  // namespace vorotide::detail::mesher
