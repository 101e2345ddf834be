#include <algorithm>
#include <cstring>
#include <vorotide/voronoi/cell/record.hpp>

namespace vorotide::detail {
namespace {

/// A table that gives, for two faces that share an edge, the vertex at which the second face
/// follows the first. The entries of other pairs are never read, so the table is never cleared.
class EdgeOwners {
 public:
  explicit EdgeOwners(std::span<const SmallVertex> vertices) : owners_(table()) {
    std::uint8_t number = 0;
    for (const SmallVertex& vertex : vertices) {
      const std::size_t a = vertex.planes[0], b = vertex.planes[1], c = vertex.planes[2];
      owners_[place(a, b)] = owners_[place(b, c)] = owners_[place(c, a)] = number++;
    }
  }

  /// The other end of an edge has its two faces the other way round.
  void link(const SmallVertex& vertex, Skeleton::Vertex& whole) const {
    const Skeleton::Index a = vertex.planes[0], b = vertex.planes[1], c = vertex.planes[2];
    whole = {{a, b, c}, {owners_[place(c, b)], owners_[place(a, c)], owners_[place(b, a)]}};
  }

 private:
  /// A small record has at most 130 faces.
  static constexpr std::size_t row = 256;
  static std::size_t place(std::size_t first, std::size_t second) { return first * row + second; }
  [[gnu::noinline]] static std::uint8_t* table() {
    thread_local std::array<std::uint8_t, 130 * row> owners;
    return owners.data();
  }

  std::uint8_t* owners_;
};

}  // namespace

Record::Ptr Record::make(std::span<const Ref> faces) {
  Image any = 0;
  for (const Ref face : faces) any |= face.image;
  const Record header(static_cast<Index>(faces.size()), any != 0);
  const std::size_t bytes = sizeof(Record) +
                            faces.size() * (any != 0 ? sizeof(Ref) : sizeof(Slot)) +
                            header.vertex_bytes();
  Ptr record(new (::operator new(bytes)) Record(header));
  Slot* const slots = record->slots();
  for (std::size_t k = 0; k < faces.size(); ++k) slots[k] = faces[k].slot;
  for (std::size_t k = 0; any != 0 && k < faces.size(); ++k) record->images()[k] = faces[k].image;
  return record;
}

Record::Ptr Record::renamed(std::span<const Ref> faces) const {
  Ptr record = make(faces);
  std::memcpy(record->vertices<char>(), vertices<const char>(), vertex_bytes());
  record->traits = traits;
  return record;
}

void Record::list_faces(std::vector<Ref>& faces) const {
  faces.resize(face_count_);
  for (Index k = 0; k < face_count_; ++k) faces[k] = face(k);
}

void Record::unpack(std::span<Skeleton::Vertex> to) const {
  if (is_large()) {
    std::memcpy(to.data(), vertices<const char>(), vertex_bytes());
    return;
  }
  const std::span small(vertices<const SmallVertex>(), vertex_count());
  const EdgeOwners owners(small);
  for (std::size_t k = 0; k < small.size(); ++k) owners.link(small[k], to[k]);
}

std::span<const Skeleton::Vertex> Record::unpacked() const {
  if (is_large()) return {vertices<const Skeleton::Vertex>(), vertex_count()};
  thread_local std::array<Skeleton::Vertex, 256> buffer;
  unpack(buffer);
  return std::span(buffer).first(vertex_count());
}

void Record::pack(const Skeleton::Vertex* from) {
  if (is_large()) {
    std::memcpy(vertices<char>(), from, vertex_bytes());
    return;
  }
  for (SmallVertex& vertex : std::span(vertices<SmallVertex>(), vertex_count())) {
    const Index a = from->planes[0], b = from->planes[1], c = from->planes[2];
    ++from;
    vertex.planes[0] = static_cast<std::uint8_t>(a);
    vertex.planes[1] = static_cast<std::uint8_t>(b);
    vertex.planes[2] = static_cast<std::uint8_t>(c);
  }
}

bool Record::keeps_links(const Skeleton::Vertex* packed) const {
  if (is_large()) return true;
  const std::span small(vertices<const SmallVertex>(), vertex_count());
  const EdgeOwners owners(small);
  Index differences = 0;
  for (const SmallVertex& vertex : small) {
    Skeleton::Vertex whole;
    owners.link(vertex, whole);
    const auto [a, b, c] = whole.next;
    const Skeleton::Triple& next = packed++->next;
    differences |= (a ^ next[0]) | (b ^ next[1]) | (c ^ next[2]);
  }
  return differences == 0;
}

}  // namespace vorotide::detail
