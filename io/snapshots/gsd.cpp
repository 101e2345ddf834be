#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vorotide/io/sites/binary_source.hpp>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/solid/binary_number.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

template <class Stored>
DataArray::Values gsd_values(std::string_view bytes) {
  std::vector<std::conditional_t<std::is_integral_v<Stored>, std::int64_t, double>> values;
  values.reserve(bytes.size() / sizeof(Stored));
  // NOLINTNEXTLINE(bugprone-signed-char-misuse): these bytes are numbers.
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Stored))
    values.push_back(binary_number<Stored>(&bytes[at]));
  return values;
}

struct GsdType {
  std::size_t size;
  DataArray::Values (*convert)(std::string_view);
};

template <class... Stored>
constexpr std::array<GsdType, sizeof...(Stored)> gsd_types_of = {
    {{sizeof(Stored), gsd_values<Stored>}...}};

// The types in the order of their codes in the file, which start at 1. The last type is text.
constexpr auto gsd_types =
    gsd_types_of<std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t, std::int8_t,
                 std::int16_t, std::int32_t, std::int64_t, float, double, std::uint8_t>;

// A GSD file holds named arrays, called chunks, and an index of them by frame. HOOMD's schema
// defines their meaning, and says that a chunk missing from a frame is taken from frame 0.
class GsdSource final : public BinarySource {
 public:
  GsdSource(ByteSource bytes, const ReadOptions& options)
      : BinarySource(ByteSource::seekable(std::move(bytes)), options) {}

  std::optional<double> progress() const override {
    return index_.empty() ? 0 : static_cast<double>(entry_) / static_cast<double>(index_.size());
  }

  bool skip() override {
    if (names_.empty()) read_index();
    if (entry_ == index_.size()) {
      if (is_index_cut_) fail_cut_off(bytes().name(), "inside its index");
      return false;
    }
    ++frame_;
    chunks_.clear();
    for (; entry_ < index_.size() && index_[entry_].frame == static_cast<std::uint64_t>(frame_);
         ++entry_) {
      const Chunk& chunk = index_[entry_];
      const std::uint64_t room =
          (size_ - std::min(size_, chunk.location)) / chunk.type.size / chunk.width;
      if (chunk.rows > room) fail_cut_off(bytes().name(), cut());
      chunks_.emplace(names_[chunk.name], chunk);
    }
    if (entry_ == index_.size() && is_index_cut_) fail_cut_off(bytes().name(), cut());
    if (frame_ == 0) first_chunks_ = chunks_;
    return true;
  }

  std::optional<FileFrame> next() override {
    if (!skip()) return std::nullopt;
    const double declared = numbers("particles/N", {0})[0];
    if (!(declared >= 0 && declared <= most_sites))
      throw LimitError(
          fmt::format("{}: {} particles are over the limit of {}", here(), declared, most_sites));
    const auto count = static_cast<std::size_t>(declared);
    const KeptRows kept = KeptRows::of(count, options());

    FileFrame frame;
    read_positions(frame, count, kept);
    frame.set_share(kept, count);
    const RowOrigin origin{
        [this](std::size_t row) { return fmt::format("{}, particle {}", here(), row); }};
    read_columns(frame, count, kept);
    name_types(frame, origin.within(frame));
    read_box(frame);
    frame.time = numbers("configuration/step", {0})[0];
    if (count > 0) take_id_and_radius(frame, options(), origin, here());
    complete_frame(frame, options(), origin);
    return frame;
  }

 private:
  struct Chunk {
    std::uint64_t frame, rows, location;
    std::uint32_t width;
    std::uint16_t name;
    GsdType type;
  };
  using Chunks = std::map<std::string_view, Chunk>;

  std::string here() const { return fmt::format("{}, frame {}", bytes().name(), frame_); }
  std::string cut() const { return fmt::format("after {} whole frames", frame_); }

