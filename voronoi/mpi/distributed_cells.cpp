#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <vorotide/lib/solid_cut/deepening.hpp>
#include <vorotide/voronoi/domain/domain_in_box.hpp>
#include <vorotide/voronoi/domain/limits.hpp>
#include <vorotide/voronoi/manager/measure_filler.hpp>
#include <vorotide/voronoi/mpi/distributed_access.hpp>
#include <vorotide/voronoi/mpi/first_ghosts.hpp>
#include <vorotide/voronoi/mpi/id_check.hpp>
#include <vorotide/voronoi/mpi/piece.hpp>
#include <vorotide/voronoi/mpi/proof.hpp>

namespace vorotide {
namespace {

std::int64_t digest_of_settings(const Domain& domain, const DistributedOptions& options) {
  std::uint64_t digest = 0;
  const auto add = [&](std::initializer_list<double> values) {
    for (const double value : values)
      digest = detail::scrambled(digest ^ std::bit_cast<std::uint64_t>(value + 0.0));
  };
  add({options.cells.tolerance, 1.0 * options.check_ids, 1.0 * domain.dimension(),
       1.0 * domain.has_box(), 1.0 * static_cast<int>(domain.periodic_axes())});
  const auto& [a, b, c] = domain.edges();
  for (const Point& point : {domain.low(), domain.high(), a, b, c})
    add({point[0], point[1], point[2]});
  for (const std::vector<Halfspace>& wall : domain.walls()) {
    add({static_cast<double>(wall.size())});
    for (const auto& [normal, offset] : wall) add({normal[0], normal[1], normal[2], offset});
  }
  if (const Solid* solid = domain.as_solid())
    add({solid->volume(), static_cast<double>(solid->patch_names().size())});
  return static_cast<std::int64_t>(digest >> 1);
}

void check_owned_sites(const Domain& domain, const OwnedSites& sites, int rank) {
  const std::size_t count = sites.ids.size();
  if (sites.positions.size() != count || (!sites.radii.empty() && sites.radii.size() != count)) {
    throw InputError(fmt::format("rank {} has {} ids, but {} positions and {} radii", rank, count,
                                 sites.positions.size(), sites.radii.size()));
  }
  if (domain.has_outside_sites())
    throw InputError("distributed cells cannot have sites outside their domain");
  detail::check_site_count(count);
  const detail::Space space(domain);
  for (std::size_t row = 0; row < count; ++row) {
    const std::int64_t id = sites.ids[row];
    const Point& position = sites.positions[row];
    const double radius = sites.radii.empty() ? 0 : sites.radii[row];
    if (id < 0) throw InputError(fmt::format("rank {} has the negative id {}", rank, id));
    if (!detail::in_range(position) || radius != 0 || space.is_2d())
      detail::checked_ball(space, position, radius, id);
  }
}

}  // namespace

struct DistributedCells::State {
  State(MPI_Comm comm, const DistributedOptions& given) : channel(comm), options(given) {}

  /// Every collective call starts here, so that DistributedAccess::refuse() on one rank reaches the
  /// others whichever call they are in.
  void together(const std::function<void()>& work) {
    if (broken) throw InputError("an earlier error has left these cells unusable");
    channel.together(work);
  }

  /// Collective. `prepare` may refuse the edit, and `commit` makes it.
  void edit(const std::function<void()>& prepare, const std::function<void()>& commit) {
    channel.counts = {};
    together(prepare);
    broken = true;
    if (shard) shard->cost = {};
    channel.together(commit);
    broken = false;
    shard->cost.bytes = channel.counts.bytes;
    shard->cost.peers = channel.counts.peers.size();
    shard->cost.collectives = channel.counts.meetings;
  }

  void check(const Domain& domain, const OwnedSites& sites) {
    check_owned_sites(domain, sites, channel.rank());
    const std::int64_t digest = digest_of_settings(domain, options);
    std::array<std::int64_t, 2> range = {digest, -digest};
    channel.reduce(range, MPI_MAX);
    if (range[0] != -range[1]) throw InputError("the ranks differ in their domains or options");
  }

  void build(const Domain& domain, const OwnedSites& sites) {
    detail::FirstGhosts ghosts = detail::guess_ghosts(channel, domain, sites);
    // The arguments may be views of the old shard.
    shard = detail::Shard(channel.rank(), domain, sites, ghosts.received, options.cells);
    detail::complete_cells(channel, *shard, std::move(ghosts.sent));
  }

