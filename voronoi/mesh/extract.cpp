#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/voronoi/mesh/clusters.hpp>
#include <vorotide/voronoi/mesh/extract.hpp>

namespace vorotide::detail {
namespace {

/// Lays the merged faces out as a Mesh. One pass counts, one fills the arrays, and one links the
/// two sides of each face. All three go in the order of the slots, in which neighbours are close in
/// memory.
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
    shared_.spots = BlankVector<Spot>();
    join_sides();
    add_arrays();
    mesh_.dimension = space_.domain().dimension();
    mesh_.periods = space_.periods();
    if (space_.wraps()) mesh_.box_corner = space_.domain().low();
    return std::move(mesh_);
  }

 private:
  using Index = Mesh::Index;
  static constexpr std::size_t block = 256;
  /// For loops that do little for each item.
  static constexpr std::size_t long_block = 4096;

  static constexpr std::uint32_t no_place = ~std::uint32_t{0};

  struct Scratch {
    Clusters::Scratch merging;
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

  /// A cell stores its boundary faces and those to later cells.
  bool stores(Slot slot, Ref face) const {
    return face.is_wall() || face.image != 0 || cell_of_[slot] < cell_of_[face.slot];
  }

  void number_cells() {
    cell_of_.resize(diagram_.slot_count());
    first_plane_.resize(diagram_.slot_count() + 1);
    first_plane_[0] = 0;
    for_indices(cell_of_.size(), long_block, [&](std::size_t slot) {
      const std::size_t vertices = shared_.of(static_cast<Slot>(slot)).size();
      first_plane_[slot + 1] = static_cast<Index>(vertices == 0 ? 0 : vertices / 2 + 2);
      cell_of_[slot] = Mesh::none;
    });
    sum_in_place(std::span(first_plane_));
    slots_ = collect<Slot, BlankVector<Slot>>(diagram_.entries.size(), long_block,
                                              [&](std::size_t index, auto& out) {
                                                const Slot slot = diagram_.entries[index].slot;
                                                if (slot != no_slot && diagram_.cells[slot].record)
                                                  out.push_back(slot);
                                              });
    for_indices(slots_.size(), long_block,
                [&](std::size_t cell) { cell_of_[slots_[cell]] = static_cast<Index>(cell); });
  }

