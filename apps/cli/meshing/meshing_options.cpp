#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/meshing/meshing_options.hpp>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::cli {
namespace {

double positive_value(std::string_view option, double value) {
  if (!(value > 0)) throw UsageError(fmt::format("{}: {} is not positive", option, value));
  return value;
}

double angle_value(std::string_view option, double degrees) {
  if (degrees > 0 && degrees <= 180) return degrees;
  throw UsageError(fmt::format("{} takes an angle above 0 and up to 180 degrees", option));
}

/// Splits NAME=VALUE at the last "=", since the name may contain one too.
std::pair<std::string, std::string> name_and_value(std::string_view option, std::string_view value,
                                                   const std::string& text) {
  const std::size_t at = text.rfind('=');
  if (at == text.npos || at == 0) {
    throw UsageError(fmt::format("{} takes NAME={}, not '{}'", option, value, text));
  }
  return {text.substr(0, at), text.substr(at + 1)};
}

MesherOptions::Box box_value(std::string_view option, const Parser::Numbers& n) {
  MesherOptions::Box box = {{n[0], n[2], n[4]}, {n[1], n[3], n[5]}};
  if ((box.low.array() < box.high.array()).all()) return box;
  throw UsageError(fmt::format("{} needs each low bound below its high bound", option));
}

}  // namespace

void MeshingOptions::declare(Parser& parser) {
  declare_sizes(parser);
  declare_space(parser);
  declare_walls(parser);
  parser.group("Surfaces");
  parser.number("--scale", "F", scale_,
                "Multiply the files' coordinates by F. Other options are in the scaled unit");
  parser.number("--split-angle", "A", split_angle_,
                "Split patches where they turn by over A degrees, into NAME_1, NAME_2, ...");
  parser.number("--feature-angle", "A", feature_angle_,
                fmt::format("Keep edges sharp that turn by over A degrees (default {})",
                            MesherOptions().feature_angle));
}

void MeshingOptions::declare_sizes(Parser& parser) {
  parser.group("Sizes (the cube root of a cell's volume; NAME may hold *)");
  parser.number("--size", "H", size_, "The size of the largest cells; required").required();
  parser.number(
      "--wall-size", "H", wall_size_,
      "The size at all surfaces (default: --size, and less where curvature or a gap needs it)");
  parser.texts("--patch-size", "NAME=H", patch_sizes_, "The size at some patches; repeatable");
  parser.named_numbers("--near-size", "NAME D H", near_sizes_, 2,
                       "The size within the distance D of some patches; repeatable");
  parser.numbers("--ball-size", "X Y Z R H", ball_sizes_, {5}, "The size in a ball; repeatable");
  parser.numbers("--box-size", "X0 X1 Y0 Y1 Z0 Z1 H", box_sizes_, {7},
                 "The size in a box; repeatable");
}

void MeshingOptions::declare_space(Parser& parser) {
  parser.group("Space");
  parser.numbers("--box", "X0 X1 Y0 Y1 [Z0 Z1]", box_, {4, 6},
                 "The outer sides, which become the patches xmin to zmax; four numbers mean 2D");
  const Option inside =
      parser.numbers("--inside", "X Y Z", inside_, {3},
                     "Mesh the space around this point (default: with --box what lies outside the "
                     "surfaces, else what they enclose)");
  parser
      .named_numbers("--region", "NAME X Y Z", regions_, 3,
                     "The space around this point is a cell zone; repeatable")
      .excludes(inside);
  parser.integer("--dimension", "2", dimension_, 2, 3,
                 "Mesh the section at the z of --inside with polygons");
  parser.text("--pin", "FILE", pinned_file_,
              "Give each of these sites a cell, as for wells; in any format that 'build' reads");
}

void MeshingOptions::declare_walls(Parser& parser) {
  parser.group("Walls");
  const Option layers =
      parser.numbers("--layers", "N T", layers_, {2}, "N wall layers, the first T thick");
  parser
      .number("--growth", "G", growth_,
              fmt::format("Each layer is G times as thick as the last (default {})",
                          MesherOptions().layers.growth))
      .needs(layers);
  parser.texts("--layers-on", "NAME", layers_on_, "Only these patches get layers; repeatable")
      .needs(layers);
  parser.texts("--patch-type", "NAME=TYPE", patch_types_,
               "wall, patch, symmetry, symmetryPlane, empty or wedge (default: patch for the box "
               "and names with inlet or outlet, else wall); repeatable");
}

