#include <fmt/format.h>

#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/restart/restart_file.hpp>
#include <vorotide/io/text/byte_source.hpp>

namespace vorotide {

void write_restart(const std::filesystem::path& path, const CellManager& cells) {
  const std::vector<std::byte> bytes = cells.to_bytes();
  detail::write_file(path, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

CellManager read_restart(const std::filesystem::path& path) {
  detail::ByteSource source(path);
  // Without the magic bytes only one chunk is read, so a large file of another kind fails quickly.
  const bool is_ours = source.peek(8) == "VOROTIDE";
  constexpr std::size_t chunk = std::size_t{1} << 20;
  std::string bytes;
  if (is_ours) bytes.reserve(source.remaining().value_or(0) + chunk);
  for (std::size_t got = 1; got > 0 && (is_ours || bytes.empty());) {
    const std::size_t size = bytes.size();
    bytes.resize(size + chunk);
    got = source.read(&bytes[size], chunk);
    bytes.resize(size + got);
  }
  try {
    return CellManager::from_bytes(std::as_bytes(std::span(bytes)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source.name(), error.what()));
  }
}

}  // namespace vorotide
