#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::bindings {

/// The site of each row of a result. Without a list, there is a row for every index below
/// index_bound(), and the row of an index that no site has is blank.
using Rows = std::optional<std::vector<SiteId>>;

/// The status in a blank row.
inline constexpr std::int8_t no_site = -1;

/// A manager that can find a site by its index alone, because it records the generation of each
/// index. All insertions must go through this class's apply() to keep that record right.
class IndexedCells : public CellManager {
 public:
  using CellManager::CellManager;
  explicit IndexedCells(CellManager cells);

  std::optional<SiteId> find(std::int64_t index) const;
  /// Throws InputError if no site has the index.
  SiteId id(std::int64_t index) const;

  Changes apply(const Batch& batch);  // NOLINT(bugprone-derived-method-shadowing-base-method)

  /// Writes the index of the site whose cell holds each point, or -1.
  void locate_all(std::span<const Point> points, std::int64_t* indices) const;

  std::size_t row_count(const Rows& rows) const { return rows ? rows->size() : index_bound(); }
  /// Calls `visit` with each row that has a site, from several threads.
  void for_rows(const Rows& rows, const std::function<void(std::size_t, const Cell&)>& visit) const;

  /// Writes `read(cell)` for each row that has a site, and `blank` for the others.
  template <class Value, class Read>
  void gather(const Rows& rows, Value* out, const Value& blank, Read read) const {
    if (!rows && size() < index_bound()) std::fill_n(out, index_bound(), blank);
    for_rows(rows, [&](std::size_t row, const Cell& cell) {
      out[row] = static_cast<Value>(std::invoke(read, cell));
    });
  }

 private:
  using CellManager::insert;

  /// The generation of the site at each index. Indices past the end have generation 0.
  std::vector<std::uint32_t> generations_;
};

std::vector<std::int64_t> indices_of(const std::vector<SiteId>& ids);

/// Limits the threads of the whole process, or with 0 lifts the limit. Throws InputError unless
/// `count` is from 0 to 4096.
void set_threads(int count);

}  // namespace vorotide::bindings
