#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <vorotide/io/diagram/solver_labels.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/gmsh/geo_writer.hpp>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/mending/mender.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide {
namespace {

/// Gmsh counts from 1, and a negative number turns a line or a surface round.
class GeoScript {
 public:
  using Index = Mesh::Index;
  using Numbers = std::vector<Index>;

  GeoScript(const std::filesystem::path& path, const Mesh& mesh)
      : mesh_(mesh), file_(path), surfaces_(mesh.face_count()) {}

  void write() {
    // Left on, Gmsh searches for doubles of every entity.
    say("Geometry.AutoCoherence = 0;\n\n");
    add_points();
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      if (surfaces_[face].empty()) add_face(face);
    }
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) add_cell(cell);
    add_groups();
    file_.commit();
  }

 private:
  template <class... Values>
  void say(fmt::format_string<Values...> format, Values&&... values) {
    file_.write(fmt::format(format, std::forward<Values>(values)...));
  }

  Index add_point(const Point& point, double size) {
    lines_from_.emplace_back();
    say("Point({}) = {{{}, {}, {}, {:.4g}}};\n", lines_from_.size(), point[0], point[1], point[2],
        size);
    return std::ssize(lines_from_) - 1;
  }

  /// Elements are half as wide as the largest cell at a point.
  void add_points() {
    const auto& volumes =
        std::get<std::vector<double>>(find_array(mesh_.cell_arrays, "volume")->values);
    sizes_.resize(mesh_.points.size());
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      const double size = std::cbrt(volumes[cell]) / 2;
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

  Index add_surface(std::span<const Index> points) {
    Numbers loop;
    for (std::size_t k = 0; k < points.size(); ++k) {
      loop.push_back(line(points[k], points[(k + 1) % points.size()]));
    }
    say("Curve Loop({0}) = {{{1}}};\nPlane Surface({0}) = {{{0}}};\n", ++surface_count_,
        fmt::join(loop, ", "));
    return surface_count_;
  }

  /// One surface, or with `as_fan` triangles around the mean, by which a warped face is measured.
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

  /// Whether the face is not flat, and a fan does not fold.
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
    // All copies go the same way, so that no line or point can become a copy of itself.
    const bool is_copy = sides.shift > Shift{0, 0, 0};
    const Point step = (is_copy ? 1 : -1) * detail::translation(mesh_.periods, sides.shift);
    for (std::size_t k = 0; k < count; ++k) {
      const Index here = surfaces_[face][k];
      const Index there = surfaces_[sides.twin][(start + count - 1 - k) % count];
      say("Periodic Surface {{{}}} = {{{}}} Translate {{{}, {}, {}}};\n", is_copy ? here : there,
          is_copy ? there : here, step[0], step[1], step[2]);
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

  void add_groups() {
    std::map<std::int64_t, Numbers> grains;
    Index volume = 0;
    for (const std::int64_t id : detail::cell_ids(mesh_)) grains[id].push_back(++volume);
    Index group = 0;
    for (const auto& [id, volumes] : grains) {
      say("Physical Volume(\"cell_{}\", {}) = {{{}}};\n", id, ++group, fmt::join(volumes, ", "));
    }
    const std::map<int, std::string> names = detail::patch_names(mesh_);
    std::map<std::string, Numbers> patches;
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const Mesh::Sides& sides = mesh_.face_sides[face];
      if (sides.tag < 0 && sides.neighbor != Mesh::none) continue;
      Numbers& patch = patches[sides.twin == Mesh::none ? names.at(sides.tag)
                                                        : detail::cyclic_name(sides.shift)];
      patch.insert(patch.end(), surfaces_[face].begin(), surfaces_[face].end());
    }
    for (const auto& [name, surfaces] : patches) {
      say("Physical Surface(\"{}\", {}) = {{{}}};\n", name, ++group, fmt::join(surfaces, ", "));
    }
  }

  const Mesh& mesh_;
  detail::OutputFile file_;
  std::vector<double> sizes_;
  /// By the lower point: the other one, and the line.
  std::vector<std::vector<std::pair<Index, Index>>> lines_from_;
  std::vector<Numbers> surfaces_;
  Index line_count_ = 0, surface_count_ = 0;
  std::vector<Point> corners_;
};

}  // namespace

void write_geo(const std::filesystem::path& path, const Mesh& mesh) {
  detail::Mender mender(mesh);
  mender.collapse_short_edges(detail::negligible_edge);
  const Mesh mended = mender.mesh().mesh();
  GeoScript(path, mended).write();
}

}  // namespace vorotide
