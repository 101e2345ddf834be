#include <algorithm>
#include <cmath>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/complex/edits.hpp>
#include <vorotide/lib/mesh_quality/penalties.hpp>

namespace vorotide::detail {
namespace {

/// The search aims this far inside the limits, since the solver rounds differently.
constexpr double view_margin = 0.01;
constexpr double cosine_margin = 0.008;
constexpr double skewness_share = 0.97;
constexpr double aspect_share = 0.9;

/// The penalty jumps by these prices, in faults, when a measure passes its limit, so that an edit
/// which ends a flaw gains more than it costs. They are ranked by harm: no solver accepts the first
/// two flaws, and the last only slows convergence. A face is hidden if its view is too low, and a
/// crumb is a cell that is much smaller than its neighbour.
constexpr double empty_cell_price = 10;
constexpr double hidden_face_price = 3;
constexpr double stretched_cell_price = 2;
constexpr double skewed_face_price = 1;
constexpr double oblique_face_price = 0.2;
constexpr double crumb_price = 0.15;
constexpr double warped_face_price = 0.1;
/// Past its limit a price goes on rising, which gives the search a slope to follow. It rises by
/// `shape_slope` for a unit of cosine or flatness. A crumb's price rises by `crumb_slope` for each
/// factor of e in the ratio of volumes, up to `crumb_ceiling`.
constexpr double shape_slope = 2;
constexpr double crumb_slope = 0.2;
constexpr double crumb_ceiling = 1.5;

/// From 0 at the limit towards 1 far above it, and 1 for NaN.
double excess_over(double value, double limit) { return value > 0 ? 1 - limit / value : 1; }

Penalty in_penalty_units(double faults) { return std::llround(faults * one_fault); }

}  // namespace

double flatness_of(std::span<const Point> corners) {
  if (corners.size() < 4) return 1;
  const FaceShape shape = face_shape(corners);
  double fan = 0;
  Point last = corners.back() - shape.mean;
  for (const Point& corner : corners) {
    fan += cross(last, corner - shape.mean).norm() / 2;
    last = corner - shape.mean;
  }
  return fan > 0 ? shape.area.norm() / fan : 0;
}

Tariff::Tariff(const ImproveOptions& options)
    : limits_{view_margin,
              std::min(cosine_of_degrees(options.max_non_orthogonality) + cosine_margin,
                       cosine_of_degrees(0.9 * options.max_non_orthogonality)),
              skewness_share * options.max_skewness, options.min_volume_ratio,
              aspect_share * QualityLimits().most_aspect_ratio},
      least_flatness_(options.min_flatness) {}

Penalty Tariff::of_face(const FaceQuality& quality, double flatness, bool counts_ratio) const {
  double faults = 0;
  if (!(quality.view > limits_.least_view)) {
    faults += hidden_face_price + (quality.view < 0 ? -quality.view : 0);
  } else if (!(quality.skewness <= limits_.most_skewness)) {
    faults += skewed_face_price + excess_over(quality.skewness, limits_.most_skewness);
  }
  if (quality.cosine < limits_.least_cosine) {
    faults += oblique_face_price + shape_slope * (limits_.least_cosine - quality.cosine);
  }
  if (flatness < least_flatness_)
    faults += warped_face_price + shape_slope * (least_flatness_ - flatness);
  if (counts_ratio && quality.volume_ratio > 0 &&
      quality.volume_ratio < limits_.least_volume_ratio) {
    const double lack = std::log(limits_.least_volume_ratio / quality.volume_ratio);
    faults += std::min(crumb_price + crumb_slope * lack, crumb_ceiling);
  }
  return faults == 0 ? 0 : in_penalty_units(faults);
}

Penalty Tariff::of_cell(const CellFigures& cell) const {
  if (limits_.admits(cell)) return 0;
  if (!(cell.volume > 0)) return in_penalty_units(empty_cell_price);
  return in_penalty_units(stretched_cell_price +
                          excess_over(cell.aspect_ratio, limits_.most_aspect_ratio));
}

Penalties::Penalties(IncidenceGraph& graph, const ImproveOptions& options, std::vector<bool> frozen)
    : graph_(graph),
      k_(graph.dimension()),
      tariff_(options),
      frozen_(std::move(frozen)),
      faces_(graph.bound(k_ - 1)),
      cells_(graph.bound(k_)) {
  for_indices(faces_.size(), 4096, [&](NodeId face) { measure_face(face); });
  for_indices(cells_.size(), 1024, [&](NodeId cell) { measure_cell(cell); });
  for_indices(faces_.size(), 4096, [&](NodeId face) { judge_face(face); });
}

Penalty Penalties::worst_at(NodeId cell) const {
  Penalty worst = cells_[cell].penalty;
  for (const Link face : graph_.facets(k_, cell))
    worst = std::max(worst, faces_[face.id()].penalty);
  return worst;
}

bool Penalties::is_rejected(NodeId cell) const {
  const auto fails = [&](Link face) { return !QualityLimits().admits(faces_[face.id()].quality); };
  return !QualityLimits().admits(cells_[cell].geometry) ||
         std::ranges::any_of(graph_.facets(k_, cell), fails);
}

bool Penalties::update(const Mark& since) {
  std::vector<std::vector<NodeId>> touched = graph_.touched_since(since.graph);
  if (std::ranges::any_of(touched[k_], [&](NodeId cell) { return is_frozen(cell); })) return false;
  faces_.resize(std::max<std::size_t>(faces_.size(), graph_.bound(k_ - 1)));
  cells_.resize(std::max<std::size_t>(cells_.size(), graph_.bound(k_)));
  std::vector<NodeId> faces = touched[k_ - 1];
  faces.reserve(faces.size() + 24 * touched[k_].size());
  for (const NodeId cell : touched[k_]) {
    for (const Link face : graph_.facets(k_, cell)) {
      faces.push_back(face.id());
      if (graph_.cofaces(k_ - 1, face.id()).size() > 1) continue;
      for (const FaceImage& twin : images_of(graph_, k_ - 1, face.id())) faces.push_back(twin.id);
    }
  }
  sort_without_repeats(faces);
  work_ += faces.size();
  for (const NodeId face : faces)
    penalty_ -= old_faces_.emplace_back(face, faces_[face]).second.penalty;
  if (!std::ranges::all_of(touched[k_ - 1], [&](NodeId face) { return measure_face(face); }))
    return false;
  for (const NodeId cell : touched[k_]) {
    const CellState& old = old_cells_.emplace_back(cell, cells_[cell]).second;
    measure_cell(cell);
    penalty_ += cells_[cell].penalty - old.penalty;
    volume_ += cells_[cell].geometry.volume - old.geometry.volume;
  }
  for (const NodeId face : faces) {
    judge_face(face);
    penalty_ += faces_[face].penalty;
  }
  return true;
}

bool Penalties::is_sound(const Mark& since) const {
  const std::vector<std::vector<NodeId>> touched = graph_.touched_since(since.graph);
  for (int k = 1; k <= k_; ++k) {
    for (const NodeId id : touched[k]) {
      if (graph_.alive(k, id) && euler_excess(graph_, k, id).value_or(1) % 2 != 0) return false;
    }
  }
  return true;
}

void Penalties::undo(const Mark& mark) {
  graph_.undo(mark.graph);
  for (; old_faces_.size() > mark.faces; old_faces_.pop_back())
    faces_[old_faces_.back().first] = old_faces_.back().second;
  for (; old_cells_.size() > mark.cells; old_cells_.pop_back())
    cells_[old_cells_.back().first] = old_cells_.back().second;
  penalty_ = mark.penalty;
  volume_ = mark.volume;
}

void Penalties::forget() {
  graph_.forget();
  old_faces_.clear();
  old_cells_.clear();
}

bool Penalties::measure_face(NodeId face) {
  FaceState& state = faces_[face] = {};
  if (!graph_.alive(k_ - 1, face)) return true;
  thread_local std::vector<Point> corners;
  if (k_ == 2) {
    corners = {position3(graph_, graph_.tail({face, false})),
               position3(graph_, graph_.head({face, false}))};
  } else if (!polygon_corners(graph_, {face, false}, corners) || corners.size() < 3) {
    return false;
  }
  state.geometry =
      face_geometry(corners.size(), [](std::size_t k) -> const Point& { return corners[k]; });
  state.flatness = flatness_of(corners);
  return true;
}

void Penalties::measure_cell(NodeId cell) {
  CellState& state = cells_[cell] = {};
  const auto faces = graph_.facets(k_, cell);
  if (faces.empty()) return;
  state.geometry = cell_geometry(k_, faces.size(), [&](std::size_t k) {
    const FaceGeometry& face = faces_[faces[k].id()].geometry;
    return FaceGeometry{face.centre, faces[k].negative() ? Point(-face.area) : face.area};
  });
  state.is_on_boundary =
      std::ranges::any_of(faces, [&](Link face) { return is_pinned(graph_, face.id()); });
  state.penalty = tariff_.of_cell(state.geometry);
}

void Penalties::judge_face(NodeId face) {
  const auto cells = graph_.cofaces(k_ - 1, face);
  if (cells.empty()) return;
  FaceState& state = faces_[face];
  const CellState& owner = cells_[cells[0].id()];
  const CellState* other = cells.size() > 1 ? &cells_[cells[1].id()] : nullptr;
  CellState image;
  if (other == nullptr) {
    for (const FaceImage& twin : images_of(graph_, k_ - 1, face)) {
      image = cells_[graph_.cofaces(k_ - 1, twin.id)[0].id()];
      image.geometry.centre -= translation(graph_.periods, twin.shift);
      other = &image;
    }
  }
  FaceGeometry outward = state.geometry;
  if (cells[0].negative()) outward.area = -outward.area;
  const auto parts = graph_.facets(k_ - 1, face);
  state.quality =
      face_quality(outward, owner.geometry, other != nullptr ? &other->geometry : nullptr,
                   parts.size(), [&](std::size_t k) {
                     return position3(graph_, k_ == 2 ? parts[k].id() : graph_.head(parts[k]));
                   });
  const bool is_smaller = other == nullptr || owner.geometry.volume < other->geometry.volume;
  state.penalty =
      tariff_.of_face(state.quality, state.flatness, (is_smaller ? owner : *other).is_on_boundary);
}

}  // namespace vorotide::detail
