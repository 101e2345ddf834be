#include <algorithm>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mending/editable_mesh.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/checks.hpp>

namespace vorotide::detail {

void make_distinct(std::vector<Mesh::Index>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

EditableMesh::EditableMesh(const Mesh& mesh) : source_(mesh), points_(mesh.points) {
  check_indices(mesh);
  if (mesh.dimension != 3) throw InputError("the mesh is not in 3D");
  if (mesh.cell_count() == 0) throw InputError("the mesh has no cells");
  origins_ = all_indices(mesh.cell_count());
  cell_faces_.resize(origins_.size());
  point_faces_.resize(points_.size());
  for (std::vector<Index>& faces : point_faces_) faces.reserve(6);
  faces_.reserve(mesh.face_count());
  std::vector<std::uint64_t> rims(origins_.size());
  for (Index number = 0; number < mesh.face_count(); ++number) {
    const auto points = mesh.points_of(number);
    const Mesh::Sides& sides = mesh.face_sides[number];
    faces_.push_back({{points.begin(), points.end()}, sides});
    for (const Index point : points) {
      if (!point_faces_[point].empty() && point_faces_[point].back() == number)
        throw InputError(cell_name(mesh, sides.owner) + " has a face that repeats a point");
      point_faces_[point].push_back(number);
    }
    cell_faces_[sides.owner].push_back(number);
    rims[sides.owner] += rim_checksum(points);
    if (sides.neighbor == Mesh::none) continue;
    cell_faces_[sides.neighbor].push_back(number);
    rims[sides.neighbor] -= rim_checksum(points);
  }
  for (Index cell = 0; cell < cell_bound(); ++cell) {
    if (rims[cell] != 0 || cell_faces_[cell].empty())
      throw InputError(cell_name(mesh, cell) + " is not closed");
  }
}

Mesh EditableMesh::mesh() const {
  const auto renumber = [](const auto& items, const auto& is_there) {
    std::vector<Index> numbers(items.size(), Mesh::none);
    Index count = 0;
    for (std::size_t k = 0; k < items.size(); ++k) {
      if (is_there(items[k])) numbers[k] = count++;
    }
    return numbers;
  };
  const auto has_faces = [](const std::vector<Index>& faces) { return !faces.empty(); };
  const std::vector<Index> point_numbers = renumber(point_faces_, has_faces);
  const std::vector<Index> cell_numbers = renumber(cell_faces_, has_faces);
  const std::vector<Index> face_numbers =
      renumber(faces_, [](const Face& face) { return !face.points.empty(); });

  Mesh result;
  result.periods = source_.periods;
  result.tag_names = source_.tag_names;
  for (std::size_t k = 0; k < points_.size(); ++k) {
    if (point_numbers[k] != Mesh::none) result.points.push_back(points_[k]);
  }
  for (const Face& face : faces_) {
    if (face.points.empty()) continue;
    for (const Index point : face.points) result.face_points.push_back(point_numbers[point]);
    result.face_offsets.push_back(std::ssize(result.face_points));
    Mesh::Sides& sides = result.face_sides.emplace_back(face.sides);
    sides.owner = cell_numbers[sides.owner];
    if (sides.neighbor != Mesh::none) sides.neighbor = cell_numbers[sides.neighbor];
    if (sides.twin != Mesh::none) sides.twin = face_numbers[sides.twin];
  }
  std::vector<Index> rows;
  for (Index cell = 0; cell < cell_bound(); ++cell) {
    if (cell_numbers[cell] == Mesh::none) continue;
    for (const Index face : cell_faces_[cell]) result.cell_faces.push_back(face_numbers[face]);
    result.cell_offsets.push_back(std::ssize(result.cell_faces));
    rows.push_back(origins_[cell]);
  }
  for (const DataArray& array : source_.cell_arrays) {
    result.cell_arrays.push_back(select_rows(array, rows));
  }
  update_measures_of(result, all_indices(result.cell_count()));
  return result;
}

std::vector<EditableMesh::Edge> EditableMesh::edges_of(Index cell) const {
  std::vector<Edge> edges;
  edges.reserve(6 * cell_faces_[cell].size());
  for (const Index number : cell_faces_[cell]) {
    const Face& face = faces_[number];
    Index last = face.points.back();
    for (const Index next : face.points) {
      edges.push_back(face.sides.owner == cell ? Edge{last, next, number}
                                               : Edge{next, last, number});
      last = next;
    }
  }
  std::ranges::sort(edges);
  return edges;
}

Mesh::Index EditableMesh::face_across(std::span<const Edge> edges, const Edge& edge) {
  const auto found = std::ranges::lower_bound(edges, Edge{edge.to, edge.from, 0});
  const bool is_reverse = found != edges.end() && found->from == edge.to && found->to == edge.from;
  return is_reverse ? found->face : Mesh::none;
}

bool EditableMesh::is_sound(Index cell) const {
  const std::vector<Edge> edges = edges_of(cell);
  const auto same_ends = [](const Edge& a, const Edge& b) {
    return a.from == b.from && a.to == b.to;
  };
  const auto is_paired = [&](const Edge& edge) { return face_across(edges, edge) != Mesh::none; };
  return edges.empty() || (cell_faces_[cell].size() >= 4 &&
                           std::ranges::adjacent_find(edges, same_ends) == edges.end() &&
                           std::ranges::all_of(edges, is_paired));
}

Point EditableMesh::normal_of(std::span<const Index> polygon) const {
  const Point& first = points_[polygon[0]];
  Point sum = Point::Zero();
  for (std::size_t k = 2; k < polygon.size(); ++k) {
    sum += cross(points_[polygon[k - 1]] - first, points_[polygon[k]] - first);
  }
  return sum;
}

Mesh::Index EditableMesh::add_point(const Point& point) {
  points_.push_back(point);
  point_faces_.emplace_back();
  return std::ssize(points_) - 1;
}

Mesh::Index EditableMesh::add_cell(Index like) {
  origins_.push_back(origins_[like]);
  cell_faces_.emplace_back();
  return cell_bound() - 1;
}

Mesh::Index EditableMesh::add_face(Face face) {
  faces_.emplace_back();
  set_face(face_bound() - 1, std::move(face));
  return face_bound() - 1;
}

void EditableMesh::set_face(Index number, Face face) {
  exchange_face(number, face);
  journal_.emplace_back(number, std::move(face));
}

void EditableMesh::move_face(Index number, Index from, Index to) {
  Face face = faces_[number];
  (face.sides.owner == from ? face.sides.owner : face.sides.neighbor) = to;
  set_face(number, std::move(face));
}

void EditableMesh::exchange_face(Index number, Face& face) {
  const auto for_lists = [&](const auto& change) {
    const Face& listed = faces_[number];
    for (const Index point : listed.points) change(point_faces_[point]);
    for (const Index cell : {listed.sides.owner, listed.sides.neighbor}) {
      if (cell != Mesh::none) change(cell_faces_[stale_.cells.emplace_back(cell)]);
    }
  };
  using List = std::vector<Index>;
  for_lists([&](List& list) { list.erase(std::ranges::lower_bound(list, number)); });
  std::swap(faces_[number], face);
  for_lists([&](List& list) { list.insert(std::ranges::lower_bound(list, number), number); });
  stale_.faces.push_back(number);
}

void EditableMesh::undo(const Mark& mark) {
  for (; journal_.size() > mark.changes; journal_.pop_back()) {
    exchange_face(journal_.back().first, journal_.back().second);
  }
  points_.resize(mark.points);
  point_faces_.resize(mark.points);
  faces_.resize(mark.faces);
  origins_.resize(mark.cells);
  cell_faces_.resize(mark.cells);
}

std::vector<Mesh::Index> EditableMesh::cells_changed_since(const Mark& mark) const {
  std::vector<Index> cells;
  for (const auto& [number, old] : std::span(journal_).subspan(mark.changes)) {
    const Mesh::Sides& now = faces_[number].sides;
    cells.insert(cells.end(), {old.sides.owner, old.sides.neighbor, now.owner, now.neighbor});
  }
  make_distinct(cells);
  std::erase(cells, Mesh::none);
  return cells;
}

EditableMesh::Stale EditableMesh::take_stale() {
  make_distinct(stale_.faces);
  make_distinct(stale_.cells);
  return std::exchange(stale_, {});
}

}  // namespace vorotide::detail
