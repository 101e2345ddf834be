#pragma once

#include <cmath>
#include <numbers>
#include <random>
#include <vorotide/tests/lib/solid/blocks.hpp>

namespace vorotide::test {

inline Shell slotted_block() {
  return blocks(3, [](int x, int, int z) { return x != 1 || z < 2; });
}

inline Shell block_with_hole() {
  return blocks(3, [](int x, int y, int) { return x != 1 || y != 1; });
}

/// A block of 5 x 5 x 3 with a pocket of 3 x 3 x 2, on whose floor stands a unit cube.
inline Shell pocket_with_island() {
  return blocks(5, [](int x, int y, int z) {
    const int ring = std::max(std::abs(x - 2), std::abs(y - 2));
    return z < (ring == 2 ? 3 : ring == 1 ? 1 : 2);
  });
}

/// Four unit cubes. Edges leave the point (1, 1, 1) in all six directions.
inline Shell tripod() {
  return blocks(2, [](int x, int y, int z) { return x + y + z <= 1; });
}

/// A prism of height 1 in the unit cylinder, with its top turned and its sides folded inwards.
inline Shell twisted_prism(int sides, double degrees) {
  const auto corner = [&](int k, int level) {
    const double angle = std::numbers::pi * (2.0 * (k % sides) / sides + level * degrees / 180);
    return Point(std::cos(angle), std::sin(angle), level);
  };
  Shell shell;
  std::vector<Point> bottom;
  std::vector<Point> top;
  for (int k = 0; k < sides; ++k) {
    bottom.push_back(corner(sides - k, 0));
    top.push_back(corner(k, 1));
    shell.add({corner(k, 0), corner(k + 1, 0), corner(k + 1, 1), corner(k, 1)});
  }
  shell.add(bottom);
  shell.add(top);
  return shell;
}

/// A torus of 2 * around * across triangles. Its tube's radius varies at random by the share
/// `roughness`. A saddle at every inner vertex makes it a hard case for the series.
inline Shell torus(int around, int across, double roughness) {
  std::mt19937 random(1);
  const auto number = [&](int i, int j) { return i % around * across + j % across; };
  Shell shell;
  for (int i = 0; i < around; ++i) {
    for (int j = 0; j < across; ++j) {
      const double u = 2 * std::numbers::pi * i / around;
      const double v = 2 * std::numbers::pi * j / across;
      const double tube = 0.4 * (1 + roughness * std::uniform_real_distribution(-1., 1.)(random));
      const double reach = 1 + tube * std::cos(v);
      shell.points.emplace_back(reach * std::cos(u), reach * std::sin(u), tube * std::sin(v));
      shell.triangles.push_back({number(i, j), number(i + 1, j), number(i + 1, j + 1)});
      shell.triangles.push_back({number(i, j), number(i + 1, j + 1), number(i, j + 1)});
    }
  }
  return shell;
}

}  // namespace vorotide::test
