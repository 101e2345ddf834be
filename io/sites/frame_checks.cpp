#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/sites/kept_rows.hpp>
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
  const auto twin = std::adjacent_find(sorted.begin(), sorted.end());
  return twin == sorted.end() ? std::nullopt : std::optional(*twin);
}

void check_ids(const std::vector<std::int64_t>& ids, const RowOrigin& origin) {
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

void check_length(double value, std::string_view what, std::size_t row, const RowOrigin& origin) {
  if (std::abs(value) <= longest_length) return;
  if (std::isfinite(value)) {
    throw LimitError(fmt::format("{}: {} is {}, beyond the limit of {}", origin.place(row), what,
                                 value, longest_length));
  }
  origin.fail(row, fmt::format("{} is {}, not a finite number", what,
                               std::isnan(value) ? "NaN" : "infinite"));
}

void flatten(SiteFrame& frame, const RowOrigin& origin) {
  const double level = frame.positions.empty() ? 0 : frame.positions.front().z();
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

std::string type_in_row(const DataArray& types, std::size_t row) {
  return std::visit([&](const auto& values) { return fmt::format("{}", values[row]); },
                    types.values);
}

void assign_type_radii(SiteFrame& frame, const std::map<std::string, double>& radii,
                       const RowOrigin& origin) {
  // A dump may have both numbers and element names: take the kind that the radii are given for.
  const DataArray* types = nullptr;
  for (const DataArray& array : frame.arrays) {
    const std::string key = ColumnName(array.name).key;
    const bool is_type = key == "type" || key == "element" || key == "species" ||
                         key == "particletype" || key == "atomtype" || key == "typelabel";
    if (!is_type || array.components != 1) continue;
    if (types == nullptr || radii.contains(type_in_row(array, 0))) types = &array;
  }
  if (types == nullptr) origin.fail(0, "--type-radius needs a column named type or element");

  frame.radii.resize(frame.positions.size());
  for (std::size_t row = 0; row < frame.radii.size(); ++row) {
    const std::string type = type_in_row(*types, row);
    const auto radius = radii.find(type);
    if (radius == radii.end()) {
      origin.fail(row, fmt::format("--type-radius gives no radius for type {}", in_quotes(type)));
    }
    frame.radii[row] = radius->second;
  }
}

// Left-handed edges span the same region and lattice when the last is taken from its far end.
// Stated bounds in the wrong order are a fault, though, and are left for Domain to refuse.
Domain closed_domain(const FileBox& box, int dimension) {
  const auto& [a, b, c] = box.edges;
  if (dimension == 2) {
    if (a.z() != 0 || b.z() != 0) throw InputError("its first two edges leave the xy plane");
    if (a.y() == 0 && b.x() == 0 && (box.high || (a.x() > 0 && b.y() > 0))) {
      return Domain::rectangle(box.origin.head<2>(),
                               box.high.value_or(box.origin + a + b).head<2>());
    }
    if (!box.high && cross(a, b).z() < 0) {
      return Domain::parallelogram((box.origin + b).head<2>(), a.head<2>(), -b.head<2>());
    }
    return Domain::parallelogram(box.origin.head<2>(), a.head<2>(), b.head<2>());
  }
  const bool is_upright =
      a.y() == 0 && a.z() == 0 && b.x() == 0 && b.z() == 0 && c.x() == 0 && c.y() == 0;
  if (is_upright && (box.high || (a.x() > 0 && b.y() > 0 && c.z() > 0))) {
    return Domain::box(box.origin, box.high.value_or(box.origin + a + b + c));
  }
  if (!box.high && dot(cross(a, b), c) < 0) return Domain::triclinic(box.origin + c, a, b, -c);
  return Domain::triclinic(box.origin, a, b, c);
}

}  // namespace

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

void complete_frame(SiteFrame& frame, const ReadOptions& options, const RowOrigin& origin) {
  const std::size_t count = frame.positions.size();
  if (frame.ids.empty()) {
    frame.ids.resize(count);
    const KeptRows kept(options);
    for (std::size_t k = 0; k < count; ++k) frame.ids[k] = static_cast<std::int64_t>(kept.row(k));
  } else if (options.check_ids) {
    check_ids(frame.ids, origin);
  }
  for (std::size_t row = 0; row < count; ++row) {
    if ((frame.positions[row].array().abs() <= longest_length).all()) continue;
    check_length(frame.positions[row].x(), "x", row, origin);
    check_length(frame.positions[row].y(), "y", row, origin);
    check_length(frame.positions[row].z(), "z", row, origin);
  }
  if (options.dimension == 2) flatten(frame, origin);

  if (!options.type_radii.empty() && count > 0)
    assign_type_radii(frame, options.type_radii, origin);
  for (std::size_t row = 0; row < frame.radii.size(); ++row) {
    const double radius = frame.radii[row];
    check_length(radius, "the radius", row, origin);
    if (radius < 0)
      origin.fail(row, fmt::format("the radius {} is negative{}", radius, origin.hint));
  }
}

FileBox FileBox::tilted(const Point& low, const Point& high, const Point& tilts) {
  const Point size = high - low;
  return {.origin = low,
          .edges = {Point(size.x(), 0, 0), Point(tilts[0], size.y(), 0),
                    Point(tilts[1], tilts[2], size.z())},
          .high = high};
}

Domain FileBox::domain(int dimension, std::string_view where) const {
  int axes = 0;
  for (int axis = 0; axis < dimension; ++axis) axes |= periodic[axis] ? 1 << axis : 0;
  try {
    return closed_domain(*this, dimension).periodic(static_cast<Axes>(axes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: the box cannot be used: {}", where, error.what()));
  } catch (const LimitError& error) {
    throw LimitError(fmt::format("{}: the box cannot be used: {}", where, error.what()));
  }
}

}  // namespace vorotide::detail
