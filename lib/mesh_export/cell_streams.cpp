#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_order.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/mesh_export/cell_streams.hpp>
#include <vorotide/lib/mesh_export/face_parts.hpp>

namespace vorotide::detail {

namespace {

/// A face with a tag or on the boundary, and its place among its owner's faces in the file.
struct MarkedFace {
  Mesh::Index face;
  Mesh::Index place;
};

/// What one block of cells adds to the lists whose lengths are not known beforehand.
struct StreamChunk {
  std::vector<Mesh::Index> points;
  BlankVector<MarkedFace> marked;
  /// The cell, the place of the first part and the number of parts of each divided face.
  std::vector<std::array<Mesh::Index, 3>> divided;
};

/// Calls `visit` with the points of the face, or of each of its parts.
template <class Visit>
void for_loops(const Mesh& mesh, const FaceParts& parts, Mesh::Index face, const Visit& visit) {
  const Mesh::Index count = parts.count(face);
  if (count == 0) visit(mesh.points_of(face));
  for (Mesh::Index k = 0; k < count; ++k) visit(parts.part(face, k));
}

bool has_proper_surface(const Mesh& mesh, const FaceParts& parts, Mesh::Index cell) {
  Rings rings;
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    for_loops(mesh, parts, face, [&](std::span<const Mesh::Index> loop) {
      const auto first = rings.items.insert(rings.items.end(), loop.begin(), loop.end());
      if (mesh.face_sides[face].owner != cell) std::reverse(first, rings.items.end());
      rings.close();
    });
  }
  return is_proper_surface(rings);
}

/// Divides the concave faces into convex parts. Where a cell has no thickness, a new diagonal may
/// repeat one of its edges and so break its surface. The faces of such a cell stay whole.
FaceParts parts_of_faces(const Mesh& mesh) {
  FaceParts parts(mesh.points, mesh.face_offsets, mesh.face_points);
  if (parts.empty()) return parts;
  const auto spoilt = collect<Mesh::Index>(mesh.cell_count(), 1024, [&](auto cell, auto& out) {
    const auto is_divided = [&](Mesh::Index face) { return parts.count(face) > 0; };
    if (std::ranges::any_of(mesh.faces_of(cell), is_divided) &&
        !has_proper_surface(mesh, parts, cell) && has_proper_surface(mesh, {}, cell))
      out.push_back(cell);
  });
  for (const Mesh::Index cell : spoilt) {
    for (const Mesh::Index face : mesh.faces_of(cell)) parts.keep_whole(face);
  }
  return parts;
}

void mark_face(const Mesh& mesh, Mesh::Index cell, Mesh::Index face, Mesh::Index place,
               StreamChunk& chunk) {
  const Mesh::Sides& sides = mesh.face_sides[face];
  if ((sides.tag != -1 || sides.neighbor == Mesh::none) && sides.owner == cell) {
    chunk.marked.push_back({face, place});
  }
}

/// A hash set that drops repeats from short lists of points. Two in three points are repeats, in no
/// predictable pattern, so the code does not branch on that. It branches only on a collision, and
/// the table is sparse enough to make those rare.
class PointSet {
 public:
  /// Appends each point to `distinct` once, in the order of first appearance.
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

/// Where each cell's part of the face stream starts, and last where the stream ends.
BlankVector<Mesh::Index> face_stream_starts(const Mesh& mesh, const FaceParts& parts,
                                            std::span<const Mesh::Index> order) {
  BlankVector<Mesh::Index> starts(order.size() + 1);
  starts[0] = 0;
  for_indices(order.size(), 4096, [&](std::size_t k) {
    prefetch_after(mesh, order, k);
    Mesh::Index size = 1;
    for (const Mesh::Index face : mesh.faces_of(order[k]))
      for_loops(mesh, parts, face, [&](auto loop) { size += 1 + std::ssize(loop); });
    starts[order[k] + 1] = size;
  });
  sum_in_place(std::span(starts));
  return starts;
}

/// Writes the cell's face stream to `stream`, and just the point numbers, with repeats, to
/// `corners`. Returns the end of what it wrote to `corners`.
template <class Number>
Mesh::Index* add_polyhedron(const Mesh& mesh, const FaceParts& parts, Mesh::Index cell,
                            Number* stream, Mesh::Index* corners, StreamChunk& chunk) {
  Number* out = stream + 1;
  Mesh::Index place = 0;
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    mark_face(mesh, cell, face, place, chunk);
    if (parts.count(face) > 0) chunk.divided.push_back({cell, place, parts.count(face)});
    const Mesh::Index backward = mesh.face_sides[face].owner == cell ? 0 : 1;
    for_loops(mesh, parts, face, [&](std::span<const Mesh::Index> loop) {
      const Mesh::Index size = *out++ = std::ssize(loop);
      for (Mesh::Index k = 0, at = backward * (size - 1); k < size; ++k, at += 1 - 2 * backward) {
        *corners++ = *out++ = loop[at];
      }
      ++place;
    });
  }
  *stream = place;
  return corners;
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
  const auto step_from = [&](Mesh::Index point) {
    return std::ranges::lower_bound(steps, point, {}, &Step::from);
  };
  Mesh::Index point = start;
  for (Mesh::Index place = 0; place < std::ssize(steps); ++place) {
    const auto step = step_from(point);
    if (step == steps.end() || step->from != point) throw no_polygon();
    chunk.points.push_back(point);
    point = step->to;
    if ((point == start) != (place + 1 == std::ssize(steps))) throw no_polygon();
  }
  const std::span<Mesh::Index> ring = std::span(chunk.points).last(steps.size());
  std::ranges::rotate(ring, ring.begin() + fan_corner(mesh.points, ring));
  for (Mesh::Index place = 0; place < std::ssize(ring); ++place)
    mark_face(mesh, cell, step_from(ring[place])->face, place, chunk);
}

/// Sorts the items stably by `key(item)`. The keys must be at most `most`, and should be spread
/// about evenly.
template <class Item, class Key>
BlankVector<Item> sorted_in_buckets(const BlankVector<Item>& items, std::uint64_t most, Key key) {
  const std::size_t buckets = std::clamp<std::size_t>(items.size() / 512, 2, 256);
  BlankVector<Item> sorted(items.size());
  const std::vector<std::size_t> starts =
      distribute<Item>(items, sorted, buckets, [&](const Item& item) {
        return static_cast<std::uint64_t>(std::invoke(key, item)) / (most / buckets + 1);
      });
  for_indices(buckets, 1, [&](std::size_t k) {
    std::ranges::stable_sort(sorted.data() + starts[k], sorted.data() + starts[k + 1], {}, key);
  });
  return sorted;
}

/// The rows of the array `baffles`. There is one for each boundary face that lies back to back with
/// another on the same points, and it holds the face's cell and its place in that cell.
std::vector<std::int64_t> baffle_rows(const Mesh& mesh, std::span<const MarkedFace> marked) {
  struct Wall {
    std::uint64_t rim;
    Mesh::Index owner, place;
  };
  const auto add_wall = [&](std::size_t k, BlankVector<Wall>& out) {
    const auto [face, place] = marked[k];
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.neighbor == Mesh::none)
      out.push_back({rim_checksum(mesh.points_of(face)), sides.owner, place});
  };
  const BlankVector<Wall> walls =
      sorted_in_buckets(collect<Wall, BlankVector<Wall>>(marked.size(), 1024, add_wall),
                        std::numeric_limits<std::uint64_t>::max(), &Wall::rim);
  return collect<std::int64_t>(walls.size(), 1024, [&](std::size_t k, auto& rows) {
    if (std::ranges::binary_search(walls, -walls[k].rim, {}, &Wall::rim))
      rows.insert(rows.end(), {walls[k].owner, walls[k].place});
  });
}

