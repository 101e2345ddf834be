#pragma once

#include <span>
#include <string>
#include <vorotide/lib/mesh/mesh.hpp>

// The checks throw InputError, which names the first item at fault.
namespace vorotide::detail {

/// Checks that the offsets run from 0 to the number of indices without falling, and that each index
/// is from 0 to `bound` - 1.
void check_index_lists(std::span<const Mesh::Index> offsets, std::span<const Mesh::Index> indices,
                       Mesh::Index bound, std::string_view what);

/// Every index is in range, every point finite and every array of the right length.
void check_indices(const Mesh& mesh);

/// Checks that the faces of each given cell form a closed surface, and that none repeats a point. A
/// cell may be concave, have warped faces, holes and cavities, or touch itself. The mesh must have
/// passed check_indices().
void check_closed_cells(const Mesh& mesh, std::span<const Mesh::Index> cells);

/// A hash of a face's directed edges, or of an edge's two ends, that changes sign with the
/// direction. Over a closed surface it adds up to zero.
std::uint64_t rim_checksum(std::span<const Mesh::Index> points);

/// The dimension of the space that the mesh lies in: 2 for polygons in the plane z = 0, otherwise
/// 3.
int space_of(const Mesh& mesh);

/// For messages: "cell 7", and its id if it has one.
std::string cell_name(const Mesh& mesh, Mesh::Index cell);

}  // namespace vorotide::detail
