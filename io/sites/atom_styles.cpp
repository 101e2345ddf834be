#include <algorithm>
#include <array>
#include <cmath>
#include <vorotide/io/sites/atom_styles.hpp>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// If the values fit several styles, the first in this list is taken. The styles from edpd on are
// never guessed, since too many files of other styles would fit them.
constexpr std::array<std::pair<std::string_view, std::string_view>, 29> atom_styles = {{
    {"atomic", "id type x y z"},
    {"molecular", "id mol type x y z"},
    {"charge", "id type q x y z"},
    {"sphere", "id type diameter density x y z"},
    {"full", "id mol type q x y z"},
    {"ellipsoid", "id type ellipsoidflag density x y z"},
    {"body", "id type bodyflag mass x y z"},
    {"line", "id mol type lineflag density x y z"},
    {"tri", "id mol type triangleflag density x y z"},
    {"dipole", "id type q x y z mux muy muz"},
    {"dpd", "id type theta x y z"},
    {"electron", "id type q espin eradius x y z"},
    {"bpm/sphere", "id mol type diameter density x y z"},
    {"template", "id mol template_index template_atom type x y z"},
    {"sph", "id type rho esph cv x y z"},
    {"peri", "id type volume density x y z"},
    {"spin", "id type x y z spx spy spz sp"},
    {"wavepacket", "id type q espin eradius etag cs_re cs_im x y z"},
    {"mesont", "id mol type bond_nt1 bond_nt2 mass mradius mlength buckling x y z"},
    {"smd", "id type mol volume mass kradius cradius x0 y0 z0 x y z"},
    {"dielectric", "id mol type q x y z mux muy muz area ed em epsilon curvature"},
    {"edpd", "id type edpd_temp edpd_cv x y z"},
    {"mdpd", "id type rho x y z"},
    {"meso", "id type rho esph cv x y z"},
    {"bond", "id mol type x y z"},
    {"angle", "id mol type x y z"},
    {"amoeba", "id mol type q x y z"},
    {"oxdna", "id type x y z"},
    {"tdpd", "id type x y z"},
}};

std::vector<std::string> single_style_columns(std::string_view style) {
  if (style.ends_with("/kk")) style.remove_suffix(3);
  std::vector<std::string_view> names;
  for (const auto& [name, columns] : atom_styles) {
    if (name == style) split_words(columns, names);
  }
  return {names.begin(), names.end()};
}

std::size_t place_of_name(std::span<const std::string> names, std::string_view name) {
  return std::ranges::find(names, name) - names.begin();
}

}  // namespace

std::vector<std::string> atom_style_columns(std::string_view style) {
  std::vector<std::string_view> words;
  split_words(style, words);
  if (words.empty()) return {};
  const bool is_hybrid = is_one_of(words[0], {"hybrid", "hybrid/kk"});
  std::vector<std::string> names = single_style_columns(is_hybrid ? "atomic" : words[0]);
  for (std::size_t k = 1; k < words.size() && !names.empty(); ++k) {
    const std::optional<std::int64_t> number = parse_integer(words[k]);
    if (words[k - 1] == "tdpd" && number && *number <= std::ssize(names) + 100) {
      for (int species = 1; species <= *number; ++species)
        names.push_back("cc" + std::to_string(species));
    }
    if (!is_hybrid || number || is_one_of(words[k - 1], {"template", "body"})) continue;
    const std::vector<std::string> more = single_style_columns(words[k]);
    if (more.empty()) return {};
    for (const std::string& name : more) {
      // A column that two sub-styles share appears only once. LAMMPS stores a density as a mass, so
      // those two count as the same column.
      const auto is_same = [&](const std::string& other) {
        return other == name ||
               (is_one_of(name, {"mass", "density"}) && is_one_of(other, {"mass", "density"}));
      };
      if (std::ranges::none_of(names, is_same)) names.push_back(name);
    }
  }
  return names;
}

AtomSample::AtomSample(std::string_view text, std::size_t count, const DataHeader& header)
    : header_(header), low_(header.box.origin), high_(header.box.origin) {
  for (const Point& edge : header.box.edges) {
    low_ += edge.cwiseMin(0);
    high_ += edge.cwiseMax(0);
  }
  const Point slack = 0.01 * (high_ - low_);
  std::vector<std::string_view> words;
  std::vector<double> values;
  while (!text.empty() && rows_ < count) {
    const std::string_view line = take_line(text);
    split_words(trim(before_comment(line)), words);
    if (words.empty()) continue;
    if (rows_ == 0) columns_.resize(words.size());
    if (words.size() != width()) break;
    ++rows_;
    values.clear();
    for (Column& column : columns_) {
      const std::string_view word = words[values.size()];
      const std::optional<double> value = parse_real(word);
      values.push_back(value.value_or(0));
      column.has_text = column.has_text || !value;
      if (!value) continue;
      column.is_whole = column.is_whole && parse_integer(word);
      column.low = std::min(column.low, *value);
      column.high = std::max(column.high, *value);
      for (int axis = 0; axis < 3; ++axis)
        column.inside[axis] +=
            *value >= low_[axis] - slack[axis] && *value <= high_[axis] + slack[axis];
    }
    for (std::size_t k = 0; k + 3 <= width(); ++k)
      columns_[k].starts_direction &= std::abs(Point(&values[k]).norm() - 1) < 1e-3;
  }
}

