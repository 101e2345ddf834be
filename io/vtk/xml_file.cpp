#include <fmt/format.h>
#include <zlib.h>

#include <array>
#include <bit>
#include <set>
#include <utility>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/vtk/xml_file.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/parallel.hpp>

namespace vorotide::detail {

namespace {

/// An array as the appended data has it: a header, and then its bytes or the packed blocks.
struct StoredArray {
  /// For raw data, the number of bytes. For compressed data: the number of blocks, the unpacked
  /// size of a block, the unpacked size of a shorter last block or 0, and then each block's packed
  /// size.
  std::vector<std::uint64_t> header;
  std::vector<std::string> blocks;
};

std::string packed_block(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  BlankVector<char> room(size);
  // With enough room, zlib can fail only for want of memory.
  if (compress2(reinterpret_cast<Bytef*>(room.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  return {room.data(), size};
}

StoredArray packed_array(std::string_view bytes) {
  // This is the block size of VTK's own files. Larger blocks would slow VTK's reader, which unpacks
  // a whole block for each kilobyte of strings.
  constexpr std::size_t block = 32768;
  const std::size_t count = (bytes.size() + block - 1) / block;
  StoredArray array = {{count, block, bytes.size() % block}, std::vector<std::string>(count)};
  for_indices(count, 1, [&](std::size_t k) {
    array.blocks[k] = packed_block(bytes.substr(k * block, block));
  });
  for (const std::string& packed : array.blocks) array.header.push_back(packed.size());
  return array;
}

/// The number of blanks to put before the AppendedData tag. Expat 2.6 and later defer parsing an
/// incomplete tag until they have twice as many bytes. Unless VTK turns that off, as 9.6 does, the
/// raw data is then parsed as XML and reading fails. VTK reads blocks of 4096 bytes, and reading
/// works if a block ends 15 to 21 bytes into this tag.
std::size_t blanks_before_data(std::size_t head_size) {
  constexpr std::size_t block = 4096;
  return block - (head_size + 18) % block;
}

/// Joins the strings, each followed by a NUL. A string is cut at any NUL inside it, which would
/// otherwise shift all later rows.
BlankVector<char> terminated_strings(const std::vector<std::string>& strings) {
  return collect<char, BlankVector<char>>(strings.size(), 16384, [&](std::size_t k, auto& out) {
    const std::string_view text = strings[k].c_str();
    out.insert(out.end(), text.data(), text.data() + text.size() + 1);
  });
}

}  // namespace

std::string_view vtk_type_of(const DataArray& array) {
  constexpr std::array<std::string_view, 3> types = {"Float64", "Int64", "String"};
  return types[array.values.index()];
}

VtkXmlFile::VtkXmlFile(std::string_view kind) : kind_(kind) { open(kind); }

void VtkXmlFile::start_line() { text_.append(2 * open_.size() + 2, ' '); }

void VtkXmlFile::open(std::string_view element, std::string_view attributes) {
  start_line();
  text_ += fmt::format("<{}{}>\n", element, attributes);
  open_.emplace_back(element);
}

void VtkXmlFile::close() {
  const std::string element = std::move(open_.back());
  open_.pop_back();
  start_line();
  text_ += fmt::format("</{}>\n", element);
}

std::string VtkXmlFile::array_tag(std::string_view type, std::string_view name,
                                  std::string_view attributes) {
  return fmt::format(R"(<{} type="{}" Name="{}"{})", type == "String" ? "Array" : "DataArray", type,
                     xml_escaped(name), attributes);
}

std::string VtkXmlFile::index_tag(std::size_t bits, std::string_view name) {
  return fmt::format(R"(<DataArray type="Int{}" IdType="1" Name="{}")", bits, xml_escaped(name));
}

void VtkXmlFile::add_entry(std::string_view tag, std::span<const std::byte> bytes) {
  start_line();
  text_.append(tag).append(R"( format="appended" offset=")");
  entries_.push_back({std::exchange(text_, "\"/>\n"),
                      {reinterpret_cast<const char*>(bytes.data()), bytes.size()}});
}

void VtkXmlFile::add_all(std::string_view element, std::span<const DataArray> arrays,
                         Mesh::Index rows) {
  open(element);
  std::set<std::string> names;
  for (const DataArray& array : arrays) {
    const auto size =
        std::visit([](const auto& values) { return std::ssize(values); }, array.values);
    if (array.components < 1 || (rows >= 0 && size != rows * array.components)) {
      throw InputError(fmt::format("array '{}' has {} values for {} rows of {}", array.name, size,
                                   rows, array.components));
    }
    // Compare the escaped names, since two may differ only in characters that XML cannot hold.
    if (array.name.empty() || !names.insert(xml_escaped(array.name)).second)
      throw InputError(fmt::format("array name '{}' is empty or used twice", array.name));
    std::string attributes;
    if (array.components > 1)
      attributes = fmt::format(R"( NumberOfComponents="{}")", array.components);
    if (rows < 0) attributes += fmt::format(R"( NumberOfTuples="{}")", size / array.components);
    const auto add_values = [&]<class Value>(const std::vector<Value>& values) {
      if constexpr (std::is_arithmetic_v<Value>) {
        add(vtk_type_of(array), array.name, values, attributes);
      } else {
        add(vtk_type_of(array), array.name, strings_.emplace_back(terminated_strings(values)),
            attributes);
      }
    };
    std::visit(add_values, array.values);
  }
  close();
}

void VtkXmlFile::write(OutputFile& file, const VtkOptions& options) {
  const bool compresses = options.compress;
  while (!open_.empty()) close();
  std::string head = fmt::format(
      R"(<VTKFile type="{}" version="1.0" byte_order="{}Endian" header_type="UInt64"{}>{})", kind_,
      std::endian::native == std::endian::little ? "Little" : "Big",
      compresses ? R"( compressor="vtkZLibDataCompressor")" : "", '\n');

  // The first part is reserved for the XML head, which is complete only once the offsets are known.
  std::vector<std::string_view> parts(1);
  std::uint64_t offset = 0;
  const auto append = [&](std::string_view bytes) { offset += parts.emplace_back(bytes).size(); };
  std::deque<StoredArray> stored;
  std::vector<std::uint64_t> offsets(entries_.size());
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    // For each stored array in turn, meshio finds the first element with that offset and overwrites
    // the offset. An overwritten value could match a later array's offset. Storing the arrays in
    // reverse order ensures that the right element is always found first.
    const std::size_t entry = options.for_meshio ? entries_.size() - 1 - k : k;
    const std::string_view bytes = entries_[entry].bytes;
    offsets[entry] = offset;
    const auto& [header, blocks] =
        stored.emplace_back(compresses ? packed_array(bytes) : StoredArray{{bytes.size()}});
    append({reinterpret_cast<const char*>(header.data()), header.size() * sizeof header[0]});
    if (!compresses) append(bytes);
    for (const std::string& block : blocks) append(block);
  }
  for (std::size_t k = 0; k < entries_.size(); ++k)
    head += entries_[k].text + std::to_string(offsets[k]);
  head += text_;
  head.append(blanks_before_data(head.size()), ' ');
  head += "<AppendedData encoding=\"raw\">\n   _";
  parts.front() = head;
  parts.emplace_back("\n  </AppendedData>\n</VTKFile>\n");
  file.write_parts(parts);
}

}  // namespace vorotide::detail
