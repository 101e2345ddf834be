#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <mutex>
#include <set>
#include <vorotide/io/plugins/shared_library.hpp>
#include <vorotide/io/solid/patch_naming.hpp>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/solid/surface_format.hpp>
#include <vorotide/io/step/tessellation.hpp>
#include <vorotide/io/text/decoder.hpp>
#include <vorotide/lib/basics/bounds.hpp>

namespace vorotide::detail {
namespace {

/// The standard asks for ASCII or UTF-8, but an editor on Windows may have saved UTF-16.
std::string step_text(ByteSource& source) {
  const std::unique_ptr<Decoder> decoder = Decoder::open(source, {});
  if (!decoder) return remaining_bytes(source);
  std::string text;
  std::vector<char> chunk(std::size_t{1} << 16);
  while (const std::size_t got = decoder->read(source, chunk.data(), chunk.size())) {
    text.append(chunk.data(), got);
  }
  return text;
}

StepTessellation tessellated_step(ByteSource& source, double chord_error) {
  const std::string bytes = step_text(source);
  const std::size_t start = bytes.substr(0, 4096).find("ISO-10303-21");
  if (start == bytes.npos)
    throw InputError(source.name() + ": a STEP file starts with ISO-10303-21");
  const std::string_view text = std::string_view(bytes).substr(start);
  if (text.rfind("END-ISO-10303-21") == text.npos) {
    throw InputError(source.name() + ": the file is cut off before END-ISO-10303-21");
  }
  const SharedLibrary plugin(
      "libvorotide_step.so",
      source.name() +
          ": this build cannot read STEP; use ./run build, or CMake with -DVOROTIDE_STEP=ON");
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  StepTessellation result;
  plugin.function<decltype(vorotide_tessellate_step)>("vorotide_tessellate_step")(text, chord_error,
                                                                                  result);
  if (!result.error.empty()) {
    throw InputError(fmt::format("{}: cannot be read as STEP: {}", source.name(), result.error));
  }
  return result;
}

/// The patch name for a face: the first of its own, its body's and its product's name that is not a
/// program's default. Failing that, each of several bodies still gets a patch of its own.
std::string step_patch_name(const StepTessellation::Face& face, const std::string& stem,
                            bool has_several_bodies) {
  for (const std::string* name : {&face.name, &face.body_name, &face.product_name}) {
    if (!is_default_name(*name)) return std::string(trim(*name));
  }
  if (!has_several_bodies) return "";
  for (const std::string* name : {&face.body_name, &face.product_name}) {
    const std::string_view text = trim(*name);
    const bool is_numbered_word = !text.empty() && text.find(' ') == text.npos &&
                                  text.front() >= 'A' && text.back() >= '0' && text.back() <= '9';
    if (is_numbered_word) return std::string(text);
  }
  return fmt::format("{}_{}", stem, face.body + 1);
}

std::string step_units_text(const StepTessellation& step, double scale) {
  std::set<std::string> units;
  for (const std::string& unit : step.units) units.insert(lower_case(unit));
  Bounds bounds;
  for (const auto& point : step.points) bounds.stretch(Point(point.data()));
  const Point size = scale * (bounds.high - bounds.low);
  const std::string read_in = scale == 1       ? "millimetres (a scale of 0.001 gives metres)"
                              : scale == 0.001 ? "metres"
                                               : fmt::format("millimetres times {}", scale);
  return fmt::format(
      "its unit is {}; read in {}, it measures {:.6g} by {:.6g} by {:.6g}",
      units.empty() ? "not given" : fmt::format("the {}", fmt::join(units, " and the ")), read_in,
      size[0], size[1], size[2]);
}

}  // namespace

Soup read_step(ByteSource source, const SurfaceOptions& options) {
  const StepTessellation step = tessellated_step(source, options.cell_size / options.scale / 100);
  Soup soup;
  for (const auto& point : step.points) soup.points.emplace_back(point.data());
  const std::string stem = unpacked_name(source.name()).stem().string();
  std::size_t lost = 0;
  for (const StepTessellation::Face& face : step.faces) {
    soup.begin_patch(step_patch_name(face, stem, step.faces.back().body > 0));
    for (const auto& corners : face.triangles) soup.add_polygon(corners);
    lost += face.triangles.empty() ? 1 : 0;
  }
  if (!options.note || soup.points.empty()) return soup;
  options.note(fmt::format("{}: {}", source.name(), step_units_text(step, options.scale)));
  if (lost > 0) {
    options.note(
        fmt::format("{}: {} of its {} faces cannot be divided into triangles, and leave holes",
                    source.name(), lost, step.faces.size()));
  }
  return soup;
}

}  // namespace vorotide::detail
