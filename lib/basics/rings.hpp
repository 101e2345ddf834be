#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace vorotide::detail {

/// Polygons, as cycles of point numbers.
struct Rings {
  using Index = std::int64_t;

  std::vector<Index> offsets = {0};
  std::vector<Index> items;

  Index size() const { return std::ssize(offsets) - 1; }
  std::span<const Index> operator[](Index ring) const {
    return {items.data() + offsets[ring], items.data() + offsets[ring + 1]};
  }
  /// Makes a ring of the items that were added since the last ring. If there are fewer than three,
  /// it drops them and returns false.
  bool close() {
    const bool is_polygon = std::ssize(items) >= offsets.back() + 3;
    if (is_polygon) {
      offsets.push_back(std::ssize(items));
    } else {
      items.resize(offsets.back());
    }
    return is_polygon;
  }
  void add(std::span<const Index> ring) {
    items.insert(items.end(), ring.begin(), ring.end());
    close();
  }
  void clear() {
    offsets.resize(1);
    items.clear();
  }
};

/// Whether the faces from `begin` to `end` close a cell: there are four or more, none passes a
/// point twice, and each edge is run exactly once in each direction. The cell may have holes and
/// cavities.
bool is_proper_surface(const Rings& faces, Rings::Index begin, Rings::Index end);
inline bool is_proper_surface(const Rings& faces) {
  return is_proper_surface(faces, 0, faces.size());
}

}  // namespace vorotide::detail
