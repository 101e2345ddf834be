#pragma once

#include <cstdint>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/relax/size_field.hpp>

/// @file
/// Both functions give exactly `count` points of the domain, the same ones for the same seed. They
/// throw InputError for a domain that is infinite or has no room and for a size that is not
/// positive, and LimitError for more than 2^31 - 1 points.

namespace vorotide {

struct SampleOptions {
  std::uint64_t seed = 0;
  SizeField size;
};

/// Independent points, with a density of 1 / size^dimension.
std::vector<Point> sample_uniform(const Domain& domain, std::size_t count,
                                  const SampleOptions& options = {});

/// Random points with a density of 1 / size^dimension that keep apart, also across periodic sides.
/// Their least distance is about three quarters of the spacing. The spacing is the edge of a cube,
/// or in 2D of a square, that has the mean volume of a cell. It varies with the size field if there
/// is one.
std::vector<Point> sample_poisson_disc(const Domain& domain, std::size_t count,
                                       const SampleOptions& options = {});

}  // namespace vorotide
