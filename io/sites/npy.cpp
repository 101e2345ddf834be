#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include <vorotide/io/sites/binary_source.hpp>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/solid/binary_number.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

template <class Number>
double load_npy_value(const char* bytes, std::endian order) {
  return static_cast<double>(binary_number<Number>(bytes, order));
}

struct NpyType {
  std::string_view code;
  std::size_t size = 0;
  double (*load)(const char*, std::endian) = nullptr;
};

constexpr std::array<NpyType, 8> npy_types = {{
    {"f8", 8, load_npy_value<double>},
    {"f4", 4, load_npy_value<float>},
    {"i8", 8, load_npy_value<std::int64_t>},
    {"i4", 4, load_npy_value<std::int32_t>},
    {"i2", 2, load_npy_value<std::int16_t>},
    {"u8", 8, load_npy_value<std::uint64_t>},
    {"u4", 4, load_npy_value<std::uint32_t>},
    {"u2", 2, load_npy_value<std::uint16_t>},
}};

class NpySource final : public BinarySource {
 public:
  using BinarySource::BinarySource;

  std::optional<double> progress() const override {
    return frame_ == 0 ? 0 : static_cast<double>(frame_) / static_cast<double>(frames_);
  }

  std::optional<FileFrame> next() override {
    if (!load_frame(true)) return std::nullopt;
    FileFrame frame = convert();
    ++frame_;
    return frame;
  }

  bool skip() override {
    const bool has_frame = load_frame(false);
    frame_ += has_frame ? 1 : 0;
    return has_frame;
  }

 private:
  // Loads the kept rows of the next frame into data_, or skips them unless `is_wanted`. Returns
  // false at the end.
  bool load_frame(bool is_wanted) {
    if (names_.empty()) read_header();
    if (frame_ == frames_) {
      if (!is_at_end()) fail("more data follows the array; save all frames as one array");
      return false;
    }
    // In Fortran order the frame is the fastest index, so each frame is spread over the whole file.
    const std::size_t row_size = names_.size() * type_.size;
    if (!is_fortran_) {
      data_ = load_rows(sites_, row_size, is_wanted ? kept_ : KeptRows{.end = 0},
                        fmt::format("after {} of {} frames", frame_, frames_));
    } else if (frame_ == 0) {
      data_ = load(frames_ * sites_ * row_size,
                   "inside an array in Fortran order, so no frame is complete");
    }
    return true;
  }

