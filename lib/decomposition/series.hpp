#pragma once

#include <vorotide/lib/decomposition/decomposition.hpp>
#include <vorotide/lib/decomposition/pseudopolyhedron.hpp>

namespace vorotide::detail {

SeriesVerdict plain_series(Pseudopolyhedron shape);

struct SeriesTree {
  std::vector<ConvexPiece> pieces;
  std::size_t splits = 0;
};

/// The series with both remedies: separation, and splitting by planes. Tidying a piece may change
/// its volume by `negligible`.
SeriesTree series_tree(Pseudopolyhedron shape, double negligible);

}  // namespace vorotide::detail