void MeshingOptions::add_sizes(MesherOptions& options) const {
  options.size = positive_value("--size", *size_);
  if (wall_size_) options.wall_size = positive_value("--wall-size", *wall_size_);
  for (const std::string& text : patch_sizes_) {
    const auto [name, value] = name_and_value("--patch-size", "H", text);
    const std::optional<double> size = to_number(value);
    if (!size) throw UsageError(fmt::format("--patch-size: '{}' is not a finite number", value));
    options.patch_sizes.push_back({name, positive_value("--patch-size", *size)});
  }
  for (const auto& [name, n] : near_sizes_) {
    options.patch_sizes.push_back(
        {name, positive_value("--near-size", n[1]), positive_value("--near-size", n[0])});
  }
  for (const Parser::Numbers& n : ball_sizes_) {
    options.ball_sizes.push_back({Point(n.data()), positive_value("--ball-size", n[3]),
                                  positive_value("--ball-size", n[4])});
  }
  for (const Parser::Numbers& n : box_sizes_) {
    options.box_sizes.push_back({box_value("--box-size", n), positive_value("--box-size", n[6])});
  }
}

void MeshingOptions::add_space(MesherOptions& options) const {
  if (box_.size() == 4 && dimension_ == 3) {
    throw UsageError("some options are for two dimensions and some for three");
  }
  options.dimension = dimension_ == 2 || box_.size() == 4 ? 2 : 3;
  if (!inside_.empty()) options.inside = Point(inside_.data());
  for (const auto& [name, point] : regions_) options.regions.push_back({name, Point(point.data())});
  const double z = !regions_.empty() ? regions_[0].second[2] : inside_.empty() ? 0 : inside_[2];
  if (!box_.empty()) {
    Parser::Numbers sides = box_;
    if (sides.size() == 4) sides.insert(sides.end(), {z - options.size, z + options.size});
    options.box = box_value("--box", sides);
  }
  if (pinned_file_.empty()) return;
  const SiteFrame sites = read_sites(pinned_file_, {.dimension = options.dimension});
  if (sites.dimension < options.dimension) {
    throw InputError(pinned_file_ + ": the sites have no z, but the mesh is in 3D");
  }
  options.pinned = sites.positions;
  for (Point& site : options.pinned) site.z() += options.dimension == 2 ? z : 0;
}

void MeshingOptions::add_walls(MesherOptions& options) const {
  if (feature_angle_) options.feature_angle = angle_value("--feature-angle", *feature_angle_);
  for (const std::string& text : patch_types_) {
    const auto [name, type] = name_and_value("--patch-type", "TYPE", text);
    try {
      detail::check_patch_type(type);
    } catch (const InputError& error) {
      throw UsageError(fmt::format("--patch-type: {}", error.what()));
    }
    options.patch_types.push_back({name, type});
  }
  if (layers_.empty()) return;
  if (layers_[0] != std::floor(layers_[0]) || layers_[0] < 0 || layers_[0] > 1000) {
    throw UsageError("--layers: N is a whole number from 0 to 1000");
  }
  options.layers.count = static_cast<int>(layers_[0]);
  options.layers.first = positive_value("--layers", layers_[1]);
  if (growth_) options.layers.growth = positive_value("--growth", *growth_);
  options.layers.patches = layers_on_;
}

MesherOptions MeshingOptions::for_mesher() const {
  MesherOptions options;
  add_sizes(options);
  add_walls(options);
  add_space(options);
  return options;
}

SurfaceOptions MeshingOptions::for_surface(const MesherOptions& mesher) const {
  double least = mesher.wall_size > 0 ? std::min(mesher.size, mesher.wall_size) : mesher.size;
  for (const auto& entry : mesher.patch_sizes) least = std::min(least, entry.size);
  for (const auto& entry : mesher.ball_sizes) least = std::min(least, entry.size);
  for (const auto& entry : mesher.box_sizes) least = std::min(least, entry.size);
  return {.scale = positive_value("--scale", scale_.value_or(1)),
          .split_angle = split_angle_ ? angle_value("--split-angle", *split_angle_) : 0,
          .cell_size = least,
          .note = note};
}

}  // namespace vorotide::cli
