#pragma once

#include <vorotide/lib/complex/complex.hpp>
#include <vorotide/lib/complex/face_finder.hpp>
#include <vorotide/lib/complex/knife.hpp>

namespace vorotide {

struct Complex::State {
  /// `data` has the arrays whose rows the origins in the graph refer to. `rows` is the number of
  /// input cells, which bounds the origins of the cells.
  State(detail::IncidenceGraph&& incidences, Mesh&& data, Mesh::Index rows);

  /// Splits only cells that reach into `near`, if that is given. Returns the number of new pieces.
  std::size_t cut(const detail::Knife& knife, const CutOptions& options,
                  const detail::Bounds* near = nullptr);
  /// Checks the options and sets the knife's tolerance. Returns the options with the tag that the
  /// cut is to use.
  CutOptions prepare(detail::Knife& knife, CutOptions options);
  /// The complex, one dimension down, on which the height is zero within the given cells.
  State level_set(std::span<const detail::NodeId> cells, const detail::HeightField& height) const;

  double tolerance_with(const State& other) const;
  /// Splits the cells along the boundary of another complex, and keeps either the pieces within
  /// that complex or those outside it.
  void keep_part(const State& other, bool within, bool takes_tags = true);
  bool contains(const detail::SpaceVector& point, double tolerance) const;

  detail::IncidenceGraph graph;
  detail::FaceFinder finder;
  /// A mesh without cells, which holds only the names, periods and arrays.
  Mesh arrays;
  Mesh::Index parent_count;
  double cell_size;
  int next_tag = detail::first_cut_tag;
};

}  // namespace vorotide
