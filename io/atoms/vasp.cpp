#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/atoms/residue_atoms.hpp>
#include <vorotide/io/text/elements.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

std::vector<std::string_view> vasp_words(std::string_view line) {
  std::vector<std::string_view> words;
  split_words(trim(line.substr(0, line.find_first_of("#!"))), words);
  return words;
}

// Counts the numbers at the start of a line. VASP reads only those that it needs, so any text may
// follow them.
std::size_t leading_numbers(std::span<const std::string_view> words) {
  return std::ranges::find_if_not(words, [](auto word) { return parse_real(word).has_value(); }) -
         words.begin();
}

bool starts_configuration(std::string_view line) {
  const std::string text = lower_case(line);
  return text.find("configuration") != text.npos || text.find("konfig") != text.npos;
}

// Reads POSCAR, CONTCAR and XDATCAR files. Before each frame, an XDATCAR repeats either the whole
// header or only the header's last line.
class VaspSource final : public TextSource {
 public:
  using TextSource::TextSource;

  std::optional<FileFrame> next() override {
    const std::string_view rest = lines().peek(4096).substr(0, 4096);
    const std::string_view first = rest.substr(0, rest.find('\n'));
    if (!counts_.empty() && rest.find_first_not_of(" \t\n") == rest.npos) return std::nullopt;
    const bool has_head = counts_.empty() || looks_like_vasp(rest);
    // Velocities or a density may follow the positions.
    if (!has_head && !is_trajectory_) return std::nullopt;
    if (has_head || (!starts_configuration(first) && !trim(first).empty())) read_head();
    read_mode();
    return read_atoms();
  }

 private:
  std::string_view need_line(std::string_view what) {
    const auto line = lines().next();
    if (!line) fail_cut_off(here(), fmt::format("before {}", what));
    need_line_end();
    return *line;
  }

  Point triple(std::span<const std::string_view> fields, std::string_view what) {
    if (fields.size() < 3) lines().fail(fmt::format("expected three numbers for {}", what));
    return {lines().real(fields[0], what), lines().real(fields[1], what),
            lines().real(fields[2], what)};
  }

  void read_head() {
    const std::string title(need_line("the title"));
    const Words scales = vasp_words(need_line("the scale"));
    if (scales.empty()) lines().fail("expected the scale");
    scale_ = leading_numbers(scales) >= 3 ? triple(scales, "the scale")
                                          : Point::Constant(lines().real(scales[0], "the scale"));
    place_ = here();
    for (Point& edge : edges_)
      edge = triple(vasp_words(need_line("the end of the lattice")), "a lattice vector");
    // A negative scale gives the volume of the cell.
    if (scale_.maxCoeff() < 0)
      scale_.fill(std::cbrt(-scale_[0] / std::abs(dot(cross(edges_[0], edges_[1]), edges_[2]))));
    if (!(scale_.minCoeff() > 0 && scale_.allFinite()))
      throw InputError(place_ + ": the scale and the lattice give no volume");
    for (Point& edge : edges_) edge = edge.cwiseProduct(scale_);
    read_species(title);
  }

  // Reads the names of the species and their numbers of atoms. Long lists continue over several
  // lines. VASP 4 writes no names, so they are taken from the title if it lists the elements.
  void read_species(const std::string& title) {
    names_.clear();
    counts_.clear();
    std::int64_t total = 0;
    while (counts_.empty() || counts_.size() < names_.size()) {
      const Words fields = vasp_words(need_line("the numbers of atoms"));
      const std::size_t numbers = leading_numbers(fields);
      if (fields.empty() || (numbers == 0 && !counts_.empty()))
        lines().fail("expected the number of atoms for each species");
      for (const std::string_view field :
           std::span(fields).first(numbers > 0 ? numbers : fields.size())) {
        if (numbers == 0) {
          // VASP 6 appends the pseudopotential's name and hash to the element, as in Fe_pv/3f2a.
          names_.emplace_back(field.substr(0, field.find_first_of("_/")));
          if (!is_utf8(names_.back()))
            lines().fail(fmt::format("the name {} is not UTF-8", in_quotes(field)));
          continue;
        }
        counts_.push_back(lines().integer(field, "a number of atoms"));
        check_site_count(counts_.back(), here());
        check_site_count(total += counts_.back(), here());
      }
    }
    if (!names_.empty() && names_.size() != counts_.size())
      lines().fail(fmt::format("there are {} numbers of atoms for {} species", counts_.size(),
                               names_.size()));
    const Words symbols = vasp_words(title);
    if (names_.empty() && symbols.size() == counts_.size() &&
        std::ranges::all_of(symbols, is_element))
      names_.assign(symbols.begin(), symbols.end());
    total_ = total;
  }

