#pragma once

#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

/// Merges vertex `gone` into `kept`, then from the edges up removes the faces that are left without
/// a boundary and merges those that have become the same. Returns false, part way through, if that
/// would pinch the complex, or take a cell away in spite of `keep_cells`: call it within a trial.
bool merge_vertices(IncidenceGraph& graph, NodeId kept, NodeId gone, bool keep_cells);

/// Whether every face at the vertex is still a ball.
bool is_sound_around(const IncidenceGraph& graph, NodeId vertex);

}  // namespace vorotide::detail
