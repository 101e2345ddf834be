#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace vorotide::detail {

/// Kernels read and write whole vectors, of at most this many floats.
inline constexpr int float_padding = 16;
/// strongest() packs a candidate's number into this many low bits of its score. The score of a
/// candidate at a vertex v is h.v; see CandidateKernels::select.
inline constexpr int candidate_bits = 9;
inline constexpr int most_candidates = 1 << candidate_bits;
/// A score below this is below 1 whatever its low bits were, so the candidate cannot cut the vertex
/// and is called harmless. Any other candidate is a suspect of that vertex.
inline constexpr float harmless_score = 1 - 0x1p-13F;

/// Columns of floats, aligned for the widest vector.
struct FloatColumns {
  float* x;
  float* y;
  float* z;
  float* w;
};

/// The site whose candidates are selected from a list. Lengths are in the list's unit.
struct Viewpoint {
  float x, y, z, weight;
  /// Planes that come this close to the site are candidates. At most 1.
  float reach;
  /// The offset of the bisector with a site that is q away is accurate to error (2 + |q|^2) + 2^-20
  /// (|w_i| + |w_j|), where w_i and w_j are the weights. See candidates.cpp.
  float error;
  bool weighted;
};

struct Selection {
  int count;
  /// Whether some candidate's plane has an offset of at most least_offset. Its vector h is then
  /// meaningless; see CandidateKernels::select.
  bool has_close;
};
inline constexpr float least_offset = 0x1p-16F;

/// For each mask, the numbers of its set lanes.
template <int Lanes>
constexpr auto lane_orders() {
  std::array<std::array<std::int32_t, Lanes>, 1 << Lanes> orders{};
  for (int mask = 0; mask < 1 << Lanes; ++mask) {
    for (int lane = 0, next = 0; lane < Lanes; ++lane) {
      if (((mask >> lane) & 1) != 0) orders[mask][next++] = lane;
    }
  }
  return orders;
}

/// A ray to intersect with the candidates' planes. None of them may cut off its start.
struct FloatRay {
  std::array<float, 3> from, along;
  /// A plane whose h.along is not above this counts as parallel to the ray, and is not hit.
  float least_slope;
};

struct CandidateKernels {
  /// Picks the candidates from `size` listed sites, whose columns are x, y, z and the weight,
  /// padded with far sites. For each candidate it writes its position in the list to `numbers`, a
  /// lower bound w of its plane's offset to out.w, and the vector h = q / w to out.x, out.y and
  /// out.z, where q leads from `site` to the candidate. The plane cannot cut a vertex v with |v| <=
  /// 1 unless h.v > 1. If the count exceeds most_candidates, nothing else is valid.
  Selection (*select)(const FloatColumns& list, int size, const Viewpoint& site,
                      const FloatColumns& out, std::int32_t* numbers);

  /// The candidate with about the largest h.v at the vertex v = (x, y, z), or -1 if all are
  /// harmless.
  int (*strongest)(const FloatColumns& candidates, int count, float x, float y, float z);

  /// Writes the numbers of the candidates that are not harmless to v, and returns how many.
  int (*suspects)(const FloatColumns& candidates, int count, float x, float y, float z,
                  std::int32_t* numbers);

  /// Counts the suspects of each vertex and returns the total. The number of vertices must be even.
  int (*count_suspects)(const FloatColumns& candidates, int count,
                        std::span<const std::array<float, 3>> vertices);

  /// For each ray, the candidate whose plane h.v = 1 it seems to meet first, or -1. This is only a
  /// guess. Two rays take little longer than one, as the kernel is bound by latency.
  std::array<int, 2> (*first_hits)(const FloatColumns& candidates, int count,
                                   const std::array<FloatRay, 2>& rays);
};

/// The kernels for the best vector target of this machine. The dispatch costs as much as a small
/// kernel, so callers keep the result for a while.
const CandidateKernels& candidate_kernels();

}  // namespace vorotide::detail
