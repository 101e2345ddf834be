#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vorotide/io/vtk/cell_streams.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_order.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::detail {

namespace {

/// A face with a tag or a twin, and its place among its owner's faces in the file.
struct MarkedFace {
  Mesh::Index face;
  Mesh::Index place;
};

/// What one run of cells contributes to the lists whose length is not known beforehand.
struct StreamChunk {
  std::vector<Mesh::Index> points;
  std::vector<MarkedFace> marked;
};

void mark_face(const Mesh& mesh, Mesh::Index cell, Mesh::Index face, Mesh::Index place,
               StreamChunk& chunk) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  if ((sides.tag != -1 || sides.twin != Mesh::none) && sides.owner == cell) {
    chunk.marked.push_back({face, place});
  }
}

/// Drops repeats from short lists of points. Two in three are repeats, at no pattern, so the table
/// is sparse enough for the one branch to be rare.
class PointSet {
 public:
  /// Appends the first of each of `points` to `distinct`.
  void append_distinct(std::span<const Mesh::Index> points, std::vector<Mesh::Index>& distinct) {
    const std::size_t mask = std::bit_ceil(8 * points.size() + 1) - 1;
    if (table_.size() <= mask) table_.resize(mask + 1, Mesh::none);
    if (slots_.size() < points.size()) slots_.resize(points.size());
    std::size_t count = 0;
    for (const Mesh::Index point : points) {
      std::size_t slot = (static_cast<std::uint64_t>(point) * 0x9e3779b97f4a7c15U >> 32) & mask;
      while (std::min<std::uint64_t>(table_[slot] ^ point, ~table_[slot]) != 0) {
        slot = (slot + 1) & mask;  // neither this point nor free
      }
      slots_[count] = slot;
      count += std::exchange(table_[slot], point) == Mesh::none ? 1 : 0;
    }
    for (std::size_t k = 0; k < count; ++k) {
      distinct.push_back(std::exchange(table_[slots_[k]], Mesh::none));
    }
  }

 private:
  std::vector<Mesh::Index> table_;
  std::vector<std::size_t> slots_;
};

void prefetch_after(const Mesh& mesh, std::span<const Mesh::Index> order, std::size_t k) {
  if (k + 8 >= order.size()) return;
  prefetch_line(&mesh.cell_offsets[order[k + 8]]);
  const Mesh::Index* const faces = mesh.cell_faces.data();
  prefetch_line(faces + mesh.cell_offsets[order[k + 4]]);
  prefetch_line(faces + mesh.cell_offsets[order[k + 4] + 1]);
}

void make_room_for_faces(const Mesh& mesh, std::span<const Mesh::Index> order,
                         CellStreams& streams) {
  std::vector<Mesh::Index>& starts = streams.face_starts;
  starts.resize(order.size() + 1);
  for_indices(order.size(), 4096, [&](std::size_t k) {
    prefetch_after(mesh, order, k);
    Mesh::Index size = 1;
    for (const Mesh::Index face : mesh.faces_of(order[k]))
      size += 1 + std::ssize(mesh.points_of(face));
    starts[order[k] + 1] = size;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  streams.faces = std::make_unique_for_overwrite<Mesh::Index[]>(starts.back());
  prefer_large_pages(streams.faces.get(), starts.back() * sizeof(Mesh::Index));
}

/// Writes the cell's face stream to `out`, and the points alone to `corners`.
void add_polyhedron(const Mesh& mesh, Mesh::Index cell, Mesh::Index* out, Mesh::Index* corners,
                    StreamChunk& chunk) {
  *out++ = std::ssize(mesh.faces_of(cell));
  Mesh::Index place = 0;
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    const std::span<const Mesh::Index> loop = mesh.points_of(face);
    const Mesh::Index size = *out++ = std::ssize(loop);
    const Mesh::Index backward = mesh.face_sides[face].owner == cell ? 0 : 1;
    for (Mesh::Index k = 0, at = backward * (size - 1); k < size; ++k, at += 1 - 2 * backward) {
      *corners++ = *out++ = loop[at];
    }
    mark_face(mesh, cell, face, place++, chunk);
  }
}

void add_polygon(const Mesh& mesh, Mesh::Index cell, StreamChunk& chunk) {
  struct Step {
    Mesh::Index from, to, face;
  };
  std::vector<Step> steps;
  const auto no_polygon = [cell] {
    return InputError(fmt::format("the edges of cell {} do not form one polygon", cell));
  };
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    const std::span<const Mesh::Index> ends = mesh.points_of(face);
    if (ends.size() != 2) throw no_polygon();
    const bool forward = mesh.face_sides[face].owner == cell;
    steps.push_back({ends[forward ? 0 : 1], ends[forward ? 1 : 0], face});
  }
  if (steps.empty()) return;
  const Mesh::Index start = steps[0].from;
  std::ranges::sort(steps, {}, &Step::from);
  Mesh::Index point = start;
  for (Mesh::Index place = 0; place < std::ssize(steps); ++place) {
    const auto step = std::ranges::lower_bound(steps, point, {}, &Step::from);
    if (step == steps.end() || step->from != point) throw no_polygon();
    chunk.points.push_back(point);
    mark_face(mesh, cell, step->face, place, chunk);
    point = step->to;
    if ((point == start) != (place + 1 == std::ssize(steps))) throw no_polygon();
  }
}

