#pragma once

#include <vorotide/apps/cli/tessellation/census.hpp>
#include <vorotide/apps/cli/tessellation/id_table.hpp>
#include <vorotide/io/sites/edit_reader.hpp>
#include <vorotide/io/sites/site_reader.hpp>
#include <vorotide/io/tables/labeled_cells.hpp>

namespace vorotide::cli {

/// The radii of a frame, each larger by `probe`. Empty if there are none and nothing is added.
std::vector<double> widened_radii(const SiteFrame& frame, double probe);
double largest_radius(const SiteFrame& frame);

/// A CellManager together with the rows and ids of the user's file.
class Diagram {
 public:
  /// How many cells all updates together have kept, repaired and rebuilt.
  struct Work {
    std::size_t kept = 0, repaired = 0, rebuilt = 0;
  };

  /// Builds the cells with `probe` added to every radius. The rows keep the radii that were given.
  Diagram(SiteFrame frame, const Domain& domain, const CellOptions& options, double probe = 0);

  /// Goes on to the next frame of a trajectory. A site is the same site if it has the same id.
  void follow(SiteFrame frame, const Domain& domain);

  /// Makes one batch of edits, at a cost that does not depend on the number of sites. Inserted
  /// sites get the last rows. After an exception the diagram is of no further use.
  void edit(std::span<const detail::EditLine> edits, const detail::EditReader& source);

  const CellManager& cells() const { return cells_; }
  const Census& census() const { return census_; }
  const Work& work() const { return work_; }

  /// Returns the cells with their rows and ids, but no further columns. The result is valid until
  /// the next change, as is that of rows().
  detail::LabeledCells labeled();
  const SiteFrame& rows() const { return rows_; }

 private:
  void record(const Changes& changes, std::span<const SiteId> removed);
  void append_row(const detail::EditLine& edit);
  void drop_removed_rows();
  IdTable& id_table();

  SiteFrame rows_;
  double probe_;
  CellManager cells_;
  Census census_;
  Work work_;
  /// The site of each row. A row that edit() has removed stays, with SiteId(), until
  /// drop_removed_rows().
  std::vector<SiteId> sites_;
  std::vector<std::int64_t> row_of_;
  std::optional<IdTable> id_table_;
};

}  // namespace vorotide::cli
