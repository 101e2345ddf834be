#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <set>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mending/edits.hpp>
#include <vorotide/lib/solid_cut/holes.hpp>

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
           find_rim() && find_caps() && make_cells();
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

  /// Connects the faces of each side, and lists the edges between the sides.
  bool find_rim() {
    faces_ = mesh_.faces_of(cell_);
    parents_.resize(faces_.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const Index face : faces_) sides_.push_back(side_of_face(face));
    const auto place = [&](Index face) -> std::size_t {
      return std::ranges::lower_bound(faces_, face) - faces_.begin();
    };
    const std::vector<EditableMesh::Edge> edges = mesh_.edges_of(cell_);
    for (const EditableMesh::Edge& edge : edges) {
      const Index across = EditableMesh::face_across(edges, edge);
      if (across == Mesh::none) return false;
      const std::size_t here = place(edge.face);
      const std::size_t there = place(across);
      if (sides_[here] == sides_[there]) connect(here, there);
      if (sides_[here] > sides_[there] && !rim_.insert({edge.from, {edge.to, here, there}}).second)
        return false;
    }
    return !rim_.empty();
  }

  /// The section as simple polygons, each of which connects all that it touches on a side.
  bool find_caps() {
    std::set<Index> done;
    for (const auto& [start, edge] : rim_) {
      if (done.contains(start)) continue;
      for (Index at = start; done.insert(at).second; at = rim_.at(at).to) {
        if (!rim_.contains(rim_.at(at).to)) return false;
        caps_.items.push_back(at);
      }
      if (!caps_.close()) return false;
    }
    if (caps_.size() > 1)
      bridge_holes(caps_, normal_, [&](Index point) -> const Point& { return mesh_.point(point); });
    for (Index cap = 0; cap < caps_.size(); ++cap) {
      if (!(dot(mesh_.normal_of(caps_[cap]), normal_) > 0)) return false;
      const RimEdge& first = rim_.at(caps_[cap][0]);
      for (const Index point : caps_[cap]) {
        connect(rim_.at(point).above, first.above);
        connect(rim_.at(point).below, first.below);
      }
    }
    return true;
  }

  /// Each connected part at the plane becomes a cell. Any other is a cavity, which goes to the part
  /// on its side if there is only one.
  bool make_cells() {
    std::vector<Index> cells(faces_.size(), Mesh::none);
    std::map<int, std::vector<Index>> cells_by_side;
    for (const auto& [point, edge] : rim_) {
      for (const std::size_t k : {edge.above, edge.below}) {
        if (cells[part(k)] != Mesh::none) continue;
        cells[part(k)] = cells_by_side.empty() ? cell_ : mesh_.add_cell(cell_);
        cells_by_side[sides_[k]].push_back(cells[part(k)]);
      }
    }
    for (std::size_t k = 0; k < faces_.size(); ++k) {
      Index cell = cells[part(k)];
      if (cell == Mesh::none) {
        if (cells_by_side[sides_[k]].size() != 1) return false;
        cell = cells_by_side[sides_[k]][0];
      }
      if (cell != cell_) mesh_.move_face(faces_[k], cell_, cell);
    }
    for (Index cap = 0; cap < caps_.size(); ++cap) {
      const RimEdge& edge = rim_.at(caps_[cap][0]);
      mesh_.add_face({{caps_[cap].begin(), caps_[cap].end()},
                      {cells[part(edge.below)], cells[part(edge.above)]}});
    }
    return true;
  }

  std::size_t part(std::size_t k) { return find_root(parents_, k); }
  void connect(std::size_t a, std::size_t b) { parents_[part(a)] = part(b); }

  /// It runs counter-clockwise around the normal, between two of `faces_`.
  struct RimEdge {
    Index to;
    std::size_t above, below;
  };

  EditableMesh& mesh_;
  Index cell_;
  Point origin_, normal_;
  double slack_;
  Index first_new_point_ = std::numeric_limits<Index>::max();
  /// The divided faces, their sides and a forest of their connected parts.
  std::vector<Index> faces_;
  std::vector<int> sides_;
  std::vector<std::size_t> parents_;
  std::map<Index, RimEdge> rim_;
  Rings caps_;
};

}  // namespace

bool split_cell(EditableMesh& mesh, Mesh::Index cell, const Point& origin, const Point& normal,
                double slack) {
  return CellDivider(mesh, cell, origin, normal, slack).divide();
}

}  // namespace vorotide::detail
