// Each rank has the exact diagram of the sites it holds, so none of its cells is too small. For
// each face between an own site i and a ghost j, it sends j's owner the site i, the sites around
// that face, and the claim that the face exists. If the owner has no such face, it answers with
// the sites that rule it out.
//
// Once nothing is left to send, both owners have every such face, and each holds the sites that
// bound that face on the other rank, so the two faces are the same. Convex cells that agree on
// every face cover the domain a whole number of times, and if that number is 1 they are the
// diagram. No step of this proof depends on rounding.

#include <algorithm>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/voronoi/diagram/workbench.hpp>
#include <vorotide/voronoi/mpi/duplicates.hpp>
#include <vorotide/voronoi/mpi/proof.hpp>

namespace vorotide::detail {
namespace {

/// The claim that a site of the sending rank and a site of the receiving rank share a face. Each
/// site is given by its index on its own rank.
struct Claim {
  std::uint32_t sender, receiver;
  /// The image of the sender's site, as the receiver's site sees it.
  Image image;
};

class Proof {
 public:
  Proof(Channel& channel, Shard& shard, std::map<int, std::vector<std::uint32_t>>&& sent)
      : channel_(channel), shard_(shard) {
    for (const auto& [rank, indices] : shard.readers()) peers_[rank].holds = indices;
    for (auto& [rank, indices] : sent) peers_[rank].holds = std::move(indices);
  }

  void run() {
    changed_.assign(shard_.cells().index_bound(), true);
    for (std::size_t attempt = 0;; ++attempt) {
      while (exchange_round()) ++shard_.cost.rounds;
      if (channel_.reduced(covered_share(), MPI_SUM) < 1.5) return;
      link_covers(attempt);
    }
  }

 private:
  struct Peer {
    /// The sites that the peer is known to hold, and those that it needs, by their indices on this
    /// rank.
    std::vector<std::uint32_t> holds, needs;
    /// The peer's claims that have not been refuted so far.
    std::vector<Claim> claims;
  };

  std::uint32_t index_at(Slot slot) const {
    return static_cast<std::uint32_t>(shard_.diagram().table.ids[slot].index());
  }

  /// Lists the claims for the faces between own cells and those of the ghosts that may have
  /// changed, and the sites around those faces. It reads the faces from the ghosts' cells, so that
  /// own cells without a ghost as a neighbour cost nothing.
  void state_faces(std::span<const Ghost> ghosts, std::vector<Claim>& claims,
                   std::vector<std::uint32_t>& needs) const {
    const Diagram& diagram = shard_.diagram();
    std::vector<std::uint8_t> own, around;
    for (const Ghost& ghost : ghosts) {
      if (!changed_[ghost.site]) continue;
      const Record* record = diagram.cells[diagram.find(ghost.site)].record.get();
      if (!record) continue;
      const std::size_t before = claims.size();
      own.resize(record->face_count());
      for (Record::Index k = 0; k < record->face_count(); ++k) {
        const Ref face = record->face(k);
        own[k] = !face.is_wall() && !shard_.ghost_at(face.slot);
        if (own[k]) claims.push_back({index_at(face.slot), ghost.home.index, face.image});
      }
      if (claims.size() == before) continue;
      around.assign(own.size(), 0);
      record->with_vertices([&](auto vertices) {
        for (const auto& vertex : vertices) {
          const auto [a, b, c] = vertex.planes;
          const std::uint8_t shared = own[a] | own[b] | own[c];
          for (const auto plane : {a, b, c}) around[plane] |= shared;
        }
      });
      for (Record::Index k = 0; k < record->face_count(); ++k) {
        const Ref face = record->face(k);
        if (!around[k] || face.is_wall()) continue;
        const Ghost* other = shard_.ghost_at(face.slot);
        if (!other || other->home.rank != ghost.home.rank) needs.push_back(index_at(face.slot));
      }
    }
  }

  Mail write_letters() {
    std::map<int, std::vector<Claim>> claims;
    for (std::span<const Ghost> rest = shard_.ghosts(); !rest.empty();) {
      const int rank = rest[0].home.rank;
      const auto others = std::ranges::partition_point(
          rest, [&](const Ghost& ghost) { return ghost.home.rank == rank; });
      const std::span<const Ghost> ghosts(rest.begin(), others);
      rest = rest.subspan(ghosts.size());
      constexpr std::size_t block = 2048;
      std::vector<Peer> parts(ghosts.size() / block + 1);
      for_blocks(ghosts.size(), block, [&](std::size_t begin, std::size_t end) {
        Peer& part = parts[begin / block];
        state_faces(ghosts.subspan(begin, end - begin), part.claims, part.needs);
      });
      std::vector<Claim>& stated = claims[rank];
      std::vector<std::uint32_t>& needs = peers_[rank].needs;
      for (const Peer& part : parts) {
        stated.insert(stated.end(), part.claims.begin(), part.claims.end());
        needs.insert(needs.end(), part.needs.begin(), part.needs.end());
      }
    }

    Mail out;
    std::vector<bool> held(shard_.cells().index_bound());
    for (auto& [rank, peer] : peers_) {
      if (peer.needs.empty()) continue;
      std::vector<Parcel> parcels;
      for (const std::uint32_t index : peer.holds) held[index] = true;
      for (const std::uint32_t index : std::exchange(peer.needs, {})) {
        if (held[index]) continue;
        held[index] = true;
        peer.holds.push_back(index);
        const Parcel parcel = shard_.parcel(shard_.slot_of(index));
        if (parcel.home.rank != rank) parcels.push_back(parcel);
      }
      for (const std::uint32_t index : peer.holds) held[index] = false;
      if (parcels.empty() && claims[rank].empty()) continue;
      out[rank].put(parcels);
      out[rank].put(claims[rank]);
    }
    return out;
  }

