#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>
#include <vorotide/io/sites/atom_styles.hpp>
#include <vorotide/io/sites/text_source.hpp>
#include <vorotide/io/text/elements.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

class DataFileSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    if (std::exchange(is_read_, true)) return std::nullopt;
    const std::optional<double> step = read_title();
    bool has_section = false;
    while (!has_section && next_words()) {
      has_section = !parse_real(words()[0]);
      if (!has_section) read_header_line();
    }
    if (!count_) lines().fail("the header has no line `N atoms`");

    finish_box();

    while (has_section) has_section = read_section();
    if (!frame_ && *count_ > 0) fail_cut_off(here(), "before the Atoms section");
    if (frame_) {
      check_types();
      add_type_names(labels_, "type_label");
      add_type_names(elements_, "element");
      complete_frame(*frame_, options(), origin_);
    } else {
      frame_ = no_sites(options());
    }
    frame_->time = step;
    frame_->box = std::move(header_.box);
    frame_->notes = std::move(notes_);
    return std::move(frame_);
  }

 private:
  using TypeNames = std::map<std::int64_t, std::string>;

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
    } else if (is_one_of(keyword, {"bonds", "angles", "dihedrals", "impropers"})) {
      header_.has_bonds = header_.has_bonds || words()[0] != "0";
    } else if (keyword == "types" && words().size() == 3 && words()[1] == "atom") {
      header_.types = lines().integer(words()[0], "the number of atom types");
    } else if (is_one_of(keyword, {"ellipsoids", "lines", "triangles", "bodies"}) &&
               words()[0] != "0") {
      header_.shape_flag = keyword == "bodies" ? "body" : keyword.substr(0, keyword.size() - 1);
      header_.shape_flag += "flag";
    } else if (keyword == "xhi" || keyword == "yhi" || keyword == "zhi") {
      if (words().size() != 4) lines().fail("expected two bounds of the box");
      low_[keyword[0] - 'x'] = lines().real(words()[0], "a bound");
      high_[keyword[0] - 'x'] = lines().real(words()[1], "a bound");
      has_no_bounds_[keyword[0] - 'x'] = false;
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

  void finish_box() {
    FileBox& box = header_.box;
    box = general_box_ ? *general_box_ : FileBox::tilted(low_, high_, tilts_);
    box.place = box_place_.empty() ? bytes().name() : box_place_;
    box.is_periodic_by_guess = true;
    if (!general_box_) box.is_guess = has_no_bounds_;
    box.guess = "LAMMPS's default box of -0.5 to 0.5 where the header has no bounds";
  }

  // Reads the section whose name is on the current line, up to the name of the next section.
  // Returns whether there is a next one.
  bool read_section() {
    const std::string name = joined(std::vector<std::string>(words().begin(), words().end()), " ");
    if (words()[0] == "Atoms") {
      if (frame_) lines().fail("a second Atoms section");
      read_atoms();
      const bool has_more = next_words();
      if (has_more && parse_real(words()[0]))
        lines().fail(fmt::format("the header declares {} atoms, but there are more", *count_));
      return has_more;
    }
    if (words()[0] == "Velocities" && frame_) read_velocities(*frame_);
    header_.has_masses = header_.has_masses || name == "Masses";
    while (next_words()) {
      const std::optional<std::int64_t> type = parse_integer(words()[0]);
      if (!parse_real(words()[0])) return true;
      if (type && name == "Atom Type Labels" && words().size() == 2 && is_utf8(words()[1])) {
        labels_[*type] = words()[1];
      } else if (type && name == "Masses") {
        if (const std::string word = first_comment_word(); is_element(word))
          elements_[*type] = word;
      }
    }
    return false;
  }

  // The first word of the current line's comment, such as the style in "Atoms # full".
  std::string first_comment_word() {
    const std::string_view text = comment();
    return std::string(text.substr(0, text.find_first_of(" \t:,")));
  }

  std::string_view comment() {
    lines().put_back();
    const std::string_view line = *lines().next();
    return trim(line.substr(std::min(line.size(), before_comment(line).size() + 1)));
  }

  // The style from --atom-style, or else from the comment after "Atoms". That comment is free text,
  // so "" is returned if it names no known style.
  std::string stated_style() {
    if (!options().atom_style.empty()) {
      is_style_in_doubt_ = true;
      if (!atom_style_columns(options().atom_style).empty()) return options().atom_style;
      throw InputError(fmt::format("--atom-style: {} is not an atom style of LAMMPS",
                                   in_quotes(options().atom_style)));
    }
    const std::string word = first_comment_word();
    if (is_one_of(word, {"hybrid", "tdpd"}) && !atom_style_columns(comment()).empty())
      return std::string(comment());
    return atom_style_columns(word).empty() ? "" : word;
  }

  std::string guessed_style(const AtomSample& sample) {
    std::string style = sample.likely_style();
    if (style.empty()) {
      lines().fail(
          "the atom style is not named, and the rows do not settle it; give the one of the input "
          "script, as in --atom-style full or --atom-style 'hybrid sphere bond'");
    }
    is_style_in_doubt_ = sample.width() > 5;
    if (is_style_in_doubt_ && style != "hybrid") {
      notes_.push_back(
          {fmt::format("the file names no atom style; using --atom-style {}, which fits its rows",
                       style),
           "--atom-style"});
    }
    return style;
  }

  // Any style may be followed by three image flags.
  std::vector<std::string> column_names(std::string style, const AtomSample& sample) {
    const std::size_t width = sample.width();
    std::vector<std::string> names = options().columns;
    if (names.empty()) {
      if (style.empty()) style = guessed_style(sample);
      names = atom_style_columns(style);
    }
    if (is_one_of(style, {"hybrid", "hybrid/kk", "tdpd"}) && names.size() < width) {
      names.resize(width);
      if (style != "tdpd" && options().columns.empty()) {
        notes_.push_back(
            {"the rows are those of a hybrid style whose parts are not named, so only id, type "
             "and position are known, and no radius; name them as in --atom-style 'hybrid sphere "
             "bond'",
             "--atom-style"});
      }
    }
    if (!sample.fits(names.size())) {
      lines().fail(fmt::format(
          "the row has {} fields, but {} has {}, and may add 3 image flags{}", width,
          options().columns.empty() ? "style " + in_quotes(style) : "--columns", names.size(),
          options().columns.empty() ? "; --atom-style gives another" : ""));
    }
    if (style == "spin" && options().columns.empty() && !sample.has_directions(5) &&
        sample.has_directions(6)) {
      lines().fail(
          "these spins are in the order of LAMMPS before 2020, which later versions misread; give "
          "--columns id,type,sp,x,y,z,spx,spy,spz");
    }
    if (width > names.size()) names.insert(names.end(), {"ix", "iy", "iz"});
    return names;
  }

  void check_row(const Words& fields, std::size_t row) {
    if (fields.size() > 2 || parse_real(fields[0])) return;
    lines().fail(fmt::format("the header declares {} atoms, but there are only {}", *count_, row));
  }

  void read_atoms() {
    const std::string style = stated_style();
    const auto count = static_cast<std::size_t>(*count_);
    if (count == 0) return;
    // LAMMPS skips the line after a section's name, and some files put the names of the columns
    // there.
    const std::int64_t heading = lines().number();
    need_row(0, count, 0);
    if (lines().number() == heading + 1 && words().size() > 2 && !parse_real(words()[0]))
      need_row(0, count, 0);
    check_row(words(), 0);
    lines().put_back();

    const std::size_t sampled = std::size_t{1} << (style.empty() ? 22 : 14);
    std::string_view text = lines().peek(sampled);
    if (text.size() >= sampled) text = text.substr(0, text.rfind('\n'));
    header_.has_type_labels = !labels_.empty();
    header_.has_masses = header_.has_masses || text.find("\nMasses") != text.npos;
    const AtomSample sample(text, count, header_);
    lines().next();
    std::optional<TextRows> rows(std::in_place, lines(), lines().number(),
                                 RowFormat{.names = column_names(style, sample)}, options());
    lines().put_back();
    read_rows(rows, count,
              [this](const Words& fields, std::size_t row) { check_row(fields, row); });
    std::tie(frame_, origin_) = rows->take();
  }

  // Checks the types against the header, which is the last chance to notice a wrong atom style.
  void check_types() const {
    const DataArray* types = find_array(frame_->arrays, "type");
    if (types == nullptr || !options().columns.empty()) return;
    const auto check = [&]<class Value>(const std::vector<Value>& values) {
      if constexpr (std::is_arithmetic_v<Value>) {
        for (std::size_t row = 0; row < values.size(); ++row) {
          const Value type = values[row];
          const bool is_declared = type >= 1 && (header_.types == 0 || type <= header_.types);
          if (as_whole(type) && (is_declared || !is_style_in_doubt_)) continue;
          origin_.within(*frame_).fail(
              row,
              fmt::format("in this atom style the type is {}, which the header does not have; give "
                          "the style with --atom-style",
                          type));
        }
      }
    };
    std::visit(check, types->values);
  }

  void add_type_names(const TypeNames& names, const std::string& column) {
    const DataArray* types = find_array(frame_->arrays, "type");
    if (types == nullptr || names.empty() || std::ssize(names) < header_.types ||
        find_array(frame_->arrays, column) != nullptr)
      return;
    const auto* numbers = std::get_if<std::vector<std::int64_t>>(&types->values);
    if (numbers == nullptr) return;
    std::vector<std::string> values;
    values.reserve(numbers->size());
    for (const std::int64_t type : *numbers)
      values.push_back(names.contains(type) ? names.at(type) : "");
    frame_->arrays.push_back({column, std::move(values)});
  }

  // The rows of the Velocities section may be in a different order from the atoms.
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
      need_row(row, atoms, 4);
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
  DataHeader header_;
  TypeNames labels_, elements_;
  std::optional<FileFrame> frame_;
  RowOrigin origin_;
  std::vector<ReadNote> notes_;
  /// Whether the style was guessed or given as an option, rather than named in the file.
  bool is_style_in_doubt_ = false;
  std::array<bool, 3> has_no_bounds_ = {true, true, true};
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
