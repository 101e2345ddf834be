#include <algorithm>
#include <bit>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/diagram/agreement.hpp>

namespace vorotide::detail {
namespace {

using Index = Record::Index;

/// The faces around one face, counter-clockwise, as the neighbour at image `viewer` names them.
void list_ring(const Record& record, Index face, Image viewer, std::vector<Ref>& ring) {
  ring.clear();
  const std::span<const Skeleton::Vertex> vertices = record.unpacked();
  Index start = 0;
  while (vertices[start].planes[Skeleton::position(vertices[start].planes, face)] != face) ++start;
  walk_face(vertices, face, start, [&](Index at, Index edge) {
    ring.push_back(record.face(vertices[at].planes[edge]).seen_from(viewer));
  });
}

bool is_reverse(std::span<const Ref> ring, std::span<const Ref> other) {
  if (ring.size() != other.size()) return false;
  std::size_t at = std::ranges::find(other, ring[0]) - other.begin();
  if (at == other.size()) return false;
  for (const Ref ref : ring) {
    if (other[at] != ref) return false;
    at = (at == 0 ? other.size() : at) - 1;
  }
  return true;
}

constexpr Index most_faces = 63;
constexpr std::array<std::uint64_t, most_faces> own_bits = [] {
  std::array<std::uint64_t, most_faces> bits{};
  for (Index k = 0; k < most_faces; ++k) bits[k] = std::uint64_t{1} << k;
  return bits;
}();

/// Sets sets[face] to the union of bits[other] over the faces around it.
void ring_sets(const Record& record, const std::uint64_t* bits, std::uint64_t* sets) {
  std::fill_n(sets, record.face_count(), 0);
  for (const SmallVertex& vertex :
       std::span(record.vertices<const SmallVertex>(), record.vertex_count())) {
    const auto [a, b, c] = vertex.planes;
    sets[a] |= bits[b];
    sets[b] |= bits[c];
    sets[c] |= bits[a];
  }
}

/// The faces around one face, as bits.
std::uint64_t ring_set(const Record& record, Index face) {
  std::uint64_t set = 0;
  for (const SmallVertex& vertex :
       std::span(record.vertices<const SmallVertex>(), record.vertex_count())) {
    const auto [a, b, c] = vertex.planes;
    const std::uint64_t all = own_bits[a] | own_bits[b] | own_bits[c];
    set |= all & -((all >> face) & 1);
  }
  return set ^ own_bits[face];
}

/// A quick test for the usual case, with few branches to mispredict. It compares the sets of faces
/// around the face in both cells, as that set determines the face. If it returns false,
/// is_reverse() must decide.
bool surely_agree(const std::array<const Record*, 2>& records, const std::array<Index, 2>& faces) {
  for (const Record* record : records) {
    if (record->has_images() || record->face_count() > most_faces) return false;
  }
  std::uint64_t ours = ring_set(*records[0], faces[0]);
  std::uint64_t theirs = ring_set(*records[1], faces[1]);
  constexpr int room = 12;
  std::array<Slot, room> first{};
  std::array<Slot, room> second{};
  int count = 0;
  for (; ours != 0 && theirs != 0 && count < room; ours &= ours - 1, theirs &= theirs - 1) {
    first[count] = records[0]->face(std::countr_zero(ours)).slot + 1;
    second[count++] = records[1]->face(std::countr_zero(theirs)).slot + 1;
  }
  int matches = 0;
  for (const Slot slot : std::span(second.data(), count)) {
    for (const Slot other : first) matches += static_cast<int>(slot == other);
  }
  return (ours | theirs) == 0 && matches == count;
}

}  // namespace

bool agree(std::span<const StoredCell> cells, CellFace face, CellFaces& offers) {
  const std::array<CellFace, 2> sides = {face,
                                         CellFace{face.plane.slot, {face.cell, -face.plane.image}}};
  std::array<const Record*, 2> records{};
  std::array<Index, 2> numbers{};
  for (std::size_t k = 0; k < 2; ++k) {
    records[k] = cells[sides[k].cell].record.get();
    numbers[k] = records[k] ? records[k]->find(sides[k].plane) : Skeleton::none;
  }
  if (numbers[0] == Skeleton::none && numbers[1] == Skeleton::none) return true;
  if (!records[0] || !records[1]) {
    // An empty cell has no planes to pass on.
    for (const CellFace& side : sides) offers.push_back({side.cell, CellFace::afresh});
    return false;
  }

  thread_local std::array<std::vector<Ref>, 2> rings;
  if (numbers[0] != Skeleton::none && numbers[1] != Skeleton::none) {
    if (surely_agree(records, numbers)) return true;
    list_ring(*records[0], numbers[0], 0, rings[0]);
    list_ring(*records[1], numbers[1], sides[1].plane.image, rings[1]);
    if (is_reverse(rings[0], rings[1])) return true;
  }
  for (std::size_t k = 0; k < 2; ++k) {
    std::vector<Ref>& planes = rings[k];
    if (numbers[k] == Skeleton::none) {
      records[k]->list_faces(planes);
      offers.push_back(sides[k]);
    } else {
      list_ring(*records[k], numbers[k], 0, planes);
    }
    const Slot other = sides[1 - k].cell;
    for (const Ref plane : planes) {
      const Ref seen = plane.seen_from(sides[k].plane.image);
      if (seen != Ref{other} && records[1 - k]->find(seen) == Skeleton::none)
        offers.push_back({other, seen});
    }
  }
  return false;
}

void list_changed_faces(Slot cell, const Record* before, const Record* after, CellFaces& faces,
                        CellFaces* introductions) {
  const auto add = [&](Ref ref) {
    if (!ref.is_wall()) faces.push_back({cell, ref});
  };
  if (!before || !after || before->face_count() > most_faces || after->face_count() > most_faces) {
    for (const Record* record : {before, after}) {
      for (Index k = 0; record && k < record->face_count(); ++k) add(record->face(k));
    }
    return;
  }

  // For given positions of the sites, a face is determined by the set of faces around it. In those
  // sets each old face has the bit of its old number, and all new faces share bit 63.
  std::array<Index, most_faces> old_number;
  std::array<std::uint64_t, most_faces> new_bits, old_sets, new_sets;
  new_bits[0] = 0;
  std::uint64_t remaining = 0;
  for (Index k = 0, expected = 0; k < after->face_count(); ++k) {
    const bool in_order =
        expected < before->face_count() && before->face(expected) == after->face(k);
    old_number[k] = in_order ? expected : std::min(before->find(after->face(k)), most_faces);
    expected = old_number[k] + 1;
    remaining |= new_bits[k] = std::uint64_t{1} << old_number[k];
  }
  ring_sets(*before, own_bits.data(), old_sets.data());
  ring_sets(*after, new_bits.data(), new_sets.data());
  for (Index k = 0; k < after->face_count(); ++k) {
    const bool is_new = old_number[k] == most_faces;
    if (!is_new && new_sets[k] == old_sets[old_number[k]]) continue;
    const Ref face = after->face(k);
    add(face);
    if (!introductions || is_new || face.is_wall()) continue;
    const std::uint64_t old_faces = ~std::uint64_t{0} >> 1;
    for (std::uint64_t met = new_sets[k] & ~old_sets[old_number[k]] & old_faces; met != 0;
         met &= met - 1)
      introductions->push_back(
          {face.slot, before->face(std::countr_zero(met)).seen_from(face.image)});
  }
  for (Index k = 0; k < before->face_count(); ++k) {
    if ((remaining & own_bits[k]) == 0) add(before->face(k));
  }
}

}  // namespace vorotide::detail
