#pragma once

#include <optional>
#include <vorotide/voronoi/manager/manager_access.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>
#include <vorotide/voronoi/mpi/distributed_cells.hpp>

namespace vorotide::detail {

/// Where a site lives: its owner, and its SiteId's index there.
struct Home {
  std::int32_t rank;
  std::uint32_t index;

  friend auto operator<=>(const Home&, const Home&) = default;
};

/// A site as it is sent to another rank. The position is as the user gave it, and not wrapped,
/// because wrapping it twice may round it twice.
struct Parcel {
  Home home;
  std::int64_t id;
  Point position;
  double radius;
};

struct Ghost {
  Home home;
  SiteId site;
  /// Whether the owner keeps this ghost up to date. If not, the next edit removes the ghost.
  bool subscribed = false;
  /// Traits::thin of its true cell.
  bool thin = false;
};

/// One rank's sites and ghosts, and their diagram. It knows nothing of which ghosts are needed.
class Shard {
 public:
  static constexpr std::uint32_t no_row = ~std::uint32_t{0};

  /// The sites have been checked. `first_ghosts` are sorted by home.
  Shard(int rank, const Domain& domain, const OwnedSites& sites,
        std::span<const Parcel> first_ghosts, const CellOptions& options);

  const CellManager& cells() const { return *cells_; }
  const Diagram& diagram() const { return ManagerAccess::editor(*cells_).diagram(); }
  Slot slot_of(std::uint32_t index) const { return diagram().entries[index].slot; }

  /// By row.
  const std::vector<SiteId>& owned() const { return owned_; }
  /// Sorted by home.
  const std::vector<Ghost>& ghosts() const { return ghosts_; }
  /// Null for an own site.
  const Ghost* ghost_at(Slot slot) const {
    return ghost_at_[slot] == no_row ? nullptr : &ghosts_[ghost_at_[slot]];
  }
  /// For each rank, the indices of the sites it has subscribed to, rising.
  const std::map<int, std::vector<std::uint32_t>>& readers() const { return readers_; }
  Parcel parcel(Slot slot) const;

  /// The global id of each row. The own sites come first, and then the subscribed ghosts.
  std::span<const std::int64_t> row_ids() const { return row_ids_; }
  std::uint32_t row_of(std::size_t index) const { return row_of_[index]; }
  std::span<const std::uint32_t> rows_by_index() const { return row_of_; }
  const Ghost& ghost_of_row(std::size_t row) const { return ghost_rows_[row - owned_.size()]; }
  int rank_of_row(std::size_t row) const {
    return row < owned_.size() ? rank_ : ghost_of_row(row).home.rank;
  }

  /// For each id the site that has it here, owned or not, or SiteId().
  std::vector<SiteId> match(std::span<const std::int64_t> ids) const;

  /// Collective. Moves the own sites by row, and the ghosts with their owners.
  void move(Channel& channel, std::span<const Point> positions, const Domain& domain);
  /// Collective. Like move(), but for a new list of own sites. `matched` is the result of match()
  /// for their ids.
  void follow(Channel& channel, const OwnedSites& sites, std::vector<SiteId> matched,
              const Domain& domain);
  /// Adds as ghosts the sites that are not here yet. Returns the sites whose cells may have
  /// changed.
  std::vector<SiteId> add_ghosts(std::vector<Parcel> parcels);
  /// Collective. Subscribes to the ghosts for which `wanted` is set, and numbers the rows.
  void subscribe(Channel& channel, const std::vector<bool>& wanted);
  /// Collective. Asks the owners which ghosts have thin cells, because that decides which edges
  /// their neighbours merge. A ghost's cell here may be larger than its true cell, and so may not
  /// be thin when the true one is.
  void fetch_thinness(Channel& channel);
  /// Writes what fetch_thinness() found into the ghosts' cells again.
  void restore_thinness() const;

  /// Each edit of the cells adds to the counts of kept, repaired and rebuilt cells in here.
  DistributedCells::Cost cost;

 private:
  /// What an edit does besides moving sites.
  struct Turnover {
    std::vector<SiteId> removed, resized;
    std::vector<Parcel> inserted;
  };

  void follow_owners(Channel& channel, Turnover& turnover);
  /// Returns the new sites.
  std::vector<SiteId> carry_out(const Turnover& turnover, const Domain& domain);
  Changes insert_with(Batch batch, std::span<const Parcel> parcels);
  void count(const Changes& changes);
  void locate_ghosts();

  int rank_;
  /// By index.
  std::shared_ptr<std::vector<std::int64_t>> ids_;
  std::vector<Point> positions_;
  std::vector<double> radii_;
  std::vector<std::uint32_t> row_of_;

  std::optional<CellManager> cells_;
  std::vector<SiteId> owned_;
  std::vector<Ghost> ghosts_;
  /// By slot.
  std::vector<std::uint32_t> ghost_at_;
  std::vector<std::int64_t> row_ids_;
  std::vector<Ghost> ghost_rows_;
  /// By rank: the indices of the own sites that it subscribes to, and the indices on that rank of
  /// the sites that this rank subscribes to.
  std::map<int, std::vector<std::uint32_t>> readers_, sources_;
};

}  // namespace vorotide::detail
