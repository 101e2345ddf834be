#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/complex/incidence_graph.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The graph of some cells of a checked mesh. Vertices, facets and cells have their index in the
/// mesh as origin, and the real point arrays are the vertices' extra values. With `images`, the
/// cells include all that have a periodic point.
IncidenceGraph graph_of(const Mesh& mesh, std::span<const Mesh::Index> cells,
                        const PointImages& images);

/// The cells in the order of a k-d tree. Neighbours are then near in memory, in a graph made of
/// them.
std::vector<Mesh::Index> in_spatial_order(const Mesh& mesh, std::vector<Mesh::Index> cells);

/// The graph of a whole mesh, which must pass the checks of indices and convexity.
IncidenceGraph checked_graph(const Mesh& mesh);

/// The mesh of a graph of two or three dimensions, by rising origin of the cells and with fresh
/// measures. `source` has the arrays that the origins refer to.
///
/// The cells `rest` of the source, in rising order, are taken over as they are. For that, the graph
/// was made from other cells with `first_new` vertices, and what it shares with `rest` is
/// unchanged.
Mesh mesh_of(const IncidenceGraph& graph, const Mesh& source,
             std::span<const Mesh::Index> rest = {}, NodeId first_new = 0);

/// The first tag that is free for a cut.
int free_tag(const Mesh& mesh);

}  // namespace vorotide::detail
