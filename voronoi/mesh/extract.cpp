#include <algorithm>
#include <atomic>
#include <numeric>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/cell/face_walk.hpp>
#include <vorotide/voronoi/mesh/clusters.hpp>
#include <vorotide/voronoi/mesh/extract.hpp>

namespace vorotide::detail {
namespace {

/// Lays the merged faces out as a Mesh: one pass counts, one fills, one joins the two sides.
/// All three go by slot, where neighbours are close in memory.
class MeshLayout {
 public:
  explicit MeshLayout(const Diagram& diagram)
      : diagram_(diagram),
        space_(*diagram.table.space),
        shared_(diagram),
        clusters_(diagram, shared_) {}

  Mesh build() {
    number_cells();
    count();
    number_points();
    fill();
    join_sides();
    add_arrays();
    mesh_.dimension = space_.domain().dimension();
    mesh_.periods = space_.periods();
    return std::move(mesh_);
  }

 private:
  using Index = Mesh::Index;
  static constexpr std::size_t block = 256;

  struct Scratch {
    MergedFaces faces;
    std::vector<Record::Index> by_face;
  };

  template <class Work>
  void for_each_cell(Work&& work) const {
    for_blocks(diagram_.slot_count(), block, [&](std::size_t begin, std::size_t end) {
      Scratch scratch;
      for (auto slot = static_cast<Slot>(begin); slot < end; ++slot) {
        if (cell_of_[slot] != Mesh::none) work(slot, *diagram_.cells[slot].record, scratch);
      }
    });
  }

  /// Calls `visit(face, ring)` for the faces that merging leaves, where `ring(add)` calls `add` for
  /// each of the face's spots.
  template <class Visit>
  void for_each_face(Slot slot, const Record& record, Scratch& scratch, Visit&& visit) const {
    if (!is_plain(slot)) {
      clusters_.list_faces(slot, scratch.faces);
      for (const Record::Index face : scratch.faces.order()) {
        const std::span<const Spot> ring = scratch.faces.ring(face);
        if (!ring.empty()) visit(face, [&](auto&& add) { std::ranges::for_each(ring, add); });
      }
      return;
    }
    const Spot* const spots = shared_.of(slot).data();
    scratch.by_face.resize(record.face_count());
    Record::Index* const first = scratch.by_face.data();
    record.with_vertices([&](auto vertices) {
      for (Record::Index k = 0; k < vertices.size(); ++k) {
        const auto [a, b, c] = vertices[k].planes;
        first[a] = first[b] = first[c] = k;
      }
      for (Record::Index face = 0; face < record.face_count(); ++face) {
        visit(face, [&](auto&& add) {
          walk_face(vertices, face, first[face],
                    [&](Record::Index at, Record::Index) { add(spots[at]); });
        });
      }
    });
  }

  /// Whether the mesh has the cell as it is stored.
  bool is_plain(Slot slot) const { return !space_.flat() && !clusters_.has_joined_vertex(slot); }

  /// A cell stores its boundary faces and those to later cells.
  bool stores(Slot slot, Ref face) const {
    return face.is_wall() || face.image != 0 || cell_of_[slot] < cell_of_[face.slot];
  }

  void number_cells() {
    cell_of_.assign(diagram_.slot_count(), Mesh::none);
    first_plane_.assign(diagram_.slot_count() + 1, 0);
    for (const Diagram::Entry& entry : diagram_.entries) {
      if (entry.slot == no_slot || !diagram_.cells[entry.slot].record) continue;
      cell_of_[entry.slot] = std::ssize(slots_);
      slots_.push_back(entry.slot);
    }
    for (Slot slot = 0; slot < diagram_.slot_count(); ++slot) {
      const std::size_t vertices = shared_.of(slot).size();
      first_plane_[slot + 1] = first_plane_[slot] + (vertices == 0 ? 0 : vertices / 2 + 2);
    }
  }

  void count_cell(Slot slot, const Record& record, Scratch& scratch, std::vector<Spot>& images) {
    Index faces = 0;
    Index stored = 0;
    Index points = 0;
    const auto use = [&](Spot spot) {
      if (spot.image != 0)
        images.push_back(spot);
      else
        std::atomic_ref(point_of_[spot.vertex]).store(1, std::memory_order_relaxed);
    };
    if (is_plain(slot)) {
      // Counting needs no order, and each vertex is in a face that some cell stores.
      scratch.by_face.resize(faces = record.face_count());
      Record::Index* const keeps = scratch.by_face.data();
      for (Record::Index face = 0; face < faces; ++face)
        stored += keeps[face] = stores(slot, record.face(face));
      record.with_vertices([&](auto vertices) {
        for (const auto& [planes, next] : vertices)
          points += keeps[planes[0]] + keeps[planes[1]] + keeps[planes[2]];
      });
      std::ranges::for_each(shared_.of(slot), use);
    } else {
      for_each_face(slot, record, scratch, [&](Record::Index face, auto&& ring) {
        ++faces;
        if (!stores(slot, record.face(face))) return;
        ++stored;
        ring([&](Spot spot) {
          ++points;
          use(spot);
        });
      });
    }
    mesh_.cell_offsets[cell_of_[slot] + 1] = faces;
    first_face_[slot + 1] = stored;
    first_point_[slot + 1] = points;
  }

