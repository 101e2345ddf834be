#pragma once

#include <functional>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/complex/splitter.hpp>

namespace vorotide::detail {

/// A spatial index of the faces of one dimension, by their bounds_of(). A split leaves the tree of
/// boxes as it is: each new piece is listed at the leaf of the face that it came from.
class FaceFinder {
 public:
  FaceFinder(const IncidenceGraph& graph, int k, std::vector<NodeId> faces);
  /// For all cells.
  explicit FaceFinder(const IncidenceGraph& graph)
      : FaceFinder(graph, graph.dimension(), graph.nodes(graph.dimension())) {}

  /// The living faces whose box passes `test`, sorted. A box that holds a passing box must pass.
  std::vector<NodeId> find(const IncidenceGraph& graph,
                           const std::function<bool(const Bounds&)>& test) const;
  std::vector<NodeId> find(const IncidenceGraph& graph, const Bounds& near) const {
    return find(graph, [&](const Bounds& box) { return box.meets(near); });
  }

  /// The box around all faces, if there ever were any.
  Bounds bounds() const { return tree_.empty() ? Bounds() : tree_.bounds(); }

  /// Adds the new pieces to the index. The tree is rebuilt whenever the number of faces has
  /// doubled.
  void update(const IncidenceGraph& graph, std::span<const Division> divisions);

 private:
  struct Entry {
    Bounds box;
    /// The next face on the same leaf.
    NodeId next = no_node;
  };

  int k_;
  BoxTree tree_;
  std::vector<NodeId> leaves_;
  /// By face.
  std::vector<Entry> entries_;
  std::size_t pieces_ = 0;
};

}  // namespace vorotide::detail
