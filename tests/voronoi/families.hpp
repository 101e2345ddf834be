#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::testing {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double uniform(double low = 0, double high = 1) {
    return std::uniform_real_distribution(low, high)(engine_);
  }
  std::size_t below(std::size_t bound) { return engine_() % bound; }
  Point point() { return {uniform(), uniform(), uniform()}; }
  Point gaussian() { return {normal_(engine_), normal_(engine_), normal_(engine_)}; }
  Point direction() { return gaussian().normalized(); }

 private:
  std::mt19937_64 engine_;
  std::normal_distribution<double> normal_;
};

struct Cloud {
  std::vector<Point> positions;
  std::vector<double> radii;
};

inline Domain unit_box(Axes periodic = Axes::none) {
  return Domain::box({0, 0, 0}, {1, 1, 1}).periodic(periodic);
}

/// A lattice that fills the periodic unit box, with `side` cubes along an edge.
inline std::vector<Point> lattice(const std::string& kind, int side) {
  std::vector<Point> basis = {{0, 0, 0}};
  if (kind == "bcc") basis = {{0, 0, 0}, {0.5, 0.5, 0.5}};
  if (kind == "fcc") basis = {{0, 0, 0}, {0.5, 0.5, 0}, {0.5, 0, 0.5}, {0, 0.5, 0.5}};
  std::vector<Point> points;
  for (int k = 0; k < side * side * side; ++k) {
    const Shift cube = {k % side, k / side % side, k / side / side};
    for (const Point& offset : basis) {
      points.emplace_back((Point(cube[0], cube[1], cube[2]) + offset +
                           Point::Constant(kind == "cubic" ? 0.5 : 0.25)) /
                          side);
    }
  }
  return points;
}

/// A cubic lattice of half the unit box's size, askew in its middle.
inline std::vector<Point> turned_lattice(int side) {
  const Eigen::Matrix3d turn{{2, -1, 2}, {2, 2, -1}, {-1, 2, 2}};
  const Point middle = Point::Constant(0.5);
  std::vector<Point> points = lattice("cubic", side);
  for (Point& point : points) point = middle + turn * (point - middle) / 6;
  return points;
}

inline const std::vector<std::string> families = {
    "uniform", "plummer",  "cubic",     "bcc",      "fcc",         "jittered", "shell",
    "sphere",  "coplanar", "collinear", "on_walls", "close_pairs", "radii",    "mild_radii"};

/// About `count` sites in the closed unit box, of a kind that is hard in some way.
inline Cloud make_cloud(const std::string& family, int count, unsigned seed = 1) {
  Random random(seed);
  Cloud cloud;
  std::vector<Point>& points = cloud.positions;
  const Point middle = Point::Constant(0.5);
  const auto side = [&](int per_cube) {
    return static_cast<int>(std::lround(std::cbrt(1.0 * count / per_cube)));
  };
  if (family == "cubic") points = lattice(family, side(1));
  if (family == "bcc") points = lattice(family, side(2));
  if (family == "fcc" || family == "jittered") points = lattice("fcc", side(4));
  if (family == "on_walls") points = lattice("cubic", side(1));
  for (Point& point : points) {
    if (family == "jittered") point += std::pow(10, 12 * point[0] - 16) * random.gaussian();
    if (family == "on_walls") point = (point * side(1)).array().floor() / (side(1) - 1);
  }
  if (!points.empty()) return cloud;

  while (std::ssize(points) < count) {
    Point point = random.point();
    if (family == "plummer")
      point =
          middle + 0.02 / std::sqrt(std::pow(random.uniform(), -2.0 / 3) - 1) * random.direction();
    if (family == "shell" || family == "sphere") point = middle + 0.4 * random.direction();
    if (family == "shell" && points.empty()) point = middle;
    if (family == "coplanar") point[2] = 0.5;
    if (family == "collinear") point = Point::Constant(point[0]);
    if (family == "close_pairs" && points.size() % 2 == 1) {
      point = points.back() + std::pow(10, random.uniform(-13, -4)) * random.direction();
    }
    if (point.minCoeff() < 0 || point.maxCoeff() > 1) continue;
    points.push_back(point);
    if (family == "radii")
      cloud.radii.push_back(1.5 / std::cbrt(count) * std::pow(random.uniform(), 2));
    if (family == "mild_radii") cloud.radii.push_back(random.uniform(0.2, 0.4) / std::cbrt(count));
  }
  return cloud;
}

}  // namespace vorotide::testing