  // What follows the key in the header, which is a Python dictionary.
  std::string_view entry(std::string_view key) const {
    const std::string_view header = data_;
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos) fail(fmt::format("the .npy header has no {}", key));
    return trim(header.substr(colon + 1));
  }

  void read_header() {
    constexpr std::size_t longest_header = std::size_t{1} << 16;
    data_ = load(8, "inside its header");
    if (!data_.starts_with("\x93NUMPY")) fail("this is not an .npy file");
    if (data_[6] < 1 || data_[6] > 3) fail("only versions 1 to 3 of the .npy format are known");
    data_ = load(data_[6] == 1 ? 2 : 4, "inside its header");
    data_.resize(4);
    const double length = load_npy_value<std::uint32_t>(data_.data(), std::endian::little);
    if (length > longest_header) fail("the .npy header is too long for an array of numbers");
    data_ = load(static_cast<std::size_t>(length), "inside its header");

    read_type();
    const std::string_view order = entry("fortran_order");
    is_fortran_ = order.starts_with("True");
    if (!is_fortran_ && !order.starts_with("False"))
      fail("fortran_order is neither True nor False");
    read_shape();
  }

  void read_type() {
    const std::string_view text = entry("descr");
    const std::string_view descr = text.substr(0, text.find(','));
    for (const NpyType& type : npy_types) {
      if (descr.size() >= 5 && descr.substr(2, 2) == type.code && descr[4] == descr[0])
        type_ = type;
    }
    if (type_.load == nullptr) {
      fail(fmt::format("the array's type is {}; save it as float64 or float32",
                       in_quotes(descr.size() > 2 ? descr.substr(1, descr.size() - 2) : descr)));
    }
    if (descr[1] == '<') order_ = std::endian::little;
    if (descr[1] == '>') order_ = std::endian::big;
  }

  void read_shape() {
    std::string_view text = entry("shape");
    text = text.substr(0, text.find(')') + 1);
    std::string list(text);
    // Python 2 wrote an L after long integers.
    std::replace_if(
        list.begin(), list.end(),
        [](char c) { return c == '(' || c == ')' || c == ',' || c == 'L'; }, ' ');
    std::vector<std::string_view> words;
    split_words(list, words);
    const std::string where = fmt::format("{}, of shape {}", bytes().name(), in_quotes(text));
    std::vector<std::int64_t> shape;
    shape.reserve(words.size());
    for (const std::string_view word : words) shape.push_back(parse_integer(word).value_or(-1));
    const bool is_empty = shape.size() == 2 && shape[0] == 0 && shape[1] > 0;
    if (shape.size() < 2 || shape.size() > 3 || (std::ranges::min(shape) < 1 && !is_empty)) {
      throw InputError(where +
                       ": expected (sites, 3) or (frames, sites, 3), with at least one site");
    }
    has_frames_ = shape.size() == 3;
    frames_ = has_frames_ ? shape[0] : 1;
    check_site_count(shape[shape.size() - 2], where);
    sites_ = shape[shape.size() - 2];
    kept_ = KeptRows::of(sites_, options());
    if (sites_ <= 3 && shape.back() > 5 && options().columns.empty()) {
      throw InputError(where + ": the coordinates have to be the last axis; transpose the array");
    }
    names_ = names_for_columns(shape.back(), options(), where);
    roles_ = find_roles(names_, options(), where);
    if (!is_empty && frames_ > (std::size_t{1} << 62) / (sites_ * names_.size() * type_.size)) {
      throw LimitError(where + ": no file is that large");
    }
  }

  double value(std::size_t site, std::size_t column) const {
    const std::size_t index = is_fortran_ ? frame_ + frames_ * (kept_.row(site) + sites_ * column)
                                          : site * names_.size() + column;
    return type_.load(data_.data() + index * type_.size, order_);
  }

  std::vector<double> column_values(int column, double scale) const {
    std::vector<double> values(kept_.count(sites_));
    for (std::size_t site = 0; site < values.size(); ++site)
      values[site] = scale * value(site, column);
    return values;
  }

  FileFrame convert() const {
    const RowOrigin origin{[this](std::size_t site) {
                             return has_frames_
                                        ? fmt::format("{}[{}, {}]", bytes().name(), frame_, site)
                                        : fmt::format("{}[{}]", bytes().name(), site);
                           },
                           default_columns_hint(names_, options())};
    FileFrame frame;
    frame.dimension = roles_.position[2] < 0 ? 2 : 3;
    frame.needs_rows = true;
    frame.set_share(kept_, sites_);
    const std::size_t count = kept_.count(sites_);
    frame.positions.reserve(count);
    for (std::size_t site = 0; site < count; ++site) {
      frame.positions.emplace_back(value(site, roles_.position[0]), value(site, roles_.position[1]),
                                   frame.dimension == 3 ? value(site, roles_.position[2]) : 0);
    }
    if (roles_.id >= 0) frame.ids = whole_ids(column_values(roles_.id, 1), origin.within(frame));
    if (roles_.radius >= 0) frame.radii = column_values(roles_.radius, roles_.radius_scale);
    for (int column = 0; column < std::ssize(names_); ++column) {
      if (roles_.has_role(column) || is_skipped(names_[column])) continue;
      frame.arrays.push_back({names_[column], column_values(column, 1)});
    }
    complete_frame(frame, options(), origin);
    return frame;
  }

  KeptRows kept_;
  NpyType type_;
  std::endian order_ = std::endian::native;
  bool is_fortran_ = false;
  bool has_frames_ = false;
  std::size_t frames_ = 0;
  std::size_t sites_ = 0;
  std::vector<std::string> names_;
  ColumnRoles roles_;
  std::size_t frame_ = 0;
  std::string data_;
};

}  // namespace

std::unique_ptr<FrameSource> open_npy(ByteSource bytes, const ReadOptions& options) {
  return std::make_unique<NpySource>(std::move(bytes), options);
}

}  // namespace vorotide::detail
