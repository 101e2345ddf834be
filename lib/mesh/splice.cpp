#include <algorithm>
#include <unordered_map>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh/splice.hpp>

namespace vorotide::detail {
namespace {

class Splicer {
 public:
  using Index = Mesh::Index;

  Splicer(const Mesh& source, const MeshPart& part)
      : source_(source), part_(part), mesh_(labels_of(source)) {
    const Mesh& made = part.mesh;
    mesh_.dimension = made.dimension;
    reserve_large(mesh_.points, source.points.size() + made.points.size());
    reserve_large(mesh_.face_points, source.face_points.size() + made.face_points.size());
    reserve_large(mesh_.face_sides, source.face_sides.size() + made.face_sides.size());
    reserve_large(mesh_.face_offsets, mesh_.face_sides.capacity() + 1);
    reserve_large(mesh_.cell_faces, source.cell_faces.size() + made.cell_faces.size());
    reserve_large(old_.point_rows, source.points.size());
    for (const auto& [numbers, mesh] : {std::pair(&old_, &source), std::pair(&new_, &made)}) {
      resize_large(numbers->points, mesh->points.size(), Mesh::none);
      resize_large(numbers->faces, mesh->face_count(), Mesh::none);
      resize_large(numbers->cells, mesh->cell_count(), Mesh::none);
    }
  }

  Mesh run(std::span<const Index> rest) {
    std::vector<Index> parents;
    auto kept = rest.begin();
    for (std::size_t made = 0; made < part_.parents.size() || kept != rest.end();) {
      const bool is_made =
          kept == rest.end() || (made < part_.parents.size() && part_.parents[made] < *kept);
      (is_made ? new_.cells[made] : old_.cells[*kept]) = std::ssize(parents);
      parents.push_back(is_made ? part_.parents[made++] : *kept++);
    }
    add_old_faces();
    for (Index face = 0; face < part_.mesh.face_count(); ++face) add_new_face(face);
    Index made = 0;
    for (const Index parent : parents) {
      const bool is_old = made == std::ssize(new_.cells) || new_.cells[made] != mesh_.cell_count();
      for (const Index face : is_old ? source_.faces_of(parent) : part_.mesh.faces_of(made++)) {
        mesh_.cell_faces.push_back((is_old ? old_ : new_).faces[face]);
      }
      mesh_.cell_offsets.push_back(std::ssize(mesh_.cell_faces));
    }
    for (const DataArray& array : source_.cell_arrays) {
      mesh_.cell_arrays.push_back(select_rows(array, parents));
    }
    for (std::size_t k = 0; k < source_.point_arrays.size(); ++k) {
      mesh_.point_arrays.push_back(select_rows(source_.point_arrays[k], old_.point_rows));
      append_rows(mesh_.point_arrays[k], select_rows(part_.mesh.point_arrays[k], new_.point_rows));
    }
    update_measures_of(mesh_, new_.cells);
    return std::move(mesh_);
  }

 private:
  /// Maps the indices of the source, or of the part, to those of the result.
  struct Numbers {
    std::vector<Index> points, faces, cells;
    /// The points that were copied from that mesh, in the order of the result.
    std::vector<Index> point_rows;

    Index cell(Index number) const { return number == Mesh::none ? number : cells[number]; }
  };

  void add_corner(const Mesh& from, Numbers& numbers, Index point) {
    if (numbers.points[point] == Mesh::none) {
      numbers.points[point] = std::ssize(mesh_.points);
      numbers.point_rows.push_back(point);
      mesh_.points.push_back(from.points[point]);
    }
    mesh_.face_points.push_back(numbers.points[point]);
  }

  Index end_face(const Mesh::Sides& sides) {
    mesh_.face_offsets.push_back(std::ssize(mesh_.face_points));
    mesh_.face_sides.push_back(sides);
    return mesh_.face_count() - 1;
  }

  /// Makes two faces twins. `shift` is that of the first.
  void pair(Index face, Index twin, const Shift& shift) {
    mesh_.face_sides[face].twin = twin;
    mesh_.face_sides[face].shift = shift;
    mesh_.face_sides[twin].twin = face;
    mesh_.face_sides[twin].shift = {-shift[0], -shift[1], -shift[2]};
  }

