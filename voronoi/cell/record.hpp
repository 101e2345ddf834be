#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/skeleton/skeleton.hpp>
#include <vorotide/voronoi/domain/ref.hpp>

namespace vorotide::detail {

/// The planes of a Skeleton::Vertex in three bytes. Its links follow from the planes of the others.
struct SmallVertex {
  std::array<std::uint8_t, 3> planes;
};

/// What measuring found out about a cell, beside its volume.
struct Traits {
  static constexpr int most_noted_faces = 29;

  /// No edge is short enough to be merged.
  bool plain : 1 = false;
  /// Merging could flatten the cell, so only its edges of zero length are merged.
  bool thin : 1 = false;
  bool unbounded : 1 = false;
  /// For a cell that is not plain: one bit for each face that merging leaves, or 0 if these are not
  /// known. The bits do not apply if this cell or a neighbour is thin.
  std::uint32_t shown : most_noted_faces = 0;

  friend bool operator==(const Traits&, const Traits&) = default;
};

/// How a cell is stored: its topology and no coordinates, in one block of about 150 bytes.
///
/// After this header come the slot of each of the F faces, then their images unless all are zero,
/// then the 2F - 4 vertices: as SmallVertex, or as Skeleton::Vertex if there are over 256.
class Record {
 public:
  using Index = Skeleton::Index;
  struct Free {
    void operator()(Record* record) const { ::operator delete(record); }
  };
  using Ptr = std::unique_ptr<Record, Free>;

  /// The vertices are left for pack() to fill in.
  static Ptr make(std::span<const Ref> faces);
  /// A copy with the same vertices and traits, in which `faces` says what lies beyond each face.
  Ptr renamed(std::span<const Ref> faces) const;

  Index face_count() const { return face_count_; }
  Index vertex_count() const { return 2 * face_count_ - 4; }
  bool has_images() const { return has_images_; }
  bool is_large() const { return vertex_count() > 256; }

  [[gnu::always_inline]] Ref face(Index k) const {
    return {slots()[k], has_images_ ? images()[k] : 0};
  }
  /// The number of the face that has `ref` beyond it, or Skeleton::none.
  Index find(Ref ref) const {
    for (Index k = 0; k < face_count_; ++k) {
      if (slots()[k] == ref.slot && face(k).image == ref.image) return k;
    }
    return Skeleton::none;
  }
  void list_faces(std::vector<Ref>& faces) const;

  /// Returns `work(vertices)`, for a span of whichever vertex type is stored. Only their planes
  /// may be read.
  template <class Work>
  decltype(auto) with_vertices(Work&& work) const {
    if (is_large()) return work(std::span(vertices<const Skeleton::Vertex>(), vertex_count()));
    return work(std::span(vertices<const SmallVertex>(), vertex_count()));
  }
  template <class Vertex>
  Vertex* vertices() const {
    return reinterpret_cast<Vertex*>(slots() + (has_images_ ? 2 : 1) * std::size_t{face_count_});
  }
  /// Gives the vertices with their links.
  void unpack(std::span<Skeleton::Vertex> to) const;
  /// The same in a buffer of the calling thread, valid until its next call.
  std::span<const Skeleton::Vertex> unpacked() const;
  void pack(const Skeleton::Vertex* from);
  /// Whether unpack() gives back the links of the vertices that were packed. It does unless two
  /// faces share more than one edge, which never happens in a convex body.
  bool keeps_links(const Skeleton::Vertex* packed) const;

  /// Starts loading a record of the usual size into the cache.
  static void prefetch(const Record* record) {
    for (int line = 0; line < 3 && record; ++line) {
      prefetch_line(reinterpret_cast<const char*>(record) + 64 * line);
    }
  }

 private:
  Record(Index face_count, bool has_images) : face_count_(face_count), has_images_(has_images) {}
  Slot* slots() const { return reinterpret_cast<Slot*>(const_cast<Record*>(this) + 1); }
  Image* images() const { return reinterpret_cast<Image*>(slots() + face_count_); }
  std::size_t vertex_bytes() const {
    return vertex_count() * (is_large() ? sizeof(Skeleton::Vertex) : sizeof(SmallVertex));
  }

  Index face_count_ : 31;
  bool has_images_ : 1;

 public:
  Traits traits;
};

/// A site's cell. No record means no cell.
struct StoredCell {
  Record::Ptr record;
  /// The volume in three dimensions, even for a cell of a 2D slab. Infinite for an unbounded cell.
  double volume = 0;
};

}  // namespace vorotide::detail
