#include <fmt/format.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/tessellation/input_options.hpp>
#include <vorotide/io/sites/atom_styles.hpp>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/selection.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::cli {

using detail::comma_separated;

void InputOptions::declare(Parser& parser) {
  parser.group("Input");
  parser
      .text("--format", "NAME", options_.format,
            detail::joined(detail::site_formats(), ", ") + " (default: told from the file)")
      .one_of(detail::site_formats());
  parser.text("--columns", "id,x,y,z,radius", columns_, "Name the columns of a table; - skips one");
  parser.text("--radius-column", "NAME", options_.radius_column,
              "Take radii from this column; none: ignore radii");
  parser.texts("--type-radius", "TYPE=R,...", type_radii_,
               "A radius for each type or element, as in 1=0.5,2=0.7");
  parser.flag("--decimal-comma", options_.decimal_comma,
              "Take commas in a table's numbers as decimal marks, so 1,234 is 1.234");
  parser.text("--encoding", "NAME", options_.encoding,
              "The code page of text that is not Unicode, such as CP1252");
  parser.text("--atom-style", "STYLE", options_.atom_style,
              "The atom style of a LAMMPS data file, such as full or 'hybrid sphere bond'");
  parser.texts("--dataset", "NAME", options_.datasets,
               "In an HDF5 file: a group of particles, or their positions; repeatable");
  parser.text("--topology", "FILE", topology_,
              "For a DCD file: take ids and types from a PDB, GRO or data file");

  parser.group("Choosing sites and frames (frames count from 0, or back from -1)");
  parser.texts("--select", "CONDITION", options_.select,
               "Keep sites with type=1,2 or element!=H or id=1..50 or 'z<5'; repeatable");
  constexpr std::int64_t most = std::int64_t{1} << 53;
  const Option frame = parser.integer("--frame", "K", frame_, -most, most, "Read only this frame");
  parser.integer("--first", "K", options_.first, -most, most, "The first frame to read")
      .excludes(frame);
  parser.integer("--last", "K", options_.last, -most, most, "The last frame to read")
      .excludes(frame);
  parser.integer("--stride", "N", options_.stride, 1, most, "Read every N-th frame")
      .excludes(frame);
}

ReadOptions InputOptions::get(int dimension, std::optional<Axes> periodic) const {
  ReadOptions options = options_;
  options.dimension = dimension;
  options.periodic = periodic;
  options.topology = topology_;
  if (frame_ != no_frame) options.first = options.last = frame_;
  if (options.last < options.first && (options.last < 0) == (options.first < 0))
    throw UsageError("--last comes before --first");
  if (!options.atom_style.empty() && detail::atom_style_columns(options.atom_style).empty())
    throw UsageError(
        fmt::format("--atom-style: '{}' is not an atom style of LAMMPS", options.atom_style));
  try {
    for (const std::string& text : options.select) static_cast<void>(detail::Condition(text));
  } catch (const InputError& error) {
    throw UsageError(error.what());
  }
  options.columns = comma_separated(columns_);
  for (const std::string& list : type_radii_) {
    for (const std::string& item : comma_separated(list)) {
      const std::size_t equals = item.find('=');
      const std::optional<double> radius =
          equals == std::string::npos ? std::nullopt : to_number(item.substr(equals + 1));
      if (!radius || *radius < 0 || equals == 0) {
        throw UsageError(fmt::format("--type-radius: '{}' is not TYPE=R with R >= 0", item));
      }
      if (!options.type_radii.emplace(item.substr(0, equals), *radius).second) {
        throw UsageError(fmt::format("--type-radius: '{}' gives its type a second radius", item));
      }
    }
  }
  return options;
}

}  // namespace vorotide::cli
