#pragma once

#include <optional>
#include <span>
#include <vector>
#include <vorotide/voronoi/mesher/request.hpp>

namespace vorotide::detail::mesher {

/// The size of the cells at each place. A source, such as a patch or a ball, asks for a size that
/// grows with the distance from the source, and the smallest of those sizes counts.
///
/// Throughout the mesher, a length "in sizes" is a multiple of the local size of the cells.
class Sizes {
 public:
  /// By how much the size grows over a unit of distance: neighbours differ by a fifth.
  static constexpr double grading = 0.2;

  /// A demand is a size that the automatic refinement asks for within a small cube.
  struct Demand {
    Bounds place;
    double size;
  };
  struct Range {
    double least, most;
  };

  /// Keeps a reference to the request.
  explicit Sizes(const Request& request);

  /// Replaces the demands. They never bring the size below the floor that set_floor() gives.
  void set_demands(std::span<const Demand> demands);
  void set_floor(double floor) { floor_ = floor; }

  double at(const Point& point) const { return over(point, 0).least; }
  /// The size at a point of a patch. Demands do not count if the patch has a given size.
  double at_wall(const Point& point, int tag) const;
  /// Bounds on the size within a ball.
  Range over(const Point& centre, double radius) const;
  /// The size that the options alone give, without the demands.
  double given_at(const Point& point) const;

  bool is_given(int tag) const { return is_given_[tag]; }
  /// The size that a patch has if nothing asks for less.
  double of_patch(int tag) const { return of_patch_[tag]; }
  /// The sizes that can hold throughout a region, in rising order: the largest size, those of the
  /// shapes and patches, and that of the finest demand.
  std::vector<double> plateaus() const;

 private:
  /// Patches that ask for one size up to a distance. `part` has their triangles, and is absent if
  /// they make up the whole surface.
  struct Patches {
    double size, distance;
    std::optional<SurfaceIndex> part;
  };
  /// Demands of about one size.
  struct Cubes {
    double size;
    std::vector<Bounds> cubes;
    BoxTree tree;
  };
  /// A box with rounded edges: a ball if the box is a point.
  struct Shape {
    Bounds box;
    double distance, size;
  };

  void add_patches(std::span<const int> tags, double size, double distance);
  void lower(Range& range, const Point& centre, double radius, bool with_demands) const;

  const Request& request_;
  std::vector<double> of_patch_;
  std::vector<bool> is_given_;
  std::vector<Shape> shapes_;
  std::vector<Patches> patches_;
  std::vector<Cubes> demands_;
  double floor_ = 0;
};

}  // namespace vorotide::detail::mesher
