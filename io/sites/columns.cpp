#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// Normalises the spelling of a unit. \xB5 and \xC5 are the micro and angstrom signs in Latin-1.
std::string plain_unit(std::string_view text) {
  std::string unit = lower_case(trim(text));
  if (is_one_of(unit, {"µm", "μm", "\xB5m", "micron", "microns"})) return "um";
  if (is_one_of(unit, {"Å", "å", "\xC5", "ang", "angstroms"})) return "angstrom";
  if (is_one_of(unit, {"pixel", "pixels"})) return "px";
  return unit;
}

bool is_length_unit(std::string_view text) {
  return is_one_of(plain_unit(text), {"m", "km", "cm", "mm", "um", "nm", "pm", "angstrom", "bohr",
                                      "in", "ft", "px", "au", "pc", "kpc", "mpc", "sigma"});
}

// How well a column's name fits a role, from worst to best.
enum Fit : std::uint8_t { no_fit, loose_fit, alias_fit, key_fit, exact_fit };

Fit fit_of(std::string_view name, std::string_view role, std::string_view key, bool is_alias) {
  if (name == role) return exact_fit;
  if (key == role) return key_fit;
  return is_alias ? alias_fit : no_fit;
}

Fit axis_fit(std::string_view name, std::string_view key, int axis) {
  const char letter = "xyz"[axis];
  const auto is_place = [](std::string_view word) {
    return is_one_of(word, {"pos", "position", "coord", "coords", "coordinate", "coordinates",
                            "point", "points", "center", "centre", "centroid", "location", "site"});
  };
  if (key.empty()) return no_fit;
  const std::string_view stem = key.substr(0, key.size() - 1);
  // ParaView numbers the components from 0, as in Points:0.
  const bool is_alias = (key.back() == letter && is_place(stem)) ||
                        (key.front() == letter && is_place(key.substr(1))) ||
                        (key.back() == '0' + axis && stem == "points");
  return fit_of(name, std::string_view(&letter, 1), key, is_alias);
}

// The column that fits the role best, or -1 if none fits. Throws InputError if there is a tie.
template <class FitOf>
int best_column(std::span<const std::string> names, std::string_view role, std::string_view where,
                FitOf fit_of_column) {
  int best = -1;
  int rival = -1;
  Fit best_fit = no_fit;
  for (int column = 0; column < std::ssize(names); ++column) {
    const Fit fit = fit_of_column(names[column], ColumnName(names[column]).key);
    if (fit > best_fit) {
      best = column;
      best_fit = fit;
      rival = -1;
    } else if (fit == best_fit && fit != no_fit) {
      rival = column;
    }
  }
  if (rival >= 0) {
    throw InputError(
        fmt::format("{}: both {} and {} could be the {} column; name the columns with --columns",
                    where, in_quotes(names[best]), in_quotes(names[rival]), role));
  }
  return best;
}

int find_radius(std::span<const std::string> names, const ReadOptions& options,
                std::string_view where) {
  const std::string& wanted = options.radius_column;
  if (wanted == "none" || !options.type_radii.empty()) return -1;
  if (!wanted.empty()) {
    const std::string wanted_key = ColumnName(wanted).key;
    const int column = best_column(names, "radius", where, [&](auto& name, const auto& key) {
      if (name == wanted) return exact_fit;
      if (lower_case(name) == lower_case(wanted)) return key_fit;
      // ColumnName takes the index in a name such as c_size[2] for a unit, and drops it from the
      // key. A wanted name with brackets must therefore not be matched by its key.
      return key == wanted_key && ColumnName(wanted).unit.empty() ? alias_fit : no_fit;
    });
    if (column >= 0) return column;
    throw InputError(fmt::format("{}: --radius-column names {}, but the columns are {}", where,
                                 in_quotes(wanted), in_quotes(joined(names))));
  }
  const auto has = [&](std::string_view key) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& name) { return ColumnName(name).key == key; });
  };
  const bool r_is_red = has("g") && has("b");
  return best_column(names, "radius", where, [&](auto& name, const auto& key) {
    if (is_one_of(key, {"diameter", "diam"})) return loose_fit;
    return fit_of(name, "radius", key,
                  is_one_of(key, {"rad", "radii"}) || (key == "r" && !r_is_red));
  });
}

void check_units(std::span<const std::string> names, const ColumnRoles& roles,
                 std::string_view where) {
  int first = -1;
  for (const int column : {roles.position[0], roles.position[1], roles.position[2], roles.radius}) {
    if (column < 0) continue;
    const std::string unit = ColumnName(names[column]).unit;
    if (unit.empty() || unit.find_first_not_of("0123456789") == std::string::npos) continue;
    if (first < 0) first = column;
    if (unit != ColumnName(names[first]).unit) {
      throw InputError(fmt::format(
          "{}: {} and {} have different units; convert one, or override the header with --columns",
          where, in_quotes(names[first]), in_quotes(names[column])));
    }
  }
}

}  // namespace

