#include <fmt/format.h>

#include <algorithm>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/sites/other_formats.hpp>
#include <vorotide/io/solid/surface_format.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t sniffed_bytes = 4096;

struct SiteFormat {
  std::string_view name;
  std::unique_ptr<FrameSource> (*open_text)(LineReader, const ReadOptions&);
  std::unique_ptr<FrameSource> (*open_bytes)(ByteSource, const ReadOptions&);
};

constexpr std::array<SiteFormat, 12> known_formats = {{
    {"table", open_table},
    {"dump", open_lammps_dump},
    {"data", open_lammps_data},
    {"xyz", open_xyz},
    {"pdb", open_pdb},
    {"gro", open_gro},
    {"vasp", open_vasp},
    {"npy", nullptr, open_npy},
    {"dcd", nullptr, open_dcd},
    {"gsd", nullptr, open_gsd},
    {"hdf5", nullptr, open_hdf5},
    {"vtk", nullptr, open_vtk_points},
}};

std::string plain_name(const ByteSource& bytes) {
  return lower_case(unpacked_name(bytes.name()).string());
}

void refuse_other_format(const ByteSource& bytes, const std::string& what) {
  if (!what.empty()) throw InputError(fmt::format("{}: this is {}", bytes.name(), what));
}

// The signature may follow a user block of 512, 1024 or 2048 bytes.
bool looks_like_hdf5(ByteSource& bytes) {
  const std::string_view head = bytes.peek(bytes.is_seekable() ? 2056 : 512);
  const std::size_t at = head.find("\x89HDF\r\n");
  return at != head.npos && at % 512 == 0;
}

// Recognises a binary format or VTK by the first bytes, and returns its name, or "" if the file
// should be read as text. Throws InputError, with advice, for surface files and for common binary
// formats that are not supported.
std::string binary_format(ByteSource& bytes) {
  if (looks_like_hdf5(bytes)) return "hdf5";
  const std::string_view head = bytes.peek(512);
  if (head.starts_with("\x93NUMPY")) return "npy";
  if (head.starts_with("\xDF\x65\xDF\x65")) return "gsd";
  if (looks_like_dcd(head)) return "dcd";
  if (head.starts_with("# vtk DataFile") || head.contains("<VTKFile")) {
    return "vtk";
  }
  refuse_other_format(bytes, other_binary_format(head));
  if (surface_format(bytes.name())) {
    throw InputError(bytes.name() +
                     ": this is a surface, not sites; give it with --solid, or to 'vorotide mesh'");
  }
  return {};
}

using SniffedLine = std::vector<std::string_view>;

bool are_numbers(std::span<const std::string_view> words) {
  return std::all_of(words.begin(), words.end(),
                     [](auto word) { return parse_real(word).has_value(); });
}

// Neither a count in the first line nor the extension is proof of XYZ: a table may start with its
// row count too, and plain point clouds are often named .xyz.
bool looks_like_xyz(std::span<const SniffedLine> lines, bool is_named_xyz) {
  if (lines[0].size() != 1 || !parse_integer(lines[0][0])) return false;
  if (lines.size() < 3) return is_named_xyz;
  const SniffedLine& comment = lines[1];
  const SniffedLine& row = lines[2];
  for (const std::string_view word : comment) {
    std::string key = lower_case(word);
    std::erase_if(key, [](char letter) { return letter == '"' || letter == '\''; });
    if (key.starts_with("lattice=") || key.starts_with("properties=")) return true;
  }
  const bool has_element = row.size() >= 4 && are_numbers(std::span(row).subspan(1, 3));
  if (has_element && !parse_real(row[0])) return true;
  const bool is_row_or_header =
      comment.size() == row.size() &&
      (are_numbers(comment) || std::any_of(comment.begin(), comment.end(),
                                           [](auto word) { return axis_named(word) == 0; }));
  const bool is_from_lammps = !comment.empty() && comment[0] == "Atoms.";
  return (is_named_xyz || is_from_lammps) && !is_row_or_header;
}

// Whether `head`, which may end in the middle of a line, can be read as the start of a table.
bool starts_table(std::string_view head, const ReadOptions& options) {
  try {
    const ReadOptions alone = {
        .columns = options.columns, .decimal_comma = options.decimal_comma, .check_ids = false};
    LineReader lines(ByteSource("", std::string(head.substr(0, head.rfind('\n')))));
    return open_table(std::move(lines), alone)->next().has_value();
  } catch (const Error&) {
    return false;
  }
}

