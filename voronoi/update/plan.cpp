#include <algorithm>
#include <atomic>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>
#include <vorotide/voronoi/search/queries.hpp>
#include <vorotide/voronoi/update/plan.hpp>

namespace vorotide::detail {
namespace {

/// Whether a move is small enough for Repair::follow(). The limit is `share` times the mean
/// distance to the site's neighbours.
bool is_nudge(const Diagram& diagram, const Move& move, double share) {
  const Sites& sites = diagram.table;
  const Record* record = diagram.cells[move.slot].record.get();
  const bool inside = sites.space->admits(move.ball.center);
  if (!record || !inside) return !inside && sites.roles[move.slot] == Role::outside;
  // Following a move does not find the hidden sites that it uncovers.
  if (diagram.census.hidden > 0 && (sites.weighted || has_duplicate(sites, move.slot, false)))
    return false;

  double spacing = 0;
  int neighbors = 0;
  for (Record::Index k = 0; k < record->face_count(); ++k) {
    const Ref face = record->face(k);
    if (face.is_wall()) continue;
    if (diagram.cells[face.slot].record->is_large()) return false;
    spacing += sites.offset(move.slot, face).norm();
    ++neighbors;
  }
  if (neighbors == 0 || record->is_large()) return false;
  spacing /= neighbors;
  const Ball& from = sites.balls[move.slot];
  const double growth = (move.ball.radius - from.radius) * (move.ball.radius + from.radius);
  return (move.ball.center - from.center).norm() + std::abs(growth) / (2 * spacing) <
         share * spacing;
}

/// One site's motion over a step, from the plan's ball to the diagram's.
class Motion {
 public:
  Motion(const Diagram& diagram, const Plan& plan)
      : diagram_(diagram),
        old_balls_(plan.balls),
        space_(*diagram.table.space),
        old_space_(plan.space ? *plan.space : space_),
        box_changes_(plan.space && space_.domain().has_box()) {}

  /// Where the site would be if it had only moved along with the deformation of the box.
  Point carried(Slot slot) const {
    const Point& position = old_balls_[slot].center;
    return box_changes_ ? space_.at_fraction(old_space_.fraction(position)) : position;
  }

  /// The image of the new position that is nearest to carried(), and the displacement to that
  /// image.
  std::pair<Image, Point> step(Slot slot) const {
    const Point gone = diagram_.table.balls[slot].center - carried(slot);
    const Image image = space_.image_nearest_zero(gone);
    return {image, image == 0 ? gone : Point(gone + space_.translation(image))};
  }

  /// Whether the site moves far relative to its neighbours, and does not just drift with them.
  bool jumps(Slot slot, const Point& way) const {
    const StoredCell& cell = diagram_.cells[slot];
    const double squared = way.squaredNorm();
    if (!cell.record) return false;
    if (squared * (space_.is_2d() ? space_.thickness() : std::sqrt(squared)) < 0.04 * cell.volume)
      return false;
    int asked = 0;
    for (Record::Index k = 0; k < cell.record->face_count() && asked < 3; ++k) {
      const Ref face = cell.record->face(k);
      if (face.is_wall() || face.slot == slot) continue;
      if ((step(face.slot).second - way).squaredNorm() < squared / 4) return false;
      ++asked;
    }
    return asked > 0;
  }

