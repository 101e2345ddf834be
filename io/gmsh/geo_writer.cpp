#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>
#include <vorotide/lib/cutting/regularize.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>

namespace vorotide {
namespace {

/// Writes a .geo file. Gmsh counts from 1, and a negative number reverses a line or a surface.
class GeoScript {
 public:
  using Index = Mesh::Index;
  using Numbers = std::vector<Index>;

  GeoScript(const std::filesystem::path& path, const Mesh& mesh)
      : mesh_(mesh), file_(path), surfaces_(mesh.face_count()) {}

  void write() {
    // With AutoCoherence on, Gmsh would search for duplicates of every entity.
    say("Geometry.AutoCoherence = 0;\n\n");
    add_points();
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      if (!surfaces_[face].empty()) continue;
      if (mesh_.dimension == 2) {
        add_edge(face);
      } else {
        add_face(face);
      }
    }
    if (mesh_.dimension == 2) {
      add_polygons();
    } else {
      for (Index cell = 0; cell < mesh_.cell_count(); ++cell) add_cell(cell);
    }
    add_ties();
    add_groups();
    add_orientations();
    file_.commit();
  }

 private:
  template <class... Values>
  void say(fmt::format_string<Values...> format, Values&&... values) {
    file_.write(fmt::format(format, std::forward<Values>(values)...));
  }

  Index add_point(const Point& point, double size) {
    lines_from_.emplace_back();
    points_.push_back(point);
    say("Point({}) = {{{}, {}, {}, {:.4g}}};\n", lines_from_.size(), point[0], point[1], point[2],
        size);
    return std::ssize(lines_from_) - 1;
  }

  /// The element size at each point is half the width of the largest cell that has the point.
  void add_points() {
    const auto& volumes = detail::cell_values<double>(mesh_, "volume");
    sizes_.resize(mesh_.points.size());
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      const double size =
          (mesh_.dimension == 2 ? std::sqrt(volumes[cell]) : std::cbrt(volumes[cell])) / 2;
      for (const Index face : mesh_.faces_of(cell)) {
        for (const Index point : mesh_.points_of(face))
          sizes_[point] = std::max(sizes_[point], size);
      }
    }
    for (std::size_t k = 0; k < sizes_.size(); ++k) add_point(mesh_.points[k], sizes_[k]);
  }

  Index line(Index from, Index to) {
    if (from > to) return -line(to, from);
    for (const auto& [end, number] : lines_from_[from]) {
      if (end == to) return number;
    }
    lines_from_[from].emplace_back(to, ++line_count_);
    say("Line({}) = {{{}, {}}};\n", line_count_, from + 1, to + 1);
    return line_count_;
  }

  /// Whether the polygon is a triangle so thin that Gmsh must not subdivide its edges. Gmsh could
  /// then make an element of zero area from three nodes on one edge, and fail to mesh the volume.
  bool is_sliver(std::span<const Index> points) const {
    if (mesh_.dimension != 3 || points.size() != 3) return false;
    const Point first = points_[points[1]] - points_[points[0]];
    const Point second = points_[points[2]] - points_[points[0]];
    const double longest =
        std::max({first.squaredNorm(), second.squaredNorm(), (first - second).squaredNorm()});
    return cross(first, second).norm() < 0.15 * longest;
  }

  Index add_surface(std::span<const Index> points) {
    Numbers loop;
    for (std::size_t k = 0; k < points.size(); ++k) {
      loop.push_back(line(points[k], points[(k + 1) % points.size()]));
    }
    say("Curve Loop({0}) = {{{1}}};\nPlane Surface({0}) = {{{0}}};\n", ++surface_count_,
        fmt::join(loop, ", "));
    if (is_sliver(points)) {
      for (Index& number : loop) number = std::abs(number);
      say("Transfinite Curve {{{}}} = 2;\n", fmt::join(loop, ", "));
    }
    return surface_count_;
  }

