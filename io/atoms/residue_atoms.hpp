#pragma once

#include <vorotide/io/sites/text_source.hpp>

namespace vorotide::detail {

/// The trimmed text in `size` columns of a line from `start`, as far as the line goes.
std::string_view fixed_field(std::string_view line, std::size_t start, std::size_t size);

/// Removes the first line from `text` and returns it.
std::string_view take_line(std::string_view& text);

/// The time in a GROMACS title line, such as "Water t= 2.5 step= 100".
std::optional<double> time_in_title(std::string_view title);

/// Collects the atoms of a PDB or GRO file, which belong to residues.
class ResidueAtoms {
 public:
  struct Atom {
    std::string_view serial, name, residue_name, residue_number;
    /// These may be empty. `code` is PDB's insertion code, which distinguishes residues that have
    /// the same number.
    std::string_view element, chain, code;
    Point position;
  };

  explicit ResidueAtoms(const LineReader& lines) : lines_(lines) {}

  std::size_t size() const { return frame_.positions.size(); }
  /// Adds an atom. Messages about it name the line that the reader read last.
  void add(const Atom& atom);
  /// Returns the completed frame, with the arrays in `more` after the standard ones.
  FileFrame finish(std::vector<DataArray> more, const ReadOptions& options);

 private:
  void settle_ids();

  const LineReader& lines_;
  FileFrame frame_;
  std::vector<std::int64_t> line_numbers_, residue_numbers_, residues_;
  std::vector<std::string> elements_, names_, residue_names_, chains_;
  /// The number, code, name and chain of the last atom's residue. A change starts a new residue.
  std::string residue_;
  bool has_guessed_element_ = false;
};

}  // namespace vorotide::detail
