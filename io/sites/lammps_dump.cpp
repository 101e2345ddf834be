#include <fmt/core.h>

#include <algorithm>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/text_rows.hpp>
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

// Renames the most direct style of each coordinate to x, y or z, and tells which are scaled.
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

  std::optional<SiteFrame> next() override {
    if (!next_words()) return std::nullopt;
    need_line_end();
    Head head;
    while (!is_item("ATOMS")) {
      read_item(head);
      need_words("the frame's atoms");
    }
    if (!head.count) lines().fail("ITEM: NUMBER OF ATOMS is missing from this frame");
    SiteFrame frame = read_atoms(head);
    frame.time = head.time ? head.time : head.step;
    if (head.box) frame.domain = head.box->domain(frame.dimension, head.box_place);
    last_count_ = head.count;
    return frame;
  }

 private:
  struct Head {
    std::optional<double> step;
    std::optional<double> time;
    std::optional<std::int64_t> count;
    std::optional<FileBox> box;
    std::string box_place;
  };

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
      head.box_place = here();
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
    std::vector<bool> periodic;
    for (const std::string_view word : words()) {
      if (word == "xy") width = 3;
      if (word == "abc") width = 4;
      if (word.size() == 2 && word.find_first_not_of("pfsm") == std::string_view::npos) {
        periodic.push_back(word == "pp");
      }
    }
    if (!periodic.empty() && periodic.size() != 3) lines().fail("expected three boundary flags");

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
      // The bounds are those of the upright box around the tilted one.
      const double xy = table(0, 2);
      const double xz = table(1, 2);
      const double yz = table(2, 2);
      const Point below(std::min({0.0, xy, xz, xy + xz}), std::min(0.0, yz), 0);
      const Point above(std::max({0.0, xy, xz, xy + xz}), std::max(0.0, yz), 0);
      box = FileBox::tilted(table.col(0) - below, table.col(1) - above, table.col(2));
    }
    std::copy(periodic.begin(), periodic.end(), box.periodic.begin());
    return box;
  }

  SiteFrame read_atoms(const Head& head) {
    RowFormat format{.names = {words().begin() + 2, words().end()}};
    if (!options().columns.empty()) {
      format.names = format.names.empty()
                         ? options().columns
                         : names_for_columns(format.names.size(), options(), here());
    }
    const std::array<bool, 3> scaled = choose_coordinates(format.names);
    for (const std::string& name : format.names) format.types.push_back(dump_column_type(name));
    TextRows rows(lines(), lines().number(), std::move(format), options());
    const bool is_scaled = scaled[0] || scaled[1] || scaled[2];
    if (is_scaled) check_scaling(head, scaled, rows.roles().position[2] >= 0);

    const auto count = static_cast<std::size_t>(*head.count);
    rows.reserve(count);
    for (std::size_t row = 0; row < count; row = rows.size()) {
      need_row(row, count, rows.width(), false);
      if (words()[0] == "ITEM:") {
        lines().fail(fmt::format("the frame declares {} atoms, but has only {}", count, row));
      }
      rows.add(words(), lines().number());
      add_plain_rows(rows, count);
    }
    SiteFrame frame = rows.finish();
    if (is_scaled) unscale(frame, *head.box, scaled);
    return frame;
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

std::unique_ptr<FrameSource> open_lammps_dump(LineReader lines, const ReadOptions& options) {
  return std::make_unique<DumpSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