std::vector<DataArray> face_records(const Mesh& mesh, std::vector<MarkedFace> marked) {
  std::ranges::sort(marked, {}, &MarkedFace::face);
  std::vector<std::int64_t> tags;
  std::vector<std::int64_t> twins;
  for (const auto [face, place] : marked) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.tag != -1) tags.insert(tags.end(), {sides.owner, place, sides.tag});
    if (sides.twin == Mesh::none) continue;
    const auto twin = std::ranges::lower_bound(marked, sides.twin, {}, &MarkedFace::face);
    if (twin == marked.end() || twin->face != sides.twin) {
      throw InputError(fmt::format("the twin of face {} has no twin itself", face));
    }
    twins.insert(twins.end(), {sides.owner, place, mesh.face_sides[sides.twin].owner, twin->place,
                               sides.shift[0], sides.shift[1], sides.shift[2]});
  }
  std::vector<double> periods;
  for (const Point& period : mesh.periods)
    periods.insert(periods.end(), period.begin(), period.end());

  std::vector<DataArray> records;
  if (!tags.empty()) records.push_back({"face_tags", std::move(tags), 3});
  if (!mesh.tag_names.empty()) records.push_back({"tag_names", mesh.tag_names});
  if (!twins.empty()) records.push_back({"face_twins", std::move(twins), 7});
  if (std::ranges::count(periods, 0.0) < 9) records.push_back({"periods", std::move(periods), 3});
  if (!records.empty()) {
    records.push_back(
        {"mesh_size", std::vector<std::int64_t>{std::ssize(mesh.points), mesh.cell_count()}, 2});
  }
  return records;
}

}  // namespace

CellStreams cell_streams(const Mesh& mesh) {
  check_index_lists(mesh.face_offsets, mesh.face_points, std::ssize(mesh.points), "faces");
  check_index_lists(mesh.cell_offsets, mesh.cell_faces,
                    std::min(mesh.face_count(), std::ssize(mesh.face_sides)), "cells");
  const bool solid = mesh.dimension == 3;
  const std::vector<Mesh::Index> order = cells_by_face(mesh);
  CellStreams streams;
  streams.offsets.resize(order.size() + 1);
  if (solid) make_room_for_faces(mesh, order, streams);

  constexpr std::size_t chunk_size = 1024;
  std::vector<StreamChunk> chunks(order.size() / chunk_size + 1);
  for_blocks(order.size(), chunk_size, [&](std::size_t begin, std::size_t end) {
    StreamChunk& chunk = chunks[begin / chunk_size];
    chunk.points.reserve((end - begin) * (solid ? 30 : 7));
    PointSet seen;
    std::vector<Mesh::Index> corners;
    for (std::size_t k = begin; k < end; ++k) {
      const Mesh::Index cell = order[k];
      const std::size_t before = chunk.points.size();
      if (solid) {
        prefetch_after(mesh, order, k);
        const Mesh::Index start = streams.face_starts[cell];
        corners.resize(streams.face_starts[cell + 1] - start - 1 - mesh.faces_of(cell).size());
        add_polyhedron(mesh, cell, &streams.faces[start], corners.data(), chunk);
        seen.append_distinct(corners, chunk.points);
      } else {
        add_polygon(mesh, cell, chunk);
      }
      streams.offsets[cell + 1] = static_cast<Mesh::Index>(chunk.points.size() - before);
    }
  });
  std::partial_sum(streams.offsets.begin(), streams.offsets.end(), streams.offsets.begin());

  resize_large(streams.points, streams.offsets.back());
  for_blocks(order.size(), chunk_size, [&](std::size_t begin, std::size_t end) {
    const std::vector<Mesh::Index> points = std::move(chunks[begin / chunk_size].points);
    const Mesh::Index* from = points.data();
    for (const Mesh::Index cell : std::span(order).subspan(begin, end - begin)) {
      const Mesh::Index size = streams.offsets[cell + 1] - streams.offsets[cell];
      std::copy_n(std::exchange(from, from + size), size,
                  streams.points.data() + streams.offsets[cell]);
    }
  });
  std::vector<MarkedFace> marked;
  for (const StreamChunk& chunk : chunks)
    marked.insert(marked.end(), chunk.marked.begin(), chunk.marked.end());
  streams.records = face_records(mesh, std::move(marked));
  return streams;
}

}  // namespace vorotide::detail
