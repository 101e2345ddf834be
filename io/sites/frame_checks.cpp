#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/sites/selection.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

constexpr double longest_length = 1e60;

std::optional<std::int64_t> find_repeated(const std::vector<std::int64_t>& ids) {
  const auto highest = static_cast<std::size_t>(*std::max_element(ids.begin(), ids.end()));
  if (highest / 64 <= ids.size()) {
    std::vector<bool> seen(highest + 1);
    for (const std::int64_t id : ids) {
      if (seen[id]) return id;
      seen[id] = true;
    }
    return std::nullopt;
  }
  std::vector<std::int64_t> sorted = ids;
  std::sort(sorted.begin(), sorted.end());
  const auto repeated = std::adjacent_find(sorted.begin(), sorted.end());
  return repeated == sorted.end() ? std::nullopt : std::optional(*repeated);
}

void check_length(double value, std::string_view what, std::size_t row, const RowOrigin& origin) {
  if (std::abs(value) <= longest_length) return;
  if (std::isfinite(value)) {
    throw LimitError(fmt::format("{}: {} is {}, beyond the limit of {}", origin.place(row), what,
                                 value, longest_length));
  }
  origin.fail(row, fmt::format("{} is {}, not a finite number", what,
                               std::isnan(value) ? "NaN" : "infinite"));
}

// The z coordinate of the frame's first site, whichever process holds it.
double first_level(const FileFrame& frame, const ReadOptions& options) {
  constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();
  std::vector<std::int64_t> firsts = {none, 0};
  if (!frame.positions.empty()) {
    firsts = {frame.rows.empty() ? 0 : frame.rows[0],
              std::bit_cast<std::int64_t>(frame.positions[0].z())};
  }
  firsts = gathered(options, std::move(firsts));
  std::size_t first = 0;
  for (std::size_t k = 2; k < firsts.size(); k += 2) first = firsts[k] < firsts[first] ? k : first;
  return std::bit_cast<double>(firsts[first + 1]);
}

void flatten(SiteFrame& frame, double level, const RowOrigin& origin) {
  for (std::size_t row = 0; row < frame.positions.size(); ++row) {
    double& z = frame.positions[row].z();
    if (z != level) {
      origin.fail(row, fmt::format("the domain has two dimensions, but z is {} here and {} in the "
                                   "first row{}",
                                   z, level, origin.hint));
    }
    z = 0;
  }
  frame.dimension = 2;
}

void assign_type_radii(SiteFrame& frame, const std::map<std::string, double>& radii,
                       const RowOrigin& origin) {
  // A dump may have both type numbers and element names. Use the column whose values have radii for
  // the longest run of rows from the first.
  std::vector<const DataArray*> columns = type_columns(frame);
  const DataArray* types = columns.empty() ? nullptr : columns[0];
  // For a PDB or GRO file, the radii may also be given by atom name.
  if (find_array(frame.arrays, "resname") != nullptr && find_array(frame.arrays, "name") != nullptr)
    columns.push_back(find_array(frame.arrays, "name"));
  std::size_t longest = 0;
  for (const DataArray* column : columns) {
    std::size_t known = 0;
    while (known < frame.positions.size() && radii.contains(value_text(*column, known))) ++known;
    if (known == 0 || known < longest) continue;
    longest = known;
    types = column;
  }
  if (types == nullptr) origin.fail(0, "--type-radius needs a column named type or element");

  frame.radii.resize(frame.positions.size());
  for (std::size_t row = 0; row < frame.radii.size(); ++row) {
    const std::string type = value_text(*types, row);
    const auto radius = radii.find(type);
    if (radius == radii.end()) {
      origin.fail(row, fmt::format("--type-radius gives no radius for type {}", in_quotes(type)));
    }
    frame.radii[row] = radius->second;
  }
}

void keep_share(FileFrame& frame, const ReadOptions& options) {
  const std::size_t count = frame.positions.size();
  FileFrame share;
  share.set_share(KeptRows::of(count, options), count);
  frame.row_count = count;
  if (KeptRows::of(count, options).count(count) < count) frame.keep(share.rows);
}

void keep_selected(FileFrame& frame, const ReadOptions& options, const RowOrigin& origin) {
  if (options.select.empty() || frame.positions.empty()) return;
  std::vector<std::int64_t> sites(frame.positions.size());
  std::iota(sites.begin(), sites.end(), 0);
  for (const std::string& text : options.select)
    Condition(text).filter(frame, sites, origin.place(0));
  frame.keep(sites);
}

}  // namespace

RowOrigin RowOrigin::within(const SiteFrame& frame) const {
  return {[&frame, of_row = place](std::size_t k) {
            return of_row(k < frame.rows.size() ? frame.rows[k] : k);
          },
          hint};
}