bool AtomSample::fits(std::size_t count) const {
  const auto is_flag = [](const Column& column) { return column.is_whole && !column.has_text; };
  return width() == count ||
         (width() == count + 3 && std::all_of(columns_.end() - 3, columns_.end(), is_flag));
}

bool AtomSample::allows(std::string_view name, const Column& column) const {
  const auto is_whole_in = [&](double low, double high) {
    return column.is_whole && column.low >= low && column.high <= high;
  };
  if (column.has_text && (name != "type" || !header_.has_type_labels)) return false;
  if (name == "type") return is_whole_in(1, header_.types > 0 ? header_.types : HUGE_VAL);
  if (name.ends_with("flag")) return name == header_.shape_flag && is_whole_in(0, 1);
  if (name == "espin") return is_whole_in(-1, 3);
  if (is_one_of(name, {"mol", "template_index", "template_atom", "etag", "buckling"}))
    return is_whole_in(0, HUGE_VAL);
  // LAMMPS refuses a Masses section if the style gives each atom its own mass.
  if (is_one_of(name, {"density", "volume"})) return column.low > 0 && !header_.has_masses;
  if (is_one_of(name, {"mass", "theta", "rho", "cv", "edpd_temp", "edpd_cv"}))
    return column.low > 0;
  if (is_one_of(name, {"diameter", "eradius", "mradius", "mlength"})) return column.low >= 0;
  return name != "spx" || column.starts_direction;
}

bool AtomSample::allows(std::span<const std::string> names) const {
  const auto has = [&](std::string_view name) { return place_of_name(names, name) < names.size(); };
  if (!fits(names.size()) || (header_.has_bonds && !has("mol"))) return false;
  if (!header_.shape_flag.empty() && !has(header_.shape_flag)) return false;
  for (std::size_t k = 1; k < names.size(); ++k) {
    if (!allows(names[k], columns_[k])) return false;
  }
  return true;
}

// If the coordinates start at column `x`: the fraction of values that lie in the box, on the axis
// where it is lowest.
double AtomSample::share_inside(std::size_t x) const {
  const std::size_t least =
      std::min({columns_[x].inside[0], columns_[x + 1].inside[1], columns_[x + 2].inside[2]});
  return static_cast<double>(least) / static_cast<double>(rows_);
}

// A score for how well the atoms fill the box if the coordinates start at column `x`. Columns that
// are not coordinates seldom score high.
double AtomSample::filling(std::size_t x) const {
  double share = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const Column& column = columns_[x + axis];
    const double spread = std::min(column.high, high_[axis]) - std::max(column.low, low_[axis]);
    share *= (0.01 + (spread > 0 ? spread / (high_[axis] - low_[axis]) : 0)) *
             (0.01 + static_cast<double>(column.inside[axis]) / static_cast<double>(rows_));
  }
  return share;
}

std::string AtomSample::likely_style() const {
  if (width() < 5 || width() > most_columns) return {};
  if (width() == 5) return "atomic";
  std::string_view best;
  std::size_t best_x = 0;
  std::size_t best_type = 0;
  double rival = 0;
  for (const auto& [style, columns] : atom_styles) {
    if (style == "edpd") break;
    const std::vector<std::string> names = single_style_columns(style);
    if (!allows(names)) continue;
    const std::size_t x = place_of_name(names, "x");
    const std::size_t type = place_of_name(names, "type");
    // A column of charges of +1 can be mistaken for types. Prefer the style whose types go higher,
    // as the wrong one leaves declared types unused.
    const bool uses_more_types =
        x == best_x && columns_[type].high > columns_[best_type].high && !header_.has_bonds;
    if (best.empty() || uses_more_types) {
      best = style;
      best_x = x;
      best_type = type;
    }
    rival = std::max(rival, filling(x));
  }
  const bool may_be_hybrid =
      allows("type", columns_[1]) && share_inside(2) > 0.9 &&
      std::none_of(&columns_[2], &columns_[4] + 1, std::mem_fn(&Column::has_text));
  if (best.empty()) return may_be_hybrid ? "hybrid" : "";
  if (may_be_hybrid) rival = std::max(rival, filling(2));
  return rival > 3 * filling(best_x) ? "" : std::string(best);
}

}  // namespace vorotide::detail