  void count() {
    mesh_.cell_offsets.resize(slots_.size() + 1);
    first_face_.resize(diagram_.slot_count() + 1);
    first_point_.resize(diagram_.slot_count() + 1);
    resize_large(point_of_, shared_.positions.size());
    std::vector<std::vector<Spot>> images(diagram_.slot_count() / block + 1);
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      count_cell(slot, record, scratch, images[slot / block]);
    });
    for (std::vector<Index>* counts : {&mesh_.cell_offsets, &first_face_, &first_point_}) {
      std::partial_sum(counts->begin(), counts->end(), counts->begin());
    }
    for (const std::vector<Spot>& part : images)
      images_.insert(images_.end(), part.begin(), part.end());
    std::ranges::sort(images_);
    images_.erase(std::unique(images_.begin(), images_.end()), images_.end());
  }

  void number_points() {
    reserve_large(mesh_.points, point_of_.size() + images_.size());
    for (std::size_t vertex = 0; vertex < point_of_.size(); ++vertex) {
      if (point_of_[vertex] == 0) continue;
      point_of_[vertex] = static_cast<std::uint32_t>(mesh_.points.size());
      mesh_.points.push_back(shared_.positions[vertex]);
    }
    first_image_ = std::ssize(mesh_.points);
    for (const Spot spot : images_) {
      mesh_.points.emplace_back(shared_.positions[spot.vertex] + space_.translation(spot.image));
    }
    for (std::size_t k = 0; space_.flat() && k < mesh_.points.size(); ++k) mesh_.points[k][2] = 0;
  }

  Index point(Spot spot) const {
    if (spot.image == 0) return point_of_[spot.vertex];
    return first_image_ + (std::ranges::lower_bound(images_, spot) - images_.begin());
  }

  void fill() {
    resize_large(mesh_.face_offsets, first_face_.back() + 1);
    resize_large(mesh_.face_sides, first_face_.back());
    resize_large(mesh_.face_points, first_point_.back());
    resize_large(mesh_.cell_faces, mesh_.cell_offsets.back());
    resize_large(place_of_, first_plane_.back(), Mesh::none);
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      Index number = first_face_[slot];
      Index next_point = first_point_[slot];
      Index place = mesh_.cell_offsets[cell_of_[slot]];
      for_each_face(slot, record, scratch, [&](Record::Index face, auto&& ring) {
        const Ref ref = record.face(face);
        place_of_[first_plane_[slot] + face] = place;
        mesh_.cell_faces[place++] = stores(slot, ref) ? number : Mesh::none;
        if (!stores(slot, ref)) return;
        ring([&](Spot spot) { mesh_.face_points[next_point++] = point(spot); });
        Mesh::Sides& sides =
            mesh_.face_sides[number] = {.owner = cell_of_[slot], .shift = to_shift(ref.image)};
        if (ref.is_wall())
          sides.tag = space_.wall_number(ref.facet());
        else if (ref.image == 0)
          sides.neighbor = cell_of_[ref.slot];
        mesh_.face_offsets[++number] = next_point;
      });
    });
  }

  void join_sides() {
    for_indices(diagram_.slot_count(), block, [&](std::size_t number) {
      const auto slot = static_cast<Slot>(number);
      const Record* record = diagram_.cells[slot].record.get();
      for (Record::Index face = 0; record && face < record->face_count(); ++face) {
        const Ref ref = record->face(face);
        const Index place = place_of_[first_plane_[slot] + face];
        if (ref.is_wall() || place == Mesh::none ||
            seniority(diagram_, {slot}) < seniority(diagram_, ref))
          continue;
        const Record::Index there = diagram_.cells[ref.slot].record->find({slot, -ref.image});
        Index& own = mesh_.cell_faces[place];
        Index& other = mesh_.cell_faces[place_of_[first_plane_[ref.slot] + there]];
        if (ref.image == 0) {
          own = other = std::max(own, other);
        } else {
          mesh_.face_sides[own].twin = other;
          mesh_.face_sides[other].twin = own;
        }
      }
    });
  }

  void add_arrays() {
    const std::size_t count = slots_.size();
    std::vector<std::int64_t> ids(count), faces(count);
    std::vector<double> sites(3 * count), volumes(count), areas(count), centroids(3 * count);
    for_indices(count, 4096, [&](std::size_t cell) {
      const Slot slot = slots_[cell];
      ids[cell] = static_cast<std::int64_t>(diagram_.table.ids[slot].index());
      faces[cell] = std::ssize(mesh_.faces_of(static_cast<Index>(cell)));
      volumes[cell] = diagram_.cells[slot].volume / space_.thickness();
      areas[cell] = shared_.measures[slot].surface_area;
      std::copy_n(diagram_.table.balls[slot].center.data(), 3, &sites[3 * cell]);
      std::copy_n(shared_.measures[slot].centroid.data(), 3, &centroids[3 * cell]);
    });
    mesh_.cell_arrays.push_back({"id", std::move(ids)});
    mesh_.cell_arrays.push_back({"site", std::move(sites), 3});
    mesh_.cell_arrays.push_back({"volume", std::move(volumes)});
    mesh_.cell_arrays.push_back({"surface_area", std::move(areas)});
    mesh_.cell_arrays.push_back({"centroid", std::move(centroids), 3});
    mesh_.cell_arrays.push_back({"faces", std::move(faces)});
  }

  const Diagram& diagram_;
  const Space& space_;
  SharedVertices shared_;
  Clusters clusters_;
  Mesh mesh_;

  std::vector<Slot> slots_;
  /// By slot.
  std::vector<Index> cell_of_, first_face_, first_point_, first_plane_;
  /// For each plane of each cell, where its face stands in cell_faces.
  std::vector<Index> place_of_;
  /// For each vertex, first whether it is used and then its point. Images follow, in order.
  std::vector<std::uint32_t> point_of_;
  std::vector<Spot> images_;
  Index first_image_ = 0;
};

}  // namespace

Mesh extract_mesh(const Diagram& diagram) { return MeshLayout(diagram).build(); }

}  // namespace vorotide::detail