  /// Writes a face as one plane surface or, with `as_fan`, as a fan of triangles around the mean of
  /// its corners. That fan is also how a warped face is measured.
  void add_surfaces(Index face, bool as_fan) {
    const auto points = mesh_.points_of(face);
    if (!as_fan) return surfaces_[face].push_back(add_surface(points));
    detail::gather_corners(mesh_, face, mesh_.face_sides[face].owner, corners_);
    const Index mean = add_point(detail::face_shape(corners_).mean, sizes_[points[0]]);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::array triangle = {points[k], points[(k + 1) % points.size()], mean};
      surfaces_[face].push_back(add_surface(triangle));
    }
  }

  /// Whether the face is warped and its fan of triangles does not fold over.
  bool needs_fan(Index face) {
    detail::gather_corners(mesh_, face, mesh_.face_sides[face].owner, corners_);
    const detail::FaceShape shape = detail::face_shape(corners_);
    Point last = corners_.back() - shape.mean;
    for (const Point& corner : corners_) {
      if (dot(cross(last, corner - shape.mean), shape.area) <= 0) return false;
      last = corner - shape.mean;
    }
    const double rounding = 64 * std::numeric_limits<double>::epsilon() * corners_[0].norm();
    return corners_.size() > 3 && detail::warp_sine(corners_, rounding) > 1e-6;
  }

  void add_face(Index face) {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    const bool as_fan = needs_fan(face);
    add_surfaces(face, as_fan);
    if (sides.twin == Mesh::none) return;
    add_surfaces(sides.twin, as_fan);
    const std::size_t count = surfaces_[face].size();
    const std::size_t start = detail::start_in_twin(mesh_, face);
    for (std::size_t k = 0; k < count; ++k)
      tie(surfaces_[face][k], surfaces_[sides.twin][(start + count - 1 - k) % count], sides.shift);
  }

  /// In 2D a face is a line, and `surfaces_` holds the number of that line.
  void add_edge(Index face) {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    const auto add_line = [&](Index edge) {
      const Index number = line(mesh_.points_of(edge)[0], mesh_.points_of(edge)[1]);
      surfaces_[edge].push_back(std::abs(number));
      return number;
    };
    const Index here = add_line(face);
    if (sides.twin == Mesh::none) return;
    tie(here, -add_line(sides.twin), sides.shift);
  }

  /// Records that the surface or line `here` is a periodic copy of `there`, moved by `shift`
  /// periods.
  void tie(Index here, Index there, Shift shift) {
    // Only positive shifts are used, so that no line or point can become a copy of itself.
    if (shift < Shift{0, 0, 0}) return tie(there, here, {-shift[0], -shift[1], -shift[2]});
    ties_[shift].copies.push_back(here);
    ties_[shift].originals.push_back(there);
  }

  /// Writes one Periodic statement per shift, since Gmsh scans its whole model for each statement.
  void add_ties() {
    for (const auto& [shift, ties] : ties_) {
      const Point step = detail::translation(mesh_.periods, shift);
      say("Periodic {} {{{}}} = {{{}}} Translate {{{}, {}, {}}};\n",
          mesh_.dimension == 2 ? "Curve" : "Surface", fmt::join(ties.copies, ", "),
          fmt::join(ties.originals, ", "), step[0], step[1], step[2]);
    }
  }

  void add_polygons() {
    const detail::CellStreams rings = detail::cell_streams(mesh_);
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      add_surface({rings.points.data() + rings.offsets[cell],
                   rings.points.data() + rings.offsets[cell + 1]});
    }
  }

  void add_cell(Index cell) {
    Numbers shell;
    for (const Index face : mesh_.faces_of(cell)) {
      for (const Index surface : surfaces_[face]) {
        shell.push_back(mesh_.face_sides[face].owner == cell ? surface : -surface);
      }
    }
    say("Surface Loop({0}) = {{{1}}};\nVolume({0}) = {{{0}}};\n", cell + 1, fmt::join(shell, ", "));
  }

  /// The physical groups of cells. If the mesh has named zones, they are taken as materials and
  /// each is a group. Otherwise the cells with the same id form a group, which stands for a grain.
  std::vector<std::pair<std::string, Numbers>> cell_groups() const {
    std::vector<std::pair<std::string, Numbers>> groups;
    const detail::CellZones zones = detail::cell_zones(mesh_);
    if (!mesh_.zone_names.empty() && !zones.names.empty()) {
      for (Numbers& cells : zones.cells()) {
        for (Index& cell : cells) ++cell;
        groups.emplace_back(zones.names[groups.size()], std::move(cells));
      }
      return groups;
    }
    std::map<std::int64_t, Numbers> grains;
    Index number = 0;
    for (const std::int64_t id : detail::cell_ids(mesh_)) grains[id].push_back(++number);
    groups.reserve(grains.size());
    for (auto& [id, cells] : grains)
      groups.emplace_back(fmt::format("cell_{}", id), std::move(cells));
    return groups;
  }

  /// Gmsh has no place for the orientation of a grain, so it goes into comments.
  void add_orientations() {
    const DataArray* array = find_array(mesh_.cell_arrays, "euler_bunge");
    const auto* angles = array ? std::get_if<std::vector<double>>(&array->values) : nullptr;
    if (angles == nullptr || array->components != 3) return;
    std::map<std::int64_t, const double*> grains;
    const std::vector<std::int64_t> ids = detail::cell_ids(mesh_);
    for (std::size_t cell = 0; cell < ids.size(); ++cell) grains[ids[cell]] = &(*angles)[3 * cell];
    say("// Orientations, as Euler angles in degrees after Bunge: phi1 Phi phi2\n");
    for (const auto& [id, at] : grains) say("// cell_{} {} {} {}\n", id, at[0], at[1], at[2]);
  }

  void add_groups() {
    const bool is_2d = mesh_.dimension == 2;
    Index group = 0;
    for (const auto& [name, cells] : cell_groups()) {
      say("Physical {}(\"{}\", {}) = {{{}}};\n", is_2d ? "Surface" : "Volume", name, ++group,
          fmt::join(cells, ", "));
    }
    const std::map<int, std::string> names = detail::patch_names(mesh_);
    std::map<std::string, Numbers> patches;
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const Mesh::Sides& sides = mesh_.face_sides[face];
      if (sides.tag < 0 && sides.neighbor != Mesh::none) continue;
      const bool has_name = sides.twin == Mesh::none || detail::is_flat_side(sides);
      Numbers& patch = patches[has_name ? names.at(sides.tag) : detail::cyclic_name(sides.shift)];
      patch.insert(patch.end(), surfaces_[face].begin(), surfaces_[face].end());
    }
    for (const auto& [name, surfaces] : patches) {
      say("Physical {}(\"{}\", {}) = {{{}}};\n", is_2d ? "Curve" : "Surface", name, ++group,
          fmt::join(surfaces, ", "));
    }
  }

  struct Ties {
    Numbers copies, originals;
  };

  const Mesh& mesh_;
  detail::OutputFile file_;
  std::map<Shift, Ties> ties_;
  /// The points of the mesh, followed by the centres of the fans.
  std::vector<Point> points_;
  std::vector<double> sizes_;
  /// For each point, the lines to points with higher indices, as (other point, line number).
  std::vector<std::vector<std::pair<Index, Index>>> lines_from_;
  std::vector<Numbers> surfaces_;
  Index line_count_ = 0, surface_count_ = 0;
  std::vector<Point> corners_;
};

}  // namespace

void write_geo(const std::filesystem::path& path, const Mesh& mesh) {
  if (mesh.cell_count() == 0) throw InputError("the mesh has no cells");
  // There is no need to limit the warp, since a warped face is written as triangles.
  GeoScript(path, regularize(mesh, {.max_warp = 90, .relative_edge = 1e-3}).mesh).write();
}

}  // namespace vorotide
