#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mending/quality.hpp>
#include <vorotide/lib/mesh/point_images.hpp>

namespace vorotide::detail {
namespace {

constexpr double most_skewness = 4;
constexpr double most_aspect_ratio = 1000;
/// checkMesh only warns of more than 70 degrees, and has the next two among its optional checks.
constexpr double poor_cosine = 0.35;
constexpr double poor_flatness = 0.85;
constexpr double poor_volume_ratio = 0.01;

/// From 0 at the limit towards 1 far above it, and 1 for NaN.
double excess_over(double value, double limit) { return value > 0 ? 1 - limit / value : 1; }

MeshQuality::Penalty in_penalty_units(double faults) {
  return std::llround(faults * MeshQuality::fault);
}

}  // namespace

MeshQuality::MeshQuality(EditableMesh& mesh)
    : mesh_(mesh), faces_(mesh.face_bound()), cells_(mesh.cell_bound()) {
  for_indices(faces_.size(), 4096, [&](Index face) { measure_face(face); });
  for_indices(cells_.size(), 1024, [&](Index cell) { measure_cell(cell); });
  for_indices(faces_.size(), 4096, [&](Index face) { judge_face(face); });
}

void MeshQuality::update() {
  EditableMesh::Stale stale = mesh_.take_stale();
  faces_.resize(std::max<std::size_t>(faces_.size(), mesh_.face_bound()));
  cells_.resize(std::max<std::size_t>(cells_.size(), mesh_.cell_bound()));
  std::erase_if(stale.faces, [&](Index face) { return face >= std::ssize(faces_); });
  std::erase_if(stale.cells, [&](Index cell) { return cell >= std::ssize(cells_); });
  for (const Index face : stale.faces) measure_face(face);
  for (const Index cell : stale.cells) {
    const CellState old = cells_[cell];
    measure_cell(cell);
    penalty_change_ += cells_[cell].penalty - old.penalty;
    volume_change_ += cells_[cell].volume - old.volume;
    if (cell >= mesh_.cell_bound()) continue;
    for (const Index face : mesh_.faces_of(cell)) {
      stale.faces.push_back(face);
      if (const Index twin = mesh_.face(face).sides.twin; twin != Mesh::none)
        stale.faces.push_back(twin);
    }
  }
  make_distinct(stale.faces);
  for (const Index face : stale.faces) {
    penalty_change_ -= faces_[face].penalty;
    judge_face(face);
    penalty_change_ += faces_[face].penalty;
  }
  work_ += stale.faces.size();
}

MeshQuality::Penalty MeshQuality::worst_at(Index cell) const {
  Penalty worst = cells_[cell].penalty;
  for (const Index face : mesh_.faces_of(cell)) worst = std::max(worst, faces_[face].penalty);
  return worst;
}

bool MeshQuality::is_rejected(Index cell) const {
  return cells_[cell].is_rejected || std::ranges::any_of(mesh_.faces_of(cell), [&](Index face) {
           return faces_[face].is_rejected;
         });
}

void MeshQuality::measure_face(Index number) {
  if (number >= mesh_.face_bound() || mesh_.face(number).points.empty()) return;
  const std::vector<Index>& points = mesh_.face(number).points;
  const Point& first = mesh_.point(points[0]);
  Point mean = Point::Zero();
  for (const Index point : points) mean += mesh_.point(point) - first;
  mean /= static_cast<double>(points.size());
  Point area = Point::Zero();
  Point moment = Point::Zero();
  double unsigned_area = 0;
  Point last = mesh_.point(points.back()) - first - mean;
  for (const Index point : points) {
    const Point next = mesh_.point(point) - first - mean;
    const Point part = cross(last, next) / 2;
    area += part;
    unsigned_area += part.norm();
    moment += part.norm() * (last + next);
    last = next;
  }
  FaceState& state = faces_[number];
  state.area = area;
  state.centre = first + (unsigned_area > 0 ? Point(mean + moment / (3 * unsigned_area)) : mean);
  state.flatness = unsigned_area > 0 ? area.norm() / unsigned_area : 0;
}

void MeshQuality::measure_cell(Index cell) {
  CellState& state = cells_[cell] = {};
  if (cell >= mesh_.cell_bound() || mesh_.faces_of(cell).empty()) return;
  const std::vector<Index>& faces = mesh_.faces_of(cell);
  Point apex = Point::Zero();
  for (const Index face : faces) apex += faces_[face].centre;
  apex /= static_cast<double>(faces.size());
  Point moment = Point::Zero();
  Point shadows = Point::Zero();
  for (const Index face : faces) {
    const Point arm = faces_[face].centre - apex;
    const double sign = mesh_.face(face).sides.owner == cell ? 1 : -1;
    const double pyramid = sign * dot(faces_[face].area, arm) / 3;
    state.volume += pyramid;
    moment += 0.75 * pyramid * arm;
    shadows += faces_[face].area.cwiseAbs();
    state.is_on_boundary = state.is_on_boundary || mesh_.face(face).is_boundary();
  }
  state.centre = apex;
  if (!(state.volume > 0)) {
    state.is_rejected = true;
    state.penalty = 10 * fault;
    return;
  }
  state.centre += moment / state.volume;
  const double side = std::cbrt(state.volume);
  const double aspect =
      std::max(shadows.maxCoeff() / shadows.minCoeff(), shadows.sum() / (6 * side * side));
  state.is_rejected = !(aspect <= most_aspect_ratio);
  if (!(aspect <= 0.9 * most_aspect_ratio))
    state.penalty = in_penalty_units(2 + excess_over(aspect, 0.9 * most_aspect_ratio));
}

void MeshQuality::judge_face(Index number) {
  FaceState& state = faces_[number];
  if (number >= mesh_.face_bound() || mesh_.face(number).points.empty()) {
    state = {};
    return;
  }
  const EditableMesh::Face& face = mesh_.face(number);
  const CellState& owner = cells_[face.sides.owner];
  const Point normal = state.area.normalized();
  const Point arm = state.centre - owner.centre;
  // A centre must see its faces from the inside; this is the sine of the flatter view.
  double view = dot(normal, arm.normalized());
  // From centre to centre, or straight to the boundary.
  Point link = normal * dot(normal, arm);
  double faults = 0;
  state.cosine = 1;
  if (!face.is_boundary()) {
    const bool is_periodic = face.sides.twin != Mesh::none;
    const CellState& other =
        cells_[is_periodic ? mesh_.face(face.sides.twin).sides.owner : face.sides.neighbor];
    link = other.centre - owner.centre;
    if (is_periodic) link += translation(mesh_.periods(), face.sides.shift);
    view = std::min(view, dot(normal, (link - arm).normalized()));
    state.cosine = dot(normal, link.normalized());
    const auto [small, large] =
        std::minmax(owner, other, [](const auto& a, const auto& b) { return a.volume < b.volume; });
    // A crumb at the boundary would set the time step.
    const double lack = poor_volume_ratio * large.volume / small.volume;
    if (small.is_on_boundary && lack > 1) faults += std::min(0.15 + 0.2 * std::log(lack), 1.5);
  }

  // How far the link misses the face's centre, over the size of the face or of the link.
  const Point miss = arm - dot(normal, arm) / dot(normal, link) * link;
  const Point along = miss.normalized();
  double reach = (face.is_boundary() ? 0.4 : 0.2) * link.norm();
  for (const Index point : face.points) {
    reach = std::max(reach, std::abs(dot(along, mesh_.point(point) - state.centre)));
  }
  state.skewness = miss.norm() / reach;
  state.is_rejected = !(view > 0 && state.cosine > 0 && state.skewness <= most_skewness);

  // The margins cover the solver's other rounding, and give the search a slope.
  if (!(view > 0.01)) {
    faults += 3 - std::min(view, 0.0);
  } else if (!(state.skewness <= 0.97 * most_skewness)) {
    faults += 1 + excess_over(state.skewness, 0.97 * most_skewness);
  }
  if (state.cosine < poor_cosine) faults += 0.2 + 2 * (poor_cosine - state.cosine);
  if (state.flatness < poor_flatness) faults += 0.1 + 2 * (poor_flatness - state.flatness);
  state.penalty = in_penalty_units(faults);
}

}  // namespace vorotide::detail
