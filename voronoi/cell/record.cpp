#include <algorithm>
#include <cstring>
#include <vorotide/voronoi/cell/record.hpp>

namespace vorotide::detail {
namespace {

/// In runs of a fixed length, which compilers turn into vector code. The last may overlap the one
/// before; a cell has at least 24 numbers.
template <class From, class To>
void copy_numbers(const From* __restrict from, To* __restrict to, std::size_t count) {
  constexpr std::size_t run = 16;
  for (std::size_t next = 0; next < count; next += run) {
    const std::size_t start = std::min(next, count - run);
    for (std::size_t k = 0; k < run; ++k) to[start + k] = static_cast<To>(from[start + k]);
  }
}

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
  } else {
    copy_numbers(vertices<const std::uint8_t>(), reinterpret_cast<Index*>(to.data()),
                 vertex_bytes());
  }
}

void Record::pack(const Skeleton::Vertex* from) {
  if (is_large()) {
    std::memcpy(vertices<char>(), from, vertex_bytes());
  } else {
    copy_numbers(reinterpret_cast<const Index*>(from), vertices<std::uint8_t>(), vertex_bytes());
  }
}

}  // namespace vorotide::detail
