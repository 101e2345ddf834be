#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/sites/dump_pieces.hpp>
#include <vorotide/io/sites/text_source.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

RowFormat::Type dump_column_type(std::string_view name) {
  for (const std::string_view whole : {"type", "mol", "proc", "procp1", "ix", "iy", "iz"}) {
    if (name == whole) return RowFormat::Type::integer;
  }
  if (name.starts_with("i_") || name.starts_with("i2_")) return RowFormat::Type::integer;
  return name == "element" ? RowFormat::Type::text : RowFormat::Type::real;
}

// For each axis, picks the first of the columns x, xu, xs and xsu that exists, and renames it to x
// (likewise for y and z). Returns which axes are scaled.
std::array<bool, 3> choose_coordinates(std::vector<std::string>& names) {
  std::array<bool, 3> scaled = {false, false, false};
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter(1, "xyz"[axis]);
    for (const char* style : {"", "u", "s", "su"}) {
      const auto name = std::find(names.begin(), names.end(), letter + style);
      if (name == names.end()) continue;
      *name = letter;
      scaled[axis] = style[0] == 's';
      break;
    }
  }
  return scaled;
}

class DumpSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    std::optional<Head> head = read_head();
    if (!head) return std::nullopt;
    FileFrame frame = read_atoms(*head);
    note_open_end(frame);
    frame.time = head->time ? head->time : head->step;
    frame.box = std::move(head->box);
    last_count_ = head->count;
    return frame;
  }

  bool skip() override {
    if (options().gather) return TextSource::skip();
    const std::optional<Head> head = read_head();
    if (!head) return false;
    skip_rows(*head->count, row_check(*head->count));
    last_count_ = head->count;
    return true;
  }

  std::optional<double> first_step() {
    const std::optional<Head> head = read_head();
    return head ? head->step : std::nullopt;
  }

 private:
  struct Head {
    std::optional<double> step;
    std::optional<double> time;
    std::optional<std::int64_t> count;
    std::optional<FileBox> box;
  };

  std::optional<Head> read_head() {
    if (!next_words()) return std::nullopt;
    need_line_end();
    Head head;
    while (!is_item("ATOMS")) {
      read_item(head);
      if (!next_words()) fail_cut_off(here(), "before the frame's atoms");
      if (head.count != 0 || !is_item("ATOMS") || words().size() < 4) need_line_end();
    }
    if (!head.count) lines().fail("ITEM: NUMBER OF ATOMS is missing from this frame");
    return head;
  }

  std::function<void(Words&, std::size_t)> row_check(std::size_t count) {
    return [this, count](const Words& fields, std::size_t row) {
      if (fields[0] != "ITEM:") return;
      lines().fail(fmt::format("the frame declares {} atoms, but has only {}", count, row));
    };
  }

  bool is_item(std::string_view name) const {
    return words().size() > 1 && words()[0] == "ITEM:" && words()[1] == name;
  }

  std::string_view need_value(std::string_view what) {
    need_words(what);
    if (words().size() != 1) lines().fail(fmt::format("expected {} alone on this line", what));
    return words()[0];
  }

  void read_item(Head& head) {
    if (is_item("TIMESTEP")) {
      if (head.step) lines().fail("a new frame starts, but the one before has no ITEM: ATOMS");
      head.step = lines().real(need_value("the step"), "the step");
    } else if (is_item("TIME")) {
      head.time = lines().real(need_value("the time"), "the time");
    } else if (is_item("UNITS")) {
      need_value("the units");
    } else if (is_item("NUMBER") && words().back() == "ATOMS") {
      head.count = lines().integer(need_value("the number of atoms"), "the number of atoms");
      check_site_count(*head.count, here());
    } else if (is_item("BOX")) {
      head.box = read_box();
    } else if (words()[0] == "ITEM:") {
      lines().fail(
          fmt::format("the item {} does not belong in a dump of atoms", in_quotes(words().back())));
    } else {
      lines().fail(fmt::format(
          "expected ITEM:, not {}{}", in_quotes(words()[0]),
          last_count_ ? fmt::format("; the frame before declares {} atoms", *last_count_) : ""));
    }
  }

  FileBox read_box() {
    std::size_t width = 2;
    const std::string place = here();
    std::string flags;
    for (const std::string_view word : words()) {
      if (word == "xy") width = 3;
      if (word == "abc") width = 4;
      if (word.size() == 2 && word.find_first_not_of("pfsm") == std::string_view::npos) {
        flags += word;
      }
    }
    if (!flags.empty() && flags.size() != 6) lines().fail("expected three boundary flags");

    Eigen::Matrix<double, 3, 4> table = Eigen::Matrix<double, 3, 4>::Zero();
    for (int axis = 0; axis < 3; ++axis) {
      need_words("the end of the box");
      if (words().size() != width)
        lines().fail(fmt::format("expected {} numbers of the box", width));
      for (std::size_t k = 0; k < width; ++k) table(axis, k) = lines().real(words()[k], "a bound");
    }

    FileBox box;
    if (width == 4) {
      box.origin = table.col(3);
      for (int axis = 0; axis < 3; ++axis) box.edges[axis] = table.row(axis).head<3>();
    } else {
      // A dump gives the axis-aligned bounding box of the tilted box, so the tilts are taken off.
      const double xy = table(0, 2);
      const double xz = table(1, 2);
      const double yz = table(2, 2);
      const Point below(std::min({0.0, xy, xz, xy + xz}), std::min(0.0, yz), 0);
      const Point above(std::max({0.0, xy, xz, xy + xz}), std::max(0.0, yz), 0);
      box = FileBox::tilted(table.col(0) - below, table.col(1) - above, table.col(2));
    }
    box.place = place;
    box.is_periodic_by_guess = flags.empty();
    for (std::size_t side = 0; side < flags.size(); ++side) {
      if (flags[side] != 'p') box.periodic[side / 2] = false;
      if (flags[side] == 's' || flags[side] == 'm') box.sides[side] = FileBox::Side::shrunk;
    }
    return box;
  }

  FileFrame read_atoms(const Head& head) {
    RowFormat format{.names = {words().begin() + 2, words().end()}};
    if (!options().columns.empty()) {
      format.names = format.names.empty()
                         ? options().columns
                         : names_for_columns(format.names.size(), options(), here());
    }
    const std::array<bool, 3> scaled = choose_coordinates(format.names);
    for (const std::string& name : format.names) format.types.push_back(dump_column_type(name));
    std::optional<TextRows> rows(std::in_place, lines(), lines().number(), std::move(format),
                                 options());
    const bool is_scaled = scaled[0] || scaled[1] || scaled[2];
    if (is_scaled) check_scaling(head, scaled, rows->roles().position[2] >= 0);

    read_rows(rows, *head.count, row_check(*head.count));
    auto [frame, origin] = rows->take();
    if (is_scaled) unscale(frame, *head.box, scaled);
    complete_frame(frame, options(), origin);
    return std::move(frame);
  }

  void check_scaling(const Head& head, const std::array<bool, 3>& scaled, bool has_z) {
    if (!head.box) lines().fail("scaled coordinates need ITEM: BOX BOUNDS");
    const bool is_mixed = !scaled[0] || !scaled[1] || (has_z && !scaled[2]);
    for (const Point& edge : head.box->edges) {
      if (is_mixed && (edge.array() != 0).count() > 1) {
        lines().fail("in a tilted box, all coordinates or none have to be scaled");
      }
    }
  }

  static void unscale(SiteFrame& frame, const FileBox& box, const std::array<bool, 3>& scaled) {
    for (Point& position : frame.positions) {
      const Point placed = position.x() * box.edges[0] + position.y() * box.edges[1] +
                           position.z() * box.edges[2] + box.origin;
      for (int axis = 0; axis < frame.dimension; ++axis) {
        if (scaled[axis]) position[axis] = placed[axis];
      }
    }
  }

  std::optional<std::int64_t> last_count_;
};

}  // namespace

std::optional<double> first_step_of_dump(const std::filesystem::path& file,
                                         const ReadOptions& options) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error) || file == "-") return std::nullopt;
  try {
    return DumpSource(LineReader(file, options.encoding), options).first_step();
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::unique_ptr<FrameSource> open_lammps_dump(LineReader lines, const ReadOptions& options) {
  return std::make_unique<DumpSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
