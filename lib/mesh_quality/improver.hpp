#pragma once

#include <array>
#include <functional>
#include <vorotide/lib/mesh_quality/remedies.hpp>

namespace vorotide::detail {

/// The number of edits of each Remedy::Kind.
using RemedyCounts = std::array<std::size_t, 5>;

/// The search behind improve(). For each bad cell it tries a few dozen local edits, keeps the one
/// that lowers the penalties most, and goes on until none does. Gentler edits come first.
class Improver {
 public:
  Improver(IncidenceGraph& graph, Penalties& penalties, const RemedyRules& rules)
      : graph_(graph), penalties_(penalties), rules_(rules) {}

  RemedyCounts run();

 private:
  /// A state of the search, which later edits are compared with and can be undone to.
  struct Baseline {
    Penalties::Mark mark;
    RemedyCounts made;
  };
  struct Trial {
    Remedy remedy;
    /// The change in penalties, in faults, plus the prices of the remedy and of its change of
    /// volume. A remedy is worth making if this is negative.
    double price;
  };

  Baseline baseline() { return {penalties_.mark(), made_}; }
  void go_back(const Baseline& to);
  double price(const Baseline& from, double cell_volume);
  /// Applies a remedy. If that is not possible, it restores the graph and returns false.
  bool make(const Remedy& remedy);
  /// Tries and undoes each remedy. Returns up to `count` of those that leave the cells sound and
  /// have a price below `ceiling`, the cheapest first.
  std::vector<Trial> best_trials(NodeId cell, const std::vector<Remedy>& remedies,
                                 std::size_t count, double ceiling);
  std::vector<Remedy> remedies(NodeId cell, Liberty liberty);

  void collapse_short_edges();
  bool improve(NodeId cell, Liberty liberty);
  bool improve_by_moving(NodeId cell, Liberty liberty, bool must_clear);
  void search_place(NodeId vertex, NodeId cell, double slack);
  void tidy_up_since(const Baseline& from);
  bool improve_by_detour(NodeId cell, bool goes_far);
  bool needs_work(NodeId cell, Penalty least) const;
  bool sweep(Penalty least, const std::function<bool(NodeId)>& attempt);

  IncidenceGraph& graph_;
  Penalties& penalties_;
  RemedyRules rules_;
  RemedyCounts made_ = {};
  std::size_t work_limit_ = 0;
};

}  // namespace vorotide::detail