void RowOrigin::fail(std::size_t row, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place(row), cause));
}

void check_site_count(std::int64_t count, std::string_view where) {
  if (count < 0) throw InputError(fmt::format("{}: the count {} is negative", where, count));
  if (count > most_sites) {
    throw LimitError(
        fmt::format("{}: {} sites are over the limit of {}", where, count, most_sites));
  }
}

std::vector<double> as_reals(DataArray::Values values) {
  const auto* whole = std::get_if<std::vector<std::int64_t>>(&values);
  if (whole == nullptr) return std::move(std::get<std::vector<double>>(values));
  return {whole->begin(), whole->end()};
}

std::vector<std::int64_t> whole_ids(const std::vector<double>& values, const RowOrigin& origin) {
  std::vector<std::int64_t> ids;
  ids.reserve(values.size());
  for (const double value : values) {
    const std::optional<std::int64_t> id = as_whole(value);
    if (!id) {
      origin.fail(ids.size(),
                  fmt::format("the id {} is not a whole number below 2^53{}", value, origin.hint));
    }
    ids.push_back(*id);
  }
  return ids;
}

void check_ids(const std::vector<std::int64_t>& ids, const RowOrigin& origin) {
  if (ids.empty()) return;
  for (std::size_t row = 0; row < ids.size(); ++row) {
    if (ids[row] >= 0) continue;
    origin.fail(
        row, fmt::format("id {} is negative; those numbers name walls{}", ids[row], origin.hint));
  }
  if (const auto id = find_repeated(ids)) {
    const auto first = std::find(ids.begin(), ids.end(), *id);
    origin.fail(std::find(first + 1, ids.end(), *id) - ids.begin(),
                fmt::format("id {} is repeated (first at {}){}", *id,
                            origin.place(first - ids.begin()), origin.hint));
  }
}

void take_id_and_radius(FileFrame& frame, const ReadOptions& options, const RowOrigin& origin,
                        std::string_view where) {
  using Reals = std::vector<double>;
  using Integers = std::vector<std::int64_t>;
  std::vector<std::string> names;
  for (const DataArray& array : frame.arrays) {
    const bool is_text = std::holds_alternative<std::vector<std::string>>(array.values);
    names.push_back(array.components == 1 && !is_text ? array.name : "-");
  }
  const ColumnRoles roles = find_id_and_radius(names, options, where);
  if (roles.radius >= 0) {
    frame.radii = as_reals(frame.arrays[roles.radius].values);
    for (double& radius : frame.radii) radius *= roles.radius_scale;
  }
  if (roles.id >= 0) {
    DataArray::Values& ids = frame.arrays[roles.id].values;
    const auto* reals = std::get_if<Reals>(&ids);
    frame.ids = reals != nullptr ? whole_ids(*reals, origin.within(frame))
                                 : std::move(std::get<Integers>(ids));
  }
  for (int k = static_cast<int>(frame.arrays.size()) - 1; k >= 0; --k) {
    if (roles.has_role(k)) frame.arrays.erase(frame.arrays.begin() + k);
  }
}

void complete_frame(FileFrame& frame, const ReadOptions& options, const RowOrigin& rows) {
  const RowOrigin origin = rows.within(frame);
  if (!frame.row_count) keep_share(frame, options);
  const std::size_t count = frame.positions.size();
  if (frame.ids.size() < count) {
    frame.has_ids = false;
    frame.ids = frame.rows;
    frame.ids.resize(count);
    if (frame.rows.empty()) std::iota(frame.ids.begin(), frame.ids.end(), 0);
  } else if (options.check_ids) {
    check_ids(frame.ids, origin);
  }
  for (std::size_t row = 0; row < count; ++row) {
    if ((frame.positions[row].array().abs() <= longest_length).all()) continue;
    check_length(frame.positions[row].x(), "x", row, origin);
    check_length(frame.positions[row].y(), "y", row, origin);
    check_length(frame.positions[row].z(), "z", row, origin);
  }
  keep_selected(frame, options, origin);
  if (options.dimension == 2) flatten(frame, first_level(frame, options), origin);

  if (!options.type_radii.empty() && !frame.positions.empty())
    assign_type_radii(frame, options.type_radii, origin);
  for (std::size_t row = 0; row < frame.radii.size(); ++row) {
    const double radius = frame.radii[row];
    check_length(radius, "the radius", row, origin);
    if (radius < 0)
      origin.fail(row, fmt::format("the radius {} is negative{}", radius, origin.hint));
  }
}

}  // namespace vorotide::detail
