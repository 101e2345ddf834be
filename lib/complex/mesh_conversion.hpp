#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/complex/incidence_graph.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Builds the graph of the given cells, in that order. The mesh must have passed check_indices().
/// Throws InputError if one of the cells is not closed. The origin of each vertex, facet and cell
/// is its index in the mesh. The extra values of a vertex are its real point arrays, followed by
/// `spare` zeros.
///
/// An edit of the graph must not change a face that a cell outside the graph shares, either
/// directly or as a periodic image.
IncidenceGraph graph_of(const Mesh& mesh, std::span<const Mesh::Index> cells,
                        const PointImages& images, int spare = 0);

/// The given cells in the order of a k-d tree. In a graph that is built in this order, neighbouring
/// cells are close in memory.
std::vector<Mesh::Index> in_spatial_order(const Mesh& mesh, std::span<const Mesh::Index> cells);

/// The graph of a whole mesh, which is checked first.
IncidenceGraph checked_graph(const Mesh& mesh);

/// Converts a graph of two or three dimensions to a mesh, and splices it with the cells `rest` of
/// the source. If `rest` is empty, `source` need only have the names and the arrays that the
/// origins refer to.
Mesh mesh_of(const IncidenceGraph& graph, const Mesh& source,
             std::span<const Mesh::Index> rest = {});

/// The cells that are not among these, in rising order.
std::vector<Mesh::Index> other_cells(const Mesh& mesh, std::span<const Mesh::Index> cells);

/// The first tag that is free for a cut.
int free_tag(const Mesh& mesh);

}  // namespace vorotide::detail
