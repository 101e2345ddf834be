#include <fmt/format.h>

#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/diagram/validate.hpp>
#include <vorotide/voronoi/domain/domain_in_box.hpp>
#include <vorotide/voronoi/domain/limits.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/manager/manager_access.hpp>
#include <vorotide/voronoi/manager/manager_state.hpp>
#include <vorotide/voronoi/manager/measure_filler.hpp>
#include <vorotide/voronoi/manager/one_pass.hpp>
#include <vorotide/voronoi/mesh/extract.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide {

using detail::Diagram;

namespace {

double checked_tolerance(const CellOptions& options) {
  if (!(options.tolerance >= 0 && options.tolerance <= 0.1)) {
    throw InputError(fmt::format("the tolerance must be from 0 to 0.1, not {}", options.tolerance));
  }
  return options.tolerance;
}

}  // namespace

CellManager::CellManager(const Domain& domain, std::span<const Point> positions,
                         std::span<const double> radii, const CellOptions& options)
    : CellManager(domain, positions, radii, options, nullptr) {}

CellManager::CellManager(const Domain& domain, std::span<const Point> positions,
                         std::span<const double> radii, const CellOptions& options,
                         detail::Ages ages) {
  const double tolerance = checked_tolerance(options);
  const auto space = std::make_shared<const detail::Space>(domain);
  state_ = std::make_unique<State>(
      detail::Editor(Diagram(space, detail::checked_sites(*space, positions, radii),
                             positions.size(), tolerance, std::move(ages))));
}

CellManager::CellManager(std::unique_ptr<State> state) : state_(std::move(state)) {}

const detail::CutCells* detail::ManagerAccess::cuts(const CellManager& cells) {
  return cells.state_->cuts.get();
}

const detail::Editor& detail::ManagerAccess::editor(const CellManager& cells) {
  return *cells.state_;
}

detail::Editor& detail::ManagerAccess::editor(CellManager& cells) { return *cells.state_; }

CellManager::CellManager(const CellManager& other)
    : state_(std::make_unique<State>(*other.state_)) {}
CellManager::CellManager(CellManager&& other) noexcept = default;
CellManager& CellManager::operator=(const CellManager& other) {
  if (this != &other) state_ = std::make_unique<State>(*other.state_);
  return *this;
}
CellManager& CellManager::operator=(CellManager&& other) noexcept = default;
CellManager::~CellManager() = default;

const Domain& CellManager::domain() const { return state_->domain(); }
std::size_t CellManager::size() const { return state_->diagram().size(); }
std::size_t CellManager::index_bound() const { return state_->diagram().entries.size(); }
bool CellManager::has(SiteId id) const { return state_->diagram().find(id) != detail::no_slot; }
std::vector<SiteId> CellManager::ids() const { return state_->diagram().ids(); }

Cell CellManager::operator[](SiteId id) const {
  return state_->view(state_->diagram().slot_of(id));
}

void CellManager::for_each(const std::function<void(const Cell&)>& visit) const {
  const Diagram& diagram = state_->diagram();
  if (state_->cuts) state_->cuts->prepare();
  detail::for_indices(diagram.slot_count(), 512, [&](std::size_t slot) {
    constexpr std::size_t ahead = 8;
    if (slot + ahead < diagram.slot_count())
      detail::prefetch_line(diagram.cells[slot + ahead].record.get());
    if (diagram.table.roles[slot] != detail::Role::vacant)
      visit(state_->view(static_cast<detail::Slot>(slot)));
  });
}

std::size_t CellManager::measure(const Measures& arrays) const {
  return detail::MeasureFiller(state_->diagram(), state_->cuts.get(), arrays).fill();
}

std::size_t detail::ManagerAccess::measure(const CellManager& cells, const Measures& arrays,
                                           const Renumbering& renumbering) {
  return MeasureFiller(cells.state_->diagram(), cells.state_->cuts.get(), arrays, renumbering)
      .fill();
}

