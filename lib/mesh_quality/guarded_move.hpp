#pragma once

#include <functional>
#include <span>
#include <unordered_map>
#include <vector>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide::detail {

/// A point is to move from `from` by `offset`. The handle is a point number that groups moves: all
/// moves with one handle are scaled back by the same share.
struct PointMove {
  Mesh::Index point, handle;
  Point from, offset;
};

/// The usual limits for a move: a non-orthogonality of 63 degrees, and a margin to the other limits
/// of checkMesh.
inline constexpr QualityLimits guarded_limits = {.least_view = 0.02,
                                                 .least_cosine = 0.45,
                                                 .most_skewness = 3.6,
                                                 .least_volume_ratio = 0.025,
                                                 .most_aspect_ratio = 900};

/// The limits for each face.
using LimitsOf = std::function<QualityLimits(Mesh::Index face)>;

/// The faces that are past some limits, or whose cells are, and by how much.
using Faults = std::unordered_map<Mesh::Index, double>;
Faults faults_of(const Mesh& mesh, const Survey& survey, const LimitsOf& limits);

/// A face that is still past the limits, and the handles of the moves that affect it.
struct StuckFace {
  Mesh::Index face;
  std::vector<Mesh::Index> handles;
};

/// Moves many points at once, each by `shares[0]` of its offset. Where that takes a face past the
/// limits, or makes an `old` fault worse, the handles there step down through the falling `shares`
/// until the fault is gone.
///
/// Returns the faults that are left with the last share. If that share is 0 and `old` has the
/// faults of the mesh before the move, there are none. The survey is kept up to date.
std::vector<StuckFace> move_guarded(Mesh& mesh, Survey& survey, std::span<const PointMove> moves,
                                    std::span<const double> shares, const LimitsOf& limits,
                                    const Faults& old);

}  // namespace vorotide::detail
