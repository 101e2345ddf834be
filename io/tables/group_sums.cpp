#include <algorithm>
#include <cmath>
#include <compare>
#include <numbers>
#include <numeric>
#include <vorotide/io/tables/csv_fields.hpp>
#include <vorotide/io/tables/group_sums.hpp>

namespace vorotide::detail {
namespace {

// Compares two rows column by column. NaNs count as equal to each other and sort last.
bool has_lower_key(std::span<const DataArray> columns, std::int64_t a, std::int64_t b) {
  const auto compare = [&]<class Value>(const std::vector<Value>& values) {
    if constexpr (std::is_floating_point_v<Value>) {
      if (std::isnan(values[a]) || std::isnan(values[b]))
        return std::isnan(values[a]) - std::isnan(values[b]);
    }
    return (values[b] < values[a]) - (values[a] < values[b]);
  };
  for (const DataArray& column : columns) {
    if (const int order = std::visit(compare, column.values); order != 0) return order < 0;
  }
  return false;
}

double ball_measure(double radius, int dimension) {
  return std::numbers::pi * radius * radius * (dimension == 2 ? 1 : 4 * radius / 3);
}

}  // namespace

GroupSums::GroupSums(const LabeledCells& diagram, std::span<const DataArray> columns,
                     std::span<const double> radii) {
  std::vector<std::int64_t> order(diagram.sites.size());
  std::iota(order.begin(), order.end(), 0);
  const auto is_lower = [&](std::int64_t a, std::int64_t b) {
    return has_lower_key(columns, a, b);
  };
  std::ranges::stable_sort(order, is_lower);
  std::vector<std::int64_t> group_of(order.size());
  std::vector<std::int64_t> firsts;
  for (const std::int64_t row : order) {
    if (firsts.empty() || is_lower(firsts.back(), row)) firsts.push_back(row);
    group_of[row] = std::ssize(firsts) - 1;
  }
  for (const DataArray& column : columns) keys.push_back(select_rows(column, firsts));
  groups.resize(firsts.size());

  const LabeledFaces faces(diagram, LabeledFaces::For::faces);
  // The rows are visited group by group, so the current group's contacts start at `own_start`. An
  // entry of `place_of_contact` below that is left from an earlier group.
  std::vector<std::int64_t> place_of_contact(groups.size(), -1);
  std::int64_t own_start = 0;
  for (const std::int64_t row : order) {
    const std::int64_t own = group_of[row];
    Group& group = groups[own];
    if (group.sites++ == 0) own_start = std::ssize(contacts);
    const Cell cell = diagram.cells[diagram.sites[row]];
    const bool has_cell = cell.status() == Status::ok || cell.status() == Status::unbounded;
    group.cells += has_cell ? 1 : 0;
    group.volume += cell.volume();
    if (radii.empty()) {
      group.ball_volume = std::nan("");
    } else if (has_cell || cell.status() == Status::empty) {
      group.ball_volume += ball_measure(radii[row], diagram.cells.domain().dimension());
    }
    for (std::int64_t face = faces.begin(row); face < faces.end(row); ++face) {
      const std::int64_t other = faces.row_beyond(face) < 0 ? -1 : group_of[faces.row_beyond(face)];
      if (other != own) group.surface_area += faces.area[face];
      if (other < 0) group.wall_area += faces.area[face];
      if (other < own || (other == own && !faces.is_own(row, face))) continue;
      std::int64_t& place = place_of_contact[other];
      if (place < own_start) {
        place = std::ssize(contacts);
        contacts.push_back({own, other, 0, 0});
      }
      ++contacts[place].faces;
      contacts[place].area += faces.area[face];
    }
  }
  std::ranges::sort(contacts, {}, [](const Contact& contact) {
    return std::pair(contact.first, contact.second);
  });
}

void GroupTable::add(const GroupSums& sums) {
  const bool is_of_groups = subject_ == Of::groups;
  if (frame_ == 0) {
    const std::string_view rest =
        is_of_groups ? ",sites,cells,volume,packing_fraction,surface_area,wall_area,"
                     : ",faces,area,";
    std::string header = "frame";
    for (const DataArray& key : sums.keys) {
      const bool is_taken = key.name == "frame" || rest.find(',' + key.name + ',') != rest.npos;
      append_names(header, {(is_taken ? "input_" : "") + key.name});
    }
    for (std::size_t k = 0; k < sums.keys.size() && !is_of_groups; ++k)
      append_names(header, {"other_" + sums.keys[k].name});
    (header += rest).back() = '\n';
    file_.write(header);
  }
  write_items(file_, is_of_groups ? sums.groups.size() : sums.contacts.size(),
              [&](std::size_t k, std::string& text) {
                const auto append_key = [&](std::size_t group) {
                  for (const DataArray& key : sums.keys) append_row(text, key, group);
                };
                append_number(text, frame_);
                if (is_of_groups) {
                  const GroupSums::Group& group = sums.groups[k];
                  append_key(k);
                  append_fields(text, group.sites, group.cells, group.volume);
                  text += ',';
                  if (std::isfinite(group.packing_fraction()))
                    append_number(text, group.packing_fraction());
                  append_fields(text, group.surface_area, group.wall_area);
                } else {
                  append_key(sums.contacts[k].first);
                  append_key(sums.contacts[k].second);
                  append_fields(text, sums.contacts[k].faces, sums.contacts[k].area);
                }
                text += '\n';
              });
  file_.checkpoint();
  ++frame_;
}

}  // namespace vorotide::detail
