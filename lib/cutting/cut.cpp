#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>
#include <vorotide/lib/complex/complex.hpp>
#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/cutting/cut.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide {
namespace {

using Index = Mesh::Index;

/// For each cell, the union of the Side bits of its points. A cell with points on both sides has a
/// face with points on both sides.
std::vector<std::uint8_t> sides_of_cells(const Mesh& mesh, std::span<const std::uint8_t> points) {
  std::vector<std::uint8_t> faces(mesh.face_count());
  using Range = tbb::blocked_range<Index>;
  tbb::parallel_for(
      Range(0, mesh.face_count(), 4096),
      [&](Range range) {
        // Prefix sums count the points on each side, in the two halves of a word. That avoids a
        // loop of unpredictable length for each face.
        const Index* const offsets = mesh.face_offsets.data();
        const Index start = offsets[range.begin()];
        std::vector<std::uint64_t> counts(offsets[range.end()] - start + 1);
        for (std::size_t i = 1; i < counts.size(); ++i) {
          const std::uint64_t bits = points[mesh.face_points[start + i - 1]];
          counts[i] = counts[i - 1] + (bits & 1) + ((bits >> 1) << 32);
        }
        for (Index face = range.begin(); face < range.end(); ++face) {
          const std::uint64_t both =
              counts[offsets[face + 1] - start] - counts[offsets[face] - start];
          faces[face] = ((both << 32) != 0 ? 1 : 0) | ((both >> 32) != 0 ? 2 : 0);
        }
      },
      tbb::simple_partitioner());
  std::vector<std::uint8_t> cells(mesh.cell_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    cells[cell] = faces[mesh.faces_of(cell)[0]];
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (faces[face] != detail::both_sides) continue;
    const Mesh::Sides& sides = mesh.face_sides[face];
    cells[sides.owner] = detail::both_sides;
    if (sides.neighbor != Mesh::none) cells[sides.neighbor] = detail::both_sides;
  }
  return cells;
}

/// A point on the plane counts for both sides, so that its cells are among those crossed.
std::uint8_t side_bits(const detail::Height& height) {
  return height.side() == detail::on_plane ? detail::both_sides : height.side();
}

std::vector<std::uint8_t> sides_of_points(const Mesh& mesh, const detail::Knife& knife) {
  std::vector<std::uint8_t> sides(mesh.points.size());
  tbb::parallel_for(std::size_t{0}, sides.size(), [&](std::size_t point) {
    sides[point] = side_bits(knife.plane.height(mesh.points[point].data(), knife.tolerance));
  });
  return sides;
}

std::vector<Index> cells_with(std::span<const std::uint8_t> sides, detail::Side wanted) {
  std::vector<Index> cells;
  for (Index cell = 0; cell < std::ssize(sides); ++cell) {
    if (sides[cell] == wanted) cells.push_back(cell);
  }
  return cells;
}

/// Loads only the crossed cells into a graph. The other cells are not even checked for being
/// closed.
detail::IncidenceGraph crossed_cells(const Mesh& mesh, std::span<const std::uint8_t> sides,
                                     const detail::PointImages& images = {}) {
  return detail::graph_of(
      mesh, detail::in_spatial_order(mesh, cells_with(sides, detail::both_sides)), images);
}

detail::Knife plane_knife(const Mesh& mesh, const Halfspace& halfspace, double tolerance) {
  const int space = detail::space_of(mesh);
  if (space == 2 && halfspace.normal.head(2).isZero(0)) {
    throw InputError("the plane does not cross the plane z = 0, in which the mesh lies");
  }
  std::vector<Index> sample;
  for (Index cell = 0; cell < mesh.cell_count(); cell += 1 + mesh.cell_count() / 64) {
    sample.push_back(cell);
  }
  const double size = detail::typical_size(detail::graph_of(mesh, sample, {}));
  return {detail::UnitPlane::from({halfspace.normal.head(space), halfspace.offset}, space),
          {},
          tolerance * size};
}

void check_sliceable(const Mesh& mesh, double tolerance) {
  detail::check_options({.tolerance = tolerance});
  detail::check_indices(mesh);
  if (mesh.dimension != 3) throw InputError("only a mesh of polyhedra can be sliced");
}

Mesh section_mesh(const Mesh& mesh, detail::IncidenceGraph& graph,
                  const detail::HeightField& height) {
  Mesh section = detail::mesh_of(detail::zero_level(graph, height), mesh);
  section.periods.fill(Point::Zero());
  return section;
}

std::vector<double> real_values(const DataArray& array) {
  if (array.components != 1 || std::holds_alternative<std::vector<std::string>>(array.values)) {
    throw InputError(fmt::format("array '{}' does not have one number a row", array.name));
  }
  if (const auto* whole = std::get_if<std::vector<std::int64_t>>(&array.values)) {
    return {whole->begin(), whole->end()};
  }
  return std::get<std::vector<double>>(array.values);
}

/// For each point, the mean value of the cells at that point and at its periodic images.
std::vector<double> average_at_points(const Mesh& mesh, std::span<const double> cell_values) {
  std::vector<double> sums(mesh.points.size());
  std::vector<int> counts(sums.size());
  std::vector<Index> last_cell(sums.size(), Mesh::none);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index face : mesh.faces_of(cell)) {
      for (const Index point : mesh.points_of(face)) {
        if (std::exchange(last_cell[point], cell) == cell) continue;
        sums[point] += cell_values[cell];
        ++counts[point];
      }
    }
  }
  const detail::PointImages images(mesh);
  std::vector<double> means(sums.size());
  for (Index point = 0; point < std::ssize(sums); ++point) {
    double sum = sums[point];
    int count = counts[point];
    for (Index other = images.next(point); other != point; other = images.next(other)) {
      sum += sums[other];
      count += counts[other];
    }
    means[point] = sum / std::max(count, 1);
  }
  return means;
}

