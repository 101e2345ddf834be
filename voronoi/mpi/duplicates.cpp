#include <algorithm>
#include <bit>
#include <vorotide/voronoi/mpi/duplicates.hpp>
#include <vorotide/voronoi/mpi/id_check.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {
namespace {

struct HiddenSite {
  /// The wrapped position and the radius.
  std::array<double, 4> ball;
  Parcel parcel;
};

/// Sends each hidden site to the rank that its ball hashes to, so that duplicates meet on one rank.
Mail post_hidden_sites(const Shard& shard, int ranks) {
  const Diagram& diagram = shard.diagram();
  if (!diagram.table.weighted || diagram.census.hidden == 0) return {};
  std::map<int, std::vector<HiddenSite>> lists;
  for (const SiteId site : shard.owned()) {
    const Slot slot = diagram.find(site);
    if (!diagram.is_hidden(slot) || has_duplicate(diagram.table, slot, true)) continue;
    const auto& [center, radius] = diagram.table.balls[slot];
    const HiddenSite hidden = {{center[0], center[1], center[2], radius}, shard.parcel(slot)};
    std::uint64_t hash = 0;
    for (const double value : hidden.ball)
      hash = scrambled(hash ^ std::bit_cast<std::uint64_t>(value + 0.0));
    lists[static_cast<int>(hash % ranks)].push_back(hidden);
  }
  Mail out;
  for (const auto& [rank, list] : lists) out[rank].put(list);
  return out;
}

Mail introduce_duplicates(Mail&& in) {
  std::vector<HiddenSite> all;
  for (auto& [rank, letter] : in)
    std::ranges::copy(letter.take<HiddenSite>(), std::back_inserter(all));
  std::ranges::sort(all, {},
                    [](const HiddenSite& site) { return std::pair(site.ball, site.parcel.id); });
  std::map<int, std::vector<Parcel>> lists;
  for (std::size_t k = 1, oldest = 0; k < all.size(); ++k) {
    if (all[k].ball == all[oldest].ball) {
      lists[all[k].parcel.home.rank].push_back(all[oldest].parcel);
    } else {
      oldest = k;
    }
  }
  Mail out;
  for (const auto& [rank, list] : lists) out[rank].put(list);
  return out;
}

}  // namespace

void fetch_hidden_duplicates(Channel& channel, Shard& shard) {
  Mail in = channel.exchange(post_hidden_sites(shard, channel.size()));
  if (!channel.had_mail()) return;
  std::vector<Parcel> duplicates;
  for (auto& [rank, letter] : channel.exchange(introduce_duplicates(std::move(in))))
    std::ranges::copy(letter.take<Parcel>(), std::back_inserter(duplicates));
  shard.add_ghosts(std::move(duplicates));
}

}  // namespace vorotide::detail
