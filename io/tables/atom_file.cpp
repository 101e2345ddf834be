#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>
#include <vorotide/io/tables/atom_file.hpp>
#include <vorotide/io/tables/csv_fields.hpp>
#include <vorotide/io/text/elements.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/bounds.hpp>

namespace vorotide::detail {
namespace {

using Texts = std::vector<std::string>;

// Makes the text a single word. Both formats split at blanks and have no quotes, and their readers
// cut a line at a #.
std::string as_word(std::string text, std::string_view also_barred = "") {
  const auto is_barred = [&](char letter) {
    return static_cast<unsigned char>(letter) <= ' ' || letter == '#' ||
           also_barred.find(letter) != also_barred.npos;
  };
  std::ranges::replace_if(text, is_barred, '_');
  return text.empty() ? "_" : text;
}

// Finds the column, if any, that holds only chemical symbols or X, which stands for no element.
const DataArray* element_column(const LabeledCells& diagram) {
  for (const std::string_view name : {"species", "element", "type_label", "type"}) {
    for (const DataArray& array : diagram.arrays) {
      const auto* texts = std::get_if<Texts>(&array.values);
      if (texts != nullptr && array.components == 1 && lower_case(array.name) == name &&
          std::ranges::all_of(
              *texts, [](const std::string& text) { return text == "X" || is_element(text); }))
        return &array;
    }
  }
  return nullptr;
}

const DataArray* scalar_named(const LabeledCells& diagram, std::string_view name) {
  const DataArray* array = find_array(diagram.arrays, name);
  return array != nullptr && array->components == 1 ? array : nullptr;
}

struct WrittenBox {
  Point origin;
  std::array<Point, 3> edges;
};

// A 2D box gets a height of 1, centred on its plane.
WrittenBox written_box(const Domain& domain) {
  WrittenBox box = {domain.low(), domain.edges()};
  if (domain.dimension() == 2) {
    box.origin.z() = -0.5;
    box.edges[2] = Point::UnitZ();
  }
  return box;
}

std::string spaced_numbers(const Point& point) {
  return fmt::format("{} {} {}", point.x() + 0.0, point.y() + 0.0, point.z() + 0.0);
}

}  // namespace

struct AtomFile::Layout {
  // A name that is taken, or that means something else to the format's readers, gets a prefix.
  void add(const DataArray& array, std::string name) {
    while (!taken.insert(name).second) name.insert(0, "input_");
    columns.emplace_back(&array, std::move(name));
  }
  void add_own(DataArray array) {
    const DataArray& held = own.emplace_back(std::move(array));
    add(held, held.name);
  }
  void add_measures(const LabeledCells& diagram, bool is_status_text);