  void read_index() {
    size_ = *bytes().remaining();
    const std::string header = load(256, "inside its header");
    const auto field = [&](int k) { return binary_number<std::uint64_t>(&header[8 * k]); };
    if (field(0) != 0x65DF65DF65DF65DF) fail("this is not a GSD file");
    const std::uint32_t version = binary_number<std::uint32_t>(&header[44]) >> 16;
    if (version > 2)
      fail(
          fmt::format("this is version {} of the GSD format, and only 1 and 2 are known", version));
    const std::string schema =
        header.substr(112, std::min<std::size_t>(header.find('\0', 112) - 112, 64));
    if (schema != "hoomd")
      fail(fmt::format("the file's schema is {}, and only hoomd is known", in_quotes(schema)));

    constexpr std::size_t name_size = 64;
    input().seek(field(3));
    const std::string names =
        load(std::min(field(4), size_) * name_size, "before the end of its list of names");
    for (std::size_t at = 0; at < names.size() && names[at] != '\0';) {
      names_.push_back(names.substr(
          at, std::min(names.find('\0', at) - at, version < 2 ? name_size : names.size())));
      at += version < 2 ? name_size : names_.back().size() + 1;
    }

    // The index moves to the end of the file whenever it grows, so a cut-off file may lack part of
    // it.
    constexpr std::size_t entry_size = 32;
    input().seek(field(1));
    const std::uint64_t held = std::min(field(2), *bytes().remaining() / entry_size);
    const std::string entries = load(held * entry_size, "inside its index");
    for (std::size_t at = 0; at < entries.size() && add_entry(&entries[at], field(2));
         at += entry_size)
      continue;
    is_index_cut_ = index_.size() == held && held < field(2);
  }

  // Parses one entry of the index. Returns false for an unused entry, which marks the end.
  bool add_entry(const char* entry, std::uint64_t most_frames) {
    const auto field = [&](int k) { return binary_number<std::uint64_t>(entry + 8 * k); };
    if (field(2) == 0) return false;
    const auto type = binary_number<std::uint8_t>(entry + 30);
    const Chunk chunk = {field(0), field(1), field(2), binary_number<std::uint32_t>(entry + 24),
                         binary_number<std::uint16_t>(entry + 28)};
    if (type < 1 || type > gsd_types.size() || chunk.width == 0 || chunk.name >= names_.size() ||
        chunk.frame >= std::min(most_frames, size_ / 32) ||
        (!index_.empty() && chunk.frame < index_.back().frame)) {
      fail(fmt::format("the file is damaged: entry {} of its index is not valid", index_.size()));
    }
    index_.emplace_back(chunk).type = gsd_types[type - 1];
    return true;
  }

  // Finds a chunk in the current frame, or else in frame 0. If `rows` is given, a chunk of frame 0
  // is used only if it has that many rows.
  const Chunk* find(std::string_view name, std::optional<std::size_t> rows = {}) const {
    if (const auto own = chunks_.find(name); own != chunks_.end()) return &own->second;
    const auto first = first_chunks_.find(name);
    return first != first_chunks_.end() && (!rows || first->second.rows == *rows) ? &first->second
                                                                                  : nullptr;
  }

  std::string bytes_of(const Chunk& chunk, const KeptRows& kept = {}) {
    input().seek(chunk.location);
    return load_rows(chunk.rows, chunk.width * chunk.type.size, kept, cut());
  }

  void expect_shape(const Chunk& chunk, bool is_right) const {
    if (is_right) return;
    throw InputError(
        fmt::format("{}: the chunk {} has {} by {} values, which does not fit the frame", here(),
                    in_quotes(names_[chunk.name]), chunk.rows, chunk.width));
  }

  std::vector<double> numbers(std::string_view name, std::vector<double> usual) {
    const Chunk* chunk = find(name);
    if (chunk == nullptr) return usual;
    expect_shape(*chunk, chunk->rows * chunk->width == usual.size());
    return as_reals(chunk->type.convert(bytes_of(*chunk)));
  }

  void read_positions(FileFrame& frame, std::size_t count, const KeptRows& kept) {
    const Chunk* chunk = find("particles/position", count);
    // A chunk that has only default values is not stored, so a single particle at the origin has
    // none.
    if (chunk == nullptr && count <= 1)
      return frame.positions.assign(kept.count(count), Point::Zero());
    if (chunk == nullptr)
      throw InputError(fmt::format("{}: its {} particles have no positions", here(), count));
    expect_shape(*chunk, chunk->rows == count && chunk->width == 3);
    const std::vector<double> values = as_reals(chunk->type.convert(bytes_of(*chunk, kept)));
    frame.positions.reserve(values.size() / 3);
    for (std::size_t k = 0; k < values.size(); k += 3) frame.positions.emplace_back(&values[k]);
  }