  bool stands(int rank, const Claim& claim) const {
    const Diagram& diagram = shard_.diagram();
    const Record* record = diagram.cells[diagram.entries[claim.receiver].slot].record.get();
    for (Record::Index k = 0; record && k < record->face_count(); ++k) {
      const Ref face = record->face(k);
      const Ghost* ghost = face.is_wall() ? nullptr : shard_.ghost_at(face.slot);
      if (ghost && ghost->home == Home{rank, claim.sender} && face.image == claim.image)
        return true;
    }
    return false;
  }

  /// The sites around either cell of a false claim are enough to refute it. Returns the cell whose
  /// sites are the better ones to send.
  Slot refuting_cell(int rank, const Claim& claim) const {
    const Diagram& diagram = shard_.diagram();
    const Slot own = shard_.slot_of(claim.receiver);
    const Slot other = diagram.find(
        std::ranges::lower_bound(shard_.ghosts(), Home{rank, claim.sender}, {}, &Ghost::home)
            ->site);
    const Record* ours = diagram.cells[own].record.get();
    const Record* theirs = diagram.cells[other].record.get();
    return !theirs || (ours && ours->face_count() > 4 * theirs->face_count()) ? other : own;
  }

  /// Checks the claims from `first_new` on, and the earlier ones to cells that have changed.
  void judge(int rank, Peer& peer, std::size_t first_new) const {
    const std::vector<std::size_t> refuted =
        collect<std::size_t>(peer.claims.size(), 8192, [&](std::size_t k, auto& out) {
          const Claim& claim = peer.claims[k];
          if ((k >= first_new || changed_[claim.receiver]) && !stands(rank, claim))
            out.push_back(k);
        });
    std::vector<Slot> cells;
    for (auto k = refuted.rbegin(); k != refuted.rend(); ++k) {
      cells.push_back(refuting_cell(rank, peer.claims[*k]));
      peer.claims[*k] = peer.claims.back();
      peer.claims.pop_back();
    }
    sort_without_repeats(cells);
    std::vector<Slot> sites;
    for (const Slot cell : cells) list_bounding_sites(shard_.diagram(), cell, sites);
    for (const Slot site : sites) peer.needs.push_back(index_at(site));
  }

  void take_in(std::vector<Parcel> parcels) {
    const std::vector<SiteId> changed = shard_.add_ghosts(std::move(parcels));
    changed_.assign(shard_.cells().index_bound(), false);
    for (const SiteId site : changed) changed_[site] = true;
  }

  /// False if no rank had anything to send.
  bool exchange_round() {
    Mail in = channel_.exchange(write_letters());
    if (!channel_.had_mail()) return false;
    std::vector<Parcel> parcels;
    std::map<int, std::size_t> fresh;
    for (auto& [rank, letter] : in) {
      const std::vector<Parcel> sites = letter.take<Parcel>();
      parcels.insert(parcels.end(), sites.begin(), sites.end());
      const std::vector<Claim> claims = letter.take<Claim>();
      peers_[rank].claims.insert(peers_[rank].claims.end(), claims.begin(), claims.end());
      fresh[rank] = claims.size();
    }
    take_in(std::move(parcels));
    for (auto& [rank, peer] : peers_) judge(rank, peer, peer.claims.size() - fresh[rank]);
    return true;
  }

  /// The share of the domain that the own cells fill. Together with the ghosts' cells they fill all
  /// of it.
  double covered_share() const {
    const Diagram& diagram = shard_.diagram();
    if (diagram.table.tree.root().count == 0) return 0;
    double others = 0;
    for (const Ghost& ghost : shard_.ghosts())
      others += diagram.cover(diagram.cells[diagram.find(ghost.site)]);
    return 1 - others / diagram.census.cover;
  }

