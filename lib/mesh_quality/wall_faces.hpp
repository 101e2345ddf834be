#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

// Passes over all walls of a mesh at once, in 2D or 3D, that leave about one wall face to a cell.
// They run in parallel, keep the numbers of cells and points, renumber the faces, and keep every
// cell closed.
namespace vorotide::detail {

/// A request to join two points. It is skipped if earlier joins have moved them more than `reach`
/// apart.
struct PointJoin {
  Mesh::Index a, b;
  double reach;
};

/// The rank of a point that stays where it is. Two such points are never joined.
inline constexpr std::uint8_t fixed_rank = 255;

/// Makes the joins, the shortest first, except those that would leave a cell open or tilt an inner
/// face too far. Joined points go to the mean of those among them that have the highest rank.
void join_points(Mesh& mesh, std::vector<PointJoin> joins, std::span<const std::uint8_t> ranks);

/// A boundary face, and the direction of the wall that it stands for.
struct WallFace {
  Mesh::Index face;
  Point normal;
  /// A face with less than this area is a speck, which joins a neighbour whatever their normals and
  /// tags are.
  double speck_area;
};

/// Joins neighbouring faces of a cell that have the same tag. The cosine between each one's normal
/// and that of the largest must be at least `least_cosine`. `faces` must be in the order of their
/// owners.
void join_wall_faces(Mesh& mesh, std::span<const WallFace> faces, double least_cosine);

/// Drops each marked point that lies on only two edges, if the cosine of the angle by which they
/// turn there is at least `least_cosine`.
void drop_edge_points(Mesh& mesh, std::span<const std::uint8_t> is_marked, double least_cosine);

/// Where the cells around a marked point form groups that no inner face at the point connects,
/// gives each group its own copy of the point. The two sides of a sheet are such groups. The mesh
/// must have no point arrays.
void separate_sides(Mesh& mesh, std::span<const std::uint8_t> is_marked);

}  // namespace vorotide::detail
