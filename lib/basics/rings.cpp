#include <algorithm>
#include <bit>
#include <vorotide/lib/basics/rings.hpp>

namespace vorotide::detail {

// The edges go into a hash table whose key is the point that they start from. One lookup then
// passes all edges that could repeat a new edge, or repeat its start within the same face.
bool is_proper_surface(const Rings& faces, Rings::Index begin, Rings::Index end) {
  using Index = Rings::Index;
  struct Edge {
    Index from = 0, to = 0, face = -1;
  };
  if (end - begin < 4) return false;
  thread_local std::vector<Edge> table;
  table.assign(std::bit_ceil<std::size_t>(2 * (faces.offsets[end] - faces.offsets[begin]) + 1), {});
  // Returns the first edge from a point that passes the test, or else the free slot where the
  // search ends.
  const auto find = [&](Index from, const auto& test) -> Edge& {
    std::size_t slot = (static_cast<std::uint64_t>(from) * 0x9e3779b97f4a7c15U) >> 32;
    for (;; ++slot) {
      Edge& edge = table[slot & (table.size() - 1)];
      if (edge.face < 0 || (edge.from == from && test(edge))) return edge;
    }
  };
  Index unpaired = 0;
  for (Index face = begin; face < end; ++face) {
    if (faces[face].size() < 3) return false;
    Index from = faces[face].back();
    for (const Index to : faces[face]) {
      unpaired += find(to, [&](const Edge& edge) { return edge.to == from; }).face < 0 ? 1 : -1;
      Edge& place =
          find(from, [&](const Edge& edge) { return edge.to == to || edge.face == face; });
      if (place.face >= 0) return false;
      place = {from, to, face};
      from = to;
    }
  }
  return unpaired == 0;
}

}  // namespace vorotide::detail
