#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/manager/batch.hpp>
#include <vorotide/voronoi/manager/cell.hpp>

namespace vorotide {

namespace detail {
struct ManagerAccess;
}

struct CellOptions {
  /// Results leave out edges shorter than this share of the local spacing (or than the rounding
  /// of the coordinates), and the faces that vanish with them. 0 merges exact ties only. At most
  /// 0.1. Volumes are always those of the exact cells.
  double tolerance = 1e-10;
};

/// The Voronoi diagram of some sites, or with radii their power diagram, kept up under edits.
///
/// After any edit the cells are those of a fresh build. An edit that throws changes nothing:
/// InputError for a position or radius that is not finite, a negative radius or an unknown id,
/// LimitError for a value beyond 1e60 or more than 2^31 sites. An edit invalidates Cell views.
///
/// Const members may be called from many threads at once. Work runs in the caller's TBB arena,
/// and no result depends on the number of threads.
class CellManager {
 public:
  /// Site k gets SiteId(k). `radii` is empty or as long as `positions`.
  explicit CellManager(const Domain& domain, std::span<const Point> positions = {},
                       std::span<const double> radii = {}, const CellOptions& options = {});
  CellManager(const CellManager& other);
  CellManager(CellManager&& other) noexcept;
  CellManager& operator=(const CellManager& other);
  CellManager& operator=(CellManager&& other) noexcept;
  ~CellManager();

  const Domain& domain() const;
  /// The number of sites, with or without a cell.
  std::size_t size() const;
  /// Every site's index is below this: the length for arrays indexed by SiteId.
  std::size_t index_bound() const;
  bool has(SiteId id) const;
  /// All sites, by rising index.
  std::vector<SiteId> ids() const;
  /// Throws InputError for an id that names no site.
  Cell operator[](SiteId id) const;

  /// Calls `visit` for every site, from several threads at once, in an order that suits the
  /// cache. Much faster than a loop over ids() when there are many.
  void for_each(const std::function<void(const Cell&)>& visit) const;

  /// The site whose cell holds the point (on a face, the older one), or nothing outside the domain.
  std::optional<SiteId> locate(const Point& point) const;

  /// Single edits cost tens of microseconds, whatever the number of sites.
  Insertion insert(const Point& position, double radius = 0);
  Changes remove(SiteId id);
  Changes move(SiteId id, const Point& position);
  Changes set_radius(SiteId id, double radius);
  Changes apply(const Batch& batch);

  /// One time step. `positions` has index_bound() elements and is indexed by SiteId; those of
  /// removed sites are ignored. The smaller the step, the more cells are kept.
  Changes move_all(std::span<const Point> positions);
  /// The same in a box that changes too.
  Changes move_all(std::span<const Point> positions, const Domain& domain);

  /// The conforming mesh: one cell for each site that has one, by rising index, with the cell
  /// arrays `id` (the index), `site`, `volume`, `surface_area`, `centroid` and `faces`. Faces on
  /// walls have the wall's number as tag. A periodic cell lies whole around its site.
  /// In a solid each piece of a cell is a cell of the mesh, and the patches name their tags.
  /// Throws InputError if a cell is unbounded: cut the diagram to a box, with the overload below.
  Mesh mesh() const;
  /// The mesh of the parts of the cells inside a box, which must hold every site. For a domain
  /// without a box. Costs a fresh build.
  Mesh mesh(const Point& low, const Point& high) const;

  /// Proves every cell convex, in agreement with its neighbours and cut by no other site, or
  /// throws InvariantError. Costs a few fresh builds.
  void validate() const;

 private:
  friend struct detail::ManagerAccess;
  CellManager(const Domain& domain, std::span<const Point> positions, std::span<const double> radii,
              const CellOptions& options, std::shared_ptr<const std::vector<std::int64_t>> ages);

  struct State;
  std::unique_ptr<State> state_;
};

/// One pass that keeps no cells: calls `visit` for every site, from several threads at once. The
/// Cell is valid during that call only. Arguments and errors are those of CellManager.
void for_each_cell(const Domain& domain, std::span<const Point> positions,
                   std::span<const double> radii, const std::function<void(const Cell&)>& visit,
                   const CellOptions& options = {});

}  // namespace vorotide
