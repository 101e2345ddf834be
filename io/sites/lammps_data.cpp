#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/text_rows.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// The columns of the Atoms section; empty for an unknown style.
std::vector<std::string> atom_style_columns(std::string_view style) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 15> styles = {{
      {"atomic", "id type x y z"},
      {"hybrid", "id type x y z"},
      {"charge", "id type q x y z"},
      {"bond", "id mol type x y z"},
      {"angle", "id mol type x y z"},
      {"molecular", "id mol type x y z"},
      {"full", "id mol type q x y z"},
      {"sphere", "id type diameter density x y z"},
      {"bpm/sphere", "id mol type diameter density x y z"},
      {"ellipsoid", "id type ellipsoidflag density x y z"},
      {"body", "id type bodyflag mass x y z"},
      {"peri", "id type volume density x y z"},
      {"dipole", "id type q x y z mux muy muz"},
      {"line", "id mol type lineflag density x y z"},
      {"tri", "id mol type triangleflag density x y z"},
  }};
  if (style.ends_with("/kk")) style.remove_suffix(3);
  std::vector<std::string_view> names;
  for (const auto& [name, columns] : styles) {
    if (name == style) split_words(columns, names);
  }
  return {names.begin(), names.end()};
}

class DataFileSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<SiteFrame> next() override {
    if (std::exchange(is_read_, true)) return std::nullopt;
    const std::optional<double> step = read_title();
    bool has_section = false;
    while (!has_section && next_words()) {
      has_section = !parse_real(words()[0]);
      if (!has_section) read_header_line();
    }
    if (!count_) lines().fail("the header has no line `N atoms`");

