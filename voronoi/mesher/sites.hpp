#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/voronoi/mesher/zones.hpp>

// Where the sites go. Those near the surface come with mirror images across it, so that the walls
// are faces of the Voronoi diagram. The cells of sites outside the zones are thrown away.
namespace vorotide::detail::mesher {

struct Site {
  enum class Kind : std::uint8_t {
    /// Near the surface, or pinned.
    fixed,
    /// In the volume, and still to be moved to its cell's centroid.
    loose,
    /// Deep in a regular lattice, where it is at the centroid already.
    regular
  };

  Point position;
  double size;
  int chamber;
  Kind kind = Kind::fixed;
  /// The zone of the chamber. It is set once all sites are placed.
  int zone = no_zone;
  /// Its number among the pinned sites, or -1.
  int pinned = -1;
};

/// A site and its mirror image, which can slide along the surface together.
struct SitePair {
  int site, mirror;
  Point foot, normal;
  double depth;
};

/// The creases are the feature curves that are still features at the scale of the cells. The
/// corners are the points in which two or more creases end.
struct Creases {
  SegmentIndex edges, corners;
  /// For each of the edges, a number that it shares with the others of its curve.
  std::vector<std::size_t> curves;
};

struct Layout {
  std::vector<Site> sites;
  std::vector<SitePair> pairs;
  /// The points of sharp edges that have a ring of sites around them.
  std::vector<Point> ring_centres;
  Creases creases;
};

/// Adds rings of sites around the feature curves, placed so that each sheet of surface that ends at
/// a curve lies in the bisector of two sites.
void add_edge_sites(const Request& request, const Sizes& sizes, const Zones& zones, Layout& layout);

/// Adds mirrored pairs of sites over the rest of the walls, and single sites that bound the cells
/// where a gap is closed.
void add_wall_sites(const Request& request, const Zones& zones, Layout& layout);

/// Adds lattices of sites in the volume, and a few sites that keep the cells outside the volume
/// small.
void add_volume_sites(const Request& request, const Sizes& sizes, const Zones& zones,
                      Layout& layout);

}  // namespace vorotide::detail::mesher