  void read_columns(FileFrame& frame, std::size_t count, const KeptRows& kept) {
    std::uint64_t bytes_left = 2 * size_;
    for (const std::string& name : names_) {
      const bool is_logged = name.starts_with("log/particles/");
      if (!(is_logged || name.starts_with("particles/")) || !is_utf8(name)) continue;
      const std::string column = name.substr(name.rfind('/') + 1);
      const Chunk* chunk = find(name, count);
      if (chunk == nullptr || is_one_of(column, {"N", "position", "types", "type_shapes"}) ||
          find_array(frame.arrays, column) != nullptr)
        continue;
      if (is_logged && (chunk->rows != count || chunk->width > most_columns)) continue;
      expect_shape(*chunk, chunk->rows == count && chunk->width <= most_columns &&
                               (column != "typeid" || chunk->width == 1));
      const std::uint64_t size = chunk->rows * chunk->width * chunk->type.size;
      if (size > bytes_left) throw InputError(here() + ": the file is damaged: its chunks overlap");
      bytes_left -= size;
      frame.arrays.push_back(
          {column, chunk->type.convert(bytes_of(*chunk, kept)), static_cast<int>(chunk->width)});
    }
  }

  void name_types(FileFrame& frame, const RowOrigin& origin) {
    std::vector<std::string> names = {"A"};
    if (const Chunk* chunk = find("particles/types")) {
      expect_shape(*chunk, chunk->type.size == 1 && chunk->width <= 1024);
      const std::string text = bytes_of(*chunk);
      names.clear();
      for (std::size_t at = 0; at < text.size(); at += chunk->width) {
        const std::string_view name = std::string_view(text).substr(at, chunk->width);
        names.emplace_back(name.substr(0, name.find('\0')));
        if (!is_utf8(names.back()))
          throw InputError(
              fmt::format("{}: the type {} is not UTF-8", here(), in_quotes(names.back())));
      }
    }
    if (find_array(frame.arrays, "typeid") == nullptr)
      frame.arrays.push_back({"typeid", std::vector<std::int64_t>(frame.positions.size())});
    std::vector<std::string> types;
    for (const double type : as_reals(find_array(frame.arrays, "typeid")->values)) {
      if (!(type >= 0 && type < static_cast<double>(names.size())))
        origin.fail(types.size(),
                    fmt::format("typeid is {}, but there are {} types", type, names.size()));
      types.push_back(names[static_cast<std::size_t>(type)]);
    }
    frame.arrays.insert(frame.arrays.begin(), {"type", std::move(types)});
  }

  // HOOMD's box is centred on the origin, and its tilts are fractions of the lengths.
  void read_box(FileFrame& frame) {
    const std::vector<double> box = numbers("configuration/box", {1, 1, 1, 0, 0, 0});
    const bool is_flat = numbers("configuration/dimensions", {3})[0] == 2;
    const double height = is_flat ? 0 : box[2];
    frame.box = FileBox::cell(
        {Point(box[0], 0, 0), box[1] * Point(box[3], 1, 0), height * Point(box[4], box[5], 1)},
        here());
    if (frame.box)
      frame.box->origin = -(frame.box->edges[0] + frame.box->edges[1] + frame.box->edges[2]) / 2;
    if (frame.box && find("configuration/box") == nullptr) {
      frame.box->is_guess.fill(true);
      frame.box->guess = "HOOMD's default box of -0.5 to 0.5";
    }
    if (!is_flat) return;
    frame.dimension = 2;
    for (Point& position : frame.positions) position.z() = 0;
  }

  std::uint64_t size_ = 0;
  std::vector<std::string> names_;
  std::vector<Chunk> index_;
  bool is_index_cut_ = false;
  /// The position in `index_` of the next frame's first entry.
  std::size_t entry_ = 0;
  std::int64_t frame_ = -1;
  Chunks chunks_, first_chunks_;
};

}  // namespace

std::unique_ptr<FrameSource> open_gsd(ByteSource bytes, const ReadOptions& options) {
  return std::make_unique<GsdSource>(std::move(bytes), options);
}

}  // namespace vorotide::detail
