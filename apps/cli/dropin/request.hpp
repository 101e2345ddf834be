#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>
#include <vorotide/apps/cli/dropin/tangent_wall.hpp>

namespace vorotide::cli {

/// Voro++'s command line.
struct Request {
  /// For --help and the like: the text to print in place of doing anything.
  std::string answer;

  Point low, high;
  std::array<bool, 3> periodic = {};
  /// In the output, these walls have the numbers -7, -8 and so on.
  std::vector<TangentWall> walls;
  std::string file;
  bool has_radii = false;

  std::optional<std::string> format;
  bool gnuplot = false;
  bool pov_particles = false;
  bool pov_cells = false;
  bool verbose = false;
  bool input_order = false;

  /// Voro++'s grid, which here only decides the order of lines.
  std::optional<double> length_scale;
  std::optional<Point> grid;
  /// --threads, which Voro++ does not have. With 0, all cores are used.
  int threads = 0;
};

/// Throws UsageError.
Request parse_request(const std::vector<std::string>& arguments);

}  // namespace vorotide::cli