  /// Called if the cells cover the domain more than once. There are then groups of ranks that know
  /// nothing of each other, and each group covers the domain. The ranks whose own cells hold one
  /// common point belong to different groups, and are given each other's sites at that point.
  void link_covers(std::size_t attempt) {
    if (attempt > 64 + 2 * static_cast<std::size_t>(channel_.size()))
      throw InvariantError("the cells of the ranks keep overlapping");
    const Diagram& diagram = shard_.diagram();
    const std::vector<SiteId>& owned = shard_.owned();
    std::vector<Point> probe;
    for (std::size_t k = 0; k < owned.size() && probe.empty(); ++k) {
      const Slot slot = diagram.find(owned[(k + attempt) % owned.size()]);
      if (diagram.table.roles[slot] == Role::inside) probe = {diagram.table.balls[slot].center};
    }
    probe = gathered(probe);
    const Slot slot = nearest_site(diagram.table, probe[attempt % probe.size()],
                                   [&](Slot site) { return !diagram.is_hidden(site); });
    const bool is_own = slot != no_slot && !shard_.ghost_at(slot);
    std::vector<Parcel> rivals =
        gathered(is_own ? std::vector{shard_.parcel(slot)} : std::vector<Parcel>());

    // Each of these ranks takes only the sites of the one before and the one after it. Such a chain
    // links them all, and no rank gets a letter from all the others.
    std::vector<Parcel> next;
    for (std::size_t k = 0; k < rivals.size(); ++k) {
      if (rivals[k].home.rank != channel_.rank()) continue;
      if (k > 0) next.push_back(rivals[k - 1]);
      if (k + 1 < rivals.size()) next.push_back(rivals[k + 1]);
    }
    take_in(std::move(next));
    for (auto& [rank, peer] : peers_) judge(rank, peer, peer.claims.size());
  }

  template <class Item>
  std::vector<Item> gathered(const std::vector<Item>& own) {
    Letter letter;
    letter.put(own);
    std::vector<Item> all;
    for (Letter& other : channel_.gather(letter)) {
      for (const Item& item : other.take<Item>()) all.push_back(item);
    }
    return all;
  }

  Channel& channel_;
  Shard& shard_;
  std::map<int, Peer> peers_;
  /// By index: the cells that the last round may have changed.
  std::vector<bool> changed_;
};

/// Selects the ghosts within two faces of an own cell. The second layer saves fetching in the next
/// steps. Removing a site costs as much as moving it for many steps, so all ghosts are kept unless
/// more than an eighth of them could go.
std::vector<bool> ghosts_worth_keeping(const Shard& shard) {
  const Diagram& diagram = shard.diagram();
  const std::vector<Ghost>& ghosts = shard.ghosts();
  std::vector<bool> wanted(ghosts.size());
  std::vector<std::size_t> beside;
  for (std::size_t number = 0; number < ghosts.size(); ++number) {
    const Record* record = diagram.cells[diagram.find(ghosts[number].site)].record.get();
    bool touches = false;
    beside.assign(1, number);
    for (Record::Index k = 0; record && k < record->face_count(); ++k) {
      if (record->face(k).is_wall()) continue;
      const Ghost* other = shard.ghost_at(record->face(k).slot);
      if (other) beside.push_back(other - ghosts.data());
      touches |= !other;
    }
    for (std::size_t k = 0; touches && k < beside.size(); ++k) wanted[beside[k]] = true;
  }
  if (8 * std::ranges::count(wanted, false) <= std::ssize(wanted))
    wanted.assign(wanted.size(), true);
  return wanted;
}

}  // namespace

void list_bounding_sites(const Diagram& diagram, Slot slot, std::vector<Slot>& found) {
  const Sites& sites = diagram.table;
  std::vector<Ref> refs;
  if (const Record* record = diagram.cells[slot].record.get()) {
    record->list_faces(refs);
  } else if (sites.roles[slot] == Role::inside) {
    // If a site has very many duplicates, the builder tries none of them. So for a site with an
    // older duplicate, nearest_site() is used to find the oldest one.
    Workbench& bench = Workbench::local();
    bench.build(sites, slot);
    refs.assign(bench.builder.tried().begin(), bench.builder.tried().end());
    const Ball& ball = sites.balls[slot];
    if (has_duplicate(sites, slot, true)) {
      refs = {{nearest_site(sites, ball.center, [&](Slot other) {
        return sites.balls[other].center == ball.center && sites.balls[other].radius == ball.radius;
      })}};
    }
  }
  for (const Ref ref : refs) {
    if (!ref.is_wall()) found.push_back(ref.slot);
  }
}

void complete_cells(Channel& channel, Shard& shard,
                    std::map<int, std::vector<std::uint32_t>> sent) {
  Proof(channel, shard, std::move(sent)).run();
  fetch_hidden_duplicates(channel, shard);
  shard.subscribe(channel, ghosts_worth_keeping(shard));
  shard.fetch_thinness(channel);
}

}  // namespace vorotide::detail
