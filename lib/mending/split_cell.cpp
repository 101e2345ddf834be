#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <vorotide/lib/mending/edits.hpp>

namespace vorotide::detail {
namespace {

class CellDivider {
 public:
  using Index = Mesh::Index;
  using Polygon = std::vector<Index>;

  CellDivider(EditableMesh& mesh, Index cell, const Point& origin, const Point& normal,
              double slack)
      : mesh_(mesh), cell_(cell), origin_(origin), normal_(normal), slack_(slack) {}

  bool divide() {
    for (const EditableMesh::Edge& edge : mesh_.edges_of(cell_)) {
      if (side(edge.from) > 0 && side(edge.to) < 0 && !divide_edge(edge)) return false;
    }
    const std::vector<Index> faces = mesh_.faces_of(cell_);
    return std::ranges::all_of(faces, [&](Index face) { return divide_face(face); }) &&
           close_parts();
  }

 private:
  double height(Index point) const { return dot(normal_, mesh_.point(point) - origin_); }
  int side(Index point) const {
    if (point >= first_new_point_ || std::abs(height(point)) <= slack_) return 0;
    return height(point) > 0 ? 1 : -1;
  }

  /// For a face that does not cross the plane: where the cell is behind it.
  int side_of_face(Index number) const {
    const EditableMesh::Face& face = mesh_.face(number);
    for (const Index point : face.points) {
      if (side(point) != 0) return side(point);
    }
    return (dot(mesh_.normal_of(face.points), normal_) > 0) == (face.sides.owner == cell_) ? -1 : 1;
  }

  /// In the faces of other cells too, so that the mesh stays conforming.
  bool divide_edge(const EditableMesh::Edge& edge) {
    const double share = height(edge.from) / (height(edge.from) - height(edge.to));
    const Point from = mesh_.point(edge.from);
    const Index middle = mesh_.add_point(from + share * (mesh_.point(edge.to) - from));
    first_new_point_ = std::min(first_new_point_, middle);
    const std::vector<Index> faces = mesh_.faces_at(edge.from);
    for (const Index number : faces) {
      const Polygon& points = mesh_.face(number).points;
      const std::size_t at = std::ranges::find(points, edge.from) - points.begin();
      const bool is_next = points[(at + 1) % points.size()] == edge.to;
      if (!is_next && points[(at + points.size() - 1) % points.size()] != edge.to) continue;
      EditableMesh::Face face = mesh_.face(number);
      if (face.sides.twin != Mesh::none) return false;
      face.points.insert(face.points.begin() + at + (is_next ? 1 : 0), middle);
      mesh_.set_face(number, std::move(face));
    }
    return true;
  }

  /// Cuts off each run of points on one side, and puts what is left first. Returns the length of
  /// the cuts, or infinity if a piece is inside out, as where the run is a notch.
  double cut_off_runs(const Polygon& points, int sign, std::vector<Polygon>& pieces) const {
    const auto at = [&](std::size_t k) { return points[k % points.size()]; };
    pieces.assign(1, {});
    double length = 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (side(at(k)) == sign) continue;
      pieces[0].push_back(at(k));
      if (side(at(k + 1)) != sign) continue;
      Polygon& piece = pieces.emplace_back(1, at(k));
      do piece.push_back(at(k + piece.size()));
      while (side(piece.back()) == sign);
      length += (mesh_.point(piece.back()) - mesh_.point(piece.front())).norm();
    }
    const Point whole = mesh_.normal_of(points);
    const auto is_upright = [&](const Polygon& piece) {
      return piece.size() >= 3 && dot(mesh_.normal_of(piece), whole) > 0;
    };
    return std::ranges::all_of(pieces, is_upright) ? length
                                                   : std::numeric_limits<double>::infinity();
  }

  bool divide_face(Index number) {
    const EditableMesh::Face face = mesh_.face(number);
    const auto has = [&](int sign) {
      return std::ranges::any_of(face.points, [&](Index point) { return side(point) == sign; });
    };
    if (!has(1) || !has(-1)) return true;
    std::vector<Polygon> above, below;
    const double above_length = cut_off_runs(face.points, 1, above);
    const double below_length = cut_off_runs(face.points, -1, below);
    if (face.sides.twin != Mesh::none || std::isinf(std::min(above_length, below_length)))
      return false;
    std::vector<Polygon>& pieces = above_length <= below_length ? above : below;
    mesh_.set_face(number, {std::move(pieces[0]), face.sides});
    for (Polygon& piece : std::span(pieces).subspan(1))
      mesh_.add_face({std::move(piece), face.sides});
    return true;
  }

  /// Each loop between faces of different sides becomes a face, and each connected part a cell.
  bool close_parts() {
    const std::vector<Index> faces = mesh_.faces_of(cell_);
    const auto place = [&](Index face) {
      return static_cast<std::size_t>(std::ranges::lower_bound(faces, face) - faces.begin());
    };
    std::vector<int> sides(faces.size());
    std::ranges::transform(faces, sides.begin(), [&](Index face) { return side_of_face(face); });
    std::vector<std::size_t> parents(faces.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto part = [&](std::size_t k) {
      while (parents[k] != k) k = parents[k] = parents[parents[k]];
      return k;
    };
    const auto connect = [&](std::size_t a, std::size_t b) { parents[part(a)] = part(b); };

    struct RimEdge {
      Index to;
      std::size_t above, below;
    };
    std::map<Index, RimEdge> rim;
    const std::vector<EditableMesh::Edge> edges = mesh_.edges_of(cell_);
    for (const EditableMesh::Edge& edge : edges) {
      const Index across = EditableMesh::face_across(edges, edge);
      if (across == Mesh::none) return false;
      const std::size_t here = place(edge.face);
      const std::size_t there = place(across);
      if (sides[here] == sides[there]) connect(here, there);
      if (sides[here] > sides[there] && !rim.insert({edge.from, {edge.to, here, there}}).second)
        return false;
    }

    std::vector<std::pair<Polygon, RimEdge>> caps;
    while (!rim.empty()) {
      auto& [loop, first] = caps.emplace_back(Polygon(), rim.begin()->second);
      for (auto at = rim.begin(); at != rim.end();) {
        const RimEdge edge = at->second;
        loop.push_back(at->first);
        connect(edge.above, first.above);
        connect(edge.below, first.below);
        rim.erase(at);
        at = rim.find(edge.to);
      }
      // One that turns the other way is a hole in the section, which no face can have.
      if (loop.size() < 3 || !(dot(mesh_.normal_of(loop), normal_) > 0)) return false;
    }

    std::vector<Index> cells(faces.size(), Mesh::none);
    cells[part(0)] = cell_;
    for (std::size_t k = 0; k < faces.size(); ++k) {
      Index& cell = cells[part(k)];
      if (cell == Mesh::none) cell = mesh_.add_cell(cell_);
      if (cell != cell_) mesh_.move_face(faces[k], cell_, cell);
    }
    for (auto& [loop, edge] : caps) {
      mesh_.add_face({std::move(loop), {cells[part(edge.below)], cells[part(edge.above)]}});
    }
    return !caps.empty();
  }

  EditableMesh& mesh_;
  Index cell_;
  Point origin_, normal_;
  double slack_;
  Index first_new_point_ = std::numeric_limits<Index>::max();
};

}  // namespace

bool split_cell(EditableMesh& mesh, Mesh::Index cell, const Point& origin, const Point& normal,
                double slack) {
  return CellDivider(mesh, cell, origin, normal, slack).divide();
}

}  // namespace vorotide::detail