ColumnName::ColumnName(std::string_view name) {
  name = trim(name);
  const std::size_t bracket = name.find_last_of("[(");
  const std::size_t gap = name.find_last_of("/_ ,");
  if (bracket != std::string_view::npos && (name.back() == ']' || name.back() == ')')) {
    unit = plain_unit(name.substr(bracket + 1, name.size() - bracket - 2));
    name = name.substr(0, bracket);
  } else if (gap != std::string_view::npos && is_length_unit(name.substr(gap + 1))) {
    unit = plain_unit(name.substr(gap + 1));
    name = name.substr(0, gap);
    if (name.ends_with(" in")) name.remove_suffix(3);
  }
  for (const char letter : lower_case(name)) {
    if (!std::string_view(" \t_-.:/#\"'").contains(letter)) key += letter;
  }
}

bool is_unit(std::string_view text) {
  return is_length_unit(text) || (text.starts_with('[') && text.ends_with(']')) ||
         (text.starts_with('(') && text.ends_with(')'));
}

int axis_named(std::string_view name) {
  const std::string key = ColumnName(name).key;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis_fit(name, key, axis) != no_fit) return axis;
  }
  return -1;
}

ColumnRoles find_id_and_radius(std::span<const std::string> names, const ReadOptions& options,
                               std::string_view where) {
  if (names.size() > most_columns) {
    throw LimitError(
        fmt::format("{}: {} columns are over the limit of {}", where, names.size(), most_columns));
  }
  ColumnRoles roles;
  roles.id = best_column(names, "id", where, [](auto& name, const auto& key) {
    return fit_of(name, "id", key,
                  is_one_of(key, {"ids", "identifier", "particleidentifier", "particleid", "atomid",
                                  "siteid", "pointid"}));
  });
  roles.radius = find_radius(names, options, where);
  if (roles.radius >= 0 && ColumnName(names[roles.radius]).key.contains("diam")) {
    roles.radius_scale = 0.5;
  }
  return roles;
}

ColumnRoles find_roles(std::span<const std::string> names, const ReadOptions& options,
                       std::string_view where) {
  ColumnRoles roles = find_id_and_radius(names, options, where);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view letter = std::string_view("xyz").substr(axis, 1);
    roles.position[axis] = best_column(names, letter, where, [&](auto& name, const auto& key) {
      return axis_fit(name, key, axis);
    });
    if (roles.position[axis] < 0 && axis < 2) {
      throw InputError(fmt::format("{}: none of the columns {} is {}; name them with --columns",
                                   where, in_quotes(joined(names)), letter));
    }
  }
  // A z column under another name must not make the sites 2D without the user noticing.
  if (roles.position[2] < 0 && options.dimension == 3 && options.columns.empty()) {
    for (const std::string& name : names) {
      const std::string key = ColumnName(name).key;
      if ((key.starts_with('z') && key != "zone") ||
          is_one_of(key, {"height", "elevation", "elev", "altitude", "depth"})) {
        throw InputError(fmt::format(
            "{}: there is no z column, but {} may be one; name the columns with --columns", where,
            in_quotes(name)));
      }
    }
  }
  for (const int column : {roles.id, roles.position[0], roles.position[1], roles.position[2]}) {
    if (column < 0 || column != roles.radius) continue;
    throw InputError(
        fmt::format("{}: {} cannot hold the radii too", where, in_quotes(names[column])));
  }
  check_units(names, roles, where);
  return roles;
}

std::vector<std::string> names_for_columns(std::size_t count, const ReadOptions& options,
                                           std::string_view where) {
  if (!options.columns.empty()) {
    if (options.columns.size() == count) return options.columns;
    throw InputError(fmt::format("{}: there are {} columns, but {} are expected: {}", where, count,
                                 options.columns.size(), joined(options.columns)));
  }
  switch (count) {
    case 2:
      return {"x", "y"};
    case 3:
      return {"x", "y", "z"};
    case 4:
      return {"id", "x", "y", "z"};
    case 5:
      return {"id", "x", "y", "z", "radius"};
    default:
      throw InputError(fmt::format(
          "{}: {} columns without names; only 2 to 5 have a default, so name them with --columns",
          where, count));
  }
}

std::string default_columns_hint(std::span<const std::string> names, const ReadOptions& options) {
  if (!options.columns.empty()) return {};
  return fmt::format("; the columns were taken as {}: if they are not, name them with --columns",
                     joined(names));
}

}  // namespace vorotide::detail
