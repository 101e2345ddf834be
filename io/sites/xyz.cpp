#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/sites/text_source.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

using XyzKeys = std::map<std::string, std::string>;

// Takes a value off the front of the text: a word, or what is in quotes or brackets.
std::string_view take_xyz_value(std::string_view& text) {
  const std::size_t kind =
      text.empty() ? std::string_view::npos : std::string_view("\"'{[").find(text[0]);
  std::size_t end = 0;
  if (kind == std::string_view::npos) {
    end = std::min(text.find_first_of(" \t"), text.size());
  } else {
    const char closer = "\"'}]"[kind];
    for (int depth = 1; depth > 0 && ++end < text.size();) {
      if (text[end] == '\\') {
        ++end;
      } else if (text[end] == closer) {
        --depth;
      } else if (text[end] == text[0]) {
        ++depth;
      }
    }
  }
  const std::string_view value =
      kind == std::string_view::npos ? text.substr(0, end) : text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return value;
}

// The key=value pairs of a comment line, with keys in lower case.
XyzKeys parse_xyz_keys(std::string_view text) {
  XyzKeys keys;
  for (std::size_t sign = text.find('='); sign != std::string_view::npos; sign = text.find('=')) {
    std::string_view before = trim(text.substr(0, sign));
    // A key may be in quotes, and then have blanks.
    const bool is_quoted = before.ends_with('"') || before.ends_with('\'');
    const std::string_view gaps = is_quoted ? before.substr(before.size() - 1) : " \t";
    if (is_quoted) before.remove_suffix(1);
    const std::string key = lower_case(before.substr(before.find_last_of(gaps) + 1));
    text = trim(text.substr(sign + 1));
    keys.emplace(key, take_xyz_value(text));
  }
  return keys;
}

// The items of a list, whether written "1 2 3", [1, 2, 3] or a:b:c.
std::vector<std::string> xyz_items(std::string list, std::string_view separators) {
  std::replace_if(
      list.begin(), list.end(), [&](char letter) { return separators.contains(letter); }, ' ');
  std::vector<std::string_view> items;
  split_words(list, items);
  return {items.begin(), items.end()};
}

class XyzSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    const std::optional<std::size_t> count = read_count();
    if (!count) return std::nullopt;
    const std::string_view comment = need_comment();
    const XyzKeys keys = parse_xyz_keys(comment);
    const std::optional<double> time = time_of(keys, comment);
    std::optional<FileBox> box = box_of(keys);

    FileFrame frame = read_atoms(keys, *count);
    // A single frame that is written by hand or by a script often lacks the last line end, so only
    // later frames get the note.
    if (last_count_) note_open_end(frame);
    frame.time = time;
    frame.box = std::move(box);
    last_count_ = count;
    return frame;
  }

  bool skip() override {
    if (options().gather) return TextSource::skip();
    const std::optional<std::size_t> count = read_count();
    if (!count) return false;
    need_comment();
    skip_rows(*count,
              [&](const Words& fields, std::size_t row) { check_row(fields, row, *count); });
    last_count_ = count;
    return true;
  }

 private:
  std::optional<std::size_t> read_count() {
    if (!next_words()) return std::nullopt;
    need_line_end();
    if (!parse_integer(words()[0]) || (words().size() > 1 && parse_real(words()[1]))) {
      lines().fail(fmt::format(
          "expected the number of atoms alone on this line, which starts with {}{}",
          in_quotes(words()[0]),
          last_count_ ? fmt::format("; the frame before declares {}", *last_count_) : ""));
    }
    check_site_count(*parse_integer(words()[0]), here());
    return *parse_integer(words()[0]);
  }

  std::string_view need_comment() {
    const auto comment = lines().next();
    if (!comment) fail_cut_off(here(), "before the frame's comment line");
    need_line_end();
    return *comment;
  }

  void check_row(const Words& fields, std::size_t row, std::size_t count) {
    if (fields.size() > 1 || !parse_integer(fields[0])) return;
    lines().fail(fmt::format("the frame declares {} atoms, but has only {}", count, row));
  }

  static std::optional<double> time_of(const XyzKeys& keys, std::string_view comment) {
    const auto finite = [](std::string_view word) {
      const auto value = parse_real(trim(word.substr(0, word.find(','))));
      return value && std::isfinite(*value) ? value : std::nullopt;
    };
    for (const char* key : {"time", "timestep", "step"}) {
      if (keys.contains(key)) return finite(keys.at(key));
    }
    // LAMMPS writes "Atoms. Timestep: 100".
    constexpr std::string_view label = "Timestep:";
    const std::size_t start = comment.find(label);
    if (start == std::string_view::npos) return std::nullopt;
    std::string_view rest = trim(comment.substr(start + label.size()));
    return finite(take_xyz_value(rest));
  }

  std::vector<std::string> list_of(const XyzKeys& keys, const std::string& key, std::size_t size) {
    std::vector<std::string> items = xyz_items(keys.at(key), "[],");
    if (items.size() != size) {
      lines().fail(fmt::format("{} has {} values, not {}", key, items.size(), size));
    }
    return items;
  }

  std::optional<FileBox> box_of(const XyzKeys& keys) {
    if (!keys.contains("lattice")) return std::nullopt;
    FileBox box{.place = here()};
    const std::vector<std::string> lattice = list_of(keys, "lattice", 9);
    for (int k = 0; k < 9; ++k)
      box.edges[k / 3][k % 3] = lines().real(lattice[k], "a lattice value");
    for (int axis = 0; axis < 3; ++axis) {
      if (keys.contains("origin")) {
        box.origin[axis] = lines().real(list_of(keys, "origin", 3)[axis], "the origin");
      }
      if (!keys.contains("pbc")) continue;
      const std::string flag = lower_case(list_of(keys, "pbc", 3)[axis]);
      box.periodic[axis] = flag == "t" || flag == "true" || flag == "1";
      if (!box.periodic[axis] && flag != "f" && flag != "false" && flag != "0") {
        lines().fail(fmt::format("pbc has {}, not T or F", in_quotes(flag)));
      }
      if (!box.periodic[axis]) box.sides[2 * axis] = box.sides[2 * axis + 1] = FileBox::Side::open;
    }
    // An edge of no length cannot wrap, whatever pbc says.
    for (int axis = 0; axis < 3; ++axis) box.periodic[axis] &= box.edges[axis] != Point::Zero();
    // A molecule without a cell is written with a lattice of zeros.
    const bool is_void = std::all_of(box.edges.begin(), box.edges.end(),
                                     [](const Point& edge) { return edge == Point::Zero(); });
    return is_void ? std::nullopt : std::optional(box);
  }

  // Builds the format from the value of Properties, a list of name:type:width triples.
  RowFormat declared_format(const std::string& properties) {
    const std::vector<std::string> items = xyz_items(properties, ":");
    if (items.size() % 3 != 0) lines().fail("Properties is not a list of name:type:count");
    RowFormat format;
    for (std::size_t k = 0; k < items.size(); k += 3) {
      const std::string& name = items[k];
      const std::string letter = lower_case(items[k + 1]);
      const std::int64_t width = lines().integer(items[k + 2], "a count in Properties");
      if (letter.size() != 1 || letter.find_first_of("irsl") != 0 || width < 1) {
        lines().fail(fmt::format("the property {} needs a type S, R, I or L and a positive count",
                                 in_quotes(name)));
      }
      if (static_cast<std::size_t>(width) > most_columns - format.names.size()) {
        throw LimitError(fmt::format("{}: Properties declares more than the limit of {} columns",
                                     here(), most_columns));
      }
      const std::string key = lower_case(name);
      const bool is_position = (key == "pos" || key == "positions") && (width == 2 || width == 3);
      for (int part = 0; part < width; ++part) {
        using Type = RowFormat::Type;
        format.names.push_back(is_position ? std::string(1, "xyz"[part]) : part == 0 ? name : "-");
        format.widths.push_back(is_position || part > 0 ? 1 : static_cast<int>(width));
        format.types.push_back(letter == "i"   ? Type::integer
                               : letter == "r" ? Type::real
                                               : Type::text);
      }
    }
    return format;
  }

  RowFormat plain_format() {
    if (!options().columns.empty()) return {names_for_columns(words().size(), options(), here())};
    if (words().size() == 3 && parse_real(words()[0])) return {{"x", "y", "z"}};
    RowFormat format{.names = {"species", "x", "y", "z"}, .types = {RowFormat::Type::integer}};
    if (words().size() < 4) lines().fail("expected an element and three coordinates");
    format.names.resize(words().size());
    format.types.resize(words().size(), RowFormat::Type::real);
    return format;
  }

  FileFrame read_atoms(const XyzKeys& keys, std::size_t count) {
    std::optional<TextRows> rows;
    std::size_t needed = 0;
    if (keys.contains("properties") && options().columns.empty()) {
      rows.emplace(lines(), lines().number(), declared_format(keys.at("properties")), options());
    } else if (count > 0) {
      need_row(0, count, last_count_ ? last_width_ : 0);
      check_row(words(), 0, count);
      rows.emplace(lines(), lines().number(), plain_format(), options());
      if (options().columns.empty()) needed = std::min<std::size_t>(rows->width(), 4);
      lines().put_back();
    } else {
      return no_sites(options());
    }
    // Rows may have extra fields, whose number may vary from row to row.
    const std::size_t width = last_width_ = rows->width();
    read_rows(rows, count, [&](Words& fields, std::size_t row) {
      check_row(fields, row, count);
      if (fields.size() >= (needed > 0 ? needed : width)) fields.resize(width);
    });
    return rows->finish();
  }

  std::optional<std::size_t> last_count_;
  std::size_t last_width_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> open_xyz(LineReader lines, const ReadOptions& options) {
  return std::make_unique<XyzSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
