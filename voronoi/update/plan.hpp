#pragma once

#include <memory>
#include <vector>
#include <vorotide/voronoi/diagram/diagram.hpp>

namespace vorotide::detail {

struct Move {
  Slot slot;
  Ball ball;
};

/// The net effect of some edits, checked and ready to be carried out.
struct Plan {
  /// The new space, if it changes.
  std::shared_ptr<const Space> space;
  /// The moves are given in one of two ways: as the list `moves`, or as `balls`, which has the new
  /// ball of every slot.
  std::vector<Move> moves;
  BlankVector<Ball> balls;
  /// Whether one of `balls` may have a new radius.
  bool has_new_radii = false;
  /// A site that jumps far, or crosses a wall, leaves its slot and arrives in another.
  std::vector<Slot> leaving;
  std::vector<Site> arriving;

  bool moves_all() const { return !balls.empty(); }
  bool is_one_jump() const {
    return !moves_all() && moves.empty() && leaving.size() == 1 && arriving.size() == 1;
  }
};

/// Turns the moves that are too large to follow into a leaving and an arriving site.
void separate_jumps(const Diagram& diagram, Plan& plan);

/// Whether following a plan's listed changes costs less than a fresh build.
bool few_edits(const Diagram& diagram, const Plan& plan);

/// Whether so many cells keep their faces at the diagram's new positions that repairing the rest
/// beats a fresh build. Judged from a sample.
bool most_cells_last(const Diagram& diagram);

/// Prepares the repair of a time step. The diagram must have the new balls and space, and the plan
/// the old ones. Sites that jump or are removed are put back at their old positions for now. The
/// faces of sites that have wrapped around the box get their new images, and the tree is refitted.
void prepare_step(Diagram& diagram, Plan& plan);

}  // namespace vorotide::detail
