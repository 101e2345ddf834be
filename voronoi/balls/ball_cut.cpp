#include <algorithm>
#include <cmath>
#include <numbers>
#include <vorotide/voronoi/balls/ball_cut.hpp>

namespace vorotide::detail {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

}  // namespace

const BallCut& BallCut::of(const Diagram& diagram, Slot slot, const CutCell* cut, double radius) {
  thread_local BallCut ball;
  ball.whole_cell_ = cut ? nullptr : &CellGeometry::of(diagram, slot);
  if (cut) {
    ball.outline_.load(diagram, *cut);
  } else {
    ball.outline_.load(*ball.whole_cell_, diagram.table.space->is_2d());
  }
  ball.cut(radius);
  return ball;
}

void BallCut::list_edges() {
  for (const Outline::Side& side : outline_.sides) {
    for (Index place = side.begin, before = side.end - 1; place < side.end; before = place++) {
      set_edge_vector(EdgeTable::from, place, outline_.points[outline_.ring[before]]);
      set_edge_vector(EdgeTable::to, place, outline_.points[outline_.ring[place]]);
      set_edge_vector(EdgeTable::normal, place, side.normal);
      edges_[EdgeTable::height][place] = side.height;
    }
  }
  if (find_edge_lines(edges_, radius_)) mend_far_edges();
  cut_edges(edges_, radius_);
}

// If an edge passes near the site but both its ends are far away, the rounding errors of the ends
// spoil its distance. That is then computed from the planes of its two sides instead.
void BallCut::mend_far_edges() {
  for (const Outline::Side& side : outline_.sides) {
    for (Index place = side.begin; place < side.end; ++place) {
      double& distance = edges_[EdgeTable::distance][place];
      const Outline::Side& across = outline_.sides[outline_.across[place]];
      const double near = radius_ + std::abs(side.height) + std::abs(distance);
      const double reach =
          std::min(-edges_[EdgeTable::start][place], edges_[EdgeTable::end][place]);
      const double sine = dot(edge_vector(EdgeTable::out, place), across.normal);
      if (reach > far_ends * near && std::abs(sine) * reach > near)
        distance = (across.height - side.height * dot(side.normal, across.normal)) / sine;
    }
  }
}

double BallCut::cut_polygon(Index number) {
  const Outline::Side& side = outline_.sides[number];
  Wet wet;
  double angle = 0;
  double lifted_angle = 0;
  double crossings = 0;
  for (Index place = side.begin; place < side.end; ++place) {
    wet.area += edges_[EdgeTable::area][place];
    wet.first_moment += edge_vector(EdgeTable::first_moment, place);
    wet.polar_moment += edges_[EdgeTable::polar_moment][place];
    wet.arc_moment -= edges_[EdgeTable::chord_length][place] * edge_vector(EdgeTable::out, place);
    crossings += edges_[EdgeTable::crosses][place];
    angle += edges_[EdgeTable::angle][place];
    lifted_angle += edges_[EdgeTable::lifted_angle][place];
  }
  const bool has_sphere = radius_ > 0 && radius_ < infinity;
  const double disc = (radius_ - side.height) * (radius_ + side.height);
  // If no edge crosses the circle, the side holds either the whole circle or none of it.
  if (has_sphere && (crossings > 0 || (disc > 0 && angle > full_turn / 2))) {
    wet.disc = disc;
    wet.arc_angle = crossings > 0 ? angle : full_turn;
    wet.area += wet.arc_angle * disc / 2;
    wet.first_moment += disc / 3 * wet.arc_moment;
    wet.polar_moment += wet.arc_angle * disc * disc / 4;
  } else {
    wet.arc_moment = {};
  }
  wet.area = std::max(0.0, wet.area);
  wet_[number] = wet;
  return has_sphere ? angle * std::clamp(side.height / radius_, -1.0, 1.0) - lifted_angle : 0;
}

double BallCut::cut_segment(Index number) {
  const Outline::Side& side = outline_.sides[number];
  Wet& wet = wet_[number] = {};
  if (side.begin == side.end) return 0;
  const PlainVector along(-side.normal.y, side.normal.x, 0);
  const double start = dot(along, outline_.points[outline_.ring[side.begin]]);
  const double end = std::max(start, dot(along, outline_.points[outline_.ring[side.begin + 1]]));
  const double half = std::sqrt(std::max(0.0, (radius_ - side.height) * (radius_ + side.height)));
  const double enter = std::clamp(-half, start, end);
  const double leave = std::clamp(half, start, end);
  wet.area = leave - enter;
  wet.first_moment = wet.area * (enter + leave) / 2 * along;
  wet.polar_moment = wet.area * (enter * enter + enter * leave + leave * leave) / 3;
  const bool is_wet = start < half && -half < end && half > 0;
  for (const Index k : {0, 1}) {
    const double s = k == 0 ? enter : leave;
    const bool is_corner = s == (k == 0 ? start : end);
    set_edge_vector(EdgeTable::along, side.begin + k, along);
    set_edge_vector(EdgeTable::out, side.begin + k, PlainVector());
    edges_[EdgeTable::distance][side.begin + k] = 0;
    edges_[EdgeTable::enter][side.begin + k] = s;
    edges_[EdgeTable::chord_length][side.begin + k] = is_wet && is_corner ? 1 : 0;
    if (!is_wet || is_corner) continue;
    wet.arc_angle += 1 / half;
    wet.arc_moment += s / half * along;
  }
  const auto angle = [&](double from, double to) {
    const double height = side.height;
    return from < to && height != 0 ? std::atan2(height * (to - from), height * height + from * to)
                                    : 0;
  };
  return angle(start, enter) + angle(leave, end);
}

