#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/geometry.hpp>
#include <vorotide/voronoi/mesh/shared_vertices.hpp>

namespace vorotide::detail {
namespace {

using Index = Record::Index;
constexpr std::size_t naming_block = 256;

/// Finds the keeper of a vertex, which is the cell that gives it its number. Of the cells that meet
/// in the vertex, it is the first by seniority().
class Keepers {
 public:
  static constexpr Index own = 3;

  void load(const Diagram& diagram, Slot slot) {
    const Record& record = *diagram.cells[slot].record;
    record.list_faces(faces_);
    keys_.resize(faces_.size());
    for (std::size_t k = 0; k < faces_.size(); ++k) {
      keys_[k] = faces_[k].is_wall() ? ~std::uint64_t{0} : key(diagram, faces_[k]);
    }
    own_key_ = key(diagram, {slot});
  }

  Ref face(Index number) const { return faces_[number]; }
  bool outranks_own(Index face) const { return keys_[face] < own_key_; }

  /// The position of the keeper's plane among the three, or `own`.
  template <class Planes>
  Index of(const Planes& planes) const {
    Index keeper = own;
    std::uint64_t least = own_key_;
    for (Index k = 0; k < 3; ++k) {
      keeper = keys_[planes[k]] < least ? k : keeper;
      least = std::min(least, keys_[planes[k]]);
    }
    return keeper;
  }

 private:
  static std::uint64_t key(const Diagram& diagram, Ref cell) {
    return std::uint64_t{seniority(diagram, cell).first} << 63 | std::uint64_t{cell.slot} << 32 |
           static_cast<std::uint32_t>(cell.image + (1 << 30));
  }

