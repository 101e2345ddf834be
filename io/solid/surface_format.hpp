#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {

enum class SurfaceFormat : std::uint8_t { stl, obj, ply, off, step };

/// The file's name without its folder and without ".gz".
inline std::filesystem::path unpacked_name(const std::filesystem::path& file) {
  return lower_case(file.extension().string()) == ".gz" ? file.stem() : file.filename();
}

/// The format that the file's extension stands for, or nothing if it is not a surface format.
inline std::optional<SurfaceFormat> surface_format(const std::filesystem::path& file) {
  constexpr std::array<std::pair<std::string_view, SurfaceFormat>, 7> endings = {{
      {".stl", SurfaceFormat::stl},
      {".stlb", SurfaceFormat::stl},
      {".obj", SurfaceFormat::obj},
      {".ply", SurfaceFormat::ply},
      {".off", SurfaceFormat::off},
      {".step", SurfaceFormat::step},
      {".stp", SurfaceFormat::step},
  }};
  const std::string name = lower_case(unpacked_name(file).string());
  for (const auto& [ending, format] : endings) {
    if (name.ends_with(ending)) return format;
  }
  return {};
}

}  // namespace vorotide::detail