  /// Collective. `sites` is read only after `gather` has run, so `gather` may fill it in.
  void update(
      const OwnedSites& sites, const Domain& domain, const std::function<void()>& gather = [] {}) {
    std::optional<std::int64_t> digest;
    std::vector<SiteId> matched;
    const auto prepare = [&] {
      gather();
      check(domain, sites);
      if (options.check_ids) digest = detail::check_distinct_ids(channel, sites.ids, id_digest);
      if (shard) matched = shard->match(sites.ids);
    };
    edit(prepare, [&] {
      id_digest = digest;
      // If over a quarter of all sites are new to their ranks, as after a new decomposition, the
      // old ghosts are of no use and the shard is built afresh.
      const std::array<std::int64_t, 2> own = {std::ranges::count(matched, SiteId()),
                                               std::ssize(matched)};
      std::array<std::int64_t, 2> all = own;
      channel.reduce(all, MPI_SUM);
      if (!shard || 4 * all[0] > all[1]) return build(domain, sites);
      shard->follow(channel, sites, std::move(matched), domain);
      detail::complete_cells(channel, *shard);
    });
  }

  detail::Parcel parcel(std::size_t row) const {
    return shard->parcel(shard->diagram().find(shard->owned()[row]));
  }

  detail::Channel channel;
  DistributedOptions options;
  std::optional<detail::Shard> shard;
  std::optional<std::int64_t> id_digest;
  bool broken = false;
};

namespace {

/// The storage behind an OwnedSites.
struct SiteColumns {
  void add(std::int64_t id, const Point& position, double radius) {
    ids.push_back(id);
    positions.push_back(position);
    radii.push_back(radius);
  }
  void add(const detail::Parcel& parcel) { add(parcel.id, parcel.position, parcel.radius); }
  OwnedSites view() const { return {ids, positions, radii}; }

