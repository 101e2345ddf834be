#include <algorithm>
#include <bit>
#include <vorotide/voronoi/mpi/id_check.hpp>
#include <vorotide/voronoi/mpi/shard.hpp>

namespace vorotide::detail {
namespace {

/// What an owner sends about a site in each step. A negative radius means that it no longer owns
/// the site.
struct News {
  Point position;
  double radius;
};

double radius_at(const OwnedSites& sites, std::size_t row) {
  return sites.radii.empty() ? 0 : sites.radii[row];
}

}  // namespace

Shard::Shard(int rank, const Domain& domain, const OwnedSites& sites,
             std::span<const Parcel> first_ghosts, const CellOptions& options)
    : rank_(rank), ids_(std::make_shared<std::vector<std::int64_t>>()) {
  const std::size_t count = sites.ids.size();
  const std::size_t total = count + first_ghosts.size();
  check_site_count(total);
  const auto fill = [&](auto& column, const auto& values) {
    column.reserve(total + total / 32);
    column.assign(values.begin(), values.end());
  };
  fill(*ids_, sites.ids);
  fill(row_ids_, sites.ids);
  fill(positions_, sites.positions);
  fill(radii_, sites.radii);
  radii_.resize(count);
  row_of_.reserve(radii_.capacity());
  owned_.reserve(count);
  for (std::uint32_t row = 0; row < count; ++row) {
    owned_.emplace_back(row);
    row_of_.push_back(row);
  }
  row_of_.resize(total, no_row);
  for (const Parcel& parcel : first_ghosts) {
    ghosts_.push_back({parcel.home, SiteId(ids_->size())});
    ids_->push_back(parcel.id);
    positions_.push_back(parcel.position);
    radii_.push_back(parcel.radius);
  }
  cells_.emplace(ManagerAccess::make(domain, positions_, radii_, options, ids_));
  cost.rebuilt = total;
  locate_ghosts();
}

Parcel Shard::parcel(Slot slot) const {
  const auto index = static_cast<std::uint32_t>(diagram().table.ids[slot].index());
  const Ghost* ghost = ghost_at(slot);
  return {ghost ? ghost->home : Home{rank_, index}, (*ids_)[index], positions_[index],
          radii_[index]};
}

void Shard::locate_ghosts() {
  const Diagram& all = diagram();
  ghost_at_.assign(all.slot_count(), no_row);
  for (std::uint32_t k = 0; k < ghosts_.size(); ++k) ghost_at_[all.find(ghosts_[k].site)] = k;
}

void Shard::count(const Changes& changes) {
  cost.kept += changes.kept;
  cost.repaired += changes.repaired;
  cost.rebuilt += changes.rebuilt;
}

std::vector<SiteId> Shard::match(std::span<const std::int64_t> ids) const {
  std::vector<SiteId> matched(ids.size());
  std::vector<SiteId> others;
  for (std::size_t row = 0; row < owned_.size(); ++row) {
    const bool same = row < ids.size() && ids[row] == row_ids_[row];
    (same ? matched[row] : others.emplace_back()) = owned_[row];
  }
  if (owned_.size() - others.size() == ids.size()) return matched;
  for (const Ghost& ghost : ghosts_) others.push_back(ghost.site);

  using Entry = std::pair<std::int64_t, SiteId>;
  std::vector<Entry> table(std::bit_ceil(2 * others.size() + 1), {-1, {}});
  const auto entry_for = [&](std::int64_t id) -> Entry& {
    for (std::size_t at = scrambled(id);; ++at) {
      Entry& entry = table[at & (table.size() - 1)];
      if (entry.first == id || entry.first < 0) return entry;
    }
  };
  for (const SiteId site : others) entry_for((*ids_)[site]) = {(*ids_)[site], site};
  for (std::size_t row = 0; row < ids.size(); ++row) {
    if (matched[row] == SiteId()) matched[row] = std::exchange(entry_for(ids[row]).second, {});
  }
  return matched;
}

void Shard::move(Channel& channel, std::span<const Point> positions, const Domain& domain) {
  for (std::size_t row = 0; row < owned_.size(); ++row) positions_[owned_[row]] = positions[row];
  Turnover turnover;
  follow_owners(channel, turnover);
  carry_out(turnover, domain);
}

void Shard::follow(Channel& channel, const OwnedSites& sites, std::vector<SiteId> matched,
                   const Domain& domain) {
  Turnover turnover;
  std::ranges::fill(row_of_, no_row);
  for (std::uint32_t row = 0; row < matched.size(); ++row) {
    const SiteId site = matched[row];
    const double radius = radius_at(sites, row);
    if (site == SiteId()) {
      turnover.inserted.push_back({{}, sites.ids[row], sites.positions[row], radius});
      continue;
    }
    row_of_[site] = row;
    positions_[site] = sites.positions[row];
    if (std::exchange(radii_[site], radius) != radius) turnover.resized.push_back(site);
  }
  for (const SiteId site : owned_) {
    if (row_of_[site] == no_row) turnover.removed.push_back(site);
  }
  owned_ = std::move(matched);
  row_ids_.assign(sites.ids.begin(), sites.ids.end());
  follow_owners(channel, turnover);

  const std::vector<SiteId> inserted = carry_out(turnover, domain);
  auto next = inserted.begin();
  for (std::uint32_t row = 0; next != inserted.end(); ++row) {
    if (owned_[row] == SiteId()) row_of_[owned_[row] = *next++] = row;
  }
}

void Shard::follow_owners(Channel& channel, Turnover& turnover) {
  Mail out;
  for (auto& [peer, indices] : readers_) {
    std::vector<News> news;
    news.reserve(indices.size());
    for (const std::uint32_t index : indices)
      news.push_back({positions_[index], row_of_[index] == no_row ? -1 : radii_[index]});
    out[peer].put(news);
    std::erase_if(indices, [&](std::uint32_t index) { return row_of_[index] == no_row; });
  }
  std::vector<News> news;
  for (auto& [peer, letter] : channel.exchange(std::move(out))) {
    const std::vector<News> part = letter.take<News>();
    news.insert(news.end(), part.begin(), part.end());
  }

  std::vector<Ghost> staying;
  auto next = news.begin();
  for (const Ghost& ghost : ghosts_) {
    const auto [position, radius] = ghost.subscribed ? *next++ : News{Point::Zero(), -1};
    if (row_of_[ghost.site] < owned_.size()) continue;
    if (radius < 0) {
      turnover.removed.push_back(ghost.site);
      continue;
    }
    staying.push_back(ghost);
    positions_[ghost.site] = position;
    if (std::exchange(radii_[ghost.site], radius) != radius) turnover.resized.push_back(ghost.site);
  }
  ghosts_ = std::move(staying);
}

std::vector<SiteId> Shard::carry_out(const Turnover& turnover, const Domain& domain) {
  const std::size_t edits =
      turnover.removed.size() + turnover.resized.size() + turnover.inserted.size();
  Batch batch;
  // One batch that moves all sites costs more than move_all() and a small batch. But a large batch
  // amounts to a second time step, and then the single batch is cheaper.
  if (edits > cells_->size() / 32 || domain.dimension() != cells_->domain().dimension()) {
    batch.set_domain(domain);
    for (const SiteId site : owned_) {
      if (site != SiteId()) batch.move(site, positions_[site]);
    }
    for (const Ghost& ghost : ghosts_) batch.move(ghost.site, positions_[ghost.site]);
  } else {
    count(cells_->move_all(positions_, domain));
    if (edits == 0) {
      locate_ghosts();
      return {};
    }
  }
  for (const SiteId site : turnover.resized) batch.set_radius(site, radii_[site]);
  for (const SiteId site : turnover.removed) batch.remove(site);
  Changes changes = insert_with(std::move(batch), turnover.inserted);
  locate_ghosts();
  return std::move(changes.inserted);
}

Changes Shard::insert_with(Batch batch, std::span<const Parcel> parcels) {
  const std::vector<std::size_t> indices =
      ManagerAccess::editor(*cells_).next_indices(parcels.size());
  const std::size_t bound = std::max(ids_->size(), indices.empty() ? 0 : indices.back() + 1);
  ids_->resize(bound);
  positions_.resize(bound);
  radii_.resize(bound);
  row_of_.resize(bound);
  for (std::size_t k = 0; k < parcels.size(); ++k) {
    (*ids_)[indices[k]] = parcels[k].id;
    positions_[indices[k]] = parcels[k].position;
    radii_[indices[k]] = parcels[k].radius;
    row_of_[indices[k]] = no_row;
    batch.insert(parcels[k].position, parcels[k].radius);
  }
  Changes changes = cells_->apply(batch);
  count(changes);
  return changes;
}

std::vector<SiteId> Shard::add_ghosts(std::vector<Parcel> parcels) {
  std::erase_if(parcels, [&](const Parcel& parcel) {
    return parcel.home.rank == rank_ ||
           std::ranges::binary_search(ghosts_, parcel.home, {}, &Ghost::home);
  });
  if (parcels.empty()) return {};
  std::ranges::sort(parcels, {}, &Parcel::home);
  const auto same = [](const Parcel& a, const Parcel& b) { return a.home == b.home; };
  parcels.erase(std::unique(parcels.begin(), parcels.end(), same), parcels.end());

  Changes changes = insert_with({}, parcels);
  for (std::size_t k = 0; k < parcels.size(); ++k)
    ghosts_.push_back({parcels[k].home, changes.inserted[k]});
  std::ranges::inplace_merge(ghosts_, ghosts_.end() - std::ssize(parcels), {}, &Ghost::home);
  locate_ghosts();
  return std::move(changes.cells);
}

void Shard::subscribe(Channel& channel, const std::vector<bool>& wanted) {
  std::map<int, std::vector<std::uint32_t>> sources;
  row_ids_.resize(owned_.size());
  ghost_rows_.clear();
  for (std::size_t k = 0; k < ghosts_.size(); ++k) {
    Ghost& ghost = ghosts_[k];
    ghost.subscribed = wanted[k];
    row_of_[ghost.site] = wanted[k] ? static_cast<std::uint32_t>(row_ids_.size()) : no_row;
    if (!wanted[k]) continue;
    sources[ghost.home.rank].push_back(ghost.home.index);
    row_ids_.push_back((*ids_)[ghost.site]);
    ghost_rows_.push_back(ghost);
  }

  // Few subscriptions change in a step, so only the changes are sent.
  const auto without = [](const auto& list, const auto& others) {
    std::vector<std::uint32_t> rest;
    std::ranges::set_difference(list, others, std::back_inserter(rest));
    return rest;
  };
  Mail out;
  for (const auto& [peer, indices] : sources) sources_.try_emplace(peer);
  for (const auto& [peer, before] : sources_) {
    const std::vector<std::uint32_t>& now = sources[peer];
    if (now == before) continue;
    out[peer].put(without(before, now));
    out[peer].put(without(now, before));
  }
  for (auto& [peer, letter] : channel.exchange(std::move(out))) {
    std::vector<std::uint32_t>& indices = readers_[peer];
    const std::vector<std::uint32_t> rest = without(indices, letter.take<std::uint32_t>());
    indices.clear();
    std::ranges::merge(rest, letter.take<std::uint32_t>(), std::back_inserter(indices));
  }
  sources_ = std::move(sources);
  for (auto* ends : {&readers_, &sources_})
    std::erase_if(*ends, [](const auto& entry) { return entry.second.empty(); });
}

void Shard::fetch_thinness(Channel& channel) {
  const Diagram& all = diagram();
  Mail out;
  for (const auto& [peer, indices] : readers_) {
    std::vector<std::uint32_t> thin;
    for (const std::uint32_t index : indices) {
      const Record* record = all.cells[all.entries[index].slot].record.get();
      if (record && record->traits.thin) thin.push_back(index);
    }
    if (!thin.empty()) out[peer].put(thin);
  }
  for (Ghost& ghost : ghosts_) ghost.thin = false;
  for (auto& [peer, letter] : channel.exchange(std::move(out))) {
    for (const std::uint32_t index : letter.take<std::uint32_t>())
      std::ranges::lower_bound(ghosts_, Home{peer, index}, {}, &Ghost::home)->thin = true;
  }
  restore_thinness();
}

void Shard::restore_thinness() const {
  const Diagram& all = diagram();
  for (const Ghost& ghost : ghosts_) {
    Record* record = all.cells[all.find(ghost.site)].record.get();
    if (record && ghost.subscribed) record->traits.thin = ghost.thin;
  }
}

}  // namespace vorotide::detail
