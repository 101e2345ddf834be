#include <algorithm>
#include <utility>
#include <vorotide/lib/skeleton/skeleton.hpp>

namespace vorotide::detail {
namespace {

constexpr std::array<Skeleton::Vertex, 8> box_vertices() {
  std::array<Skeleton::Vertex, 8> box{};
  for (Skeleton::Index corner = 0; corner < 8; ++corner) {
    Skeleton::Vertex& vertex = box[corner];
    bool mirrored = false;
    for (Skeleton::Index axis = 0; axis < 3; ++axis) {
      const Skeleton::Index high = (corner >> axis) & 1;
      vertex.planes[axis] = 2 * axis + high;
      vertex.next[axis] = corner ^ (1U << axis);
      mirrored ^= high == 0;
    }
    if (mirrored) {
      std::swap(vertex.planes[0], vertex.planes[1]);
      std::swap(vertex.next[0], vertex.next[1]);
    }
  }
  return box;
}

}  // namespace

std::span<Skeleton::Vertex> Skeleton::reset(Index count) {
  if (std::exchange(is_marking_, false)) std::ranges::fill(gone_, 0);
  bound_ = count;
  free_count_ = 0;
  removed_count_ = 0;
  make_room(count / 2 + 2);
  return {vertices_.data(), count};
}

void Skeleton::reset_to_box() {
  static constexpr std::array<Vertex, 8> box = box_vertices();
  std::ranges::copy(box, reset(8).begin());
}

void Skeleton::grow(Index plane, Index count) {
  if (plane >= plane_room_) {
    rim_start_.resize(2 * plane + 64);
    plane_room_ = static_cast<Index>(rim_start_.size());
  }
  if (2 * count + 8 > vertex_room_) {
    const std::size_t room = 3 * std::size_t{count} + 128;
    vertices_.resize(room);
    for (auto* list : {&gone_, &free_, &removed_, &rim_}) list->resize(room);
    vertex_room_ = static_cast<Index>(room);
  }
}

void Skeleton::flip(Index vertex, Index edge) {
  const Vertex near = vertices_[vertex];
  const Index other = near.next[edge];
  const Vertex far = vertices_[other];
  const Index back = position(far.next, vertex);
  // The ends of the edge, with the planes (c, a, b) and (d, b, a), become (c, a, d) and (d, b, c).
  vertices_[vertex] = {{near.planes[edge], near.planes[after(edge)], far.planes[back]},
                       {far.next[after(back)], other, near.next[before(edge)]}};
  vertices_[other] = {{far.planes[back], far.planes[after(back)], near.planes[edge]},
                      {near.next[after(edge)], vertex, far.next[before(back)]}};
  relink(far.next[after(back)], other, vertex);
  relink(near.next[after(edge)], vertex, other);
}

void Skeleton::collect_ring(Index plane, Index start) {
  ring_.clear();
  ring_planes_.clear();
  removed_count_ = 0;
  Index vertex = start;
  do {
    const Vertex& at = vertices_[vertex];
    const Index k = position(at.planes, plane);
    ring_planes_.push_back(at.planes[after(k)]);
    ring_.push_back({at.next[k], removed_count_ - 1, removed_count_ + 1});
    removed_[removed_count_++] = vertex;
    vertex = at.next[after(k)];
  } while (vertex != start);
  ring_.front().previous = removed_count_ - 1;
  ring_.back().following = 0;
}

Skeleton::Index Skeleton::attach(Index face, Index vertex) {
  // The outer end of the edge between ring faces a and b lists their planes in the order (b, a).
  Vertex& outer = vertices_[ring_[face].outer];
  outer.next[after(position(outer.planes, ring_planes_[face]))] = vertex;
  return ring_[face].outer;
}

void Skeleton::close_ring() {
  for (std::size_t i = 0; i < ears_.size(); ++i) {
    const auto [a, b, c] = ears_[i];
    const Index vertex = allocate();
    const bool last = i + 1 == ears_.size();
    vertices_[vertex] = {{ring_planes_[a], ring_planes_[b], ring_planes_[c]},
                         {attach(b, vertex), last ? attach(c, vertex) : none, attach(a, vertex)}};
    ring_[a].outer = vertex;
    rim_[i] = vertex;
  }
  release_removed();
}

std::span<const Skeleton::Index> Skeleton::graft(Index plane, Index start, const Skeleton& cap,
                                                 Index base, std::span<const Index> planes) {
  grow(*std::max_element(planes.begin(), planes.end()), bound_ + cap.bound());
  collect_ring(plane, start);
  for (Index face = 0; face < ring_planes_.size(); ++face) rim_start_[ring_planes_[face]] = face;

  // The first part of rim_ maps the cap's vertices to their numbers here. The second part lists the
  // new vertices.
  Index* const made = rim_.data() + cap.bound();
  Index count = 0;
  for (Index vertex = 0; vertex < cap.bound(); ++vertex) {
    const Triple& names = cap[vertex].planes;
    const bool wanted = cap.alive(vertex) && names[position(names, base)] != base;
    rim_[vertex] = wanted ? made[count++] = allocate() : none;
  }
  for (Index vertex = 0; vertex < cap.bound(); ++vertex) {
    if (rim_[vertex] == none) continue;
    Vertex& copy = vertices_[rim_[vertex]];
    for (Index k = 0; k < 3; ++k) copy.planes[k] = planes[cap[vertex].planes[k]];
    for (Index k = 0; k < 3; ++k) {
      const Index inner = rim_[cap[vertex].next[k]];
      copy.next[k] =
          inner != none ? inner : attach(rim_start_[copy.planes[after(k)]], rim_[vertex]);
    }
  }
  release_removed();
  return {made, count};
}

}  // namespace vorotide::detail