  std::vector<std::int64_t> ids;
  std::vector<Point> positions;
  std::vector<double> radii;
};

}  // namespace

DistributedCells::DistributedCells(MPI_Comm comm, const Domain& domain, const OwnedSites& sites,
                                   const DistributedOptions& options)
    : state_(std::make_unique<State>(comm, options)) {
  state_->update(sites, domain);
}

DistributedCells::DistributedCells(DistributedCells&& other) noexcept = default;
DistributedCells& DistributedCells::operator=(DistributedCells&& other) noexcept = default;
DistributedCells::~DistributedCells() = default;

const CellManager& DistributedCells::local() const { return state_->shard->cells(); }
const Domain& DistributedCells::domain() const { return local().domain(); }
std::size_t DistributedCells::size() const { return state_->shard->owned().size(); }
std::size_t DistributedCells::ghost_count() const { return ids().size() - size(); }
std::span<const std::int64_t> DistributedCells::ids() const { return state_->shard->row_ids(); }
const DistributedCells::Cost& DistributedCells::cost() const { return state_->shard->cost; }

Cell DistributedCells::operator[](std::size_t row) const {
  if (row >= size())
    throw InputError(fmt::format("row {} is not among the {} own sites", row, size()));
  return local()[state_->shard->owned()[row]];
}

DistributedCells::Neighbor DistributedCells::neighbor(SiteId site) const {
  const detail::Shard& shard = *state_->shard;
  shard.diagram().slot_of(site);
  const std::size_t row = shard.row_of(site);
  if (row == detail::Shard::no_row) throw InputError("that ghost is no neighbour of an own site");
  return {shard.row_ids()[row], shard.rank_of_row(row), row};
}

SiteId DistributedCells::site(std::size_t row) const {
  if (row >= ids().size())
    throw InputError(fmt::format("there is no row {} among {}", row, ids().size()));
  const detail::Shard& shard = *state_->shard;
  return row < size() ? shard.owned()[row] : shard.ghost_of_row(row).site;
}

std::vector<DistributedCells::Neighbor> DistributedCells::neighbors(std::size_t row) const {
  const std::vector<SiteId> sites = (*this)[row].neighbors();
  std::vector<Neighbor> found;
  found.reserve(sites.size());
  for (const SiteId site : sites) found.push_back(neighbor(site));
  return found;
}

void DistributedCells::for_each(const std::function<void(std::size_t, const Cell&)>& visit) const {
  const detail::Shard& shard = *state_->shard;
  local().for_each([&](const Cell& cell) {
    const std::size_t row = shard.row_of(cell.id());
    if (row < shard.owned().size()) visit(row, cell);
  });
}

std::size_t DistributedCells::measure(const Measures& arrays) const {
  for (const SiteId site : arrays.sites.value_or(std::span<const SiteId>())) {
    if (const Neighbor found = neighbor(site); found.row >= size())
      throw InputError(fmt::format("site {} is a ghost, and has no cell on this rank", found.id));
  }
  return detail::ManagerAccess::measure(local(), arrays, {state_->shard->rows_by_index(), size()});
}

void DistributedCells::move_all(std::span<const Point> positions) { move_all(positions, domain()); }

void DistributedCells::move_all(std::span<const Point> positions, const Domain& domain) {
  State& state = *state_;
  state.edit([&] { state.check(domain, {ids().first(size()), positions}); },
             [&] {
               state.shard->move(state.channel, positions, domain);
               detail::complete_cells(state.channel, *state.shard);
             });
}

void DistributedCells::update(const OwnedSites& sites) { update(sites, domain()); }

void DistributedCells::update(const OwnedSites& sites, const Domain& domain) {
  // The ids may be those of ids(), which the update rewrites.
  const std::vector<std::int64_t> copy(sites.ids.begin(), sites.ids.end());
  state_->update({copy, sites.positions, sites.radii}, domain);
}

void DistributedCells::apply(const DistributedBatch& batch) {
  State& state = *state_;
  detail::Channel& channel = state.channel;
  SiteColumns columns;
  OwnedSites sites;
  state.update(sites, domain(), [&] {
    constexpr int nowhere = -1;
    std::map<std::int64_t, int> leaving;
    const auto leave = [&](std::int64_t id, int rank) {
      if (!leaving.emplace(id, rank).second)
        throw InputError(fmt::format("a batch names site {} twice", id));
    };
    for (const std::int64_t id : batch.removed_) leave(id, nowhere);
    for (const auto& [id, rank] : batch.handed_) {
      if (rank < 0 || rank >= channel.size())
        throw InputError(
            fmt::format("site {} is handed to rank {}, of {} ranks", id, rank, channel.size()));
      leave(id, rank);
    }
    std::map<int, std::vector<detail::Parcel>> handed;
    for (std::size_t row = 0; row < size(); ++row) {
      const auto fate = leaving.extract(ids()[row]);
      if (!fate) {
        columns.add(state.parcel(row));
      } else if (fate.mapped() != nowhere) {
        handed[fate.mapped()].push_back(state.parcel(row));
      }
    }
    if (!leaving.empty())
      throw InputError(
          fmt::format("rank {} does not own site {}", channel.rank(), leaving.begin()->first));
    for (const auto& [id, position, radius] : batch.inserted_) columns.add(id, position, radius);
    detail::Mail out;
    for (const auto& [rank, parcels] : handed) out[rank].put(parcels);
    for (auto& [rank, letter] : channel.exchange(std::move(out))) {
      for (const detail::Parcel& parcel : letter.take<detail::Parcel>()) columns.add(parcel);
    }
    sites = columns.view();
  });
}

void DistributedCells::exchange_bytes(std::span<std::byte> values, std::size_t row_size) {
  const detail::Shard& shard = *state_->shard;
  detail::Channel& channel = state_->channel;
  state_->together([&] {
    if (row_size == 0 || values.size() != ids().size() * row_size) {
      throw InputError(fmt::format("rank {} has values for {} rows, but {} sites and {} ghosts",
                                   channel.rank(), row_size == 0 ? 0 : values.size() / row_size,
                                   size(), ghost_count()));
    }
    detail::Mail out;
    for (const auto& [peer, indices] : shard.readers()) {
      std::vector<std::byte> bytes(indices.size() * row_size);
      for (std::size_t k = 0; k < indices.size(); ++k)
        std::memcpy(&bytes[k * row_size], &values[shard.row_of(indices[k]) * row_size], row_size);
      out[peer].put(std::array{row_size});
      out[peer].put(bytes);
    }
    std::byte* next = values.data() + size() * row_size;
    for (auto& [peer, letter] : channel.exchange(std::move(out))) {
      if (letter.take<std::size_t>()[0] != row_size)
        throw InputError(fmt::format("ranks {} and {} exchange values of different sizes",
                                     channel.rank(), peer));
      next = std::ranges::copy(letter.take<std::byte>(), next).out;
    }
  });
}

Mesh DistributedCells::mesh() {
  Mesh piece;
  state_->together([&] {
    piece = detail::mesh_piece(state_->channel, *state_->shard);
    if (const Solid* solid = domain().as_solid())
      piece = detail::cut_deepening(piece, detail::InsetSurface(*solid, Keep::inside),
                                    {.tolerance = state_->options.cells.tolerance});
  });
  return piece;
}

Mesh DistributedCells::mesh(const Point& low, const Point& high) {
  SiteColumns columns;
  std::optional<Domain> box;
  state_->together([&] {
    box = detail::domain_in_box(domain(), low, high);
    const detail::Space space(*box);
    for (std::size_t row = 0; row < size(); ++row) {
      columns.add(state_->parcel(row));
      if ((*this)[row].status() != Status::outside && !space.contains(columns.positions.back()))
        throw InputError(fmt::format("site {} lies outside the box to cut to", ids()[row]));
    }
  });
  return DistributedCells(state_->channel.comm(), *box, columns.view(),
                          {state_->options.cells, false})
      .mesh();
}

void detail::DistributedAccess::together(DistributedCells& cells,
                                         const std::function<void(Channel&)>& work) {
  cells.state_->together([&] { work(cells.state_->channel); });
}

void detail::DistributedAccess::refuse(DistributedCells& cells, const std::exception_ptr& error) {
  cells.state_->together([&] { std::rethrow_exception(error); });
  throw InvariantError("a refusal did not reach the other ranks");
}

void detail::DistributedAccess::refuse(MPI_Comm comm, const std::exception_ptr& error) {
  Channel(comm).together([&] { std::rethrow_exception(error); });
  throw InvariantError("a refusal did not reach the other ranks");
}

}  // namespace vorotide