/// `marked` is sorted by face.
std::vector<DataArray> face_records(const Mesh& mesh, const FaceParts& parts,
                                    std::span<const MarkedFace> marked,
                                    std::vector<std::array<Mesh::Index, 3>> divided) {
  auto tags = collect<std::int64_t>(marked.size(), 1024, [&](std::size_t k, auto& rows) {
    const Mesh::Sides& sides = mesh.face_sides[marked[k].face];
    const Mesh::Index count = std::max<Mesh::Index>(1, parts.count(marked[k].face));
    for (Mesh::Index part = 0; sides.tag != -1 && part < count; ++part)
      rows.insert(rows.end(), {sides.owner, marked[k].place + part, sides.tag});
  });
  auto twins = collect<std::int64_t>(marked.size(), 1024, [&](std::size_t k, auto& rows) {
    const auto [face, place] = marked[k];
    const Mesh::Sides& sides = mesh.face_sides[face];
    if (sides.twin == Mesh::none) return;
    const auto twin = std::ranges::lower_bound(marked, sides.twin, {}, &MarkedFace::face);
    if (twin == marked.end() || twin->face != sides.twin) {
      throw InputError(fmt::format("the twin of face {} has no twin itself", face));
    }
    rows.insert(rows.end(), {sides.owner, place, mesh.face_sides[sides.twin].owner, twin->place,
                             sides.shift[0], sides.shift[1], sides.shift[2]});
  });
  std::vector<double> periods;
  for (const Point& period : mesh.periods)
    periods.insert(periods.end(), period.begin(), period.end());

  std::vector<DataArray> records;
  if (!tags.empty()) records.push_back({"face_tags", std::move(tags), 3});
  if (!mesh.tag_names.empty()) records.push_back({"tag_names", mesh.tag_names});
  if (!twins.empty()) records.push_back({"face_twins", std::move(twins), 7});
  if (std::ranges::count(periods, 0.0) < 9) {
    records.push_back({"periods", std::move(periods), 3});
    records.push_back(
        {"box_corner", std::vector<double>(mesh.box_corner.begin(), mesh.box_corner.end()), 3});
  }
  if (auto rows = baffle_rows(mesh, marked); !rows.empty())
    records.push_back({"baffles", std::move(rows), 2});
  if (!mesh.tag_types.empty()) records.push_back({"tag_types", mesh.tag_types});
  if (!mesh.zone_names.empty()) records.push_back({"zone_names", mesh.zone_names});
  if (!divided.empty()) {
    std::ranges::sort(divided);
    std::vector<std::int64_t> rows;
    for (const auto& row : divided) rows.insert(rows.end(), row.begin(), row.end());
    records.push_back({"face_parts", std::move(rows), 3});
  }
  records.push_back(
      {"mesh_size", std::vector<std::int64_t>{std::ssize(mesh.points), mesh.cell_count()}, 2});
  records.push_back({"vorotide_format", std::vector{divided.empty() ? 2 : mesh_format}});
  return records;
}

}  // namespace

