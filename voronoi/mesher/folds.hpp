#pragma once

#include <array>
#include <span>
#include <vector>
#include <vorotide/voronoi/mesher/polish.hpp>
#include <vorotide/voronoi/mesher/sites.hpp>

// A chamfer, a step or a fillet that is narrower than a cell gets no row of cells, so wall faces
// lie across it. Such a face is folded: it is cut into flatter pieces, and its edges get further
// points on the surface where the cuts end. No cell is added, and inner faces stay in their planes.
namespace vorotide::detail::mesher {

/// The further points that folds add to edges of the mesh.
struct EdgePoints {
  /// The further points are the last ones of the mesh, from this one on.
  Index first = 0;
  /// The edge of each further point, with the lower point number first. The edges are sorted, and
  /// the points of one edge are in order along it.
  std::vector<std::array<Index, 2>> edges;

  /// The corners of a face, with the further points between them.
  std::vector<Index> outline(std::span<const Index> ring) const;
  /// Whether one of two points is a further point, and the other lies on the same edge of the mesh.
  bool are_on_one_edge(Index a, Index b) const;
};

/// The pieces that are to replace a wall face. Their rings have all further points of its edges.
struct Fold {
  struct Piece {
    std::vector<Index> ring;
    int tag;
  };

  Index face;
  std::vector<Piece> pieces;
  /// Whether a cut follows a sharp edge or the border of a patch, and not just a bend.
  bool follows_crease = false;
};

struct FoldPlan {
  EdgePoints edge_points;
  /// In the order of their faces.
  std::vector<Fold> folds;
};

/// Appends the further points to the mesh, but changes no face. Faces between two regions are not
/// folded, and neither are those of a mesh in two dimensions. Nor are those that get layers.
FoldPlan find_folds(const Request& request, std::span<const Site> cells, Mesh& mesh);

/// Makes those folds of the plan that keep the cells within the quality limits, and the walls at
/// about one face for each cell. Some points may be left unused, and the inspection is out of date
/// afterwards.
void make_folds(FoldPlan plan, const Inspection& inspection, Mesh& mesh);

}  // namespace vorotide::detail::mesher
