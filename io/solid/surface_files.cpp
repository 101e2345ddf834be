#include <fmt/format.h>

#include <cmath>
#include <exception>
#include <limits>
#include <vorotide/io/solid/patch_naming.hpp>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/solid/surface_files.hpp>
#include <vorotide/io/solid/surface_format.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/surface/seams.hpp>
#include <vorotide/lib/surface/smooth_pieces.hpp>

namespace vorotide::detail {
namespace {

Soup read_soup(const std::filesystem::path& file, const SurfaceOptions& options) {
  ByteSource source(file);
  const std::optional<SurfaceFormat> format = surface_format(file);
  if (format == SurfaceFormat::stl) return read_stl(std::move(source));
  if (format == SurfaceFormat::obj) return read_obj(std::move(source));
  if (format == SurfaceFormat::ply) return read_ply(std::move(source));
  if (format == SurfaceFormat::off) return read_off(std::move(source));
  if (format == SurfaceFormat::step) return read_step(std::move(source), options);
  throw InputError(source.name() +
                   ": a surface's file name must end in .stl, .obj, .ply, .off, .step or .stp");
}

/// The files are read in parallel, but notes and errors are reported in the order of the files.
std::vector<vorotide::Surface> read_each_surface(std::span<const std::filesystem::path> files,
                                                 const SurfaceOptions& options, bool for_solid) {
  std::vector<vorotide::Surface> parts(files.size());
  std::vector<std::vector<std::string>> notes(files.size());
  std::vector<std::exception_ptr> errors(files.size());
  for_indices(files.size(), 1, [&](std::size_t k) {
    const SurfaceOptions own = {
        .scale = options.scale, .cell_size = options.cell_size, .note = [&](std::string_view text) {
          notes[k].emplace_back(text);
        }};
    try {
      Soup soup = read_soup(files[k], own);
      for (Point& point : soup.points) point *= options.scale;
      parts[k] = std::move(soup).surface(files[k].string(), for_solid);
    } catch (const Error&) {
      errors[k] = std::current_exception();
    }
  });
  for (std::size_t k = 0; k < files.size(); ++k) {
    if (errors[k]) std::rethrow_exception(errors[k]);
    for (const std::string& text : notes[k]) {
      if (options.note) options.note(text);
    }
  }
  return parts;
}

void append_surface(vorotide::Surface& whole, vorotide::Surface part) {
  if (whole.points.size() + part.points.size() > std::numeric_limits<int>::max()) {
    throw LimitError("a surface may have 2^31 - 1 points at most");
  }
  const int first_point = static_cast<int>(whole.points.size());
  const int first_patch = static_cast<int>(whole.patch_names.size());
  for (auto& corners : part.triangles) {
    for (int& corner : corners) corner += first_point;
  }
  for (int& patch : part.patches) patch += first_patch;
  const auto append = [](auto& all, auto& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  append(whole.points, part.points);
  append(whole.triangles, part.triangles);
  append(whole.patches, part.patches);
  append(whole.patch_names, part.patch_names);
}

}  // namespace

vorotide::Surface read_surface_files(std::span<const std::filesystem::path> files,
                                     const SurfaceOptions& options, bool for_solid) {
  if (files.empty()) throw InputError("a surface needs at least one file");
  if (!(options.scale > 0 && std::isfinite(options.scale))) {
    throw InputError(fmt::format("the scale must be positive, not {}", options.scale));
  }
  if (!(options.split_angle >= 0 && options.split_angle <= 180)) {
    throw InputError(fmt::format("the angle for splitting must be from 0 to 180 degrees, not {}",
                                 options.split_angle));
  }
  if (!(options.cell_size >= 0 && std::isfinite(options.cell_size))) {
    throw InputError(fmt::format("the size of cells cannot be {}", options.cell_size));
  }
  std::vector<vorotide::Surface> parts = read_each_surface(files, options, for_solid);
  std::vector<FilePatches> named;
  named.reserve(files.size());
  for (std::size_t k = 0; k < files.size(); ++k) {
    named.push_back({unpacked_name(files[k]).stem().string(), &parts[k].patch_names});
  }
  if (for_solid && files.size() == 1) {
    name_patches_of_solid(parts[0]);
  } else {
    name_patches(named);
  }
  vorotide::Surface whole = std::move(parts[0]);
  for (std::size_t k = 1; k < parts.size(); ++k) append_surface(whole, std::move(parts[k]));
  weld_seams(whole);
  if (options.split_angle > 0) name_pieces(whole, smooth_pieces(whole, options.split_angle));
  return whole;
}

}  // namespace vorotide::detail

vorotide::Surface vorotide::read_surface(const std::vector<std::filesystem::path>& files,
                                         const SurfaceOptions& options) {
  return detail::read_surface_files(files, options, false);
}