  void count_cell(Slot slot, const Record& record, Scratch& scratch, std::vector<Spot>& images) {
    Index faces = 0;
    Index stored = 0;
    Index points = 0;
    const auto use = [&](Spot spot) {
      if (spot.image != 0)
        images.push_back(spot);
      else
        std::atomic_ref(point_of_[spot.vertex + 1UZ]).store(1, std::memory_order_relaxed);
    };
    if (clusters_.is_plain(slot)) {
      // Counting needs no order, and each vertex is in a face that some cell stores.
      scratch.by_face.resize(faces = record.face_count());
      Record::Index* const keeps = scratch.by_face.data();
      for (Record::Index face = 0; face < faces; ++face)
        stored += keeps[face] = stores(slot, record.face(face));
      record.with_vertices([&](auto vertices) {
        for (const auto& vertex : vertices)
          points += keeps[vertex.planes[0]] + keeps[vertex.planes[1]] + keeps[vertex.planes[2]];
      });
      std::ranges::for_each(shared_.of(slot), use);
    } else {
      clusters_.for_each_face(slot, scratch.merging, [&](Record::Index face, auto&& ring) {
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
    resize_large(mesh_.cell_offsets, slots_.size() + 1);
    resize_large(first_face_, diagram_.slot_count() + 1);
    resize_large(first_point_, diagram_.slot_count() + 1);
    resize_large(point_of_, shared_.positions.size() + 1);
    std::vector<std::vector<Spot>> images(diagram_.slot_count() / block + 1);
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      count_cell(slot, record, scratch, images[slot / block]);
    });
    for (std::vector<Index>* counts : {&mesh_.cell_offsets, &first_face_, &first_point_})
      sum_in_place(std::span(*counts));
    images_ = collect<Spot, BlankVector<Spot>>(images.size(), 1, [&](std::size_t k, auto& out) {
      sort_without_repeats(images[k]);
      out.insert(out.end(), images[k].begin(), images[k].end());
    });
    sort_without_repeats(images_);
  }

  void number_points() {
    sum_in_place(std::span(point_of_));
    first_image_ = point_of_.back();
    resize_large(mesh_.points, first_image_ + images_.size());
    const auto set = [&](Index point, const Point& position) {
      mesh_.points[point] = {position[0], position[1], space_.is_2d() ? 0 : position[2]};
    };
    for_indices(shared_.positions.size(), long_block, [&](std::size_t vertex) {
      if (point_of_[vertex + 1] > point_of_[vertex])
        set(point_of_[vertex], shared_.positions[vertex]);
    });
    for_indices(images_.size(), long_block, [&](std::size_t k) {
      set(first_image_ + static_cast<Index>(k),
          shared_.positions[images_[k].vertex] + space_.translation(images_[k].image));
    });
    shared_.positions = BlankVector<Point>();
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
    place_of_.resize(first_plane_.back());
    for_each_cell([&](Slot slot, const Record& record, Scratch& scratch) {
      Index number = first_face_[slot];
      Index next_point = first_point_[slot];
      Index* const faces = &mesh_.cell_faces[mesh_.cell_offsets[cell_of_[slot]]];
      std::uint32_t place = 0;
      std::fill_n(&place_of_[first_plane_[slot]], record.face_count(), no_place);
      clusters_.for_each_face(slot, scratch.merging, [&](Record::Index face, auto&& ring) {
        const Ref ref = record.face(face);
        place_of_[first_plane_[slot] + face] = place;
        faces[place++] = stores(slot, ref) ? number : Mesh::none;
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

  /// The element of cell_faces for a face that shows.
  Index& listed_face(Slot slot, Record::Index face) {
    return mesh_
        .cell_faces[mesh_.cell_offsets[cell_of_[slot]] + place_of_[first_plane_[slot] + face]];
  }

  void join_sides() {
    for_indices(diagram_.slot_count(), block, [&](std::size_t number) {
      const auto slot = static_cast<Slot>(number);
      const Record* record = diagram_.cells[slot].record.get();
      for (Record::Index face = 0; record && face < record->face_count(); ++face) {
        const Ref ref = record->face(face);
        if (ref.is_wall() || place_of_[first_plane_[slot] + face] == no_place ||
            seniority(diagram_, {slot}) < seniority(diagram_, ref))
          continue;
        const Record::Index there = diagram_.cells[ref.slot].record->find({slot, -ref.image});
        Index& own = listed_face(slot, face);
        Index& other = listed_face(ref.slot, there);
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
    std::vector<std::int64_t> ids, faces;
    std::vector<double> sites, volumes, areas, centroids;
    for (auto* values : {&ids, &faces}) resize_large(*values, count);
    for (auto* values : {&volumes, &areas}) resize_large(*values, count);
    for (auto* values : {&sites, &centroids}) resize_large(*values, 3 * count);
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

  BlankVector<Slot> slots_;
  /// By slot.
  BlankVector<Index> cell_of_, first_plane_;
  std::vector<Index> first_face_, first_point_;
  /// For each plane of each cell, the position of its face in the cell's list of faces, or no_place
  /// if the face is not in the mesh.
  BlankVector<std::uint32_t> place_of_;
  /// For each vertex, the number of used vertices before it, which is its point in the mesh. During
  /// count(), element v + 1 instead says whether vertex v is used. The points of images_ follow
  /// those of the vertices, in order.
  std::vector<std::uint32_t> point_of_;
  BlankVector<Spot> images_;
  Index first_image_ = 0;
};

}  // namespace

Mesh extract_mesh(const Diagram& diagram) { return MeshLayout(diagram).build(); }

}  // namespace vorotide::detail
