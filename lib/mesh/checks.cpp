#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::detail {
namespace {

void check_array_lengths(std::span<const DataArray> arrays, Mesh::Index rows) {
  for (const DataArray& array : arrays) {
    const auto size = std::visit([](const auto& all) { return std::ssize(all); }, array.values);
    if (array.components < 1 || size != rows * array.components) {
      throw InputError(fmt::format("array '{}' has {} values, not {} rows of {}", array.name, size,
                                   rows, array.components));
    }
  }
}

void check_face_sides(const Mesh& mesh, Mesh::Index face) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  const auto size = std::ssize(mesh.points_of(face));
  if (mesh.dimension == 2 ? size != 2 : size < 3) {
    throw InputError(fmt::format("face {} has {} points", face, size));
  }
  if (sides.owner < 0 || sides.owner >= mesh.cell_count() || sides.neighbor < Mesh::none ||
      sides.neighbor >= mesh.cell_count() || sides.owner == sides.neighbor) {
    throw InputError(fmt::format("face {} lies between cells {} and {}, which cannot be", face,
                                 sides.owner, sides.neighbor));
  }
  if (sides.twin != Mesh::none && (sides.twin < 0 || sides.twin >= mesh.face_count() ||
                                   mesh.face_sides[sides.twin].twin != face ||
                                   std::ssize(mesh.points_of(sides.twin)) != size)) {
    throw InputError(fmt::format("face {} does not match its periodic twin", face));
  }
}

/// What is wrong with the cell, worded to follow its name in a message, or null if it is closed.
const char* surface_fault(const Mesh& mesh, Mesh::Index cell) {
  std::uint64_t rim = 0;
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.owner != cell && sides.neighbor != cell) return "lists a face of other cells";
    const auto points = mesh.points_of(face);
    for (auto point = points.begin(); point != points.end(); ++point) {
      if (std::find(points.begin(), point, *point) != point)
        return "has a face that repeats a point";
    }
    rim += sides.owner == cell ? rim_checksum(points) : -rim_checksum(points);
  }
  return rim == 0 ? nullptr : "is not closed";
}

}  // namespace

void check_index_lists(std::span<const Mesh::Index> offsets, std::span<const Mesh::Index> indices,
                       Mesh::Index bound, std::string_view what) {
  constexpr std::size_t block = 65536;
  std::atomic<bool> fit =
      !offsets.empty() && offsets.front() == 0 && offsets.back() == std::ssize(indices);
  for_blocks(fit ? offsets.size() - 1 : 0, block, [&](std::size_t begin, std::size_t end) {
    if (!std::ranges::is_sorted(offsets.subspan(begin, end - begin + 1))) fit = false;
  });
  if (!fit) throw InputError(fmt::format("the offsets of the {} do not fit their list", what));
  const auto wrong = collect_blocks<std::vector<Mesh::Index>>(
      indices.size(), block, [&](std::size_t begin, std::size_t end, auto& out) {
        for (const Mesh::Index index : indices.subspan(begin, end - begin)) {
          if (index < 0 || index >= bound) return out.push_back(index);
        }
      });
  if (!wrong.empty())
    throw InputError(fmt::format("the {} name item {}, but there are {}", what, wrong[0], bound));
}

void check_indices(const Mesh& mesh) {
  if (mesh.dimension != 2 && mesh.dimension != 3) {
    throw InputError(fmt::format("a mesh has 2 or 3 dimensions, not {}", mesh.dimension));
  }
  check_index_lists(mesh.face_offsets, mesh.face_points, std::ssize(mesh.points), "faces");
  check_index_lists(mesh.cell_offsets, mesh.cell_faces, mesh.face_count(), "cells");
  if (std::ssize(mesh.face_sides) != mesh.face_count()) {
    throw InputError("a mesh needs one element of face_sides for each face");
  }
  for (std::size_t point = 0; point < mesh.points.size(); ++point) {
    if (!(mesh.points[point].array().abs() <= 1e60).all()) {
      throw InputError(fmt::format("point {} is not finite, or beyond 1e60", point));
    }
  }
  check_array_lengths(mesh.cell_arrays, mesh.cell_count());
  check_array_lengths(mesh.point_arrays, std::ssize(mesh.points));
  for (Mesh::Index face = 0; face < mesh.face_count(); ++face) check_face_sides(mesh, face);
  for (Mesh::Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (std::ssize(mesh.faces_of(cell)) <= mesh.dimension) {
      throw InputError(cell_name(mesh, cell) + " has too few faces");
    }
  }
}

void check_closed_cells(const Mesh& mesh, std::span<const Mesh::Index> cells) {
  const auto faulty = collect<Mesh::Index>(cells.size(), 512, [&](std::size_t k, auto& out) {
    if (surface_fault(mesh, cells[k]) != nullptr) out.push_back(cells[k]);
  });
  if (faulty.empty()) return;
  const Mesh::Index first = std::ranges::min(faulty);
  throw InputError(cell_name(mesh, first) + " " + surface_fault(mesh, first));
}

std::uint64_t rim_checksum(std::span<const Mesh::Index> points) {
  std::uint64_t a = scrambled(points.back());
  if (points.size() == 2) return a - scrambled(points[0]);
  std::uint64_t sum = 0;
  for (const Mesh::Index point : points) {
    const std::uint64_t b = scrambled(point);
    sum += (a - b) * scrambled(a + b);
    a = b;
  }
  return sum;
}

int space_of(const Mesh& mesh) {
  const auto is_level = [](const Point& point) { return point[2] == 0; };
  return mesh.dimension == 2 && std::ranges::all_of(mesh.points, is_level) ? 2 : 3;
}

std::string cell_name(const Mesh& mesh, Mesh::Index cell) {
  const DataArray* array = find_array(mesh.cell_arrays, "id");
  const auto* ids = array ? std::get_if<std::vector<std::int64_t>>(&array->values) : nullptr;
  if (ids == nullptr || cell >= std::ssize(*ids)) return fmt::format("cell {}", cell);
  return fmt::format("cell {} (id {})", cell, (*ids)[cell]);
}

}  // namespace vorotide::detail