// The format that a file's name suggests, or "". It is used if the contents do not show the format.
std::string format_named(std::string_view name) {
  const std::string extension = std::filesystem::path(name).extension().string();
  if (is_one_of(extension, {".pdb", ".ent"})) return "pdb";
  if (is_one_of(extension, {".gro", ".dcd", ".gsd"})) return extension.substr(1);
  if (is_one_of(extension, {".hdf5", ".h5"})) return "hdf5";
  for (const std::string_view part : {"poscar", "contcar", "xdatcar", ".vasp"}) {
    if (name.find(part) != name.npos) return "vasp";
  }
  return {};
}

std::string text_format(LineReader& reader, const ReadOptions& options) {
  std::vector<SniffedLine> lines;
  const std::string_view head = reader.peek(sniffed_bytes).substr(0, 4 * sniffed_bytes);
  for (std::string_view text = head; !text.empty();) {
    const std::string_view line = take_line(text);
    split_words(trim(before_comment(line)), lines.emplace_back());
  }
  const auto first =
      std::find_if(lines.begin(), lines.end(), [](auto& line) { return !line.empty(); });
  if (first == lines.end()) return "table";
  if (first->front() == "ITEM:") return "dump";

  const auto has_line = [&](std::size_t size, std::string_view keyword) {
    return std::any_of(lines.begin() + 1, lines.end(), [&](const SniffedLine& line) {
      return line.size() == size && line.back() == keyword;
    });
  };
  const auto has_section = [&](std::string_view name) { return has_line(1, name); };
  if (has_line(2, "atoms") && !has_section("Coords") &&
      (has_line(4, "xhi") || has_line(4, "avec") || has_line(3, "types") || has_section("Atoms")))
    return "data";
  if (looks_like_gro(head)) return "gro";
  if (looks_like_vasp(head)) return "vasp";

  const std::string name = plain_name(reader.source());
  const bool is_named_xyz = name.ends_with(".xyz") || name.ends_with(".extxyz");
  const std::string other = other_text_format(head);
  const std::string other_by_name = other_format_named(name);
  if (other.empty() && other_by_name.empty() && looks_like_pdb(head)) return "pdb";
  if (other_by_name.empty() && looks_like_xyz({first, lines.end()}, is_named_xyz)) return "xyz";
  refuse_other_format(reader.source(), other);
  std::string promised = format_named(name);
  if ((promised.empty() && other_by_name.empty()) || starts_table(head, options)) return "table";
  refuse_other_format(reader.source(), other_by_name);
  return promised;
}

// Refuses options that do not apply to the format, which would otherwise be ignored silently.
void check_options_apply(std::string_view format, const ByteSource& bytes,
                         const ReadOptions& options) {
  const auto check = [&](bool is_given, std::string_view option,
                         std::initializer_list<std::string_view> formats) {
    if (!is_given || is_one_of(format, formats)) return;
    throw InputError(
        fmt::format("{}: {} does not apply to the format {}", bytes.name(), option, format));
  };
  check(!options.atom_style.empty(), "--atom-style", {"data"});
  check(!options.datasets.empty(), "--dataset", {"hdf5"});
  check(!options.topology.empty(), "--topology", {"dcd"});
  check(!options.columns.empty(), "--columns",
        {"table", "dump", "data", "xyz", "npy", "hdf5", "vtk"});
}

const SiteFormat& format_called(std::string_view name) {
  const auto* const format = std::ranges::find(known_formats, name, &SiteFormat::name);
  if (format != known_formats.end()) return *format;
  throw InputError(
      fmt::format("the format {} is not one of {}", in_quotes(name), joined(site_formats(), ", ")));
}

}  // namespace

std::vector<std::string> site_formats() {
  std::vector<std::string> names;
  names.reserve(known_formats.size());
  for (const SiteFormat& format : known_formats) names.emplace_back(format.name);
  return names;
}

std::unique_ptr<FrameSource> open_frames(ByteSource bytes, const ReadOptions& options) {
  std::string name = options.format.empty() ? binary_format(bytes) : options.format;
  if (!name.empty() && format_called(name).open_bytes != nullptr) {
    check_options_apply(name, bytes, options);
    return format_called(name).open_bytes(std::move(bytes), options);
  }
  LineReader lines(std::move(bytes), options.encoding);
  if (name.empty()) name = text_format(lines, options);
  if (format_called(name).open_text == nullptr) {
    throw InputError(fmt::format("{}: this does not start as a file in the format {} does",
                                 lines.source().name(), name));
  }
  check_options_apply(name, lines.source(), options);
  return format_called(name).open_text(std::move(lines), options);
}

}  // namespace vorotide::detail