 private:
  const Diagram& diagram_;
  const BlankVector<Ball>& old_balls_;
  const Space& space_;
  const Space& old_space_;
  bool box_changes_;
};

/// Updates the images in the faces to and from the sites that have wrapped around the box.
void rename_images(Diagram& diagram, std::span<const Ref> wrapped) {
  if (wrapped.empty()) return;
  std::vector<std::uint8_t> marks(diagram.slot_count());
  constexpr std::uint8_t wraps = 1, listed = 2;
  std::vector<Slot> cells;
  const auto list = [&](Slot slot) {
    if ((marks[slot] & listed) == 0) cells.push_back(slot);
    marks[slot] |= listed;
  };
  for (const Ref site : wrapped) {
    marks[site.slot] |= wraps;
    const Record* record = diagram.cells[site.slot].record.get();
    for (Record::Index k = 0; record && k < record->face_count(); ++k) {
      if (!record->face(k).is_wall()) list(record->face(k).slot);
    }
    if (record) list(site.slot);
  }
  const auto image_of = [&](Slot slot) {
    return (marks[slot] & wraps) != 0
               ? std::ranges::lower_bound(wrapped, slot, {}, &Ref::slot)->image
               : 0;
  };
  for_blocks(cells.size(), 512, [&](std::size_t begin, std::size_t end) {
    std::vector<Ref> faces;
    for (const Slot slot : std::span(cells).subspan(begin, end - begin)) {
      Record::Ptr& record = diagram.cells[slot].record;
      record->list_faces(faces);
      const Image own = image_of(slot);
      for (Ref& face : faces) face.image += face.is_wall() ? 0 : image_of(face.slot) - own;
      record = record->renamed(faces);
    }
  });
}

}  // namespace

void separate_jumps(const Diagram& diagram, Plan& plan) {
  // Repair::relocate() makes the jump of a single site cheap, so its limit for following is lower.
  const bool lone = plan.moves.size() == 1 && plan.leaving.empty() && plan.arriving.empty() &&
                    !diagram.table.weighted;
  std::erase_if(plan.moves, [&](const Move& move) {
    if (is_nudge(diagram, move, lone ? 0.08 : 0.2)) return false;
    plan.leaving.push_back(move.slot);
    plan.arriving.push_back({move.ball, diagram.table.ids[move.slot]});
    return true;
  });
}

bool few_edits(const Diagram& diagram, const Plan& plan) {
  // In units of one cell of a fresh build.
  return 5 * plan.moves.size() + 12 * plan.leaving.size() + 7 * plan.arriving.size() <
         diagram.size() + 100;
}

bool most_cells_last(const Diagram& diagram) {
  constexpr std::size_t samples = 256;
  // A small diagram is sampled less, or the sample would be much of the step.
  const std::size_t stride = std::max<std::size_t>(diagram.slot_count() / samples + 1, 7);
  std::atomic<std::size_t> asked = 0;
  std::atomic<std::size_t> lasting = 0;
  for_indices((diagram.slot_count() + stride - 1) / stride, 16, [&](std::size_t k) {
    const auto slot = static_cast<Slot>(k * stride);
    const Record* record = diagram.cells[slot].record.get();
    if (!record) return;
    ++asked;
    lasting += Workbench::local().builder.is_convex(diagram.table, slot, *record);
  });
  // On random sites, repairing and building afresh cost the same at a step of about 2% of the
  // spacing.
  return asked > 0 && 8 * lasting >= asked;
}

void prepare_step(Diagram& diagram, Plan& plan) {
  Sites& sites = diagram.table;
  const Motion motion(diagram, plan);
  const std::vector<Slot> removed = plan.leaving;
  constexpr Image leaves = std::numeric_limits<Image>::max();
  std::vector<Ref> wrapped =
      collect<Ref>(diagram.slot_count(), 2048, [&](std::size_t number, auto& out) {
        const auto slot = static_cast<Slot>(number);
        if (sites.roles[slot] == Role::vacant || std::ranges::binary_search(removed, slot)) return;
        const bool inside = sites.space->admits(sites.balls[slot].center);
        const auto [image, way] = motion.step(slot);
        if (inside != (sites.roles[slot] == Role::inside) || motion.jumps(slot, way)) {
          out.push_back({slot, leaves});
        } else if (inside && image != 0) {
          out.push_back({slot, image});
        }
      });
  plan.leaving.reserve(plan.leaving.size() + wrapped.size());
  std::erase_if(wrapped, [&](Ref site) {
    if (site.image != leaves) return false;
    plan.arriving.push_back({sites.balls[site.slot], sites.ids[site.slot]});
    plan.leaving.push_back(site.slot);
    return true;
  });
  std::ranges::sort(plan.leaving);
  for (const Slot slot : plan.leaving)
    sites.balls[slot] = {motion.carried(slot), plan.balls[slot].radius};

  rename_images(diagram, wrapped);
  // A site that wraps would stretch its leaf across the box.
  for (const Ref site : wrapped) sites.tree.erase(site.slot);
  sites.tree.refit(sites.balls);
  for (const Ref site : wrapped) sites.tree.insert(site.slot, sites.balls);
}

}  // namespace vorotide::detail
