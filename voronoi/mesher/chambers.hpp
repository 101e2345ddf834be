#pragma once

#include <span>
#include <vector>
#include <vorotide/voronoi/mesher/probes.hpp>

namespace vorotide::detail::mesher {

/// A cube of an octree that is as fine as the cells where the surface passes, and coarse elsewhere.
struct Cube {
  Point low;
  double side;
  /// Its centre, moved into the bounds if need be.
  Point middle;
  /// The size of the cells at the middle, and the radius of an empty ball around it.
  double size, clearance;
};

/// The separate spaces into which the surface divides the bounds. Each of them is a chamber.
///
/// Space is represented by balls that the surface does not enter, which lie at the probes and at
/// the middles of the cubes. Two balls are in one chamber if a passage joins them that is as wide
/// as a cell, or that is not much narrower than the space on one of its sides. So a seam in the
/// surface counts as closed, and a narrow gap between two walls as open.
class Chambers {
 public:
  static constexpr int none = -1;

  struct Ball {
    Point centre;
    double radius;
    /// The size of the cells at the ball.
    double size;
    /// A passage of this radius is always open.
    double open_radius;
    /// The probe at whose position the ball lies, or none for the ball of a cube.
    int probe;
  };
  /// The straight path between two balls, which stays `radius` away from the surface.
  struct Passage {
    int from, to;
    double radius;
  };

  /// Keeps a reference to the request. No size is taken to be below `least_size`.
  Chambers(const Request& request, const Sizes& sizes, double least_size = 0);

  int count() const { return count_; }
  std::span<const Probe> probes() const { return probes_; }
  std::span<const Cube> cubes() const { return cubes_; }
  std::span<const Ball> balls() const { return balls_; }
  /// The open passages, which join the balls of a chamber.
  std::span<const Passage> passages() const { return passages_; }

  /// These return a chamber, or none where the space is too narrow for a cell.
  int of_ball(int ball) const { return ball == none ? none : chamber_of_[ball]; }
  int of_probe(std::size_t probe) const { return of_ball(ball_of_probe_[probe]); }
  int of_cube(std::size_t cube) const { return of_ball(ball_of_cube_[cube]); }
  int of_point(const Point& point, double reach) const { return of_ball(ball_near(point, reach)); }
  /// The nearest ball whose centre can be seen from the point and is within reach, or none.
  int ball_near(const Point& point, double reach) const;

 private:
  void add_balls(const Sizes& sizes);
  double passage_radius(const Ball& from, const Ball& to) const;
  bool is_behind(const Point& point, const Ball& ball) const;
  template <class IsWanted>
  std::vector<int> neighbors_of(int ball, const IsWanted& is_wanted) const;
  void find_sure_passages(int ball, std::vector<Passage>& out, std::uint8_t& is_settled) const;
  void find_border_passages(int ball, std::vector<Passage>& out) const;
  void join();

  const Request& request_;
  std::vector<Probe> probes_;
  std::vector<Cube> cubes_;
  std::vector<Ball> balls_;
  std::vector<int> ball_of_probe_, ball_of_cube_;
  /// The boxes of the cubes that have a ball. Those balls come first in `balls_`, so item k of
  /// `cube_tree_` belongs to ball k.
  std::vector<Bounds> cube_bounds_;
  BoxTree cube_tree_, ball_tree_;
  std::vector<Passage> passages_;
  std::vector<int> chamber_of_;
  int count_ = 0;
};

}  // namespace vorotide::detail::mesher
