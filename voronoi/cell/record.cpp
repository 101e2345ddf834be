#include <cstring>
#include <vorotide/voronoi/cell/record.hpp>

namespace vorotide::detail {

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

void Record::unpack(std::span<Skeleton::Vertex> vertices) const {
  with_vertices([&](auto stored) {
    for (std::size_t k = 0; k < stored.size(); ++k) {
      const auto [planes, next] = stored[k];
      vertices[k] = {{planes[0], planes[1], planes[2]}, {next[0], next[1], next[2]}};
    }
  });
}

}  // namespace vorotide::detail
