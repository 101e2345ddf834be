#include <fmt/format.h>

#include <limits>
#include <set>
#include <vorotide/io/atoms/residue_atoms.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// Only five columns of "ATOM" are compared, since a serial number of six digits takes the sixth.
bool is_pdb_atom(std::string_view line) {
  return line.starts_with("ATOM ") || line.starts_with("HETATM");
}

// The coordinates of an atom record, which are three numbers of eight columns each. Some writers
// shift them or give them more digits, and the text is then split at blanks instead.
std::optional<Point> pdb_position(std::string_view line) {
  Point position;
  bool is_fixed = line.size() >= 54 && (line[29] == ' ' || line[30] == ' ');
  for (int axis = 0; axis < 3 && is_fixed; ++axis) {
    const std::string_view field = line.substr(30 + 8 * axis, 8);
    const std::optional<double> value = parse_real(trim(field));
    is_fixed = value && field[4] == '.';
    position[axis] = value.value_or(0);
  }
  if (is_fixed) return position;
  std::vector<std::string_view> words;
  if (line.size() > 27 && line[27] == ' ') split_words(line.substr(27), words);
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_word = axis < std::ssize(words) && words[axis].contains('.');
    const std::optional<double> value = is_word ? parse_real(words[axis]) : std::nullopt;
    if (!value) return std::nullopt;
    position[axis] = *value;
  }
  return position;
}

// The coordinates of a record that has one from 10000 up or from -1000 down. Such a number keeps
// its eight columns by losing decimals, so its decimal point is not in the usual place.
std::optional<Point> wide_pdb_position(std::string_view line) {
  Point position;
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double> value = parse_real(fixed_field(line, 30 + 8 * axis, 8));
    if (!value || line.size() < 54 || line[29] != ' ') return std::nullopt;
    position[axis] = *value;
  }
  return position;
}

class PdbSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    Model model{ResidueAtoms(lines())};
    bool is_closed = false;
    while (!is_closed) {
      const auto line = lines().next();
      if (!line) break;
      is_closed = read_record(*line, model);
    }
    const bool is_short = model.atoms.size() < last_size_;
    if (!is_closed && model.is_started && (is_short || (model.is_numbered && last_size_ == 0)))
      fail_cut_off(here(), fmt::format("inside a model, after {} atoms", model.atoms.size()));
    if (model.atoms.size() == 0 && !(is_closed && model.is_numbered)) return std::nullopt;
    last_size_ = model.atoms.size();

    FileFrame frame = model.atoms.finish(
        {{"occupancy", std::move(model.occupancies)}, {"beta", std::move(model.betas)}}, options());
    frame.time = model.time;
    frame.box = box_;
    if (model.has_alternates)
      frame.notes.push_back({"of atoms with alternate locations, only the first is used"});
    if (box_ && !is_one_of(space_group_, {"", "P 1", "P1"})) {
      frame.notes.push_back(
          {fmt::format(
               "the atoms are used as they are, without their copies under the space group {}; "
               "--box or --unbounded replaces the crystal's cell",
               in_quotes(space_group_)),
           "--box"});
    }
    return frame;
  }

 private:
  struct Model {
    ResidueAtoms atoms;
    std::vector<double> occupancies, betas;
    std::optional<double> time;
    /// The latest residue that has atoms with alternate locations. For each such atom that was
    /// kept, `located` has its name followed by the letter of its location.
    std::string residue;
    std::set<std::string> located;
    bool has_alternates = false;
    bool is_started = false;
    /// Whether a MODEL record opened the model, so that ENDMDL should close it.
    bool is_numbered = false;
  };

  // Returns whether the record closes the model.
  bool read_record(std::string_view line, Model& model) {
    const std::string_view record = fixed_field(line, 0, 6);
    const bool has_atoms = model.atoms.size() > 0;
    if (is_pdb_atom(line)) {
      read_atom(line, model);
    } else if (has_atoms && (record == "MODEL" || (record == "CRYST1" && has_box_first_))) {
      lines().put_back();
      return true;
    } else if (record == "MODEL") {
      model.is_started = model.is_numbered = true;
    } else if (record == "CRYST1") {
      has_box_first_ = has_box_first_ || (!has_atoms && last_size_ == 0);
      read_cell(line);
    } else if (record == "TITLE" && !has_atoms) {
      model.time = time_in_title(line);
    }
    return (record == "END" && has_atoms) || (record == "ENDMDL" && model.is_started);
  }

  void read_cell(std::string_view line) {
    if (line.size() < 54) need_line_end();
    std::vector<std::string_view> fields;
    split_words(line.substr(6), fields);
    const auto is_number = [](std::string_view word) { return parse_real(word).has_value(); };
    if (fields.size() < 6 || !std::all_of(fields.begin(), fields.begin() + 6, is_number)) {
      fields.clear();
      for (int k = 0; k < 6; ++k)
        fields.push_back(k < 3 ? fixed_field(line, 6 + 9 * k, 9)
                               : fixed_field(line, 12 + 7 * k, 7));
    }
    Point lengths;
    Point cosines;
    for (int k = 0; k < 3; ++k) {
      lengths[k] = lines().real(fields[k], "a length of the cell");
      cosines[k] = cell_angle_cosine(lines().real(fields[3 + k], "an angle of the cell"));
    }
    // The unit cube marks a structure that is no crystal.
    box_ = lengths == Point::Ones() ? std::nullopt : FileBox::cell(lengths, cosines, here());
    if (box_) box_->is_periodic_by_guess = true;
    space_group_ = fixed_field(line, 55, 11);
  }

  void read_atom(std::string_view line, Model& model) {
    model.is_started = true;
    if (line.size() < 54) need_line_end();
    std::optional<Point> position = pdb_position(line);
    if (!position) position = wide_pdb_position(line);
    if (!position) {
      lines().fail(fmt::format("columns 31 to 54 have {}, which is not three coordinates",
                               in_quotes(fixed_field(line, 30, 24))));
    }
    if (line[16] != ' ' && is_later_location(line, model)) return;
    const auto real = [&](std::size_t start) {
      return parse_real(fixed_field(line, start, 6))
          .value_or(std::numeric_limits<double>::quiet_NaN());
    };
    model.occupancies.push_back(real(54));
    model.betas.push_back(real(60));
    model.atoms.add({.serial = line[0] == 'A' ? fixed_field(line, 5, 6) : fixed_field(line, 6, 5),
                     .name = fixed_field(line, 12, 4),
                     .residue_name = fixed_field(line, 17, 4),
                     .residue_number = fixed_field(line, 22, 4),
                     .element = fixed_field(line, 76, 2),
                     .chain = fixed_field(line, 21, 1),
                     .code = fixed_field(line, 26, 1),
                     .position = *position});
  }

  // Whether the record is a further alternate location of an atom that has already been read. The
  // column for the location's letter may instead hold the end of a long atom name, so a name that
  // recurs with the same letter counts as a new atom.
  static bool is_later_location(std::string_view line, Model& model) {
    if (line.substr(21, 6) != model.residue) model.located.clear();
    model.residue = line.substr(21, 6);
    const std::string name(line.substr(12, 4));
    const auto first = model.located.lower_bound(name);
    if (first == model.located.end() || !first->starts_with(name)) {
      model.located.insert(name + line[16]);
      return false;
    }
    const bool is_later = first->back() != line[16];
    model.has_alternates = model.has_alternates || is_later;
    return is_later;
  }

  /// The box of the last CRYST1 record, which applies to all models up to the next such record.
  std::optional<FileBox> box_;
  std::string space_group_;
  /// Whether this file puts CRYST1 before the atoms. If so, a CRYST1 after atoms starts a new
  /// model.
  bool has_box_first_ = false;
  std::size_t last_size_ = 0;
};

}  // namespace

bool looks_like_pdb(std::string_view head) {
  int records = 0;
  while (!head.empty()) {
    const std::string_view line = take_line(head);
    if (is_pdb_atom(line) && pdb_position(line)) return true;
    records +=
        is_one_of(line.substr(0, 7), {"HEADER ", "COMPND ", "REMARK ", "SEQRES ", "CRYST1 "});
  }
  // The atoms of a published structure start only after hundreds of lines.
  return records >= 20;
}

std::unique_ptr<FrameSource> open_pdb(LineReader lines, const ReadOptions& options) {
  return std::make_unique<PdbSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