std::optional<SiteId> CellManager::locate(const Point& point) const {
  const Diagram& diagram = state_->diagram();
  const detail::Space& space = *diagram.table.space;
  detail::check_range(point, "the point to locate");
  const Point wrapped = space.wrap(point);
  if (!space.contains(wrapped) || (space.is_2d() && point[2] != 0)) return {};
  const Solid* const solid = domain().as_solid();
  if (solid && !solid->contains(point)) return {};
  const detail::Slot slot = detail::nearest_site(diagram.table, wrapped, [&](detail::Slot site) {
    return solid ? state_->view(site).status() == Status::ok : !diagram.is_hidden(site);
  });
  if (slot == detail::no_slot) return {};
  return diagram.table.ids[slot];
}

Insertion CellManager::insert(const Point& position, double radius) {
  Batch batch;
  batch.insert(position, radius);
  Insertion insertion{apply(batch), {}};
  insertion.id = insertion.inserted[0];
  return insertion;
}

Changes CellManager::remove(SiteId id) {
  Batch batch;
  batch.remove(id);
  return apply(batch);
}

Changes CellManager::move(SiteId id, const Point& position) {
  Batch batch;
  batch.move(id, position);
  return apply(batch);
}

Changes CellManager::set_radius(SiteId id, double radius) {
  Batch batch;
  batch.set_radius(id, radius);
  return apply(batch);
}

Changes CellManager::apply(const Batch& batch) {
  return state_->edit(batch.domain_ ? &*batch.domain_ : nullptr, batch.edits_.size(),
                      [&] { return state_->apply(batch); });
}

Changes CellManager::move_all(std::span<const Point> positions) {
  return state_->edit(nullptr, 0, [&] { return state_->move_all(positions, nullptr); });
}

Changes CellManager::move_all(std::span<const Point> positions, const Domain& domain) {
  return state_->edit(&domain, 0, [&] { return state_->move_all(positions, &domain); });
}

Mesh CellManager::mesh() const {
  return state_->cuts ? state_->cuts->mesh() : detail::extract_mesh(state_->diagram());
}

Mesh CellManager::mesh(const Point& low, const Point& high) const {
  const Domain box = detail::domain_in_box(domain(), low, high);
  const auto space = std::make_shared<const detail::Space>(box);
  const detail::Sites& sites = state_->diagram().table;
  std::vector<detail::Site> list;
  for (std::size_t slot = 0; slot < sites.roles.size(); ++slot) {
    if (sites.roles[slot] != detail::Role::inside) continue;
    if (!space->admits(sites.balls[slot].center)) {
      throw InputError(
          fmt::format("site {} lies outside the box to cut to", sites.ids[slot].index()));
    }
    list.push_back({sites.balls[slot], sites.ids[slot]});
  }
  return detail::extract_mesh(Diagram(space, list, index_bound(), sites.tolerance));
}

void CellManager::validate() const { detail::validate(state_->diagram()); }

void for_each_cell(const Domain& domain, std::span<const Point> positions,
                   std::span<const double> radii, const std::function<void(const Cell&)>& visit,
                   const CellOptions& options) {
  // In a solid, no cell is final until all are cut, because one cut that is in doubt affects them
  // all; see CutCells.
  if (domain.as_solid()) return CellManager(domain, positions, radii, options).for_each(visit);
  const double tolerance = checked_tolerance(options);
  const auto space = std::make_shared<const detail::Space>(domain);
  const detail::Sites sites =
      detail::Sites::arrange(space, detail::checked_sites(*space, positions, radii), tolerance);
  const std::vector<SiteId> left_out = detail::visit_cells_once(sites, visit);
  if (left_out.empty()) return;
  const CellManager cells(domain, positions, radii, options);
  detail::for_indices(left_out.size(), 256, [&](std::size_t k) { visit(cells[left_out[k]]); });
}

}  // namespace vorotide
