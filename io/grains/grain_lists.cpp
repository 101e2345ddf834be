#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/grains/grain_writers.hpp>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/io/tables/csv_fields.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/voronoi/grains/voxels.hpp>

// The writers of the text files that have one entry for each grain.
namespace vorotide {
namespace {

/// Writes `head`, then the text that `append(id, grain, text)` adds for each grain, then `foot`.
void write_grain_list(const std::filesystem::path& path, const Polycrystal& polycrystal,
                      std::string_view head,
                      const std::function<void(std::size_t, const Grain&, std::string&)>& append,
                      std::string_view foot = "") {
  detail::OutputFile file(path);
  file.write(head);
  detail::write_items(file, polycrystal.grains().size(), [&](std::size_t id, std::string& text) {
    append(id, polycrystal.grains()[id], text);
  });
  file.write(foot);
  file.commit();
}

/// The names of the phases, made safe for a solver's input and unique even if case is ignored. One
/// extra name at the end is for the void outside the domain.
std::vector<std::string> phase_words(const Polycrystal& polycrystal) {
  std::vector<std::string> words;
  std::set<std::string> taken;
  const auto add = [&](const std::string& name) {
    std::string word = detail::solver_word(name.substr(0, 60), "phase_");
    std::ranges::replace(word, '.', '_');
    while (!taken.insert(detail::lower_case(word)).second) word += fmt::format("_{}", words.size());
    words.push_back(word);
  };
  for (const GrainStatistics& phase : polycrystal.phases()) add(phase.name);
  add("void");
  return words;
}

/// One entry of DAMASK's list of materials. The numbers have no exponents, since YAML 1.1 reads
/// 1e-05 as a string.
std::string damask_material(std::string_view phase, const Orientation& orientation) {
  return fmt::format(
      "  - {{homogenization: SX, constituents: [{{phase: \"{}\", v: 1.0, O: [{:.16f}]}}]}}\n",
      phase, fmt::join(orientation.quaternion(), ", "));
}

}  // namespace

void write_grain_table(const std::filesystem::path& path, const Polycrystal& polycrystal) {
  const auto append = [&](std::size_t id, const Grain& grain, std::string& text) {
    detail::append_number(text, id);
    text += ',' + detail::csv_escaped(polycrystal.phases()[grain.phase].name);
    for (const double coordinate : grain.centroid) detail::append_fields(text, coordinate + 0.0);
    detail::append_fields(text, grain.volume, grain.asked_volume, grain.surface_area,
                          grain.diameter, grain.sphericity);
    for (const double angle : grain.orientation.euler_bunge()) detail::append_fields(text, angle);
    for (const double part : grain.orientation.quaternion()) detail::append_fields(text, part);
    text += fmt::format(",{}\n", fmt::join(grain.neighbors, " "));
  };
  write_grain_list(path, polycrystal,
                   "id,phase,x,y,z,volume,asked_volume,surface_area,diameter,sphericity,"
                   "phi1,Phi,phi2,qw,qx,qy,qz,neighbors\n",
                   append);
}

void write_damask_material(const std::filesystem::path& path, const Polycrystal& polycrystal) {
  std::vector<std::string> words = phase_words(polycrystal);
  const bool has_void = !detail::fills_its_bounds(polycrystal.domain());
  const std::string foot = has_void ? damask_material(words.back(), {}) : "";
  if (!has_void) words.pop_back();
  std::string head =
      "homogenization:\n  SX: {N_constituents: 1, mechanical: {type: pass}}\n\n"
      "# Replace each null with the lattice and the laws of the phase.\nphase:\n";
  for (const std::string& word : words) head += fmt::format("  \"{}\": null\n", word);
  head +=
      "\n# O is the quaternion w, x, y, z that turns the sample's axes into the "
      "crystal's.\nmaterial:\n";
  const auto append = [&](std::size_t, const Grain& grain, std::string& text) {
    text += damask_material(words[grain.phase], grain.orientation);
  };
  write_grain_list(path, polycrystal, head, append, foot);
}

void write_abaqus_sections(const std::filesystem::path& path, const Polycrystal& polycrystal) {
  const std::vector<std::string> words = phase_words(polycrystal);
  const auto append = [&](std::size_t id, const Grain& grain, std::string& text) {
    const Point x = grain.orientation.matrix().row(0);
    const Point y = grain.orientation.matrix().row(1);
    // CalculiX reads no more than 20 characters of a number.
    text += fmt::format(
        "*ORIENTATION, NAME=crystal_{0}\n{1:.15f}, {2:.15f}\n"
        "*SOLID SECTION, ELSET=cell_{0}, MATERIAL={3}, ORIENTATION=crystal_{0}\n",
        id, fmt::join(x.data(), x.data() + 3, ", "), fmt::join(y.data(), y.data() + 3, ", "),
        words[grain.phase]);
  };
  write_grain_list(
      path, polycrystal,
      "** Each orientation has the crystal's x and y axes, in the sample's coordinates.\n", append);
}

}  // namespace vorotide
