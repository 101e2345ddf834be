#include <fmt/core.h>

#include <algorithm>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t sniffed_bytes = 4096;

// "npy", "vtk", or empty for text. Throws for the other files that people try most.
std::string binary_format(ByteSource& bytes) {
  const std::string_view head = bytes.peek(512);
  if (head.starts_with("\x93NUMPY")) return "npy";
  if (head.starts_with("# vtk DataFile") || head.find("<VTKFile") != std::string_view::npos) {
    return "vtk";
  }
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> others = {{
      {"PK\x03\x04", "a zip archive, such as .xlsx or .npz; save the sites as .csv or .npy"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sites as .csv"},
      {"\x89HDF", "an HDF5 file; save the sites as .npy or .csv"},
      {"BZh9", "packed with bzip2; unpack it, or use gzip"},
      {"\xFD\x37zXZ", "packed with xz; unpack it, or use gzip"},
      {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or use gzip"},
  }};
  for (const auto& [magic, what] : others) {
    if (head.starts_with(magic))
      throw InputError(fmt::format("{}: this is {}", bytes.name(), what));
  }
  const std::string name = lower_case(bytes.name());
  for (const std::string ending : {".stl", ".obj", ".ply", ".off"}) {
    if (name.ends_with(ending) || name.ends_with(ending + ".gz"))
      throw InputError(bytes.name() + ": this is a surface, not sites; give it with --solid");
  }
  return {};
}

using SniffedLine = std::vector<std::string_view>;

bool are_numbers(std::span<const std::string_view> words) {
  return std::all_of(words.begin(), words.end(),
                     [](auto word) { return parse_real(word).has_value(); });
}

// A table may start with its row count too, and point clouds are often named .xyz.
bool looks_like_xyz(std::span<const SniffedLine> lines, bool is_named_xyz) {
  if (lines[0].size() != 1 || !parse_integer(lines[0][0])) return false;
  if (lines.size() < 3) return is_named_xyz;
  const SniffedLine& comment = lines[1];
  const SniffedLine& row = lines[2];
  for (const std::string_view word : comment) {
    const std::string key = lower_case(word);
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

std::string text_format(LineReader& reader) {
  std::vector<SniffedLine> lines;
  std::string_view text = reader.peek(sniffed_bytes).substr(0, 4 * sniffed_bytes);
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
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
  if (has_line(2, "atoms") && (has_line(4, "xhi") || has_line(4, "avec"))) return "data";

  std::string name = lower_case(reader.source().name());
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  const bool is_named_xyz = name.ends_with(".xyz") || name.ends_with(".extxyz");
  return looks_like_xyz({first, lines.end()}, is_named_xyz) ? "xyz" : "table";
}

}  // namespace

std::unique_ptr<FrameSource> open_frames(ByteSource bytes, const ReadOptions& options,
                                         const std::filesystem::path& file) {
  std::string format = options.format.empty() ? binary_format(bytes) : options.format;
  if (format == "npy") return open_npy(std::move(bytes), options);
  if (format == "vtk") return open_vtk_points(std::move(bytes), options, file);

  LineReader lines(std::move(bytes), options.encoding);
  if (format.empty()) format = text_format(lines);
  if (format == "table") return open_table(std::move(lines), options);
  if (format == "dump") return open_lammps_dump(std::move(lines), options);
  if (format == "data") return open_lammps_data(std::move(lines), options);
  if (format == "xyz") return open_xyz(std::move(lines), options);
  throw InputError(
      fmt::format("the format {} is not table, dump, data, xyz, npy or vtk", in_quotes(format)));
}

}  // namespace vorotide::detail
