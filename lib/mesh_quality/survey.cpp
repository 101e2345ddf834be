#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/mesh/point_images.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>

namespace vorotide::detail {

Survey::Survey(const Mesh& mesh) : mesh_(mesh) {
  resize_large(faces_, mesh.face_count());
  resize_large(cells_, mesh.cell_count());
  for_indices(faces_.size(), 2048, [&](Index face) { measure_face(face); });
  for_indices(cells_.size(), 512, [&](Index cell) { measure_cell(cell); });
}

void Survey::update(std::span<const Index> faces, std::span<const Index> cells) {
  for_indices(faces.size(), 512, [&](std::size_t k) { measure_face(faces[k]); });
  for_indices(cells.size(), 256, [&](std::size_t k) { measure_cell(cells[k]); });
}

void Survey::measure_face(Index face) { faces_[face] = face_geometry(mesh_, face); }

void Survey::measure_cell(Index cell) {
  const auto faces = mesh_.faces_of(cell);
  cells_[cell] = cell_geometry(mesh_.dimension, faces.size(), [&](std::size_t k) {
    FaceGeometry face = faces_[faces[k]];
    if (mesh_.face_sides[faces[k]].owner != cell) face.area = -face.area;
    return face;
  });
}

FaceQuality Survey::quality(Index face) const {
  const Mesh::Sides& sides = mesh_.face_sides[face];
  const CellFigures* neighbor = sides.neighbor == Mesh::none ? nullptr : &cells_[sides.neighbor];
  CellFigures image;
  if (sides.twin != Mesh::none) {
    image = cells_[mesh_.face_sides[sides.twin].owner];
    image.centre += translation(mesh_.periods, sides.shift);
    neighbor = &image;
  }
  const auto ring = mesh_.points_of(face);
  return face_quality(faces_[face], cells_[sides.owner], neighbor, ring.size(),
                      [&](std::size_t k) -> const Point& { return mesh_.points[ring[k]]; });
}

std::vector<Mesh::Index> Survey::faces_past(const QualityLimits& limits) const {
  return collect<Index>(faces_.size(), 2048, [&](Index face, auto& out) {
    const Mesh::Sides& sides = mesh_.face_sides[face];
    if (!limits.admits(quality(face)) || !limits.admits(cells_[sides.owner]) ||
        (sides.neighbor != Mesh::none && !limits.admits(cells_[sides.neighbor])))
      out.push_back(face);
  });
}

std::vector<Mesh::Index> Survey::cells_past(const QualityLimits& limits,
                                            std::span<const Index> faces) const {
  std::vector<Index> cells = collect<Index>(faces.size(), 2048, [&](std::size_t k, auto& out) {
    const Index face = faces[k];
    const Mesh::Sides& sides = mesh_.face_sides[face];
    const bool is_poor = !limits.admits(quality(face));
    for (const Index cell : {sides.owner, sides.neighbor}) {
      if (cell != Mesh::none && (is_poor || !limits.admits(cells_[cell]))) out.push_back(cell);
    }
  });
  sort_without_repeats(cells);
  return cells;
}

Survey::Totals Survey::totals() const {
  constexpr std::size_t block = 2048;
  constexpr QualityLimits limits;
  std::vector<FaceQuality> worst(faces_.size() / block + 1);
  std::atomic<bool> has_bad_cells =
      !std::ranges::all_of(cells_, [&](const CellFigures& cell) { return limits.admits(cell); });
  const auto take_worse = [](FaceQuality& so_far, const FaceQuality& face) {
    so_far.cosine = std::min(so_far.cosine, face.cosine);
    so_far.skewness = std::max(so_far.skewness, face.skewness);
  };
  for_indices(faces_.size(), block, [&](Index face) {
    const FaceQuality own = quality(face);
    take_worse(worst[face / block], own);
    if (!limits.admits(own)) has_bad_cells = true;
  });
  for (const FaceQuality& part : worst) take_worse(worst[0], part);
  return {volume(), degrees_of_cosine(worst[0].cosine), worst[0].skewness, has_bad_cells};
}

double Survey::volume() const {
  double sum = 0;
  for (const CellFigures& cell : cells_) sum += cell.volume;
  return sum;
}

}  // namespace vorotide::detail
