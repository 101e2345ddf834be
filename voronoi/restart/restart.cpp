// A restart has the domain and the sites first. They determine the cells, so a release that stores
// cells in another way can still open it. The tree and the cells follow in the order that they have
// in memory, because the last bits of later results depend on that order.

#include <algorithm>
#include <cmath>
#include <vorotide/voronoi/diagram/validate.hpp>
#include <vorotide/voronoi/domain/limits.hpp>
#include <vorotide/voronoi/manager/manager_state.hpp>
#include <vorotide/voronoi/restart/stored_cells.hpp>
#include <vorotide/voronoi/restart/stored_domain.hpp>

namespace vorotide {
namespace detail {
namespace {

constexpr std::string_view restart_mark = "VOROTIDE RESTART";
constexpr std::uint64_t restart_version = 1;

Sites next_sites(ByteReader& in) {
  auto space = std::make_shared<const Space>(next_domain(in));
  const auto tolerance = in.next<double>();
  auto balls = in.next_list<BlankVector<Ball>>();
  auto ids = in.next_list<std::vector<SiteId>>();
  auto roles = in.next_list<std::vector<Role>>();
  in.expect(tolerance >= 0 && tolerance <= 0.1, "its tolerance is out of range");
  in.expect(ids.size() == balls.size() && roles.size() == balls.size(),
            "its lists of sites differ in length");
  check_site_count(balls.size());
  const bool weighted = in.next<std::uint8_t>() != 0;
  const auto common_radius = in.next<double>();
  for (std::size_t slot = 0; slot < balls.size(); ++slot) {
    const auto& [center, radius] = balls[slot];
    in.expect(roles[slot] <= Role::outside && in_range(center) && in_range(radius) && radius >= 0 &&
                  (roles[slot] == Role::vacant || weighted || radius == common_radius),
              "a site is out of range");
  }
  SiteTree tree(in, balls.size(), std::ranges::count(roles, Role::inside));
  return {std::move(space), std::move(balls), std::move(ids), std::move(roles),
          std::move(tree),  tolerance,        weighted,       common_radius};
}

/// Whether the list has each number for which `is_free` holds, once, and no other.
template <class IsFree>
bool lists_free_numbers(std::vector<std::uint32_t> list, std::size_t bound, IsFree&& is_free) {
  std::ranges::sort(list);
  std::size_t next = 0;
  for (std::size_t number = 0; number < bound; ++number) {
    if (is_free(number) && (next == list.size() || list[next++] != number)) return false;
  }
  return next == list.size();
}

Editor next_editor(ByteReader& in) {
  const auto generation = in.next<std::uint32_t>();
  auto free_indices = in.next_list<std::vector<std::uint32_t>>();
  auto free_slots = in.next_list<std::vector<Slot>>();
  Sites sites = next_sites(in);
  std::vector<StoredCell> cells = next_cells(in, sites);
  const auto is_vacant = [&](std::size_t slot) { return sites.roles[slot] == Role::vacant; };
  in.expect(lists_free_numbers(free_slots, cells.size(), is_vacant),
            "its free places are not free");

  std::vector<Diagram::Entry> entries(cells.size() - free_slots.size() + free_indices.size());
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    if (is_vacant(slot)) continue;
    const SiteId id = sites.ids[slot];
    in.expect(id.index() < entries.size() && id.generation() <= generation,
              "an id is out of range");
    entries[id] = {slot, id.generation()};
  }
  in.expect(lists_free_numbers(free_indices, entries.size(),
                               [&](std::size_t index) { return entries[index].slot == no_slot; }),
            "its free indices are not free");

  Diagram diagram(std::move(sites), std::move(cells), std::move(entries), std::move(free_slots));
  in.get(diagram.census.cover);
  try {
    validate_agreement(diagram);
  } catch (const InvariantError& error) {
    in.refuse(error.what());
  }
  return {std::move(diagram), generation, std::move(free_indices)};
}

}  // namespace
}  // namespace detail

std::vector<std::byte> CellManager::to_bytes() const {
  const detail::Diagram& diagram = state_->diagram();
  const detail::Sites& sites = diagram.table;
  detail::ByteWriter out(detail::restart_mark, detail::restart_version);
  out.put(state_->generation());
  out.put_list(state_->free_indices());
  out.put_list(diagram.free_slots);
  detail::put_domain(out, domain());
  out.put(sites.tolerance);
  out.put_list(sites.balls);
  out.put_list(sites.ids);
  out.put_list(sites.roles);
  out.put(std::uint8_t{sites.weighted}, sites.common_radius);
  sites.tree.put(out);
  detail::put_cells(out, diagram.cells);
  out.put(diagram.census.cover, std::uint8_t{state_->cuts && state_->cuts->is_edited()});
  return out.finish();
}

CellManager CellManager::from_bytes(std::span<const std::byte> bytes) {
  detail::ByteReader in(bytes, detail::restart_mark, detail::restart_version, "restart");
  detail::Editor editor = detail::next_editor(in);
  const bool is_edited = in.next<std::uint8_t>() != 0;
  in.expect(in.is_done(), "it goes on after its last part");
  return CellManager(std::make_unique<State>(std::move(editor), is_edited));
}

}  // namespace vorotide