  std::string head;
  std::vector<std::pair<const DataArray*, std::string>> columns;
  std::size_t leading = 0;
  std::optional<Eigen::Matrix3d> turn;
  std::set<std::string> taken;
  std::deque<DataArray> own;
};

void AtomFile::Layout::add_measures(const LabeledCells& diagram, bool is_status_text) {
  const LabeledFaces faces(diagram, LabeledFaces::For::cells);
  Texts statuses;
  std::vector<std::int64_t> codes;
  std::vector<std::int64_t> counts;
  std::vector<double> volumes;
  std::vector<double> areas;
  for (std::size_t row = 0; row < diagram.sites.size(); ++row) {
    const Cell cell = diagram.cells[diagram.sites[row]];
    if (is_status_text) statuses.emplace_back(to_string(cell.status()));
    codes.push_back(static_cast<std::int64_t>(cell.status()));
    volumes.push_back(cell.volume());
    areas.push_back(faces.surface_area[cell.id()]);
    counts.push_back(faces.end(row) - faces.begin(row));
  }
  add_own({"status", is_status_text ? DataArray::Values(std::move(statuses)) : std::move(codes)});
  add_own({"volume", std::move(volumes)});
  add_own({"surface_area", std::move(areas)});
  add_own({"faces", std::move(counts)});
}

void AtomFile::lay_out_xyz(const LabeledCells& diagram, std::optional<double> time,
                           Layout& layout) const {
  // ASE refuses a species that is not an element, and OVITO uses the type column only if there is
  // no species column.
  const DataArray* elements = element_column(diagram);
  if (elements != nullptr) {
    layout.add(*elements, "species");
  } else if (scalar_named(diagram, "type") == nullptr) {
    layout.add_own({"species", Texts(diagram.sites.size(), "X")});
  }
  layout.leading = layout.columns.size();
  layout.taken.insert({"species", "symbols", "pos", "positions", "Z", "numbers"});
  layout.add_own(
      {"id", std::vector(diagram.ids.begin(), diagram.ids.begin() + std::ssize(diagram.sites))});
  layout.add_measures(diagram, true);
  for (const DataArray& array : diagram.arrays) {
    if (&array == elements && array.name != "type") continue;
    std::string name = array.name;
    std::erase(name, ']');
    layout.add(array, as_word(name, ":=\"'\\[{},"));
  }

  layout.head = fmt::format("{}\n", diagram.sites.size());
  const Domain& domain = diagram.cells.domain();
  if (domain.has_box()) {
    auto [origin, edges] = written_box(domain);
    // The reader makes a left-handed box right-handed by moving the origin along the last edge and
    // reversing that edge (see file_box.cpp). Undo this, to write the box as it was read.
    const bool is_upright = edges[0].tail<2>().isZero(0) && edges[2].head<2>().isZero(0) &&
                            edges[0].x() > 0 && edges[1].y() > 0;
    if (origin == -edges[2] && !is_upright) {
      edges[2] = origin;
      origin.setZero();
    }
    layout.head += fmt::format("Lattice=\"{} {} {}\" ", spaced_numbers(edges[0]),
                               spaced_numbers(edges[1]), spaced_numbers(edges[2]));
    if (origin != Point::Zero())
      layout.head += fmt::format("Origin=\"{}\" ", spaced_numbers(origin));
  }
  layout.head += "Properties=";
  for (std::size_t k = 0; k < layout.columns.size(); ++k) {
    const auto& [array, name] = layout.columns[k];
    layout.head +=
        fmt::format("{}{}{}:{}:{}", k > 0 ? ":" : "", k == layout.leading ? "pos:R:3:" : "", name,
                    "RIS"[array->values.index()], array->components);
  }
  if (time) layout.head += fmt::format(" Time={}", *time);
  const auto flag = [&](int axis) { return domain.is_periodic(axis) ? 'T' : 'F'; };
  layout.head += fmt::format(" pbc=\"{} {} {}\"\n", flag(0), flag(1), flag(2));
}

void AtomFile::lay_out_dump(const LabeledCells& diagram, std::optional<double> time,
                            Layout& layout) {
  const std::size_t count = diagram.sites.size();
  layout.add_own(
      {"id", std::vector(diagram.ids.begin(), diagram.ids.begin() + std::ssize(diagram.sites))});
  const DataArray* elements = element_column(diagram);
  const DataArray* types = scalar_named(diagram, "type");
  if (types != nullptr && std::holds_alternative<std::vector<std::int64_t>>(types->values)) {
    layout.add(*types, "type");
  } else {
    const DataArray* names = types != nullptr      ? types
                             : elements != nullptr ? elements
                                                   : scalar_named(diagram, "species");
    std::vector<std::int64_t> numbers(count, 1);
    for (std::size_t row = 0; names != nullptr && row < count; ++row) {
      const std::string name = std::visit(
          [&](const auto& values) { return fmt::format("{}", values[row]); }, names->values);
      numbers[row] = type_numbers_.emplace(name, type_numbers_.size() + 1).first->second;
    }
    layout.add_own({"type", std::move(numbers)});
    if (types != nullptr && types != elements) layout.add(*types, "typelabel");
  }
  if (elements != nullptr) layout.add(*elements, "element");
  layout.leading = layout.columns.size();
  layout.taken.insert({"element", "x", "y", "z"});
  layout.add_measures(diagram, false);
  for (const DataArray& array : diagram.arrays) {
    if (&array != elements && &array != types) layout.add(array, as_word(array.name));
  }

  const Domain& domain = diagram.cells.domain();
  Bounds bounds = {Point::Constant(-0.5), Point::Constant(0.5)};
  Point tilts = Point::Zero();
  if (domain.has_box()) {
    auto [origin, edges] = written_box(domain);
    auto& [a, b, c] = edges;
    if (a.y() != 0 || a.z() != 0 || b.z() != 0 || a.x() < 0 || b.y() < 0) {
      Eigen::Matrix3d& turn = layout.turn.emplace();
      turn.row(0) = a.normalized();
      turn.row(2) = cross(a, b).normalized();
      turn.row(1) = cross(turn.row(2), turn.row(0));
      for (Point* vector : {&origin, &a, &b, &c}) *vector = turn * *vector;
      is_turned_ = true;
    }
    tilts = {b.x(), c.x(), c.y()};
    bounds = {origin, origin + Point(a.x(), b.y(), c.z())};
    if (tilts == Point::Zero() && !layout.turn)
      bounds.high.head(domain.dimension()) = domain.high().head(domain.dimension());
    // A dump gives the axis-aligned bounding box of the tilted box.
    bounds.low += Point(std::min({0.0, b.x(), c.x(), b.x() + c.x()}), std::min(0.0, c.y()), 0);
    bounds.high += Point(std::max({0.0, b.x(), c.x(), b.x() + c.x()}), std::max(0.0, c.y()), 0);
  } else if (count > 0) {
    bounds = {};
    for (const Point& position : diagram.positions.first(count)) bounds.stretch(position);
    const double margin =
        1e-4 * (bounds.low == bounds.high ? 5000 : (bounds.high - bounds.low).maxCoeff());
    bounds = {bounds.low.array() - margin, bounds.high.array() + margin};
  }

  const std::optional<std::int64_t> step = time ? as_whole(*time) : std::nullopt;
  if (time && !step) layout.head = fmt::format("ITEM: TIME\n{}\n", *time);
  layout.head +=
      fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS{}",
                  step.value_or(frames_), count, tilts != Point::Zero() ? " xy xz yz" : "");
  for (int axis = 0; axis < 3; ++axis)
    layout.head += domain.is_periodic(axis) ? " pp" : domain.has_box() ? " ff" : " ss";
  for (int axis = 0; axis < 3; ++axis) {
    layout.head += fmt::format("\n{} {}", bounds.low[axis], bounds.high[axis]);
    if (tilts != Point::Zero()) layout.head += fmt::format(" {}", tilts[axis]);
  }
  layout.head += "\nITEM: ATOMS";
  for (std::size_t k = 0; k < layout.columns.size(); ++k) {
    const auto& [array, name] = layout.columns[k];
    if (k == layout.leading) layout.head += " x y z";
    for (int part = 0; part < array->components; ++part)
      layout.head += ' ' + component_name({name, {}, array->components}, part);
  }
  layout.head += '\n';
}

void AtomFile::add(const LabeledCells& diagram, std::optional<double> time) {
  Layout layout;
  format_ == Format::xyz ? lay_out_xyz(diagram, time, layout) : lay_out_dump(diagram, time, layout);
  file_.write(layout.head);
  write_items(file_, diagram.sites.size(), [&](std::size_t row, std::string& text) {
    const auto append = [&]<class Value>(const Value& value) {
      if constexpr (std::is_arithmetic_v<Value>) {
        append_number(text, value);
      } else {
        text += as_word(value);
      }
      text += ' ';
    };
    const Point position =
        layout.turn ? *layout.turn * diagram.positions[row] : diagram.positions[row];
    for (std::size_t k = 0; k < layout.columns.size(); ++k) {
      if (k == layout.leading) std::for_each(position.data(), position.data() + 3, append);
      const DataArray& array = *layout.columns[k].first;
      for (int part = 0; part < array.components; ++part)
        std::visit([&](const auto& values) { append(values[row * array.components + part]); },
                   array.values);
    }
    text.back() = '\n';
  });
  file_.checkpoint();
  ++frames_;
}

}  // namespace vorotide::detail
