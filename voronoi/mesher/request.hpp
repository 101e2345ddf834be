#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>
#include <vorotide/lib/surface/features.hpp>
#include <vorotide/voronoi/mesher/mesher.hpp>

namespace vorotide::detail::mesher {

using Index = Mesh::Index;

/// The tags below this are the sides of the box.
inline constexpr int first_patch_tag = 6;
/// The zone of a place that is not to be meshed.
inline constexpr int no_zone = -1;

/// The options of make_mesh(), checked and resolved against the surface.
struct Request {
  /// Throws InputError. Keeps a reference to the options.
  Request(const vorotide::Surface& input, const MesherOptions& given);

  /// The tags whose names match. Throws InputError if there is none.
  std::vector<int> tags_matching(const std::string& pattern) const;
  int tag_of(int triangle) const { return first_patch_tag + surface.patch(triangle); }
  /// In two dimensions all work is done in the plane z = 0.
  Point in_plane(Point point) const {
    if (dimension == 2) point[2] = 0;
    return point;
  }
  /// Whether a side of the box is to have layers.
  bool has_layers_on_box(int side) const {
    return has_box && side < 2 * dimension && is_layered[side];
  }
  double side_level(int side) const { return (side % 2 == 0 ? bounds.low : bounds.high)[side / 2]; }
  /// How far a point lies inside `bounds`.
  double depth_in_bounds(const Point& point) const;
  /// The length, area or volume of a cube with this side in `dimension - less` dimensions.
  double measure(double side, int less = 0) const {
    return dimension - less == 3 ? side * side * side : dimension - less == 2 ? side * side : side;
  }
  void report(std::string_view stage, std::size_t expected_cells) const {
    if (options.progress) options.progress(stage, expected_cells);
  }

  const MesherOptions& options;
  int dimension;
  /// The height of the section, in two dimensions.
  double z = 0;
  SurfaceIndex surface;
  /// The box, or else a box around the surface with room to spare.
  Bounds bounds;
  bool has_box;
  Features features;
  /// Whether inner walls were taken out of the surface. Its rims and shells are then out of date.
  bool is_trimmed = false;

  std::vector<std::string> tag_names, tag_types;
  /// By tag: whether it is to have layers.
  std::vector<bool> is_layered;

  /// The points that choose the space to mesh.
  struct Seed {
    Point point;
    int zone;
  };
  std::vector<Seed> seeds;
  std::vector<std::string> zone_names;
  std::vector<Point> pinned;
};

/// Estimates the smallest size at the walls from the options alone.
double finest_wall_size(const MesherOptions& options);

/// The least component along the first two or all three axes.
inline double least_of(const Point& point, int dimension) {
  return dimension == 3 ? point.minCoeff() : std::min(point[0], point[1]);
}

/// A hash of the key, from 0 to below 1. It serves in place of a random number.
inline double scatter(std::uint64_t key) {
  key = (key + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ (key >> 31)) * 0xd6e8feb86659fd93U;
  return static_cast<double>((key ^ (key >> 29)) * 0x9e3779b97f4a7c15U >> 11) * 0x1p-53;
}

/// Two unit vectors at right angles to a unit vector and to each other. For the z axis they are the
/// x and y axes. If `axis` lies in the xy plane, so does the first vector.
inline std::array<Point, 2> axes_across(const Point& axis) {
  const Point first =
      cross(std::abs(axis[2]) < 0.7 ? Point::UnitZ() : Point::UnitY(), axis).normalized();
  return {first, cross(axis, first)};
}

/// A tree whose item k is the point `position(items[k])`.
template <class Items, class Position>
BoxTree tree_of_points(const Items& items, const Position& position) {
  std::vector<Bounds> boxes;
  boxes.reserve(items.size());
  for (const auto& item : items) boxes.push_back({position(item), position(item)});
  return BoxTree(boxes);
}

}  // namespace vorotide::detail::mesher
