#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/tessellation/domain_options.hpp>
#include <vorotide/io/sites/file_box.hpp>
#include <vorotide/io/solid/solid_reader.hpp>
#include <vorotide/lib/solid/surface.hpp>
#include <vorotide/voronoi/walls/curved_wall.hpp>

namespace vorotide::cli {

namespace {

Point point_at(const Parser::Numbers& numbers, std::size_t first) {
  return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

Axes to_axes(const std::string& letters) {
  if (letters == "none") return Axes::none;
  int bits = 0;
  for (const char letter : letters) {
    const std::size_t axis = std::string_view("xyzXYZ,").find(letter);
    if (axis == std::string_view::npos) {
      throw UsageError(
          fmt::format("--periodic takes some of the letters xyz, or none, not '{}'", letters));
    }
    if (letter != ',') bits |= 1 << (axis % 3);
  }
  return static_cast<Axes>(bits);
}

Domain to_domain(const Point& low, const Point& high, int dimension) {
  return dimension == 2 ? Domain::rectangle(low.head<2>(), high.head<2>()) : Domain::box(low, high);
}

}  // namespace

void DomainOptions::declare(Parser& parser) {
  parser.group("Domain");
  const Option box = parser.numbers(
      "--box", "X0 X1 Y0 Y1 [Z0 Z1]", box_, {4, 6},
      "The box; four numbers mean 2D (default: the file's box, else the sites' padded bounds)");
  parser.numbers("--tilt", "XY [XZ YZ]", tilt_, {1, 3}, "Shear that box, as LAMMPS does")
      .needs(box);
  const Option lattice = parser
                             .numbers("--lattice", "AX AY AZ BX BY BZ CX CY CZ [X Y Z]", lattice_,
                                      {9, 12}, "A triclinic box by its three edges, and its corner")
                             .excludes(box);
  parser.text("--periodic", "xyz", periodic_,
              "The axes that wrap, or none (default: what the file says)");
  const Option unbounded =
      parser.flag("--unbounded", unbounded_, "No box: outer cells are infinite")
          .excludes(box)
          .excludes(lattice);
  parser
      .texts("--solid", "FILE", solid_files_,
             "Cut the cells to a closed surface: STL, OBJ, PLY, OFF or STEP; repeatable")
      .excludes(box)
      .excludes(lattice)
      .excludes(unbounded);
  parser.integer("--dimension", "2", dimension_, 2, 3, "Take a flat set that has a z column as 2D");

  parser.group(
      "Walls (repeatable; numbered -7, -8, ... in the order given, after a solid's patches)");
  const auto wall = [&](Wall::Kind kind, const char* name, const char* values, int count,
                        const char* help) {
    const auto take = [this, kind](Parser::Numbers numbers) {
      walls_.push_back({kind, std::move(numbers)});
    };
    parser.numbers(name, values, take, {count}, help);
  };
  wall(Wall::Kind::plane, "--wall", "A B C D", 4, "Keep A x + B y + C z <= D");
  wall(Wall::Kind::sphere, "--sphere", "X Y Z R", 4, "Keep the inside of a sphere");
  wall(Wall::Kind::cylinder, "--cylinder", "X Y Z DX DY DZ R", 7,
       "... of a cylinder, by a point on its axis and the direction");
  wall(Wall::Kind::cone, "--cone", "X Y Z DX DY DZ ANGLE", 7,
       "... of a cone, by its apex, axis and half angle in radians");
  wall(Wall::Kind::circle, "--circle", "X Y R", 3, "... of a circle, in 2D");
  parser.number(
      "--chord-error", "E", chord_error_,
      fmt::format(
          "How far facets may lie from a curved wall, as a share of its radius (default {})",
          default_chord_error));
}

int DomainOptions::dimension() const {
  const bool circle = std::ranges::contains(walls_, Wall::Kind::circle, &Wall::kind);
  const bool in_2d = dimension_ == 2 || box_.size() == 4 || circle;
  if (in_2d && (dimension_ == 3 || box_.size() == 6 || !lattice_.empty() || tilt_.size() == 3)) {
    throw UsageError("some options are for two dimensions and some for three");
  }
  if (box_.size() == 6 && tilt_.size() == 1) throw UsageError("in 3D, --tilt takes XY XZ YZ");
  if (to_axes(periodic_) != Axes::none && unbounded_)
    throw UsageError("--periodic excludes --unbounded");
  if (!solid_files_.empty() && in_2d) throw UsageError("--solid is for three dimensions");
  if (!solid_files_.empty() && to_axes(periodic_) != Axes::none)
    throw UsageError("--periodic excludes --solid");
  return in_2d ? 2 : 3;
}

std::optional<Axes> DomainOptions::periodic() const {
  if (periodic_.empty() && !unbounded_ && solid_files_.empty()) return std::nullopt;
  return to_axes(periodic_);
}

bool DomainOptions::has_own_box() const {
  return !solid_files_.empty() || !box_.empty() || !lattice_.empty() || unbounded_;
}

void DomainOptions::tell_notes(const SiteFrame& frame) {
  for (const auto& [text, option, is_refusal] : frame.notes) {
    const bool is_settled =
        (option == "--box" && has_own_box()) || (option == "--periodic" && periodic()) ||
        (option == "--dimension" && (dimension_ != 0 || (has_own_box() && !unbounded_)));
    if (is_settled) continue;
    if (is_refusal) throw InputError(text);
    if (told_.insert(text).second) note(text);
  }
}

bool DomainOptions::needs_sites() const {
  const auto is_closed = [](const Wall& wall) {
    return wall.kind == Wall::Kind::sphere || wall.kind == Wall::Kind::circle;
  };
  return !has_own_box() && std::ranges::none_of(walls_, is_closed);
}

double DomainOptions::chord_error() const { return chord_error_.value_or(default_chord_error); }

std::string DomainOptions::curved_walls() const {
  std::size_t count = 0;
  for (const Wall& wall : walls_) count += wall.kind == Wall::Kind::plane ? 0 : wall.facets.size();
  if (count == 0) return "";
  return fmt::format("curved walls: {}, chord error {} of the radius", counted(count, "facet"),
                     chord_error());
}

std::vector<Halfspace> DomainOptions::facets(const Wall& wall, int dimension) const {
  const Parser::Numbers& n = wall.numbers;
  if (wall.kind == Wall::Kind::plane) return {{point_at(n, 0), n[3]}};
  if (wall.kind == Wall::Kind::circle) return circle_wall({n[0], n[1]}, n[2], chord_error());
  if (dimension == 2) throw UsageError("in two dimensions the curved wall is --circle");
  if (wall.kind == Wall::Kind::sphere) return sphere_wall(point_at(n, 0), n[3], chord_error());
  const auto make = wall.kind == Wall::Kind::cylinder ? cylinder_wall : cone_wall;
  return make(point_at(n, 0), point_at(n, 3), n[6], chord_error());
}

/// Widens the padded bounds of the sites to make room for curved walls: for all of a sphere or
/// circle, and for the stretch of a cylinder or cone that holds the sites.
Bounds DomainOptions::made_up_box(Bounds bounds) const {
  const auto include = [&](const Point& center, const Point& reach) {
    bounds.low = bounds.low.cwiseMin(center - (1 + 2 * chord_error()) * reach);
    bounds.high = bounds.high.cwiseMax(center + (1 + 2 * chord_error()) * reach);
  };
  const Bounds sites = bounds;
  for (const auto& [kind, n, facets] : walls_) {
    if (kind == Wall::Kind::circle) include({n[0], n[1], 0}, {n[2], n[2], 0});
    if (kind == Wall::Kind::sphere) include(point_at(n, 0), Point::Constant(n[3]));
    if (kind != Wall::Kind::cylinder && kind != Wall::Kind::cone) continue;
    const Point axis = point_at(n, 3).stableNormalized();
    const double middle = dot((sites.low + sites.high) / 2 - point_at(n, 0), axis);
    const double half = dot((sites.high - sites.low) / 2, axis.cwiseAbs());
    for (const double along : {middle - half, middle + half}) {
      const double radius = kind == Wall::Kind::cone ? std::max(along, 0.0) * std::tan(n[6]) : n[6];
      include(point_at(n, 0) + along * axis, radius * (1 - axis.array().square()).max(0).sqrt());
    }
  }
  return bounds;
}

std::string DomainOptions::patches() const {
  if (!solid_) return "";
  const std::span<const std::string> names = solid_->patch_names();
  constexpr std::size_t shown = 8;
  std::string text = fmt::format("solid: {}, from {} to {}, volume {:.12g}; walls",
                                 counted(solid_->triangles().size(), "triangle"),
                                 detail::point_text(solid_->low()),
                                 detail::point_text(solid_->high()), solid_->volume());
  for (std::size_t k = 0; k < std::min(names.size(), shown); ++k) {
    text += fmt::format("{} -{} {}", k == 0 ? "" : ",", 7 + k, names[k]);
  }
  return names.size() > shown ? fmt::format("{} and {} more", text, names.size() - shown) : text;
}

Domain DomainOptions::box(const SiteFrame& frame, const std::optional<Bounds>& padded) {
  if (!solid_files_.empty()) {
    if (frame.dimension == 2) throw InputError("the sites have no z, but a solid is in 3D");
    if (!solid_)
      solid_ = read_solid(std::vector<Parser::Path>(solid_files_.begin(), solid_files_.end()));
    return Domain::solid(*solid_);
  }
  if (unbounded_) return Domain::unbounded(frame.dimension);
  if (frame.dimension == 2 && (box_.size() == 6 || !lattice_.empty() || dimension_ == 3)) {
    throw InputError("the sites have no z, but the domain is in 3D: give --box four numbers");
  }
  if (!lattice_.empty()) {
    return detail::FileBox{
        .origin = lattice_.size() == 12 ? point_at(lattice_, 9) : Point::Zero(),
        .edges = {point_at(lattice_, 0), point_at(lattice_, 3), point_at(lattice_, 6)},
        .periodic = {},
        .place = "--lattice"}
        .domain(3);
  }
  if (!box_.empty()) {
    Point low = Point::Zero();
    Point high = Point::Zero();
    for (std::size_t k = 0; k < box_.size(); ++k) (k % 2 == 0 ? low : high).data()[k / 2] = box_[k];
    Domain upright = to_domain(low, high, frame.dimension);
    if (tilt_.empty()) return upright;
    const Point size = high - low;
    if (tilt_.size() == 1)
      return Domain::parallelogram(low.head<2>(), {size.x(), 0}, {tilt_[0], size.y()});
    return Domain::triclinic(low, {size.x(), 0, 0}, {tilt_[0], size.y(), 0},
                             {tilt_[1], tilt_[2], size.z()});
  }
  if (frame.domain) return *frame.domain;
  const Bounds bounds =
      made_up_box(padded ? *padded : padded_bounds(frame.positions, frame.dimension));
  if (!std::exchange(has_told_box_, true)) {
    note(
        fmt::format("no box given; using the padded bounds of the sites: --box {}", bounds.text()));
  }
  return to_domain(bounds.low, bounds.high, frame.dimension);
}

Domain DomainOptions::get(const SiteFrame& frame, const std::optional<Bounds>& padded) {
  for (Wall& wall : walls_) {
    if (wall.facets.empty()) wall.facets = facets(wall, frame.dimension);
  }
  tell_notes(frame);
  Domain domain = box(frame, padded);
  if (!unbounded_ && !periodic_.empty()) {
    domain = domain.periodic(to_axes(periodic_));
  } else if (!unbounded_ && !solid_ && frame.domain) {
    domain = domain.periodic(frame.domain->periodic_axes());
  }
  for (const Wall& wall : walls_) domain = domain.wall(wall.facets);
  return domain;
}

}  // namespace vorotide::cli