  void add_old_faces() {
    for (Index face = 0; face < source_.face_count(); ++face) {
      const Mesh::Sides& sides = source_.face_sides[face];
      const Index owner = old_.cells[sides.owner];
      const Index neighbor = old_.cell(sides.neighbor);
      if (owner == Mesh::none && neighbor == Mesh::none) continue;
      const auto points = source_.points_of(face);
      for (const Index point : points) add_corner(source_, old_, point);
      if (owner == Mesh::none) {
        std::reverse(mesh_.face_points.end() - std::ssize(points), mesh_.face_points.end());
        old_.faces[face] = end_face({.owner = neighbor, .tag = sides.tag});
        missing_[rim_checksum(points)] = face;
        continue;
      }
      old_.faces[face] = end_face({.owner = owner, .neighbor = neighbor, .tag = sides.tag});
      if (neighbor == Mesh::none && sides.neighbor != Mesh::none)
        missing_[-rim_checksum(points)] = face;
      if (sides.twin == Mesh::none) continue;
      if (old_.cells[source_.face_sides[sides.twin].owner] == Mesh::none) {
        missing_[rim_checksum(source_.points_of(sides.twin))] = sides.twin;
      } else if (sides.twin < face) {
        pair(old_.faces[face], old_.faces[sides.twin], sides.shift);
      }
    }
    for (std::size_t point = 0; point < new_.points.size(); ++point) {
      const Index old = part_.old_points[point];
      if (old != Mesh::none) new_.points[point] = old_.points[old];
    }
  }

  /// Finds the face of `missing_` that has the same points as a boundary face of the part, and
  /// takes it out of that map. Returns `none` if there is no such face.
  Index find_missing(std::span<const Index> points) {
    ring_.clear();
    for (const Index point : points) ring_.push_back(part_.old_points[point]);
    const auto found = missing_.find(rim_checksum(ring_));
    const bool is_same = found != missing_.end() &&
                         std::ranges::is_permutation(ring_, source_.points_of(found->second));
    return is_same ? missing_.extract(found).mapped() : Mesh::none;
  }

  void add_new_face(Index face) {
    const Mesh::Sides& sides = part_.mesh.face_sides[face];
    const auto points = part_.mesh.points_of(face);
    const bool is_open = sides.neighbor == Mesh::none && sides.twin == Mesh::none;
    const Index old = is_open ? find_missing(points) : Mesh::none;
    if (old != Mesh::none && source_.face_sides[old].twin == Mesh::none) {
      Mesh::Sides& joined = mesh_.face_sides[new_.faces[face] = old_.faces[old]];
      joined.neighbor = new_.cells[sides.owner];
      if (sides.tag >= 0) joined.tag = sides.tag;
      return;
    }
    for (const Index point : points) add_corner(part_.mesh, new_, point);
    const Index number = new_.faces[face] = end_face({.owner = new_.cells[sides.owner],
                                                      .neighbor = new_.cell(sides.neighbor),
                                                      .tag = sides.tag});
    if (old != Mesh::none) {
      pair(number, old_.faces[source_.face_sides[old].twin], source_.face_sides[old].shift);
    } else if (sides.twin != Mesh::none && sides.twin < face) {
      pair(number, new_.faces[sides.twin], sides.shift);
    }
  }

  const Mesh& source_;
  const MeshPart& part_;
  Mesh mesh_;
  Numbers old_, new_;
  /// The faces of the source for which the part should supply the neighbour or the twin of a kept
  /// cell. The key is the face's rim_checksum(), oriented as seen from the part.
  std::unordered_map<std::uint64_t, Index> missing_;
  std::vector<Index> ring_;
};

}  // namespace

Mesh splice(const Mesh& source, std::span<const Mesh::Index> rest, const MeshPart& part) {
  return Splicer(source, part).run(rest);
}

Mesh labels_of(const Mesh& mesh) {
  return {.dimension = mesh.dimension,
          .periods = mesh.periods,
          .tag_names = mesh.tag_names,
          .tag_types = mesh.tag_types,
          .zone_names = mesh.zone_names,
          .box_corner = mesh.box_corner};
}

void append_rows(DataArray& array, const DataArray& more) {
  const auto append = [&]<class Values>(Values& values) {
    const auto& others = std::get<Values>(more.values);
    values.insert(values.end(), others.begin(), others.end());
  };
  std::visit(append, array.values);
}

}  // namespace vorotide::detail
