// The Delaunay dual. A simplex corresponds to a vertex that the cells of all its corners share, and
// is owned by the one of those cells that has the lowest slot. A face between two simplices
// corresponds to an edge, and is likewise owned by the first of the cells around that edge. That
// cell has both simplices as the ends of the edge, and makes them each other's neighbours.

#include <algorithm>

#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/measure.hpp>
#include <vorotide/voronoi/manager/array_access.hpp>
#include <vorotide/voronoi/manager/manager_state.hpp>

namespace vorotide {
namespace detail {
namespace {

class DualFiller {
 public:
  explicit DualFiller(const Diagram& diagram)
      : diagram_(diagram),
        sites_(diagram.table),
        in_2d_(sites_.space->is_2d()),
        corners_(in_2d_ ? 3 : 4),
        first_(diagram.slot_count() + 1),
        blocks_(diagram.slot_count() / block + 1) {}

  std::size_t fill(const Dual& wanted) {
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      list_own(slot, record, scratch);
    });
    sum_in_place(std::span(first_));
    const auto count = static_cast<std::size_t>(first_.back());
    ArrayAccess::prepare([&](auto&& work) {
      work(wanted.site, site_, corners_ * count, "site");
      work(wanted.shift, shift_, corners_ * count, "shift");
      work(wanted.neighbor, neighbor_, corners_ * count, "neighbor");
      work(wanted.center, center_, count, "center");
    });
    if (!site_ && !shift_ && !neighbor_ && !center_) return count;
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      if (site_ || shift_) write_corners(slot);
      if (!neighbor_ && !center_) return;
      scratch.vertices = record.unpacked();
      if (neighbor_) link(slot, record, scratch);
      if (center_) place(slot, record, own(slot), scratch, center_ + first_[slot]);
    });
    return count;
  }

 private:
  using Index = Skeleton::Index;
  static constexpr std::size_t block = 512;
  /// In 2D the vertices on this cap stand for the triangles.
  static constexpr Ref floor = {Ref::first_wall + 4};

  /// A simplex as the cell that owns it sees it.
  struct Simplex {
    std::array<Ref, 3> others;
    Index vertex;
    /// A hash of `others` that does not depend on their order.
    std::uint32_t digest;
  };
  struct Scratch {
    /// By face: whether the site beyond comes after the cell's own.
    std::vector<std::uint8_t> is_later;
    std::span<const Skeleton::Vertex> vertices;

    /// By vertex.
    std::vector<std::int64_t> numbers;
    std::vector<Index> listed;
    std::vector<Corner> places;
    CellPlanes planes;
  };

  static std::uint32_t digest(const std::array<Ref, 3>& refs) {
    return refs[0].slot + refs[1].slot + refs[2].slot;
  }

  template <class Work>
  void for_each_cell(Work&& work) {
    for_blocks(diagram_.slot_count(), block, [&](std::size_t begin, std::size_t end) {
      Scratch scratch;
      for (auto slot = static_cast<Slot>(begin); slot < end; ++slot) {
        if (slot + 4 < end) Record::prefetch(diagram_.cells[slot + 4].record.get());
        const Record* record = diagram_.cells[slot].record.get();
        if (!record) continue;
        scratch.is_later.resize(record->face_count());
        for (Index face = 0; face < record->face_count(); ++face) {
          const Ref ref = record->face(face);
          scratch.is_later[face] = ref.is_wall()
                                       ? in_2d_ && ref == floor
                                       : (ref.slot > slot) | ((ref.slot == slot) & (ref.image > 0));
        }
        work(slot, *record, scratch);
      }
    });
  }

  std::span<const Simplex> own(Slot slot) const {
    const Simplex* const start = blocks_[slot / block].data();
    const std::int64_t before = first_[slot - slot % block];
    return {start + (first_[slot] - before), start + (first_[slot + 1] - before)};
  }

  void list_own(Slot slot, const Record& record, Scratch& scratch) {
    std::vector<Simplex>& list = blocks_[slot / block];
    if (list.empty())
      list.reserve(std::min<std::size_t>(block, diagram_.size()) * (in_2d_ ? 3 : 8));
    const std::size_t start = list.size();
    record.with_vertices([&](auto vertices) {
      scratch.listed.resize(vertices.size());
      std::size_t count = 0;
      for (Index vertex = 0; vertex < vertices.size(); ++vertex) {
        const auto [a, b, c] = vertices[vertex].planes;
        scratch.listed[count] = vertex;
        count += scratch.is_later[a] & scratch.is_later[b] & scratch.is_later[c];
      }
      for (const Index vertex : std::span(scratch.listed).first(count)) {
        const auto [a, b, c] = vertices[vertex].planes;
        std::array<Ref, 3> others = {record.face(a), record.face(b), record.face(c)};
        if (in_2d_) {
          // The planes of the vertex run counter-clockwise from below, but the triangle must do so
          // from above.
          std::rotate(others.begin(), std::ranges::find(others, floor), others.end());
          std::ranges::reverse(others);
        }
        list.push_back({others, vertex, digest(others)});
      }
    });
    if (const Solid* solid = sites_.space->domain().as_solid()) {
      std::vector<Point> centers(list.size() - start);
      scratch.vertices = record.unpacked();
      place(slot, record, std::span(list).subspan(start), scratch, centers.data());
      std::size_t kept = start;
      for (std::size_t k = 0; k < centers.size(); ++k) {
        if (solid->contains(centers[k])) list[kept++] = list[start + k];
      }
      list.resize(kept);
    }
    first_[slot + 1] = static_cast<std::int64_t>(list.size() - start);
  }

  void write_corners(Slot slot) const {
    std::size_t at = corners_ * first_[slot];
    const auto write = [&](Ref corner) {
      if (site_) site_[at] = static_cast<std::int64_t>(sites_.ids[corner.slot].index());
      if (shift_) shift_[at] = to_shift(corner.image);
      ++at;
    };
    for (const Simplex& simplex : own(slot)) {
      write({slot});
      std::ranges::for_each(std::span(simplex.others).first(corners_ - 1), write);
    }
  }

  void place(Slot slot, const Record& record, std::span<const Simplex> simplices, Scratch& scratch,
             Point* centers) const {
    if (simplices.empty()) return;
    scratch.listed.assign(simplices.size() + corner_padding, simplices[0].vertex);
    std::ranges::transform(simplices, scratch.listed.begin(), &Simplex::vertex);
    scratch.places.resize(
        std::max(scratch.places.size(), scratch.vertices.size() + corner_padding));
    scratch.planes.reset(sites_, slot, record);
    scratch.planes.place(scratch.vertices.data(), scratch.listed.data(),
                         static_cast<Index>(simplices.size()), scratch.places.data());
    for (const Simplex& simplex : simplices) {
      Corner corner = scratch.places[simplex.vertex];
      if (!(corner.margin < fine_margin * corner.size()))
        corner = scratch.planes.refined(scratch.vertices[simplex.vertex].planes);
      *centers++ = sites_.balls[slot].center + Point(corner.x, corner.y, in_2d_ ? 0 : corner.z);
    }
  }

  /// The number of the simplex whose corners are the site in `slot` and its neighbours `left`,
  /// `right` and `owner`, or -1 if there is none. `owner` must be the first of the four.
  std::int64_t find(Slot slot, Ref left, Ref right, Ref owner) const {
    if (owner.is_wall()) return -1;
    const std::array<Ref, 3> others = {Ref{slot, -owner.image}, left.seen_from(owner.image),
                                       right.seen_from(owner.image)};
    const std::uint32_t wanted = digest(others);
    const std::span<const Simplex> list = own(owner.slot);
    for (std::size_t k = 0; k < list.size(); ++k) {
      if (list[k].digest != wanted) continue;
      const auto has = [&](Ref ref) {
        const auto same = [&](Ref other) {
          return (other.slot == ref.slot) & (other.image == ref.image);
        };
        return same(list[k].others[0]) | same(list[k].others[1]) | same(list[k].others[2]);
      };
      if (has(others[0]) & has(others[1]) & has(others[2]))
        return first_[owner.slot] + static_cast<std::int64_t>(k);
    }
    return -1;
  }

  void link(Slot slot, const Record& record, Scratch& scratch) const {
    const std::span<const Skeleton::Vertex> vertices = scratch.vertices;
    const std::span<const Simplex> simplices = own(slot);
    const std::uint8_t* const is_later = scratch.is_later.data();
    scratch.numbers.assign(vertices.size(), -1);
    for (std::size_t k = 0; k < simplices.size(); ++k)
      scratch.numbers[simplices[k].vertex] = static_cast<std::int64_t>(k);

    // Which edges are the cell's own cannot be predicted, so they are listed without branching.
    scratch.listed.resize(3 * vertices.size());
    std::size_t count = 0;
    for (Index from = 0; from < vertices.size(); ++from) {
      const auto& [planes, next] = vertices[from];
#pragma GCC unroll 3
      for (Index k = 0; k < 3; ++k) {
        scratch.listed[count] = 4 * from + k;
        count += is_later[planes[Skeleton::after(k)]] & is_later[planes[Skeleton::before(k)]] &
                 std::uint8_t{from < next[k]};
      }
    }
    for (const Index edge : std::span(scratch.listed).first(count)) {
      const Skeleton::Vertex& start = vertices[edge / 4];
      const Index left_face = start.planes[Skeleton::after(edge % 4)];
      const Index right_face = start.planes[Skeleton::before(edge % 4)];
      const Ref left = record.face(left_face);
      const Ref right = record.face(right_face);
      if (in_2d_ && left != floor && right != floor) continue;
      // The simplex at an end, and its corner that is opposite the shared face.
      const auto at_end = [&](Index vertex) -> std::pair<std::int64_t, std::size_t> {
        const auto [a, b, c] = vertices[vertex].planes;
        const Index closing = a ^ b ^ c ^ left_face ^ right_face;
        const Ref apex = record.face(closing);
        if (is_later[closing] == 0) return {find(slot, left, right, apex), 0};
        const std::int64_t k = scratch.numbers[vertex];
        if (k < 0) return {-1, 0};
        const std::array<Ref, 3>& others = simplices[k].others;
        return {first_[slot] + k,
                1 + std::size_t{others[1] == apex} + 2 * std::size_t{others[2] == apex}};
      };
      const auto [near, near_corner] = at_end(edge / 4);
      const auto [far, far_corner] = at_end(start.next[edge % 4]);
      if (near >= 0) neighbor_[corners_ * near + near_corner] = far;
      if (far >= 0) neighbor_[corners_ * far + far_corner] = near;
    }
  }

  const Diagram& diagram_;
  const Sites& sites_;
  bool in_2d_;
  std::size_t corners_;
  /// By slot: the number of its first simplex.
  std::vector<std::int64_t> first_;
  /// The simplices of each block of slots.
  std::vector<std::vector<Simplex>> blocks_;
  std::int64_t* site_ = nullptr;
  Shift* shift_ = nullptr;
  std::int64_t* neighbor_ = nullptr;
  Point* center_ = nullptr;
};

}  // namespace
}  // namespace detail

std::size_t CellManager::dual(const Dual& arrays) const {
  return detail::DualFiller(state_->diagram()).fill(arrays);
}

}  // namespace vorotide
