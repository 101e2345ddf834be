#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/box_tree.hpp>
#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/decomposition/decomposition.hpp>
#include <vorotide/lib/decomposition/enclosure.hpp>
#include <vorotide/lib/decomposition/piece.hpp>
#include <vorotide/lib/decomposition/series.hpp>
#include <vorotide/lib/mesh/mesh_builder.hpp>

namespace vorotide {
namespace {

detail::Pseudopolyhedron shape_of(const Solid& solid) {
  return detail::Pseudopolyhedron::of_triangles(solid.points(), solid.triangles());
}

}  // namespace

std::vector<ClassifiedVertex> classify_vertices(const Solid& solid) {
  const detail::Pseudopolyhedron shape = shape_of(solid);
  const detail::Enclosure hull(shape);
  std::vector<ClassifiedVertex> corners(shape.vertices.size());
  for (std::size_t v = 0; v < corners.size(); ++v) {
    corners[v] = {shape.vertices[v].rounded(), hull.kinds()[v]};
  }
  return corners;
}

SeriesVerdict diagnose_series(const Solid& solid) { return detail::plain_series(shape_of(solid)); }

struct Decomposition::State {
  detail::SeriesTree series;
  /// Item k is the box around piece k.
  detail::BoxTree boxes;
};

Decomposition::Decomposition(const Solid& solid) {
  detail::SeriesTree series = detail::series_tree(shape_of(solid), 1e-13 * solid.volume());
  std::vector<detail::Bounds> boxes;
  for (const ConvexPiece& piece : series.pieces) {
    detail::Bounds& box = boxes.emplace_back();
    for (const Point& point : piece.points) box.stretch(point);
  }
  state_ = std::make_shared<State>(State{std::move(series), detail::BoxTree(boxes)});
}

std::span<const ConvexPiece> Decomposition::pieces() const { return state_->series.pieces; }
std::size_t Decomposition::splits() const { return state_->series.splits; }
double Decomposition::volume() const { return volume_inside({}); }

double Decomposition::volume_inside(std::span<const Halfspace> cell) const {
  for (const Halfspace& halfspace : cell) {
    if (!halfspace.normal.allFinite() || !std::isfinite(halfspace.offset)) {
      throw InputError("a halfspace of the cell is not finite");
    }
  }
  const auto may_meet = [&](const detail::Bounds& box) {
    return std::ranges::all_of(cell, [&](const Halfspace& halfspace) {
      const Point& n = halfspace.normal;
      return n.cwiseProduct(box.low).cwiseMin(n.cwiseProduct(box.high)).sum() <= halfspace.offset;
    });
  };
  detail::CarefulSum sum;
  state_->boxes.search(may_meet, [&](int k) {
    sum += pieces()[k].sign * detail::clipped_volume(pieces()[k], cell);
  });
  return std::max(0.0, static_cast<double>(sum));
}

Mesh Decomposition::mesh() const {
  Mesh mesh;
  std::vector<std::int64_t> signs;
  std::vector<std::int64_t> depths;
  std::vector<double> volumes;
  for (const ConvexPiece& piece : pieces()) {
    mesh.points.insert(mesh.points.end(), piece.points.begin(), piece.points.end());
    signs.push_back(piece.sign);
    depths.push_back(piece.depth);
    volumes.push_back(piece.volume);
  }
  mesh.cell_arrays = {{"sign", signs}, {"depth", depths}, {"volume", volumes}};
  detail::MeshBuilder builder(mesh);
  Mesh::Index base = 0;
  for (const ConvexPiece& piece : pieces()) {
    for (const auto& face : piece.faces) {
      std::vector<Mesh::Index> corners(face.begin(), face.end());
      for (Mesh::Index& corner : corners) corner += base;
      builder.add_face(corners);
    }
    builder.end_cell();
    base += std::ssize(piece.points);
  }
  return mesh;
}

}  // namespace vorotide