  void read_mode() {
    std::string mode = lower_case(trim(need_line("the positions")));
    if (mode.starts_with('s')) mode = lower_case(trim(need_line("the positions")));
    if (leading_numbers(vasp_words(mode)) > 0) lines().fail("expected Direct or Cartesian");
    is_trajectory_ = is_trajectory_ || mode.empty() || starts_configuration(mode);
    is_cartesian_ = mode.starts_with('c') || (mode.starts_with('k') && !mode.starts_with("konfig"));
    const auto step = parse_integer(trim(std::string_view(mode).substr(mode.find('=') + 1)));
    step_ = step ? std::optional(static_cast<double>(*step)) : std::nullopt;
  }

  // In an XDATCAR, a minus sign may touch the number before it.
  static std::string spaced(std::string_view line) {
    std::string text;
    for (const char letter : line) {
      if (letter == '-' && !text.empty() && text.back() >= '0' && text.back() <= '9') text += ' ';
      text += letter;
    }
    return text;
  }

  FileFrame read_atoms() {
    FileFrame frame;
    const std::int64_t first_line = lines().number() + 1;
    std::vector<std::int64_t> types;
    std::vector<std::string> elements;
    std::size_t width = 0;
    for (std::size_t type = 0; type < counts_.size(); ++type) {
      for (std::int64_t k = 0; k < counts_[type]; ++k) {
        const auto line = lines().next();
        const std::string text = spaced(line.value_or(""));
        const Words fields = vasp_words(text);
        const bool is_short = std::ssize(types) + 1 < total_ || leading_numbers(fields) < 3 ||
                              (is_trajectory_ && text.size() < width);
        if (!line || (!lines().line_is_ended() && is_short))
          fail_cut_off(here(), fmt::format("after {} of a frame's {} atoms", types.size(), total_));
        if (leading_numbers(fields) == 0)
          lines().fail(fmt::format("the head declares {} atoms, but there are only {}", total_,
                                   types.size()));
        width = text.size();
        const Point p = triple(fields, "a position");
        frame.positions.emplace_back(is_cartesian_ ? Point(p.cwiseProduct(scale_))
                                                   : p.x() * edges_[0] + p.y() * edges_[1] +
                                                         p.z() * edges_[2]);
        types.push_back(static_cast<std::int64_t>(type) + 1);
        if (!names_.empty()) elements.push_back(names_[type]);
      }
    }
    if (!names_.empty()) frame.arrays.push_back({"element", std::move(elements)});
    frame.arrays.push_back({"type", std::move(types)});
    const RowOrigin origin{[&](std::size_t row) {
      return place_of(lines(), first_line + static_cast<std::int64_t>(row));
    }};
    take_id_and_radius(frame, options(), origin, bytes().name());
    complete_frame(frame, options(), origin);
    frame.time = step_;
    frame.box = FileBox::cell(edges_, place_);
    return frame;
  }

  Point scale_ = Point::Ones();
  std::array<Point, 3> edges_;
  std::string place_;
  std::vector<std::string> names_;
  std::vector<std::int64_t> counts_;
  std::int64_t total_ = 0;
  std::optional<double> step_;
  bool is_cartesian_ = false;
  bool is_trajectory_ = false;
};

}  // namespace

bool looks_like_vasp(std::string_view head) {
  take_line(head);
  const std::size_t scales = leading_numbers(vasp_words(take_line(head)));
  if (scales != 1 && scales != 3) return false;
  for (int edge = 0; edge < 3; ++edge) {
    if (leading_numbers(vasp_words(take_line(head))) != 3) return false;
  }
  // After the lattice come optional species names, then the counts, and then a word such as Direct
  // or Cartesian.
  bool has_counts = false;
  while (!head.empty()) {
    const std::vector<std::string_view> words = vasp_words(take_line(head));
    if (words.empty()) return false;
    if (parse_integer(words[0])) {
      const auto numbers = std::span(words).first(leading_numbers(words));
      if (!std::ranges::all_of(numbers, [](auto word) { return parse_integer(word).has_value(); }))
        return false;
      has_counts = true;
    } else if (has_counts || parse_real(words[0])) {
      return has_counts && std::string_view("sSdDcCkK").contains(words[0][0]);
    }
  }
  return false;
}

std::unique_ptr<FrameSource> open_vasp(LineReader lines, const ReadOptions& options) {
  return std::make_unique<VaspSource>(std::move(lines), options);
}

}  // namespace vorotide::detail
