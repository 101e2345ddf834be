#include <algorithm>
#include <cmath>
#include <vorotide/lib/mesh_quality/improver.hpp>

namespace vorotide::detail {
namespace {

/// In faults: the price of changing the total volume stays below this, so that it never outweighs a
/// fault. It reaches half of this when the change is `noticeable_volume` times the cell's volume.
constexpr double volume_price = 0.7;
constexpr double noticeable_volume = 3e-3;

/// A detour is a series of edits of which the first may make things worse. It must gain this many
/// faults in all, or it would churn the mesh for nothing.
constexpr double least_detour_gain = 0.2;
/// How many first steps a detour tries, and how many rounds of single edits follow each.
constexpr std::size_t detour_starts = 12;
constexpr int tidying_rounds = 4;

/// A moving point starts with steps of this share of its cell's size, and halves them whenever none
/// helps. It gives up at a step too small to change a measure, or after so many steps.
constexpr double first_step = 0.16;
constexpr double last_step = 0.005;
constexpr int most_steps = 12;
/// A move warps all faces at the point, so it has to gain more than a short collapse.
constexpr double move_cost = 0.03;
/// At most this many points are moved for one cell. A face with more corners hardly changes when
/// one of them moves.
constexpr std::size_t most_moved_points = 12;

/// The most times that a sweep over all cells is repeated. A sweep can spoil cells that it has
/// already passed, but that seldom goes on for longer.
constexpr int greedy_rounds = 8;
/// Rounds of detours go on until several in a row have failed. Each round tries other planes.
constexpr int most_rounds = 48;
constexpr int most_failures = 4;
/// The search ends when it has judged `least_work` faces, and `work_of_face` more for each face of
/// the graph. This bounds the time on a hopeless mesh.
constexpr std::size_t least_work = 100'000'000;
constexpr std::size_t work_of_face = 200;

}  // namespace

void Improver::go_back(const Baseline& to) {
  penalties_.undo(to.mark);
  made_ = to.made;
}

double Improver::price(const Baseline& from, double cell_volume) {
  const Penalties::Mark now = penalties_.mark();
  const double moved = std::abs(now.volume - from.mark.volume);
  return static_cast<double>(now.penalty - from.mark.penalty) / one_fault +
         (cell_volume > 0 ? volume_price * moved / (moved + noticeable_volume * cell_volume) : 0);
}

bool Improver::make(const Remedy& remedy) {
  const Baseline start = baseline();
  ++made_[static_cast<int>(remedy.kind)];
  if (remedy.apply(graph_) && penalties_.update(start.mark)) return true;
  go_back(start);
  return false;
}

std::vector<Improver::Trial> Improver::best_trials(NodeId cell, const std::vector<Remedy>& remedies,
                                                   std::size_t count, double ceiling) {
  const Baseline start = baseline();
  const double volume = penalties_.cell(cell).geometry.volume;
  std::vector<Trial> best;
  for (const Remedy& remedy : remedies) {
    if (!make(remedy)) continue;
    const Trial trial = {remedy, price(start, volume) + remedy.cost};
    if (trial.price < (best.size() < count ? ceiling : best.back().price) &&
        penalties_.is_sound(start.mark)) {
      best.insert(std::ranges::upper_bound(best, trial.price, {}, &Trial::price), trial);
      if (best.size() > count) best.pop_back();
    }
    go_back(start);
  }
  return best;
}

std::vector<Remedy> Improver::remedies(NodeId cell, Liberty liberty) {
  rules_.liberty = liberty;
  rules_.variant += liberty == Liberty::any ? 1 : 0;
  return remedies_for(graph_, penalties_, cell, rules_);
}

bool Improver::improve(NodeId cell, Liberty liberty) {
  const std::vector<Trial> best = best_trials(cell, remedies(cell, liberty), 1, 0);
  return !best.empty() && make(best[0].remedy);
}

/// Moves a vertex by a pattern search along the axes, and for a pinned vertex also along its edges.
void Improver::search_place(NodeId vertex, NodeId cell, double slack) {
  const Pins pins(graph_, vertex);
  const Point start = position3(graph_, vertex);
  const double old_drift = drift_of(graph_, vertex);
  std::vector<Point> directions;
  directions.reserve(graph_.space());
  for (int axis = 0; axis < graph_.space(); ++axis) directions.emplace_back(Point::Unit(axis));
  for (const Link edge : graph_.cofaces(0, vertex)) {
    if (!pins.empty())
      directions.push_back((position3(graph_, graph_.tail(edge)) - start).normalized());
  }
  const double size = penalties_.size_of(cell);
  const RemedyCounts before = made_;
  double step = first_step;
  for (int count = 0; count < most_steps && step >= last_step && needs_work(cell, 1); ++count) {
    std::vector<Remedy> moves;
    for (const Point& direction : directions) {
      for (const double length : {step * size, -step * size}) {
        const Point place = position3(graph_, vertex) + length * direction;
        const double departure = pins.departure((place - start).head(graph_.space()));
        if (departure > 0 && old_drift + departure > slack * size) continue;
        moves.push_back({.kind = Remedy::Kind::move,
                         .kept = vertex,
                         .cost = move_cost * step,
                         .origin = place,
                         .drift = old_drift + departure});
      }
    }
    const std::vector<Trial> best = best_trials(cell, moves, 1, 0);
    if (best.empty() || !make(best[0].remedy)) step /= 2;
  }
  // All steps of one point count as one move.
  std::size_t& moved = made_[static_cast<int>(Remedy::Kind::move)];
  moved = std::min(moved, before[static_cast<int>(Remedy::Kind::move)] + 1);
}

/// Moves the points of a cell's worst faces. With `must_clear`, the moves are undone unless the
/// cell ends up without a penalty.
bool Improver::improve_by_moving(NodeId cell, Liberty liberty, bool must_clear) {
  const Baseline start = baseline();
  const double volume = penalties_.cell(cell).geometry.volume;
  rules_.liberty = liberty;
  std::vector<NodeId> vertices;
  for (const Link face : worst_faces(graph_, penalties_, cell)) {
    for (const NodeId vertex : incident(graph_, graph_.dimension() - 1, face.id(), 0)) {
      if (vertices.size() < most_moved_points && !std::ranges::contains(vertices, vertex))
        vertices.push_back(vertex);
    }
  }
  for (const NodeId vertex : vertices) search_place(vertex, cell, rules_.slack());
  if (price(start, volume) < -move_cost && !(must_clear && penalties_.worst_at(cell) > 0))
    return true;
  go_back(start);
  return false;
}

/// Mends the faults in the cells that have changed since `from`, as far as single edits can.
void Improver::tidy_up_since(const Baseline& from) {
  for (int round = 0; round < tidying_rounds; ++round) {
    bool has_helped = false;
    const std::vector<NodeId> cells = graph_.touched_since(from.mark.graph).back();
    for (const NodeId cell : cells) {
      while (needs_work(cell, one_fault) &&
             (improve(cell, Liberty::keep_cells) || improve(cell, Liberty::any))) {
        has_helped = true;
      }
    }
    if (!has_helped) return;
  }
}

/// Makes a split or a merge even if it gains nothing, and keeps it if tidying up afterwards gains
/// enough. With `goes_far` the cell is first merged with a neighbour, which can undo an earlier
/// split that led nowhere.
bool Improver::improve_by_detour(NodeId cell, bool goes_far) {
  const Baseline start = baseline();
  const double volume = penalties_.cell(cell).geometry.volume;
  const auto steps_from = [&](NodeId from, bool only_merges, std::size_t count) {
    std::vector<Remedy> list = remedies(from, Liberty::any);
    std::erase_if(list, [&](const Remedy& remedy) {
      return remedy.kind != Remedy::Kind::merge &&
             (only_merges || remedy.kind != Remedy::Kind::split);
    });
    return best_trials(from, list, count, HUGE_VAL);
  };
  const auto pays = [&] {
    tidy_up_since(start);
    return price(start, volume) < -least_detour_gain;
  };
  for (const Trial& first : steps_from(cell, goes_far, detour_starts)) {
    make(first.remedy);
    if (!goes_far && pays()) return true;
    const Baseline middle = baseline();
    for (const bool only_merges : {true, false}) {
      if (!goes_far) break;
      for (const Trial& second : steps_from(first.remedy.kept, only_merges, detour_starts / 4)) {
        make(second.remedy);
        if (pays()) return true;
        go_back(middle);
      }
    }
    go_back(start);
  }
  return false;
}

bool Improver::needs_work(NodeId cell, Penalty least) const {
  return penalties_.work() < work_limit_ && !penalties_.is_frozen(cell) &&
         penalties_.worst_at(cell) >= least;
}

/// Calls `attempt` on each cell with a penalty of `least` or more, for as long as it succeeds.
/// Returns whether any attempt did.
bool Improver::sweep(Penalty least, const std::function<bool(NodeId)>& attempt) {
  bool has_helped = false;
  for (NodeId cell = 0; cell < graph_.bound(graph_.dimension()); ++cell) {
    while (needs_work(cell, least) && attempt(cell)) {
      penalties_.forget();
      has_helped = true;
    }
  }
  return has_helped;
}

void Improver::collapse_short_edges() {
  const int k = graph_.dimension();
  const double share = rules_.options.relative_edge;
  for (NodeId edge = 0; edge < graph_.bound(1); ++edge) {
    if (!graph_.alive(1, edge)) continue;
    const double length = edge_length(graph_, edge);
    const auto is_short_for = [&](NodeId cell) {
      return length < share * penalties_.size_of(cell);
    };
    NodeId above = edge;
    for (int j = 1; j < k; ++j) above = graph_.cofaces(j, above)[0].id();
    if (!is_short_for(above) || !std::ranges::all_of(incident(graph_, 1, edge, k), is_short_for))
      continue;
    const Baseline start = baseline();
    for (const Link link : {Link(edge, false), Link(edge, true)}) {
      const double slack = std::min(share, rules_.options.boundary_slack) * length;
      if (!make({Remedy::Kind::collapse, graph_.tail(link), graph_.head(link), 0, slack})) continue;
      if (penalties_.mark().penalty <= start.mark.penalty && penalties_.is_sound(start.mark)) break;
      go_back(start);
    }
    penalties_.forget();
  }
}

RemedyCounts Improver::run() {
  collapse_short_edges();
  work_limit_ =
      penalties_.work() + least_work + work_of_face * graph_.bound(graph_.dimension() - 1);
  const auto greedily = [&](Penalty least, const std::function<bool(NodeId)>& attempt) {
    for (int round = 0; round < greedy_rounds; ++round) {
      if (!sweep(least, attempt)) break;
    }
  };
  greedily(1, [&](NodeId cell) { return improve(cell, Liberty::keep_cells); });
  greedily(1, [&](NodeId cell) { return improve(cell, Liberty::keep_features); });
  sweep(1, [&](NodeId cell) { return improve_by_moving(cell, Liberty::keep_features, true); });
  for (int round = 0, failures = 0; round < most_rounds && failures < most_failures; ++round) {
    greedily(one_fault, [&](NodeId cell) { return improve(cell, Liberty::any); });
    const auto detour = [&](NodeId cell) {
      if (!penalties_.is_rejected(cell)) return improve_by_moving(cell, Liberty::any, false);
      return improve_by_moving(cell, Liberty::any, true) || improve_by_detour(cell, false) ||
             (failures > 0 &&
              (improve_by_moving(cell, Liberty::any, false) || improve_by_detour(cell, true)));
    };
    failures = sweep(one_fault, detour) ? 0 : failures + 1;
  }
  penalties_.forget();
  return made_;
}

}  // namespace vorotide::detail
