#include <vorotide/io/solid/solid_reader.hpp>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide {
namespace {

detail::Soup read_soup(const std::filesystem::path& path) {
  std::string name = detail::lower_case(path.filename().string());
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  detail::ByteSource source(path);
  if (name.ends_with(".stl") || name.ends_with(".stlb")) return read_stl(std::move(source));
  if (name.ends_with(".obj")) return read_obj(std::move(source));
  if (name.ends_with(".ply")) return read_ply(std::move(source));
  if (name.ends_with(".off")) return read_off(std::move(source));
  throw InputError(source.name() + ": a solid's file name must end in .stl, .obj, .ply or .off");
}

}  // namespace

Solid read_solid(const std::filesystem::path& path) {
  const detail::Soup soup = read_soup(path);
  try {
    return soup.solid();
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  } catch (const LimitError& error) {
    throw LimitError(path.string() + ": " + error.what());
  }
}

}  // namespace vorotide