void BallCut::cut(double radius) {
  radius_ = radius;
  const std::size_t sides = outline_.sides.size();
  wet_.resize(sides);
  edges_.resize(outline_.ring.size());
  if (!outline_.in_2d) list_edges();
  double angle = 0;
  for (Index number = 0; number < sides; ++number)
    angle += outline_.in_2d ? cut_segment(number) : cut_polygon(number);

  free_area_ = 0;
  if (radius > 0 && radius < infinity) {
    const double sphere = outline_.in_2d ? full_turn : 2 * full_turn;
    angle = std::clamp(angle, 0.0, sphere);
    // A sphere that no side cuts lies wholly in the cell or outside it.
    if (std::ranges::all_of(wet_, [](const Wet& wet) { return wet.arc_angle == 0; }))
      angle = angle > sphere / 2 ? sphere : 0;
    free_area_ = angle * radius * (outline_.in_2d ? 1 : radius);
  }

  double cones = free_area_ > 0 ? radius * free_area_ : 0;
  for (Index number = 0; number < sides; ++number)
    cones += outline_.sides[number].height * wet_[number].area;
  volume_ = std::max(0.0, cones / (outline_.in_2d ? 2 : 3));
}

double BallCut::surface_area() const {
  double area = free_area_;
  for (const Wet& wet : wet_) area += wet.area;
  return area;
}

PlainVector BallCut::free_normal() const {
  PlainVector sum;
  for (Index number = 0; free_area_ > 0 && number < wet_.size(); ++number)
    sum -= wet_[number].area * outline_.sides[number].normal;
  return sum;
}

PlainVector BallCut::centroid() const {
  if (!(volume_ > 0)) return PlainVector();
  PlainVector cones = free_area_ > 0 ? radius_ * radius_ * free_normal() : PlainVector();
  for (Index number = 0; number < wet_.size(); ++number) {
    const Outline::Side& side = outline_.sides[number];
    const Wet& wet = wet_[number];
    cones += side.height * (side.height * wet.area * side.normal + wet.first_moment);
  }
  return 1 / ((outline_.in_2d ? 3 : 4) * volume_) * cones;
}

double BallCut::second_moment() const {
  double cones = free_area_ > 0 ? radius_ * radius_ * radius_ * free_area_ : 0;
  for (Index number = 0; number < wet_.size(); ++number) {
    const double height = outline_.sides[number].height;
    cones += height * (wet_[number].polar_moment + height * height * wet_[number].area);
  }
  return std::max(0.0, cones / (outline_.in_2d ? 4 : 5));
}

PlainVector BallCut::wet_centroid(Index side) const {
  const Wet& wet = wet_[side];
  PlainVector foot = outline_.sides[side].height * outline_.sides[side].normal;
  if (!(wet.area > 0)) return foot;
  // Rounding must not move the centroid of a tiny wetted part out of the ball.
  const PlainVector arm = 1 / wet.area * wet.first_moment;
  const double squared = dot(arm, arm);
  return foot + (wet.disc > 0 && squared > wet.disc ? std::sqrt(wet.disc / squared) : 1) * arm;
}

PlainVector BallCut::wet_spread(Index number, const PlainVector& slope) const {
  const Outline::Side& side = outline_.sides[number];
  const Wet& wet = wet_[number];
  const PlainVector level = slope - dot(slope, side.normal) * side.normal;
  if (outline_.in_2d) return wet.polar_moment * level;

  PlainVector sum = wet.disc * wet.disc * wet.arc_angle / 8 * level;
  for (Index place = side.begin; place < side.end; ++place) {
    const PlainVector out = edge_vector(EdgeTable::out, place);
    const PlainVector along = edge_vector(EdgeTable::along, place);
    const double d = edges_[EdgeTable::distance][place];
    const double length = edges_[EdgeTable::chord_length][place];
    const double middle = edges_[EdgeTable::enter][place] + length / 2;
    const double rise_out = dot(slope, out);
    const double rise_along = dot(slope, along);
    const double at_middle = d * rise_out + middle * rise_along;
    // Each chord adds the integral over its triangle, and a correction for the sectors beside it,
    // which the term above counts only as a share of the whole disc by their angle.
    const double triangle = d * length / 4;
    const double sectors = wet.disc * length / 8;
    sum += (triangle * d * at_middle - sectors * at_middle) * out;
    sum += (triangle * (middle * at_middle + rise_along * length * length / 12) +
            sectors * (d * rise_along - middle * rise_out)) *
           along;
  }
  return sum;
}

}  // namespace vorotide::detail
