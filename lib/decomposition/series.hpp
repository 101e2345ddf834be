#pragma once

#include <vorotide/lib/decomposition/decomposition.hpp>
#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

SeriesVerdict plain_series(Pseudopolyhedron shape);

struct SeriesTree {
  std::vector<ConvexPiece> pieces;
  std::size_t splits = 0;
};

/// Computes the series with both remedies for nonconvergence, which are separation and splitting by
/// planes. Simplifying a rounded piece may change its volume by up to `negligible`.
SeriesTree series_tree(Pseudopolyhedron shape, double negligible);

}  // namespace vorotide::detail