std::vector<double> field_at_points(const Mesh& mesh, std::string_view name) {
  if (const DataArray* array = find_array(mesh.point_arrays, name)) return real_values(*array);
  if (const DataArray* array = find_array(mesh.cell_arrays, name)) {
    return average_at_points(mesh, real_values(*array));
  }
  std::string names;
  for (const auto* arrays : {&mesh.point_arrays, &mesh.cell_arrays}) {
    for (const DataArray& array : *arrays) names += (names.empty() ? "" : ", ") + array.name;
  }
  throw InputError(
      fmt::format("the mesh has no array '{}'; it has {}", name, names.empty() ? "none" : names));
}

}  // namespace

Mesh cut(const Mesh& mesh, const Halfspace& halfspace, const CutOptions& options) {
  detail::check_options(options);
  detail::check_indices(mesh);
  const detail::Knife knife = plane_knife(mesh, halfspace, options.tolerance);
  std::vector<std::uint8_t> points = sides_of_points(mesh, knife);
  // A split of a periodic face is repeated on its twin, so every cell at a periodic boundary counts
  // as crossed.
  const detail::PointImages images(mesh);
  for (Index point = 0; !images.empty() && point < std::ssize(points); ++point) {
    if (images.has_images(point)) points[point] = detail::both_sides;
  }
  const std::vector<std::uint8_t> sides = sides_of_cells(mesh, points);
  detail::IncidenceGraph graph = crossed_cells(mesh, sides, images);
  detail::cut_cells(
      graph, graph.nodes(mesh.dimension), knife,
      {.keep = options.keep, .tag = options.tag < 0 ? detail::free_tag(mesh) : options.tag});
  detail::keep_side(graph, knife, options.keep);

  const detail::Side dropped = options.keep == Keep::inside    ? detail::outside
                               : options.keep == Keep::outside ? detail::inside
                                                               : detail::both_sides;
  std::vector<Index> rest;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (sides[cell] != detail::both_sides && sides[cell] != dropped) rest.push_back(cell);
  }
  return detail::mesh_of(graph, mesh, rest);
}

Mesh cut(const Mesh& mesh, std::span<const std::vector<Point>> polygons,
         const CutOptions& options) {
  detail::check_options(options);
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    try {
      detail::polygon_knife(polygons[i]);
    } catch (const InputError& error) {
      throw InputError(fmt::format("polygon {}: {}", i + 1, error.what()));
    }
  }
  Complex complex(mesh);
  for (const std::vector<Point>& polygon : polygons) complex.cut(polygon, options);
  return complex.mesh();
}

Mesh slice(const Mesh& mesh, const Halfspace& halfspace, double tolerance) {
  check_sliceable(mesh, tolerance);
  const detail::Knife knife = plane_knife(mesh, halfspace, tolerance);
  detail::IncidenceGraph graph =
      crossed_cells(mesh, sides_of_cells(mesh, sides_of_points(mesh, knife)));
  return section_mesh(mesh, graph, detail::heights_over(graph, knife.plane, knife.tolerance));
}

Mesh isosurface(const Mesh& mesh, std::string_view array, double value, double tolerance) {
  check_sliceable(mesh, tolerance);
  const std::vector<double> field = field_at_points(mesh, array);
  const detail::LevelHeights height(field, value, tolerance);
  std::vector<std::uint8_t> points(field.size());
  for (std::size_t point = 0; point < points.size(); ++point) {
    points[point] = side_bits(height(point));
  }
  detail::IncidenceGraph graph = crossed_cells(mesh, sides_of_cells(mesh, points));
  return section_mesh(mesh, graph,
                      [&](detail::NodeId vertex) { return height(graph.label(0, vertex).origin); });
}

}  // namespace vorotide
