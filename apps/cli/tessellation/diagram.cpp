#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>
#include <vorotide/apps/cli/tessellation/diagram.hpp>
#include <vorotide/voronoi/domain/limits.hpp>

namespace vorotide::cli {

namespace {

/// Added walls are not compared, since they come from the command line and are the same in every
/// frame.
bool is_same_box(const Domain& a, const Domain& b) {
  return a.low() == b.low() && a.high() == b.high() && a.edges() == b.edges() &&
         a.periodic_axes() == b.periodic_axes();
}

double radius_in(const SiteFrame& frame, std::size_t row) {
  return frame.radii.empty() ? 0 : frame.radii[row];
}

template <class Value>
void keep_rows(std::vector<Value>& values, std::span<const std::int64_t> rows) {
  if (values.empty()) return;
  for (std::size_t k = 0; k < rows.size(); ++k) values[k] = values[rows[k]];
  values.resize(rows.size());
}

}  // namespace

std::vector<double> widened_radii(const SiteFrame& frame, double probe) {
  std::vector<double> radii = frame.radii;
  if (probe != 0) radii.resize(frame.ids.size());
  for (double& radius : radii) radius += probe;
  return radii;
}

double largest_radius(const SiteFrame& frame) {
  return frame.radii.empty() ? 0 : std::ranges::max(frame.radii);
}

Diagram::Diagram(SiteFrame frame, const Domain& domain, const CellOptions& options, double probe)
    : rows_(std::move(frame)),
      probe_(probe),
      cells_(domain, rows_.positions, widened_radii(rows_, probe), options),
      sites_(cells_.ids()) {
  census_.take(cells_);
}

IdTable& Diagram::id_table() { return id_table_ ? *id_table_ : id_table_.emplace(rows_.ids); }

void Diagram::record(const Changes& changes, std::span<const SiteId> removed) {
  census_.update(cells_, removed, changes.cells);
  work_.kept += changes.kept;
  work_.repaired += changes.repaired;
  work_.rebuilt += changes.rebuilt;
}

void Diagram::follow(SiteFrame frame, const Domain& domain) {
  if (frame.dimension != rows_.dimension) {
    throw InputError(
        fmt::format("the sites are in {}D, after {}D", frame.dimension, rows_.dimension));
  }
  const std::size_t count = frame.ids.size();
  const bool same_rows = frame.ids == rows_.ids;
  std::vector<std::int64_t> before(count);
  std::vector<SiteId> sites(count);
  bool only_moves = count == sites_.size();
  for (std::size_t row = 0; row < count; ++row) {
    const std::int64_t old = before[row] =
        same_rows ? static_cast<std::int64_t>(row) : id_table().row(frame.ids[row]);
    if (old != IdTable::absent) sites[row] = sites_[old];
    only_moves =
        only_moves && old != IdTable::absent && radius_in(frame, row) == radius_in(rows_, old);
  }
  const bool same_box = is_same_box(domain, cells_.domain());

  if (only_moves) {
    std::vector<Point> positions(cells_.index_bound(), Point::Zero());
    for (std::size_t row = 0; row < count; ++row) positions[sites[row]] = frame.positions[row];
    record(same_box ? cells_.move_all(positions) : cells_.move_all(positions, domain), {});
  } else {
    std::vector<SiteId> removed = sites_;
    for (const std::int64_t old : before) {
      if (old != IdTable::absent) removed[old] = SiteId();
    }
    std::erase(removed, SiteId());
    Batch batch;
    if (!same_box) batch.set_domain(domain);
    for (const SiteId site : removed) batch.remove(site);
    for (std::size_t row = 0; row < count; ++row) {
      const std::int64_t old = before[row];
      const double radius = radius_in(frame, row);
      if (old == IdTable::absent) {
        batch.insert(frame.positions[row], radius + probe_);
        continue;
      }
      // In another box the same position may wrap to another place.
      if (!same_box || frame.positions[row] != rows_.positions[old])
        batch.move(sites[row], frame.positions[row]);
      if (radius != radius_in(rows_, old)) batch.set_radius(sites[row], radius + probe_);
    }
    const Changes changes = cells_.apply(batch);
    auto inserted = changes.inserted.begin();
    for (SiteId& site : sites) {
      if (site == SiteId()) site = *inserted++;
    }
    record(changes, removed);
  }
  if (!same_rows) id_table_.reset();
  sites_ = std::move(sites);
  rows_ = std::move(frame);
}

void Diagram::append_row(const detail::EditLine& edit) {
  id_table().set(edit.id, std::ssize(rows_.ids));
  if (edit.radius || !rows_.radii.empty()) {
    rows_.radii.resize(rows_.ids.size());
    rows_.radii.push_back(edit.radius.value_or(0));
  }
  rows_.ids.push_back(edit.id);
  rows_.positions.push_back(edit.position);
  sites_.emplace_back();
  for (DataArray& array : rows_.arrays) {
    const auto pad = [&]<class Value>(std::vector<Value>& values) {
      // NaN for reals; for the other kinds this gives zero and the empty text.
      values.insert(values.end(), array.components, std::numeric_limits<Value>::quiet_NaN());
    };
    std::visit(pad, array.values);
  }
}

void Diagram::edit(std::span<const detail::EditLine> edits, const detail::EditReader& source) {
  using Kind = detail::EditLine::Kind;
  // A new site has no SiteId until the batch is applied. Later edits of it in this batch therefore
  // change only its row, and it is inserted at the end if it is still there.
  const std::int64_t first_new = std::ssize(sites_);
  Batch batch;
  std::vector<SiteId> removed;
  for (const detail::EditLine& edit : edits) {
    if (!detail::in_range(edit.position) || !detail::in_range(edit.radius.value_or(0))) {
      source.fail(edit,
                  fmt::format("a number is beyond the limit of {}", detail::largest_coordinate));
    }
    const std::int64_t row = id_table().row(edit.id);
    if (edit.kind == Kind::insert) {
      if (row != IdTable::absent)
        source.fail(edit, fmt::format("there already is a site with id {}", edit.id));
      append_row(edit);
    } else if (row == IdTable::absent) {
      source.fail(edit, fmt::format("there is no site with id {}", edit.id));
    } else if (edit.kind == Kind::move) {
      rows_.positions[row] = edit.position;
      if (row < first_new) batch.move(sites_[row], edit.position);
    } else {
      id_table().set(edit.id, IdTable::absent);
      if (row < first_new) batch.remove(removed.emplace_back(std::exchange(sites_[row], SiteId())));
    }
  }
  std::vector<std::int64_t> new_rows;
  for (std::int64_t row = first_new; row < std::ssize(sites_); ++row) {
    if (id_table().row(rows_.ids[row]) != row) continue;
    batch.insert(rows_.positions[row], radius_in(rows_, row) + probe_);
    new_rows.push_back(row);
  }
  const Changes changes = cells_.apply(batch);
  for (std::size_t k = 0; k < new_rows.size(); ++k) sites_[new_rows[k]] = changes.inserted[k];
  record(changes, removed);
  if (sites_.size() > 2 * cells_.size() + 1024) drop_removed_rows();
}

void Diagram::drop_removed_rows() {
  if (sites_.size() == cells_.size()) return;
  std::vector<std::int64_t> kept;
  for (std::int64_t row = 0; row < std::ssize(sites_); ++row) {
    if (sites_[row] != SiteId()) kept.push_back(row);
  }
  keep_rows(sites_, kept);
  keep_rows(rows_.ids, kept);
  keep_rows(rows_.positions, kept);
  keep_rows(rows_.radii, kept);
  for (DataArray& array : rows_.arrays) array = select_rows(array, kept);
  id_table_.reset();
}

detail::LabeledCells Diagram::labeled() {
  drop_removed_rows();
  row_of_.resize(cells_.index_bound());
  for (std::int64_t row = 0; row < std::ssize(sites_); ++row) row_of_[sites_[row]] = row;
  return {cells_, sites_, rows_.ids, rows_.positions, {}, row_of_};
}

}  // namespace vorotide::cli
