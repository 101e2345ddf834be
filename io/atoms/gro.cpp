#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <vorotide/io/atoms/residue_atoms.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

bool parse_reals(std::span<const std::string_view> fields, std::vector<double>& values) {
  values.clear();
  for (const std::string_view field : fields) {
    const std::optional<double> value = parse_real(field);
    if (!value) return false;
    values.push_back(*value);
  }
  return true;
}

// Parses a row of numbers. A number that fills its field touches the one before it, so if splitting
// at blanks fails, the text is cut into fixed fields. Their width is the distance between the first
// two decimal points.
bool parse_gro_numbers(std::string_view text, std::vector<std::string_view>& fields,
                       std::vector<double>& values) {
  split_words(text, fields);
  if (parse_reals(fields, values)) return true;
  const std::size_t point = text.find('.');
  const std::size_t next = point == text.npos ? point : text.find('.', point + 1);
  if (next == text.npos) return false;
  fields.clear();
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  for (std::size_t start = 0; start < text.size(); start += next - point)
    fields.push_back(fixed_field(text, start, next - point));
  return parse_reals(fields, values);
}

bool is_gro_number(std::string_view field) { return parse_integer(field) || field == "*****"; }

class GroSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    const std::string_view rest = lines().peek(256);
    if (rest.size() < 256 && rest.find_first_not_of(" \t\n\x1a") == rest.npos) return std::nullopt;
    const std::optional<double> time = time_in_title(need_line("the title"));
    const std::string_view count_line = trim(need_line("the number of atoms"));
    need_line_end();
    const std::int64_t count = lines().integer(
        count_line.substr(0, count_line.find_first_of(" \t")), "the number of atoms");
    check_site_count(count, here());

    ResidueAtoms atoms(lines());
    std::vector<double> velocities;
    for (std::int64_t row = 0; row < count; ++row) {
      const auto line = lines().next();
      if (!line || !lines().line_is_ended())
        fail_cut_off(here(), fmt::format("after {} of a frame's {} atoms", row, count));
      read_atom(*line, atoms, count);
      if (values_.size() == 6) velocities.resize(3 * row, std::numeric_limits<double>::quiet_NaN());
      velocities.insert(velocities.end(), values_.begin() + 3, values_.end());
    }
    std::vector<DataArray> more;
    if (!velocities.empty()) {
      velocities.resize(3 * count, std::numeric_limits<double>::quiet_NaN());
      more.push_back({"velocity", std::move(velocities), 3});
    }
    std::optional<FileBox> box = read_box(count);
    FileFrame frame = atoms.finish(std::move(more), options());
    frame.time = time;
    frame.box = std::move(box);
    is_first_ = false;
    return frame;
  }

 private:
  std::string_view need_line(std::string_view what) {
    const auto line = lines().next();
    if (!line) fail_cut_off(here(), fmt::format("before {}", what));
    return *line;
  }

  void read_atom(std::string_view line, ResidueAtoms& atoms, std::int64_t count) {
    const bool is_atom = line.size() > 20 && is_gro_number(fixed_field(line, 15, 5)) &&
                         parse_gro_numbers(line.substr(20), fields_, values_) &&
                         (values_.size() == 3 || values_.size() == 6);
    if (!is_atom && parse_gro_numbers(line, fields_, values_))
      lines().fail(
          fmt::format("the frame declares {} atoms, but has only {}", count, atoms.size()));
    if (!is_atom) {
      lines().fail(
          "expected a residue's number and name and an atom's name and number, in five columns "
          "each, and then three coordinates");
    }
    atoms.add({.serial = fixed_field(line, 15, 5),
               .name = fixed_field(line, 10, 5),
               .residue_name = fixed_field(line, 5, 5),
               .residue_number = fixed_field(line, 0, 5),
               .position = Point(values_.data())});
  }

  std::optional<FileBox> read_box(std::int64_t count) {
    const auto line = lines().next();
    // ASE writes no box for a molecule.
    if (!line && is_first_) return std::nullopt;
    if (!line) fail_cut_off(here(), "before the box");
    const bool is_box = parse_gro_numbers(*line, fields_, values_) && (values_.size() % 3 == 0) &&
                        values_.size() <= 9 && values_.size() != 6;
    if (!is_box || line->size() < box_width_) need_line_end();
    box_width_ = trim(*line).empty() ? 0 : line->find_last_not_of(" \t") + 1;
    if (!is_box)
      lines().fail(
          fmt::format("expected the box, as 3 or 9 numbers, after the frame's {} atoms", count));
    values_.resize(9);
    const std::vector<double>& v = values_;
    std::optional<FileBox> box = FileBox::cell(
        {Point(v[0], v[3], v[4]), Point(v[5], v[1], v[6]), Point(v[7], v[8], v[2])}, here());
    if (box) box->is_periodic_by_guess = true;
    return box;
  }

  std::vector<std::string_view> fields_;
  std::vector<double> values_;
  bool is_first_ = true;
  /// The length of the previous frame's box line. A box line that is shorter and has no line end is
  /// taken to be cut off.
  std::size_t box_width_ = 0;
};

}  // namespace

bool looks_like_gro(std::string_view head) {
  take_line(head);
  if (!parse_integer(trim(take_line(head)))) return false;
  const std::string_view line = take_line(head);
  std::vector<std::string_view> fields;
  std::vector<double> values;
  return line.size() >= 44 && line[4] != ' ' && parse_integer(fixed_field(line, 0, 5)) &&
         line[19] != ' ' && parse_integer(fixed_field(line, 15, 5)) &&
         !parse_real(fixed_field(line, 10, 5)) && !fixed_field(line, 10, 5).empty() &&
         line[24] == '.' && parse_gro_numbers(line.substr(20), fields, values) &&
         values.size() % 3 == 0;
}

std::unique_ptr<FrameSource> open_gro(LineReader lines, const ReadOptions& options) {
  return std::make_unique<GroSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