  std::vector<Ref> faces_;
  std::vector<std::uint64_t> keys_;
  std::uint64_t own_key_ = 0;
};

/// The vertex of a record that has the face `first` and, next counter-clockwise, `second`.
Index find_vertex(const Record& record, Ref first, Ref second) {
  const Index a = record.find(first);
  const Index b = record.find(second);
  return record.with_vertices([&](auto vertices) {
    for (Index k = 0; k < vertices.size(); ++k) {
      const auto [x, y, z] = vertices[k].planes;
      if (((x == a) & (y == b)) | ((y == a) & (z == b)) | ((z == a) & (x == b))) return k;
    }
    throw InvariantError("two cells disagree about a vertex");
  });
}

/// Names a vertex within its cell by the sorted slots of its three neighbours or walls. This is
/// unique only if no face of the cell leads to a periodic image.
using VertexName = std::array<Slot, 3>;

VertexName name_of(Slot a, Slot b, Slot c) {
  const Slot least = std::min(std::min(a, b), c);
  const Slot most = std::max(std::max(a, b), c);
  return {least, a ^ b ^ c ^ least ^ most, most};
}

/// Calls `work(slot, keepers)` for each cell, in parallel.
template <class Work>
void with_keepers(const Diagram& diagram, Work&& work) {
  for_blocks(diagram.slot_count(), naming_block, [&](std::size_t begin, std::size_t end) {
    Keepers keepers;
    for (auto slot = static_cast<Slot>(begin); slot < end; ++slot) {
      if (!diagram.cells[slot].record) continue;
      keepers.load(diagram, slot);
      work(slot, keepers);
    }
  });
}

/// For each slot the number of the first vertex it keeps, and last the count of all.
std::vector<std::size_t> count_kept(const Diagram& diagram) {
  std::vector<std::size_t> first(diagram.slot_count() + 1);
  with_keepers(diagram, [&](Slot slot, const Keepers& keepers) {
    diagram.cells[slot].record->with_vertices([&](auto vertices) {
      for (const auto& vertex : vertices)
        first[slot + 1] += keepers.of(vertex.planes) == Keepers::own;
    });
  });
  sum_in_place(std::span(first));
  if (first.back() > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError(
        fmt::format("a mesh of {} vertices is too large; the limit is 2^32", first.back()));
  }
  return first;
}

}  // namespace

SharedVertices::SharedVertices(const Diagram& diagram)
    : measures(diagram.slot_count()), first_spot(diagram.slot_count() + 1) {
  first_spot[0] = 0;
  for_indices(diagram.slot_count(), 8 * naming_block, [&](std::size_t slot) {
    const Record* record = diagram.cells[slot].record.get();
    if (record && record->traits.unbounded) {
      throw InputError("a mesh cannot hold unbounded cells; give a box to cut them to");
    }
    first_spot[slot + 1] = record ? record->vertex_count() : 0;
  });
  sum_in_place(std::span(first_spot));
  spots.resize(first_spot.back());
  const std::vector<std::size_t> first_kept = count_kept(diagram);
  positions.resize(first_kept.back());
  walls.resize(first_kept.back());
  BlankVector<VertexName> names(first_kept.back());
  std::vector<std::uint8_t> is_named(diagram.slot_count());

  // Until all spots are known, each end of an edge holds the cell's slot in `vertex`, and the
  // number of the vertex within that cell in `image`.
  std::vector<std::vector<ShortEdge>> edges(diagram.slot_count() / naming_block + 1);
  with_keepers(diagram, [&](Slot slot, const Keepers& keepers) {
    const CellGeometry& cell = CellGeometry::of(diagram, slot);
    const Point& site = diagram.table.balls[slot].center;
    const CellGeometry::Totals totals = cell.totals();
    measures[slot] = {totals.surface_area, site + totals.centroid};
    auto next = static_cast<std::uint32_t>(first_kept[slot]);
    is_named[slot] = !diagram.cells[slot].record->has_images();
    for (Index k = 0; k < cell.vertex_count(); ++k) {
      const Skeleton::Vertex& vertex = cell.vertex(k);
      for (Index edge = 0; cell.has_short_edge(k) && edge < 3; ++edge) {
        if (!cell.is_short(k, edge) || vertex.next[edge] < k ||
            keepers.outranks_own(vertex.planes[Skeleton::after(edge)]) ||
            keepers.outranks_own(vertex.planes[Skeleton::before(edge)]))
          continue;
        const double length = (cell.position(k) - cell.position(vertex.next[edge])).norm();
        const Skeleton::Vertex& end = cell.vertex(vertex.next[edge]);
        const auto [a, b, c] = vertex.planes;
        edges[slot / naming_block].push_back(
            {{slot, static_cast<Image>(k)},
             {slot, static_cast<Image>(vertex.next[edge])},
             length,
             {slot, cell.ref(a).slot, cell.ref(b).slot, cell.ref(c).slot,
              cell.ref(end.planes[Skeleton::position(end.next, k)]).slot}});
      }
      if (keepers.of(vertex.planes) != Keepers::own) continue;
      positions[next] = site + cell.position(k);
      const auto [a, b, c] = vertex.planes;
      names[next] = name_of(cell.ref(a).slot, cell.ref(b).slot, cell.ref(c).slot);
      for (const Index face : vertex.planes) {
        const Ref ref = cell.ref(face);
        if (!ref.is_wall()) continue;
        ++walls[next];
        const ExactWall& wall = diagram.table.space->exact(ref.facet());
        if (wall.axis >= 0) positions[next][wall.axis] = wall.position;
      }
      spots[first_spot[slot] + k] = {next++, 0};
    }
  });

  with_keepers(diagram, [&](Slot slot, const Keepers& keepers) {
    diagram.cells[slot].record->with_vertices([&](auto vertices) {
      for (Index k = 0; k < vertices.size(); ++k) {
        const Index position = keepers.of(vertices[k].planes);
        if (position == Keepers::own) continue;
        const Ref keeper = keepers.face(vertices[k].planes[position]);
        // Seen from the other side of the face, the order around the vertex is reversed.
        const Ref second = keepers.face(vertices[k].planes[Skeleton::before(position)]);
        if (is_named[keeper.slot]) {
          const Ref third = keepers.face(vertices[k].planes[Skeleton::after(position)]);
          const VertexName name = name_of(slot, second.slot, third.slot);
          std::size_t at = first_kept[keeper.slot];
          while (at < first_kept[keeper.slot + 1] &&
                 ((names[at][0] ^ name[0]) | (names[at][1] ^ name[1]) | (names[at][2] ^ name[2])) !=
                     0)
            ++at;
          if (at == first_kept[keeper.slot + 1])
            throw InvariantError("two cells disagree about a vertex");
          spots[first_spot[slot] + k] = {static_cast<std::uint32_t>(at), 0};
          continue;
        }
        const Index there = find_vertex(*diagram.cells[keeper.slot].record, {slot, -keeper.image},
                                        second.seen_from(keeper.image));
        spots[first_spot[slot] + k] = {of(keeper.slot)[there].vertex, keeper.image};
      }
    });
  });

  short_edges = collect<ShortEdge>(edges.size(), 16, [&](std::size_t block, auto& out) {
    for (const auto& [from, to, length, cells] : edges[block]) {
      out.push_back({of(from.vertex)[from.image], of(to.vertex)[to.image], length, cells});
    }
  });
}

}  // namespace vorotide::detail
