#include <algorithm>
#include <utility>
#include <vorotide/lib/predicates/box_tie.hpp>
#include <vorotide/voronoi/cell/grid_cell.hpp>

namespace vorotide::detail {

bool GridCell::find_layers(const Sites& sites, Slot slot, const Candidates& candidates) {
  const Point& own = sites.balls[slot].center;
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    std::array<float, 3> far = {};
    far[axis] = side % 2 == 0 ? -2 : 2;
    const int nearest = candidates.strongest({far[0], far[1], far[2], false});
    if (nearest < 0) return false;
    const Ref ref = candidates.ref(nearest);
    const Point& other = sites.balls[ref.slot].center;
    if (other[(axis + 1) % 3] != own[(axis + 1) % 3]) return false;
    const double offset = sites.offset(slot, ref)[axis];
    if (!(offset * far[axis] > 0)) return false;
    Shift shift = {0, 0, 0};
    shift[axis] = to_shift(ref.image)[axis];
    layers_[axis][side % 2] = {other[axis], to_image(shift), offset};
  }
  return true;
}

bool GridCell::add_corner(const Sites& sites, Slot slot, Candidates& candidates, int octant) {
  const std::array<Layer, 3> layers = {layers_[0][octant & 1], layers_[1][octant >> 1 & 1],
                                       layers_[2][octant >> 2]};
  const Candidates::Probe probe = candidates.probe(
      rounded_corner(0.5 * Point(layers[0].offset, layers[1].offset, layers[2].offset)));
  if (!probe.covered) return false;
  // Only the suspects can cut the corner. They must be exactly the seven sites that form a box of
  // the grid with the cell's own site.
  const std::span<const std::int32_t> suspects = candidates.suspects(probe);
  if (suspects.size() != 7) return false;
  const Point& own = sites.balls[slot].center;
  const std::array<std::array<double, 2>, 3> ends = {{{own[0], layers[0].coordinate},
                                                      {own[1], layers[1].coordinate},
                                                      {own[2], layers[2].coordinate}}};
  std::array<Ref, 8> refs;
  std::array<std::uint64_t, 8> ranks;
  ranks[0] = sites.rank(slot);
  unsigned found = 0;
  for (const int suspect : suspects) {
    const Ref ref = candidates.ref(suspect);
    const Point& other = sites.balls[ref.slot].center;
    int corner = 0;
    bool fits = true;
    Image image = 0;
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const bool moves = other[k] != own[k];
      fits &= other[k] == ends[k][moves];
      image += layers[k].image & -Image{moves};
      corner |= int{moves} << k;
    }
    if (!fits || image != ref.image) return false;
    found |= 1U << corner;
    refs[corner] = ref;
    ranks[corner] = sites.rank(ref.slot);
  }
  if (found != 0b11111110) return false;

  const auto face_of = [&](int corner) -> Index {
    const auto step = [&](int k) { return (corner >> k & 1) * (2 * (octant >> k & 1) - 1); };
    std::uint8_t& number = face_numbers_[13 + step(0) + 3 * step(1) + 9 * step(2)];
    if (number == 0) {
      faces_[face_count_] = refs[corner];
      number = static_cast<std::uint8_t>(++face_count_);
    }
    return number - 1;
  };
  const bool mirrored = ((octant ^ octant >> 1 ^ octant >> 2) & 1) == 0;
  const BoxTie tie(ranks);
  for (const auto& [a, b, c] : std::span(tie.vertices).first(tie.count))
    vertices_[vertex_count_++] = {face_of(mirrored ? b : a), face_of(mirrored ? a : b), face_of(c)};
  return true;
}

bool GridCell::find(const Sites& sites, Slot slot, Candidates& candidates) {
  if (sites.weighted || sites.space->is_2d() || !sites.space->is_orthogonal() ||
      !find_layers(sites, slot, candidates))
    return false;
  face_numbers_ = {};
  face_count_ = vertex_count_ = 0;
  for (int octant = 0; octant < 8; ++octant) {
    if (!add_corner(sites, slot, candidates, octant)) return false;
  }
  return true;
}

void GridCell::copy_vertices(std::span<Skeleton::Vertex> to) const {
  // owners[a][b] is the vertex at which face b follows face a.
  std::array<std::array<std::uint8_t, 32>, most_faces> owners;
  for (Index vertex = 0; vertex < vertex_count_; ++vertex) {
    const auto [a, b, c] = vertices_[vertex];
    owners[a][b] = owners[b][c] = owners[c][a] = static_cast<std::uint8_t>(vertex);
  }
  for (Index vertex = 0; vertex < vertex_count_; ++vertex) {
    const auto [a, b, c] = vertices_[vertex];
    to[vertex] = {{a, b, c}, {owners[c][b], owners[a][c], owners[b][a]}};
  }
}

}  // namespace vorotide::detail