    std::optional<SiteFrame> frame;
    while (has_section) {
      if (words()[0] == "Atoms") {
        if (frame) lines().fail("a second Atoms section");
        frame = read_atoms();
        has_section = next_words();
        if (has_section && parse_real(words()[0])) {
          lines().fail(fmt::format("the header declares {} atoms, but there are more", *count_));
        }
      } else {
        if (words()[0] == "Velocities" && frame) read_velocities(*frame);
        has_section = next_words();
      }
    }
    if (!frame && *count_ > 0) fail_cut_off(here(), "before the Atoms section");
    if (!frame) frame = SiteFrame{.dimension = options().dimension};
    frame->time = step;
    const FileBox box = general_box_ ? *general_box_ : FileBox::tilted(low_, high_, tilts_);
    frame->domain = box.domain(frame->dimension, box_place_.empty() ? here() : box_place_);
    return frame;
  }

 private:
  // write_data puts "timestep = N" in the title.
  std::optional<double> read_title() {
    constexpr std::string_view label = "timestep = ";
    const std::string_view title = lines().next().value_or("");
    const std::size_t start = title.find(label);
    if (start == std::string_view::npos) return std::nullopt;
    const std::string_view rest = title.substr(start + label.size());
    const auto step = parse_integer(trim(rest.substr(0, rest.find(','))));
    return step ? std::optional(static_cast<double>(*step)) : std::nullopt;
  }

  Point header_triple(std::size_t width) {
    if (words().size() != width) lines().fail("expected three numbers of the box");
    const auto value = [&](int k) { return lines().real(words()[k], "a number of the box"); };
    return {value(0), value(1), value(2)};
  }

  void read_header_line() {
    const std::string_view keyword = words().back();
    if (keyword == "atoms" && words().size() == 2) {
      count_ = lines().integer(words()[0], "the number of atoms");
      check_site_count(*count_, here());
    } else if (keyword == "bonds") {
      has_bonds_ = words()[0] != "0";
    } else if (keyword == "xhi" || keyword == "yhi" || keyword == "zhi") {
      if (words().size() != 4) lines().fail("expected two bounds of the box");
      low_[keyword[0] - 'x'] = lines().real(words()[0], "a bound");
      high_[keyword[0] - 'x'] = lines().real(words()[1], "a bound");
      if (box_place_.empty()) box_place_ = here();
    } else if (keyword == "yz") {
      tilts_ = header_triple(6);
    } else if (keyword == "avec" || keyword == "bvec" || keyword == "cvec" || keyword == "origin") {
      if (!general_box_) {
        general_box_ = FileBox{.edges = {Point::UnitX(), Point::UnitY(), Point::UnitZ()}};
        box_place_ = here();
      }
      if (keyword == "origin") {
        general_box_->origin = header_triple(5);
      } else {
        general_box_->edges[keyword[0] - 'a'] = header_triple(4);
      }
    }
  }

  // The comment in "Atoms # full".
  std::string named_style() {
    lines().put_back();
    const std::string_view line = *lines().next();
    std::vector<std::string_view> comment;
    split_words(line.substr(std::min(line.size(), before_comment(line).size() + 1)), comment);
    return comment.empty() ? "" : std::string(comment[0]);
  }

  // Any style may be followed by three image flags.
  std::vector<std::string> column_names(std::string style) {
    const std::size_t width = words().size();
    const auto fits = [&](std::size_t count) {
      return width == count || (width == count + 3 && parse_integer(words()[width - 3]) &&
                                parse_integer(words()[width - 2]) && parse_integer(words().back()));
    };
    if (style.empty() && fits(5)) style = "atomic";
    if (style.empty() && has_bonds_ && fits(6)) style = "molecular";
    if (style.empty() && has_bonds_ && fits(7)) style = "full";
    std::vector<std::string> names =
        options().columns.empty() ? atom_style_columns(style) : options().columns;
    if (names.empty()) {
      lines().fail(
          "the atom style is not named, or not known; name it as in `Atoms # full`, or name the "
          "columns with --columns");
    }
    if (style == "hybrid" && names.size() < width) names.resize(width);
    if (!fits(names.size())) {
      lines().fail(fmt::format("the row has {} fields, but {} has {}, and may add 3 image flags",
                               width, options().columns.empty() ? "style " + style : "--columns",
                               names.size()));
    }
    if (width > names.size()) names.insert(names.end(), {"ix", "iy", "iz"});
    return names;
  }

  std::optional<SiteFrame> read_atoms() {
    const std::string style = named_style();
    const auto count = static_cast<std::size_t>(*count_);
    std::optional<TextRows> rows;
    for (std::size_t row = 0; row < count; row = rows->size()) {
      need_row(row, count, rows ? rows->width() : 0, true);
      if (words().size() <= 2 && !parse_real(words()[0])) {
        lines().fail(
            fmt::format("the header declares {} atoms, but there are only {}", count, row));
      }
      if (!rows) {
        rows.emplace(lines(), lines().number(), RowFormat{.names = column_names(style)}, options());
        rows->reserve(count);
      }
      rows->add(words(), lines().number());
      add_plain_rows(*rows, count);
    }
    return rows ? std::optional(rows->finish()) : std::nullopt;
  }

  // These rows may come in another order than the atoms.
  void read_velocities(SiteFrame& frame) {
    if (find_array(frame.arrays, "vx") != nullptr) lines().fail("a second set of velocities");
    const std::size_t count = frame.ids.size();
    std::vector<std::pair<std::int64_t, std::size_t>> row_of(count);
    for (std::size_t row = 0; row < count; ++row) row_of[row] = {frame.ids[row], row};
    std::sort(row_of.begin(), row_of.end());

    const auto atoms = static_cast<std::size_t>(*count_);
    std::array<std::vector<double>, 3> velocity;
    velocity.fill(std::vector(count, std::numeric_limits<double>::quiet_NaN()));
    for (std::size_t row = 0; row < atoms; ++row) {
      need_row(row, atoms, 4, true);
      if (words().size() < 4) lines().fail("expected an atom's id and velocity");
      const std::int64_t id = lines().integer(words()[0], "the id");
      const auto atom =
          std::lower_bound(row_of.begin(), row_of.end(), std::pair(id, std::size_t{0}));
      if (atom == row_of.end() || atom->first != id) {
        if (count < atoms) continue;
        lines().fail(fmt::format("no atom has id {}", id));
      }
      for (int axis = 0; axis < 3; ++axis) {
        velocity[axis][atom->second] = lines().real(words()[1 + axis], "a velocity");
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      frame.arrays.push_back({{'v', "xyz"[axis]}, std::move(velocity[axis])});
    }
  }

  bool is_read_ = false;
  std::optional<std::int64_t> count_;
  bool has_bonds_ = false;
  // LAMMPS's defaults.
  Point low_ = Point::Constant(-0.5);
  Point high_ = Point::Constant(0.5);
  Point tilts_ = Point::Zero();
  std::optional<FileBox> general_box_;
  std::string box_place_;
};

}  // namespace

std::unique_ptr<FrameSource> open_lammps_data(LineReader lines, const ReadOptions& options) {
  return std::make_unique<DataFileSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
