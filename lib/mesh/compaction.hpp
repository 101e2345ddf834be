#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>
#include <vorotide/lib/basics/rings.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

// For passes that rewrite many faces of a large mesh at once, in place. Such a pass takes faces
// away by setting their owner to none, appends others, and ends with compact_faces().
namespace vorotide::detail {

/// Groups items into `count` lists by a counting sort, and stores the lists as offsets and items.
/// `for_pairs(add)` must call `add(list, item)` for each item, and is run twice.
template <class ForPairs>
void sort_into_lists(Mesh::Index count, std::vector<Mesh::Index>& offsets,
                     std::vector<Mesh::Index>& items, const ForPairs& for_pairs) {
  offsets.assign(count + 2, 0);
  for_pairs([&](Mesh::Index list, Mesh::Index) { ++offsets[list + 2]; });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  items.resize(offsets.back());
  for_pairs([&](Mesh::Index list, Mesh::Index item) { items[offsets[list + 1]++] = item; });
  offsets.pop_back();
}

void append_face(Mesh& mesh, std::span<const Mesh::Index> ring, const Mesh::Sides& sides);

/// Makes an inner face a boundary face of its owner, and appends a reversed copy as a boundary face
/// of the neighbour.
void open_face(Mesh& mesh, Mesh::Index face);

/// Drops the faces without an owner, consecutive repeats of a point in a face, and the faces that
/// are then left with too few points. The other faces keep their order. Rebuilds the face lists of
/// `cell_count` cells.
void compact_faces(Mesh& mesh, Mesh::Index cell_count);

/// Removes the points that no face uses, together with their rows of the point arrays.
void drop_unused_points(Mesh& mesh);

/// For each point, 1 if one of these faces has it.
std::vector<std::uint8_t> mark_points(const Mesh& mesh, std::span<const Mesh::Index> faces);

/// For each marked point the faces that have it, in rising order. The other lists are empty.
Rings faces_at_points(const Mesh& mesh, std::span<const std::uint8_t> is_marked);

/// The points before and after `point` in a face. In two dimensions both are the face's other end.
std::array<Mesh::Index, 2> points_beside(std::span<const Mesh::Index> ring, Mesh::Index point);

}  // namespace vorotide::detail
