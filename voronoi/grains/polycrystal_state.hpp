#pragma once

#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/voronoi/grains/polycrystal.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide {

struct Polycrystal::State {
  /// Cuts the mesh to flat sides and collapses its short edges, and measures the grains in it.
  void finish_mesh(const GrainOptions& options);

  Domain domain;
  Point factors;
  /// In the squeezed domain.
  CellManager cells;
  Mesh mesh;
  std::vector<Grain> grains;
  /// By phase, and last for all grains.
  std::vector<GrainStatistics> statistics;
  Edges edges;
};

/// Stores the finished grains and not the options, because another release may make different
/// grains from the same options.
struct detail::StoredPolycrystal {
  static void put(ByteWriter& out, const Polycrystal& polycrystal);
  static Polycrystal next(ByteReader& in);
};

}  // namespace vorotide
