#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/voronoi/mesher/request.hpp>

namespace vorotide::detail::mesher {

/// How the points of a mesh make room for wall layers.
struct Extrusion {
  /// A column is the line along which the layers are stacked over one point of the wall. `step`
  /// leads from that point to the top of the layers, and is zero where the layers must end. The
  /// cells are squeezed up to the distance `reach` from the wall.
  struct Column {
    Index point;
    Point step;
    double reach;
  };
  /// A follower is a point near a layered wall, but not on it, that moves with a column to make
  /// room for the layers.
  struct Follower {
    Index point;
    int column;
    Point step;
  };

  Extrusion(const Request& request, const Mesh& mesh, const Survey& survey);

  /// The boundary faces that are to have layers.
  std::vector<Index> faces;
  std::vector<Column> columns;
  std::vector<Follower> followers;
  /// The column of each point of the mesh, or -1.
  std::vector<int> column_of;
  /// For each corner of each of `faces` in turn, the boundary face across the edge from that corner
  /// to the next, or in two dimensions the other boundary face at the corner. Unless there is
  /// exactly one such face, the entry means nothing and the columns there have no step.
  std::vector<Index> across;
  /// The height of the bottom of each layer as a share of a column's step, followed by 1.
  std::vector<double> levels;
  /// The thickness of all layers together.
  double thickness = 0;
};

/// Moves the mesh away from its layered walls and fills the space with prisms, which are thinner or
/// left out where they would not be within the limits. The prisms take the arrays of the cells
/// above them. Adds the cell array `layer`.
void add_layers(const Request& request, Mesh& mesh);

}  // namespace vorotide::detail::mesher
