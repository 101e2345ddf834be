#pragma once

#include <span>
#include <vector>

#include <vorotide/lib/mesh_quality/wall_faces.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

// The finishing of the walls. `cells` has the site of each cell of the mesh.
namespace vorotide::detail::mesher {

/// The part of the surface that a face stands for.
struct WallTarget {
  Point foot;
  /// Of unit length, out of the face's owner.
  Point normal;
  /// Negative for a face that closes a hole or a gap. `foot` and `normal` are then the face's own
  /// centre and normal.
  int triangle;
};

/// The faces with the tag of a patch, in the order of their owners.
std::vector<Index> wall_faces_of(const Mesh& mesh);

/// For each point, bit k says whether it is on a side of the box across axis k.
std::vector<std::uint8_t> box_axes_of(const Mesh& mesh);

/// Finds the target of each of these faces, and gives them the tags of their patches. A face on the
/// box gets a target only if the surface hides it from its cell.
std::vector<WallTarget> aim_faces(const Request& request, std::span<const Site> cells,
                                  std::span<const Index> faces, Mesh& mesh);

/// Collapses these edges, and keeps the sides of the box flat. Of the two ends of an edge, the one
/// with the higher rank stays in place. Points that are not on a wall have the rank 0.
void collapse_edges(const Request& request, std::vector<PointJoin> edges,
                    std::vector<std::uint8_t> ranks, Mesh& mesh);

/// Adds the edges of a face that are shorter than `share` of the size of its cells.
void add_short_edges(std::span<const Site> cells, const Mesh& mesh, Index face, double share,
                     std::vector<PointJoin>& edges);

/// Collapses the short edges of the walls, and joins the wall faces of each cell that stand for one
/// smooth piece of the surface.
void simplify_walls(const Request& request, std::span<const Site> cells, Mesh& mesh);

/// Moves the points of the walls onto the surface, its edges and its corners, as far as the faces
/// stay within the limits.
void snap_walls(const Request& request, const Creases& creases, std::span<const Site> cells,
                Mesh& mesh);

}  // namespace vorotide::detail::mesher
