#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <vorotide/io/solid/binary_number.hpp>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

struct PlyType {
  std::string_view name, sized_name;
  std::size_t size;
  double (*read)(const char*, std::endian);
};

template <class Number>
constexpr PlyType ply_type(std::string_view name, std::string_view sized_name) {
  return {name, sized_name, sizeof(Number), [](const char* bytes, std::endian order) {
            return static_cast<double>(binary_number<Number>(bytes, order));
          }};
}

constexpr std::array ply_types = {
    ply_type<std::int8_t>("char", "int8"),    ply_type<std::uint8_t>("uchar", "uint8"),
    ply_type<std::int16_t>("short", "int16"), ply_type<std::uint16_t>("ushort", "uint16"),
    ply_type<std::int32_t>("int", "int32"),   ply_type<std::uint32_t>("uint", "uint32"),
    ply_type<std::int64_t>("long", "int64"),  ply_type<std::uint64_t>("ulong", "uint64"),
    ply_type<float>("float", "float32"),      ply_type<double>("double", "float64")};

class PlyParser {
 public:
  PlyParser(const std::string& name, std::string_view bytes)
      : body_(binary_body(bytes)),
        lines_(ByteSource(name, std::string(bytes.substr(0, bytes.size() - body_.size())))) {}

  Soup read() {
    read_header();
    for (const Element& element : elements_) {
      element_ = &element;
      if (element.properties.empty()) continue;
      for (row_ = 0; row_ < element.count; ++row_) read_row();
    }
    if (!order_ && (!words_.empty() || next_words(lines_, words_))) {
      lines_.fail("more follows the elements that the header announces");
    }
    return std::move(soup_);
  }

 private:
  struct Property {
    std::string name;
    const PlyType* type;
    /// The type of a list's length, or null if the property is not a list.
    const PlyType* size_type;
  };
  struct Element {
    std::string name;
    std::int64_t count;
    std::vector<Property> properties;
  };

  /// The bytes after the header if its "format" line says binary, and otherwise nothing.
  static std::string_view binary_body(std::string_view bytes) {
    bool is_binary = false;
    std::vector<std::string_view> words;
    for (std::size_t end = 0; (end = bytes.find('\n')) != bytes.npos;) {
      const std::string line = lower_case(bytes.substr(0, end));
      bytes.remove_prefix(end + 1);
      split_words(line, words);
      if (words.size() > 1 && words[0] == "format") is_binary = words[1].starts_with("binary");
      if (!words.empty() && words[0].starts_with("end_header")) return is_binary ? bytes : "";
    }
    return {};
  }

  const PlyType* type_named(std::string_view word) const {
    const std::string name = lower_case(word);
    for (const PlyType& type : ply_types) {
      if (name == type.name || name == type.sized_name) return &type;
    }
    lines_.fail(fmt::format("{} is not a PLY type", in_quotes(word)));
  }

  void read_header() {
    if (!next_words(lines_, words_) || lower_case(words_[0]) != "ply") {
      lines_.fail("a PLY file starts with \"ply\"");
    }
    while (true) {
      if (!next_words(lines_, words_)) lines_.fail("the file ends before end_header");
      const std::string key = lower_case(words_[0]);
      if (key == "end_header") break;
      if (key != "comment" && key != "obj_info") read_declaration(key);
    }
    words_.clear();
    for (const Element& element : elements_) {
      if (element.name != "vertex") continue;
      vertices_ += element.count;
      for (const char* axis : {"x", "y", "z"}) {
        if (std::ranges::count(element.properties, axis, &Property::name) == 1) continue;
        lines_.fail(fmt::format("the vertices need one property {}", axis));
      }
    }
  }

  void read_declaration(const std::string& key) {
    if (key == "format" && words_.size() > 1) {
      const std::string format = lower_case(words_[1]);
      if (format == "binary_little_endian") order_ = std::endian::little;
      if (format == "binary_big_endian") order_ = std::endian::big;
      if (!order_ && format != "ascii") lines_.fail(in_quotes(format) + " is not a PLY format");
    } else if (key == "element" && words_.size() == 3) {
      const std::int64_t count = lines_.integer(words_[2], "the count");
      if (count < 0 || count > INT32_MAX) lines_.fail("the count is out of range");
      elements_.push_back({lower_case(words_[1]), count, {}});
    } else if (key == "property" && !elements_.empty() && words_.size() > 2) {
      const bool is_list = words_.size() > 4 && lower_case(words_[1]) == "list";
      // Some scanners write property names that contain blanks.
      std::string name;
      for (const std::string_view word : std::span(words_).subspan(is_list ? 4 : 2)) {
        name += (name.empty() ? "" : " ") + lower_case(word);
      }
      elements_.back().properties.push_back(
          {name, type_named(words_[is_list ? 3 : 1]), is_list ? type_named(words_[2]) : nullptr});
    } else {
      lines_.fail(fmt::format("the header line that starts {} is malformed", in_quotes(key)));
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    lines_.fail_at(order_ ? 0 : lines_.number(),
                   fmt::format("{} {} of {}: {}", in_quotes(element_->name), row_ + 1,
                               element_->count, cause));
  }

  double next_number(const PlyType& type) {
    if (order_) {
      if (body_.size() < type.size) fail("the file ends here");
      const double value = type.read(body_.data(), *order_);
      body_.remove_prefix(type.size);
      return value;
    }
    if (words_.empty()) {
      if (!next_words(lines_, words_)) fail("the file ends here");
      std::ranges::reverse(words_);
    }
    const std::optional<double> value = parse_real(words_.back());
    if (!value) fail(in_quotes(words_.back()) + " is not a number");
    words_.pop_back();
    return *value;
  }

  int next_index(const PlyType& type, std::int64_t bound, const char* what) {
    const double value = next_number(type);
    const std::int64_t index = as_whole(value).value_or(-1);
    if (index < 0 || index >= bound) fail(fmt::format("{} {} is out of range", what, value));
    return static_cast<int>(index);
  }

  void read_list(const Property& property) {
    const int size = next_index(*property.size_type, INT32_MAX, "the size");
    if (element_->name != "face" || !property.name.starts_with("vertex_ind")) {
      for (int k = 0; k < size; ++k) next_number(*property.type);
      return;
    }
    corners_.clear();
    for (int k = 0; k < size; ++k)
      corners_.push_back(next_index(*property.type, vertices_, "vertex"));
    soup_.add_polygon(corners_);
  }

  void read_row() {
    Point point = Point::Constant(NAN);
    for (const Property& property : element_->properties) {
      if (property.size_type != nullptr) {
        read_list(property);
        continue;
      }
      const double value = next_number(*property.type);
      const std::string& name = property.name;
      if (name == "x" || name == "y" || name == "z") point[name[0] - 'x'] = value;
    }
    if (!words_.empty()) fail("the line has more numbers than the header announces");
    if (element_->name != "vertex") return;
    if (!point.allFinite()) fail("a coordinate is not a finite number");
    soup_.points.push_back(point);
  }

  /// The binary data that has not been read yet.
  std::string_view body_;
  LineReader lines_;
  /// After the header: the unread words of the current line, in reverse order.
  std::vector<std::string_view> words_;
  std::optional<std::endian> order_;
  std::vector<Element> elements_;
  const Element* element_ = nullptr;
  std::int64_t row_ = 0;
  std::int64_t vertices_ = 0;
  std::vector<int> corners_;
  Soup soup_;
};

}  // namespace

Soup read_ply(ByteSource source) {
  const std::string bytes = remaining_bytes(source);
  return PlyParser(source.name(), bytes).read();
}

}  // namespace vorotide::detail
