#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/voronoi/solid/cut_cells.hpp>
#include <vorotide/voronoi/solid/solid_mesh.hpp>

namespace vorotide::detail {
namespace {

/// Two entries that many cells share, and that are never deleted.
const CutCell wholly_outside;
const CutCell doubtful;

}  // namespace

void CutCells::Release::operator()(const CutCell* entry) const {
  if (entry != &wholly_outside && entry != &doubtful) delete entry;
}

CutCells::CutCells(const Diagram& diagram, const Solid& solid, bool edited)
    : diagram_(diagram),
      surface_(std::make_shared<const InsetSurface>(solid, Keep::inside)),
      edited_(edited),
      once_(std::in_place) {}

CutCells::CutCells(const Diagram& diagram, const CutCells& other)
    : diagram_(diagram), surface_(other.surface_), edited_(other.edited_), once_(std::in_place) {}

Cell CutCells::view(Cell cell) const {
  cell.cuts_ = this;
  return cell;
}

void CutCells::cut_each(std::span<const SiteId> changed) const {
  const bool all = !std::exchange(alone_known_, false);
  alone_.resize(diagram_.entries.size());
  const std::vector<SiteId> doubts = collect<SiteId>(
      all ? diagram_.slot_count() : changed.size(), 64, [&](std::size_t k, auto& out) {
        const Slot slot = all ? static_cast<Slot>(k) : diagram_.find(changed[k]);
        if (diagram_.table.roles[slot] == Role::vacant) return;
        Entry& entry = alone_[diagram_.table.ids[slot]];
        entry.reset();
        if (!diagram_.cells[slot].record) return;
        CutCell cut;
        const std::optional<Overlap> overlap = cut_alone(diagram_, slot, *surface_, cut);
        if (!overlap) {
          entry.reset(&doubtful);
          out.push_back(diagram_.table.ids[slot]);
        } else if (overlap != Overlap::inside) {
          entry.reset(overlap == Overlap::cut ? new CutCell(std::move(cut)) : &wholly_outside);
        }
      });
  std::erase_if(in_doubt_, [&](SiteId id) {
    return all || diagram_.find(id) == no_slot ||
           std::ranges::binary_search(changed, id.index(), {}, &SiteId::index);
  });
  in_doubt_.insert(in_doubt_.end(), doubts.begin(), doubts.end());
  alone_known_ = true;
}

void CutCells::read_from_mesh() const {
  Mesh mesh = edited_ ? fresh_solid_mesh(diagram_, *surface_) : solid_mesh(diagram_, *surface_);
  const auto& ids = cell_values<std::int64_t>(mesh, "id");
  std::vector<Slot> slots;
  slots.reserve(ids.size());
  for (const std::int64_t id : ids) slots.push_back(diagram_.entries[id].slot);
  from_mesh_.resize(diagram_.entries.size());
  for (Entry& entry : from_mesh_) entry.reset(&wholly_outside);
  for_indices(slots.size(), 256, [&](std::size_t number) {
    const auto first = static_cast<Mesh::Index>(number);
    const Slot slot = slots[first];
    if (first > 0 && slots[first - 1] == slot) return;
    Mesh::Index end = first;
    while (end < std::ssize(slots) && slots[end] == slot) ++end;
    const Record& record = *diagram_.cells[slot].record;
    const auto is_inner = [&](Mesh::Index face) {
      return mesh.face_sides[face].neighbor != Mesh::none;
    };
    const bool stays = end == first + 1 && record.traits.plain &&
                       mesh.faces_of(first).size() == record.face_count() &&
                       std::ranges::all_of(mesh.faces_of(first), is_inner);
    from_mesh_[ids[first]].reset(
        stays ? nullptr : new CutCell(cut_in_mesh(diagram_, *surface_, mesh, slots, first, end)));
  });
  mesh_ = std::move(mesh);
}

void CutCells::prepare() const {
  if (prepared_.load(std::memory_order_acquire)) return;
  // Readers that arrive meanwhile help with the work.
  tbb::collaborative_call_once(*once_, [&] {
    if (!alone_known_) cut_each({});
    if (!in_doubt_.empty()) read_from_mesh();
    prepared_.store(true, std::memory_order_release);
  });
}

const CutCell* CutCells::of(Slot slot) const {
  prepare();
  return (mesh_ ? from_mesh_ : alone_)[diagram_.table.ids[slot]].get();
}

Mesh CutCells::mesh() const {
  // Only after edits does it matter whether a cut is in doubt.
  if (edited_) prepare();
  if (prepared_.load(std::memory_order_acquire) && mesh_) return *mesh_;
  return solid_mesh(diagram_, *surface_);
}

void CutCells::reserve(std::size_t index_bound) {
  edited_ = true;
  if (spare_.capacity() < index_bound) spare_.reserve(index_bound + index_bound / 8);
}

void CutCells::follow(Changes& changes) noexcept {
  prepared_ = false;
  once_.emplace();
  mesh_.reset();
  from_mesh_.clear();
  if (changes.cells.size() == diagram_.size()) {
    alone_known_ = false;
    return;
  }
  bool any_may_differ = !in_doubt_.empty();
  try {
    cut_each(changes.cells);
    any_may_differ |= !in_doubt_.empty();
  } catch (...) {
    // The edit itself stands. The next reader tries again, and gets the error.
    any_may_differ = true;
  }
  if (!any_may_differ) return;
  diagram_.list_ids(spare_);
  changes.kept += spare_.size() - changes.cells.size();
  changes.cells = std::exchange(spare_, {});
}

}  // namespace vorotide::detail