CellStreams cell_streams(const Mesh& mesh) {
  check_index_lists(mesh.face_offsets, mesh.face_points, std::ssize(mesh.points), "faces");
  check_index_lists(mesh.cell_offsets, mesh.cell_faces,
                    std::min<Mesh::Index>(mesh.face_count(), std::ssize(mesh.face_sides)), "cells");
  const auto short_faces =
      collect<Mesh::Index>(mesh.face_count(), 1 << 14, [&](Mesh::Index face, auto& out) {
        if (std::ssize(mesh.points_of(face)) < mesh.dimension) out.push_back(face);
      });
  if (!short_faces.empty())
    throw InputError(fmt::format("face {} has too few points", short_faces[0]));
  const bool solid = mesh.dimension == 3;
  const std::vector<Mesh::Index> order = cells_by_face(mesh);
  const FaceParts parts = solid ? parts_of_faces(mesh) : FaceParts();
  CellStreams streams;
  streams.offsets.resize(order.size() + 1);
  streams.offsets[0] = 0;
  BlankVector<Mesh::Index> starts;
  if (solid) {
    starts = face_stream_starts(mesh, parts, order);
    if (std::max<Mesh::Index>(starts.back(), std::ssize(mesh.points)) >=
        std::numeric_limits<std::int32_t>::max())
      streams.faces.emplace<FaceStream<std::int64_t>>();
    const auto make_room = [&](auto& stream) {
      stream.numbers.resize(starts.back());
      stream.ends.resize(order.size());
    };
    std::visit(make_room, streams.faces);
  }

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
        corners.resize(starts[cell + 1] - starts[cell]);
        const auto add = [&]<class Number>(FaceStream<Number>& stream) {
          stream.ends[cell] = static_cast<Number>(starts[cell + 1]);
          return add_polyhedron(mesh, parts, cell, &stream.numbers[starts[cell]], corners.data(),
                                chunk);
        };
        seen.append_distinct({corners.data(), std::visit(add, streams.faces)}, chunk.points);
      } else {
        add_polygon(mesh, cell, chunk);
      }
      streams.offsets[cell + 1] = static_cast<Mesh::Index>(chunk.points.size() - before);
    }
  });
  sum_in_place(std::span(streams.offsets));

  streams.points.resize(streams.offsets.back());
  for_blocks(order.size(), chunk_size, [&](std::size_t begin, std::size_t end) {
    const std::vector<Mesh::Index> points = std::move(chunks[begin / chunk_size].points);
    const Mesh::Index* from = points.data();
    for (const Mesh::Index cell : std::span(order).subspan(begin, end - begin)) {
      const Mesh::Index size = streams.offsets[cell + 1] - streams.offsets[cell];
      std::copy_n(std::exchange(from, from + size), size,
                  streams.points.data() + streams.offsets[cell]);
    }
  });
  std::vector<BlankVector<MarkedFace>> marked;
  marked.reserve(chunks.size());
  std::vector<std::array<Mesh::Index, 3>> divided;
  for (StreamChunk& chunk : chunks) {
    marked.push_back(std::move(chunk.marked));
    divided.insert(divided.end(), chunk.divided.begin(), chunk.divided.end());
  }
  streams.records = face_records(
      mesh, parts,
      sorted_in_buckets(joined(std::move(marked)), mesh.face_count(), &MarkedFace::face),
      std::move(divided));
  return streams;
}

FaceLists face_lists(const CellStreams& streams) {
  FaceLists lists;
  const auto unpack = [&](const auto& stream) {
    lists.points.reserve(stream.numbers.size());
    for (auto at = stream.numbers.begin(); at != stream.numbers.end();) {
      for (auto faces = *at++; faces > 0; --faces, at += 1 + *at) {
        lists.points.insert(lists.points.end(), at + 1, at + 1 + *at);
        lists.offsets.push_back(std::ssize(lists.points));
      }
      lists.cell_offsets.push_back(std::ssize(lists.offsets) - 1);
    }
  };
  std::visit(unpack, streams.faces);
  return lists;
}

}  // namespace vorotide::detail
