// A change of the sites moves each point x of a side outwards by some v(x), which is linear in x.
// Every measure then changes by an integral of v over faces, edges or arcs. So it is enough to sum,
// for each side, the total weight with which v enters those integrals, and the first moment of that
// weight. The two are called the side's load.

#include <vorotide/voronoi/balls/variation.hpp>

namespace vorotide::detail {
namespace {

/// The energy changes by `total` v(0) + dot(`moment`, grad v).
struct SideLoad {
  double total = 0;
  PlainVector moment;

  void add(double weight, const PlainVector& at) {
    total += weight;
    moment += weight * at;
  }
};

/// Adds the loads of the volume and the centroid. A unit of volume that the cell gains at x changes
/// the energy by value + dot(slope, x).
void load_faces(const BallCut& cell, const CellCoefficients& given, std::span<SideLoad> loads,
                SiteDerivative& own) {
  const bool has_slope = cell.volume() > 0 && given.centroid.point() != Point::Zero();
  const PlainVector slope = has_slope ? 1 / cell.volume() * given.centroid : PlainVector();
  const double value = given.volume - (has_slope ? dot(slope, cell.centroid()) : 0);
  // The centroid of an empty part is taken to be the site.
  if (!has_slope || cell.free_area() > 0) own.position += given.centroid;
  if (value == 0 && !has_slope) return;
  for (Outline::Index number = 0; number < loads.size(); ++number) {
    const Outline::Side& side = cell.outline().sides[number];
    const BallCut::Wet& wet = cell.wet(number);
    const PlainVector foot = side.height * side.normal;
    const double at_foot = value + dot(slope, foot);
    const double total = at_foot * wet.area + dot(slope, wet.first_moment);
    loads[number].add(total, foot);
    loads[number].moment += at_foot * wet.first_moment;
    if (has_slope) loads[number].moment += cell.wet_spread(number, slope);
    // The ball moves with its site. By Gauss's theorem, the resulting integral over the free
    // surface follows from those over the faces.
    if (cell.free_area() > 0) own.position -= total * side.normal;
  }
  if (cell.free_area() > 0)
    own.weight += (value * cell.free_area() / cell.radius() + dot(slope, cell.free_normal())) / 2;
}

/// Adds the loads of a side's area that come from the motion of its edges. Within the side, an edge
/// moves by (v_across - v cos a) / sin a, where a is the angle between the two normals.
void load_edges(const BallCut& cell, Outline::Index number, double coefficient,
                std::span<SideLoad> loads) {
  const Outline& outline = cell.outline();
  const Outline::Side& side = outline.sides[number];
  for (Outline::Index place = side.begin; place < side.end; ++place) {
    const BallCut::Chord chord = cell.chord(place);
    const Outline::Side& across = outline.sides[outline.across[place]];
    if (chord.length == 0 || (side.beyond.is_wall() && across.beyond.is_wall())) continue;
    const PlainVector hinge = cross(side.normal, across.normal);
    double sine = hinge.norm();
    if (!(sine > 64 * unit_roundoff)) continue;
    // Only a solid makes concave edges.
    if (!cell.whole_cell() && dot(hinge, chord.direction) < 0) sine = -sine;
    const double weight = coefficient * chord.length / sine;
    const PlainVector middle = side.height * side.normal + chord.middle;
    loads[outline.across[place]].add(weight, middle);
    loads[number].add(-weight * dot(side.normal, across.normal), middle);
  }
}

/// Adds the loads that come from the motion of a side's arcs, which bound both its wetted part and
/// the free surface.
void load_arcs(const BallCut& cell, Outline::Index number, double on_wet, double on_free,
               SideLoad& load, SiteDerivative& own) {
  const Outline::Side& side = cell.outline().sides[number];
  const BallCut::Wet& wet = cell.wet(number);
  if (wet.arc_angle == 0) return;
  const double radius = cell.radius();
  const PlainVector moment = wet.arc_angle * side.height * side.normal + wet.arc_moment;
  const double rate = on_free * radius - on_wet * side.height;
  load.total += rate * wet.arc_angle;
  load.moment += rate * moment;
  own.position += on_wet * moment - on_free * radius * wet.arc_angle * side.normal;
  own.weight += (on_wet - on_free * side.height / radius) * wet.arc_angle / 2;
}

}  // namespace

SiteDerivative vary_cell(const Sites& sites, Slot slot, const BallCut& cell,
                         const CellCoefficients& coefficients,
                         std::vector<SiteDerivative>& beyond) {
  const Outline& outline = cell.outline();
  thread_local std::vector<SideLoad> loads;
  loads.assign(outline.sides.size(), {});
  SiteDerivative own;
  load_faces(cell, coefficients, loads, own);
  for (Outline::Index number = 0; number < loads.size(); ++number) {
    const double on_wet = coefficients.area[number];
    if (on_wet != 0) load_edges(cell, number, on_wet, loads);
    load_arcs(cell, number, on_wet, coefficients.free_area, loads[number], own);
  }
  if (cell.free_area() > 0) {
    own.weight += coefficients.free_area * cell.free_area() / (cell.radius() * cell.radius()) /
                  (outline.in_2d ? 2 : 1);
  }

  // On the face to a site that is q away, |q| v(x) = x.dp - (x - q).dp' + (dw - dw') / 2. Here dp
  // and dw are the changes of the own position and weight, and dp' and dw' those of the other site.
  beyond.assign(loads.size(), {});
  for (Outline::Index number = 0; number < loads.size(); ++number) {
    if (outline.sides[number].beyond.is_wall()) continue;
    const PlainVector separation = sites.offset(slot, outline.sides[number].beyond);
    const double scale = 1 / separation.norm();
    const auto& [total, moment] = loads[number];
    own += {scale * moment, scale * total / 2};
    beyond[number] = {scale * (total * separation - moment), -scale * total / 2};
  }
  return own;
}

}  // namespace vorotide::detail
