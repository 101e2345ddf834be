#pragma once

#include <vorotide/lib/complex/cell_tree.hpp>
#include <vorotide/lib/complex/complex.hpp>
#include <vorotide/lib/complex/knife.hpp>

namespace vorotide {

struct Complex::State {
  /// `data` has the arrays that the origins refer to, and `rows` cells had an origin at first.
  State(detail::IncidenceGraph&& incidences, Mesh&& data, Mesh::Index rows);

  /// Returns the number of cells that were split.
  std::size_t cut(const detail::Knife& knife, int tag, bool trim = false);
  /// Checks the options, and sets the knife's tolerance. Returns the tag for the cut.
  int prepare(detail::Knife& knife, const CutOptions& options);
  /// The level set within those cells.
  State level_set(std::span<const detail::NodeId> cells, const detail::HeightField& height) const;

  double tolerance_with(const State& other) const;
  /// Splits along the boundary of another complex, and keeps the pieces within or outside it.
  void keep_part(const State& other, bool within);

  detail::IncidenceGraph graph;
  detail::CellTree tree;
  /// Only the arrays of a mesh.
  Mesh arrays;
  Mesh::Index parent_count;
  double cell_size;
  int next_tag = detail::first_cut_tag;
};

}  // namespace vorotide
