#include <algorithm>
#include <utility>
#include <vorotide/apps/cli/dropin/cell_text.hpp>
#include <vorotide/io/file/parallel_text.hpp>

namespace vorotide::cli {

namespace {

using Side = ParticleCell::Side;

void put(std::string& text, std::integral auto number) { detail::append_number(text, number); }

/// Formats the number as printf's %g does.
void put(std::string& text, double number) {
  detail::append_number(text, number, std::chars_format::general, 6);
}

template <class Items, class Put>
void put_each(std::string& text, const Items& items, char separator, const Put& put_item) {
  bool first = true;
  for (const auto& item : items) {
    if (!std::exchange(first, false)) text += separator;
    put_item(item);
  }
}

void put_point(std::string& text, const Point& point, char separator) {
  put_each(text, point, separator, [&](double number) { put(text, number); });
}

template <class Items>
void put_tuple(std::string& text, const Items& numbers) {
  text += '(';
  put_each(text, numbers, ',', [&](auto number) { put(text, number); });
  text += ')';
}

double perimeter(const ParticleCell& cell, const Side& side) {
  double sum = 0;
  int from = cell.corners[side.last - 1];
  for (const int to : cell.corners_of(side))
    sum += (cell.vertices[to] - cell.vertices[std::exchange(from, to)]).norm();
  return sum;
}

/// Appends the value of one code of the format. Returns false if the letter is not a code.
bool put_code(std::string& text, char code, const ParticleCell& cell) {
  const auto list = [&](const auto& items, const auto& value) {
    put_each(text, items, ' ', [&](const auto& item) { put(text, value(item)); });
  };
  const auto tuples = [&](const auto& items, const auto& value) {
    put_each(text, items, ' ', [&](const auto& item) { put_tuple(text, value(item)); });
  };
  const auto total = [&](const auto& value) {
    double sum = 0;
    for (const Side& side : cell.sides) sum += value(side);
    put(text, sum);
  };
  const auto area = [](const Side& side) { return side.area; };
  const auto edge_count = [](const Side& side) { return side.last - side.first; };
  switch (code) {
    case 'i':
      put(text, cell.id);
      break;
    case 'x':
    case 'y':
    case 'z':
      put(text, cell.position[code - 'x']);
      break;
    case 'q':
      put_point(text, cell.position, ' ');
      break;
    case 'r':
      put(text, cell.radius.value_or(0.5));
      break;
    case 'v':
      put(text, cell.volume);
      break;
    case 'c':
      put_point(text, cell.centroid, ' ');
      break;
    case 'C':
      put_point(text, cell.centroid + cell.position, ' ');
      break;

    case 'w':
      put(text, cell.vertices.size());
      break;
    case 'p':
      tuples(cell.vertices, std::identity());
      break;
    case 'P':
      tuples(cell.vertices, [&](const Point& vertex) -> Point { return vertex + cell.position; });
      break;
    case 'o':
      list(cell.edges(), [](const std::vector<int>& ends) { return ends.size(); });
      break;
    case 'm': {
      double farthest = 0;
      for (const Point& vertex : cell.vertices) farthest = std::max(farthest, vertex.squaredNorm());
      put(text, farthest);
      break;
    }

    case 'g':
      put(text, cell.corners.size() / 2);
      break;
    case 'E':
      total([&](const Side& side) { return perimeter(cell, side) / 2; });
      break;
    case 'e':
      list(cell.sides, [&](const Side& side) { return perimeter(cell, side); });
      break;

    case 's':
      put(text, cell.sides.size());
      break;
    case 'F':
      total(area);
      break;
    case 'f':
      list(cell.sides, area);
      break;
    case 'a':
      list(cell.sides, edge_count);
      break;
    case 'n':
      list(cell.sides, [](const Side& side) { return side.neighbor; });
      break;
    case 'l':
      tuples(cell.sides, [](const Side& side) -> Point { return side.normal + Point::Zero(); });
      break;
    case 't':
      tuples(cell.sides, [&](const Side& side) { return cell.corners_of(side); });
      break;
    case 'A': {
      std::vector<int> counts;
      for (const Side& side : cell.sides) {
        counts.resize(std::max(counts.size(), edge_count(side) + 1));
        ++counts[edge_count(side)];
      }
      list(counts, std::identity());
      break;
    }
    default:
      return false;
  }
  return true;
}

/// Returns the absolute position of each vertex as text.
std::vector<std::string> vertex_texts(const ParticleCell& cell, char separator) {
  std::vector<std::string> texts(cell.vertices.size());
  for (std::size_t k = 0; k < texts.size(); ++k)
    put_point(texts[k], cell.vertices[k] + cell.position, separator);
  return texts;
}

}  // namespace

Needs needs_of(std::string_view format) {
  std::string codes;
  for (std::size_t k = 0; k + 1 < format.size(); ++k) {
    if (format[k] == '%') codes += format[++k];
  }
  const auto has = [&](const char* some) { return codes.find_first_of(some) != std::string::npos; };
  return {.faces = has("ogEeFfaltA"),
          .vertices = has("wpPomEe"),
          .centroid = has("cC"),
          .neighbors = has("ns")};
}

void append_custom(std::string& text, std::string_view format, const ParticleCell& cell) {
  for (std::size_t k = 0; k < format.size(); ++k) {
    if (format[k] != '%') {
      text += format[k];
    } else if (++k < format.size() && !put_code(text, format[k], cell)) {
      text += format.substr(k - 1, 2);
    }
  }
  text += '\n';
}

void append_gnuplot(std::string& text, const ParticleCell& cell) {
  const std::vector<std::string> places = vertex_texts(cell, ' ');
  std::vector<std::vector<int>> undrawn = cell.edges();
  for (int start = 0; start < std::ssize(undrawn); ++start) {
    while (!undrawn[start].empty()) {
      int at = start;
      (text += places[at]) += '\n';
      while (!undrawn[at].empty()) {
        const int next = undrawn[at].back();
        undrawn[at].pop_back();
        std::erase(undrawn[next], at);
        (text += places[at = next]) += '\n';
      }
      text += "\n\n";
    }
  }
}

void append_pov_particle(std::string& text, const ParticleCell& cell) {
  text += "// id " + std::to_string(cell.id) + "\nsphere{<";
  put_point(text, cell.position, ',');
  text += ">,";
  if (cell.radius) {
    put(text, *cell.radius);
  } else {
    text += 's';
  }
  text += "}\n";
}

void append_pov_cell(std::string& text, const ParticleCell& cell) {
  const std::vector<std::string> places = vertex_texts(cell, ',');
  const std::vector<std::vector<int>> edges = cell.edges();
  text += "// cell " + std::to_string(cell.id) + '\n';
  for (int from = 0; from < std::ssize(places); ++from) {
    text.append("sphere{<").append(places[from]).append(">,r}\n");
    for (const int to : edges[from]) {
      // POV-Ray refuses a cylinder whose two ends have the same printed coordinates.
      if (to > from || places[to] == places[from]) continue;
      text.append("cylinder{<")
          .append(places[from])
          .append(">,<")
          .append(places[to])
          .append(">,r}\n");
    }
  }
}

}  // namespace vorotide::cli
