#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/domain/limits.hpp>
#include <vorotide/voronoi/restart/stored_cells.hpp>

namespace vorotide::detail {
namespace {

/// Past this many faces a plane's number takes four bytes in place of one.
constexpr std::uint32_t most_faces_in_bytes = 256;

std::uint32_t to_word(const Traits& traits) {
  return std::uint32_t{traits.plain} | std::uint32_t{traits.thin} << 1 |
         std::uint32_t{traits.unbounded} << 2 | static_cast<std::uint32_t>(traits.shown) << 3;
}

Traits to_traits(std::uint32_t word) {
  return {(word & 1) != 0, (word & 2) != 0, (word & 4) != 0, word >> 3};
}

/// Sets the links of the vertices from their planes. Returns whether they form a closed surface
/// with so many faces.
bool link_vertices(std::span<Skeleton::Vertex> vertices, Skeleton::Index faces) {
  using Number = Skeleton::Index;
  // For each face, the faces that follow it at a vertex, with those vertices.
  thread_local std::vector<Number> starts;
  thread_local std::vector<std::pair<Number, Number>> followers;
  starts.assign(faces + 2, 0);
  for (const auto& [planes, next] : vertices) {
    if (std::ranges::max(planes) >= faces || planes[0] == planes[1] || planes[1] == planes[2] ||
        planes[2] == planes[0])
      return false;
    for (const Number face : planes) ++starts[face + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  followers.resize(3 * vertices.size());
  for (Number at = 0; at < vertices.size(); ++at) {
    const Skeleton::Triple& planes = vertices[at].planes;
    for (Number k = 0; k < 3; ++k)
      followers[starts[planes[k] + 1]++] = {planes[Skeleton::after(k)], at};
  }
  const auto around = [&](Number face) {
    return std::span(followers).subspan(starts[face], starts[face + 1] - starts[face]);
  };
  constexpr auto follower = &std::pair<Number, Number>::first;
  for (Number face = 0; face < faces; ++face) {
    const auto list = around(face);
    std::ranges::sort(list);
    if (list.empty() || std::ranges::adjacent_find(list, {}, follower) != list.end()) return false;
  }
  for (auto& [planes, next] : vertices) {
    for (Number k = 0; k < 3; ++k) {
      const auto list = around(planes[Skeleton::before(k)]);
      const auto end = std::ranges::lower_bound(list, planes[Skeleton::after(k)], {}, follower);
      if (end == list.end() || end->first != planes[Skeleton::after(k)]) return false;
      next[k] = end->second;
    }
  }
  for (Number face = 0; face < faces; ++face) {
    std::size_t length = 0;
    walk_face(vertices, face, around(face)[0].second, [&](Number, Number) { ++length; });
    if (length != around(face).size()) return false;
  }
  return true;
}

bool names_something(const Sites& sites, Slot own, Ref face) {
  if (face.is_wall()) return face.facet() < sites.space->facet_count() && face.image == 0;
  constexpr Image farthest = to_image({largest_shift, largest_shift, largest_shift});
  if (face.image < -farthest || face.image > farthest || face == Ref{own}) return false;
  const Shift shift = to_shift(face.image);
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(shift[axis]) > (sites.space->domain().is_periodic(axis) ? largest_shift : 0))
      return false;
  }
  return face.slot < sites.roles.size() && sites.roles[face.slot] == Role::inside;
}

}  // namespace

void put_cells(ByteWriter& out, std::span<const StoredCell> cells) {
  std::vector<std::uint32_t> face_counts, traits, wide_planes;
  std::vector<double> volumes;
  std::vector<Ref> faces;
  std::vector<std::uint8_t> narrow_planes;
  for (const auto& [record, volume] : cells) {
    face_counts.push_back(record ? record->face_count() : 0);
    traits.push_back(record ? to_word(record->traits) : 0);
    volumes.push_back(volume);
    if (!record) continue;
    for (Record::Index face = 0; face < record->face_count(); ++face)
      faces.push_back(record->face(face));
    record->with_vertices([&](auto vertices) {
      for (const auto& vertex : vertices) {
        for (const std::uint32_t plane : vertex.planes) {
          record->face_count() > most_faces_in_bytes
              ? wide_planes.push_back(plane)
              : narrow_planes.push_back(static_cast<std::uint8_t>(plane));
        }
      }
    });
  }
  out.put_list(face_counts);
  out.put_list(traits);
  out.put_list(volumes);
  out.put_list(faces);
  out.put_list(narrow_planes);
  out.put_list(wide_planes);
}

std::vector<StoredCell> next_cells(ByteReader& in, const Sites& sites) {
  const auto face_counts = in.next_list<BlankVector<std::uint32_t>>();
  const auto traits = in.next_list<BlankVector<std::uint32_t>>();
  const auto volumes = in.next_list<BlankVector<double>>();
  const auto faces = in.next_list<BlankVector<Ref>>();
  const auto narrow_planes = in.next_list<BlankVector<std::uint8_t>>();
  const auto wide_planes = in.next_list<BlankVector<std::uint32_t>>();
  const std::size_t count = sites.roles.size();
  in.expect(face_counts.size() == count && traits.size() == count && volumes.size() == count,
            "it has not one cell for each site");

  // Where each cell starts in the three lists.
  struct Starts {
    std::size_t face = 0, narrow = 0, wide = 0;
  };
  std::vector<Starts> starts(count + 1);
  for (std::size_t slot = 0; slot < count; ++slot) {
    Starts& next = starts[slot + 1] = starts[slot];
    const std::size_t size = face_counts[slot];
    if (size == 0) continue;
    in.expect(size >= 4 && size <= faces.size(), "a cell has an impossible number of faces");
    next.face += size;
    (size > most_faces_in_bytes ? next.wide : next.narrow) += 3 * (2 * size - 4);
  }
  in.expect(starts.back().face == faces.size() && starts.back().narrow == narrow_planes.size() &&
                starts.back().wide == wide_planes.size(),
            "its cells do not have the faces that it lists");

  std::vector<StoredCell> cells(count);
  for_blocks(count, 1024, [&](std::size_t begin, std::size_t end) {
    std::vector<Skeleton::Vertex> vertices;
    for (auto slot = static_cast<Slot>(begin); slot < end; ++slot) {
      const std::uint32_t size = face_counts[slot];
      if (size == 0) continue;
      const auto own = std::span(faces).subspan(starts[slot].face, size);
      vertices.resize(2 * size - 4);
      for (std::size_t k = 0; k < 3 * vertices.size(); ++k) {
        vertices[k / 3].planes[k % 3] = size > most_faces_in_bytes
                                            ? wide_planes[starts[slot].wide + k]
                                            : narrow_planes[starts[slot].narrow + k];
      }
      const Traits noted = to_traits(traits[slot]);
      const auto has = [&](Ref face) { return std::ranges::count(own, face) == 1; };
      in.expect(
          std::ranges::all_of(own, [&](Ref face) { return names_something(sites, slot, face); }) &&
              (!sites.space->is_2d() || (has(Ref::wall(4)) && has(Ref::wall(5)))) &&
              std::cmp_less_equal(std::bit_width(std::uint32_t{noted.shown}), size) &&
              link_vertices(vertices, size),
          "a cell is not a closed surface");
      cells[slot] = {Record::make(own), volumes[slot]};
      cells[slot].record->pack(vertices.data());
      cells[slot].record->traits = noted;
    }
  });
  return cells;
}

}  // namespace vorotide::detail
