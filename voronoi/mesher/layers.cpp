#include <algorithm>
#include <cmath>
#include <optional>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/guarded_move.hpp>
#include <vorotide/voronoi/mesher/interfaces.hpp>
#include <vorotide/voronoi/mesher/layers.hpp>

namespace vorotide::detail::mesher {
namespace {

/// The limit for the view is low, because a thin prism's centre sees its faces at a flat angle.
constexpr QualityLimits layer_limits = {.least_view = 1e-3,
                                        .least_cosine = 0.425,
                                        .most_skewness = 3.8,
                                        .least_volume_ratio = 0.025,
                                        .most_aspect_ratio = 950};

/// The prisms of an extrusion, which are appended to the mesh and can be taken off again. The
/// wall's own points and faces become the top of the layers.
///
/// A bare face has no prisms. Its cell reaches down to the wall, and the layers beside it end
/// against that cell in a step.
class Prisms {
 public:
  Prisms(Extrusion& plan, Mesh& mesh, const Survey& survey)
      : plan_(plan),
        mesh_(mesh),
        count_(std::ssize(plan.levels) - 1),
        points_(std::ssize(mesh.points)),
        faces_(mesh.face_count()),
        cells_(mesh.cell_count()),
        stack_of_(faces_, -1) {
    for (const Index face : plan.faces) {
      const Mesh::Sides& sides = mesh.face_sides[face];
      stack_of_[face] = static_cast<int>(stacks_.size());
      stacks_.push_back({face,
                         sides,
                         {mesh.points_of(face).begin(), mesh.points_of(face).end()},
                         size_of_cell(survey.cell(sides.owner).volume, mesh.dimension)});
    }
    if (const DataArray* array = find_array(mesh.cell_arrays, "zone"))
      zones_ = std::get<std::vector<std::int64_t>>(array->values);
  }

  /// Adds the prisms with no thickness yet, and returns the moves that give it to them.
  std::vector<PointMove> add(std::span<const std::array<Index, 2>> interfaces) {
    number_prisms();
    std::vector<PointMove> moves;
    for (std::size_t k = 0; k < plan_.columns.size(); ++k) {
      if (bottoms_[k] == Mesh::none) continue;
      const auto& [point, step, reach] = plan_.columns[k];
      const Point from = mesh_.points[point];
      bottoms_[k] = std::ssize(mesh_.points);
      mesh_.points.resize(mesh_.points.size() + count_, from);
      for (Index level = 1; level <= count_; ++level)
        moves.push_back({at(point, level), point, from, plan_.levels[level] * step});
    }
    for (const auto& [point, column, step] : plan_.followers) {
      if (bottoms_[column] != Mesh::none)
        moves.push_back({point, plan_.columns[column].point, mesh_.points[point], step});
    }
    // The floors, which are the bottom faces of the prisms, are added first. They then keep their
    // numbers when side faces without area are dropped.
    for (Stack& stack : stacks_) {
      stack.floor = stack.is_bare ? stack.face : mesh_.face_count();
      add_floors(stack);
    }
    // As twins, the two sides of an interface are judged like one inner face.
    for (const auto& [front, back] : interfaces) {
      const Index first = stacks_[stack_of_[front]].floor;
      const Index second = stacks_[stack_of_[back]].floor;
      mesh_.face_sides[first].twin = second;
      mesh_.face_sides[second].twin = first;
    }
    const Index* across = plan_.across.data();
    for (const Stack& stack : stacks_) {
      add_sides(stack, across);
      across += stack.ring.size();
    }
    compact_faces(mesh_, cells_ + count_ * std::ssize(filled_));
    return moves;
  }

  /// The limits for a face. A prism that is far smaller than the ordinary cell beside it makes
  /// solvers diverge, unless it is flat and about as thin as it was asked to be. So the least ratio
  /// of their volumes is lowered only as far as the requested thickness needs.
  QualityLimits limits_of(Index face) const {
    const auto [cell, prism] =
        std::minmax(mesh_.face_sides[face].owner, mesh_.face_sides[face].neighbor);
    QualityLimits limits = layer_limits;
    if (cell == Mesh::none || cell >= cells_ || prism < cells_) return limits;
    const Index level = (prism - cells_) % count_;
    const double thickness = plan_.thickness * (plan_.levels[level + 1] - plan_.levels[level]);
    limits.least_volume_ratio =
        std::min(limits.least_volume_ratio,
                 0.25 * thickness / stacks_[filled_[(prism - cells_) / count_]].size);
    return limits;
  }

  /// At each faulty face, removes the whole stack of the smaller prism. If the face has no prism,
  /// the columns that move it lose their steps instead.
  void give_up(std::span<const StuckFace> faults, const Survey& survey) {
    for (const auto& [face, handles] : faults) {
      Index prism = Mesh::none;
      for (const Index cell : {mesh_.face_sides[face].owner, mesh_.face_sides[face].neighbor}) {
        if (cell >= cells_ &&
            (prism == Mesh::none || survey.cell(cell).volume < survey.cell(prism).volume))
          prism = cell;
      }
      if (prism != Mesh::none) {
        stacks_[filled_[(prism - cells_) / count_]].is_bare = true;
        continue;
      }
      for (const Index point : handles) plan_.columns[plan_.column_of[point]].step.setZero();
    }
  }

  /// Removes the prisms and undoes the moves. The cells' lists of faces are out of date until add()
  /// is called again.
  void take_off(std::span<const PointMove> moves) {
    for (const PointMove& move : moves) mesh_.points[move.point] = move.from;
    mesh_.points.resize(points_);
    mesh_.face_sides.resize(faces_);
    mesh_.face_offsets.resize(faces_ + 1);
    mesh_.face_points.resize(mesh_.face_offsets.back());
    for (const Stack& stack : stacks_) {
      mesh_.face_sides[stack.face] = stack.sides;
      std::ranges::copy(stack.ring, mesh_.face_points.begin() + mesh_.face_offsets[stack.face]);
    }
  }

  void extend_arrays() {
    std::vector<Index> rows = all_indices(cells_);
    std::vector<std::int64_t> layers(cells_);
    for (const int stack : filled_) {
      for (Index level = 1; level <= count_; ++level) {
        rows.push_back(stacks_[stack].sides.owner);
        layers.push_back(level);
      }
    }
    for (DataArray& array : mesh_.cell_arrays) {
      array = select_rows(array, rows);
      if (array.name == "pinned")
        std::ranges::fill(
            std::span(std::get<std::vector<std::int64_t>>(array.values)).subspan(cells_), -1);
    }
    mesh_.cell_arrays.push_back({"layer", std::move(layers)});
  }

 private:
  /// A stack is the prisms over one wall face. This holds the face as it was before the layers, and
  /// the size of its cell.
  struct Stack {
    Index face;
    Mesh::Sides sides;
    std::vector<Index> ring;
    double size;
    bool is_bare = false;
    Index first_prism = Mesh::none;
    /// The face that lies on the wall now.
    Index floor = Mesh::none;

    Index cell(Index level) const { return is_bare ? sides.owner : first_prism + level; }
  };

  /// Decides which stacks get prisms, and numbers those. At least half of a face's columns must
  /// have a step, so a stack may thin out to an edge, as at the rim of a sheet, but not form a
  /// spike.
  void number_prisms() {
    filled_.clear();
    bottoms_.assign(plan_.columns.size(), Mesh::none);
    const auto rises = [&](Index point) {
      return !plan_.columns[plan_.column_of[point]].step.isZero(0);
    };
    for (int k = 0; k < std::ssize(stacks_); ++k) {
      Stack& stack = stacks_[k];
      stack.is_bare =
          stack.is_bare || 2 * std::ranges::count_if(stack.ring, rises) < std::ssize(stack.ring);
      if (stack.is_bare) continue;
      stack.first_prism = cells_ + count_ * std::ssize(filled_);
      filled_.push_back(k);
      for (const Index point : stack.ring) {
        if (rises(point)) bottoms_[plan_.column_of[point]] = 0;
      }
    }
  }

  /// The point of a column at the bottom of a layer, counted from 0.
  Index at(Index point, Index level) const {
    const Index bottom = bottoms_[plan_.column_of[point]];
    return bottom == Mesh::none || level == count_ ? point : bottom + level;
  }

  void add_floors(const Stack& stack) {
    std::vector<Index> corners(stack.ring.size());
    for (Index level = 0; level < count_; ++level) {
      std::ranges::transform(stack.ring, corners.begin(),
                             [&](Index point) { return at(point, level); });
      if (stack.is_bare) {
        std::ranges::copy(corners, mesh_.face_points.begin() + mesh_.face_offsets[stack.face]);
        return;
      }
      append_face(mesh_, corners,
                  {.owner = stack.cell(level),
                   .neighbor = level == 0 ? Mesh::none : stack.cell(level - 1),
                   .tag = level == 0 ? stack.sides.tag : -1});
    }
    mesh_.face_sides[stack.face] = {.owner = stack.sides.owner, .neighbor = stack.cell(count_ - 1)};
  }

  void add_sides(const Stack& stack, const Index* across) {
    for (std::size_t k = 0; k < stack.ring.size(); ++k) {
      const Index u = stack.ring[k];
      const Index v = mesh_.dimension == 2 ? u : stack.ring[(k + 1) % stack.ring.size()];
      if (at(u, 0) == u && at(v, 0) == v) continue;
      const Stack* other = stack_of_[across[k]] < 0 ? nullptr : &stacks_[stack_of_[across[k]]];
      const auto order = [&](const Stack& of) {
        return std::pair(zones_.empty() ? 0 : zones_[of.sides.owner], of.face);
      };
      if (other != nullptr && (order(*other) < order(stack) || other->cell(0) == stack.cell(0)))
        continue;
      const int tag =
          other == nullptr ? mesh_.face_sides[across[k]].tag : tag_between(stack, *other);
      for (Index level = 0; level < count_; ++level) {
        const std::array side = {at(v, level), at(u, level), at(u, level + 1), at(v, level + 1)};
        const std::array edge = {at(u, k == 0 ? level + 1 : level),
                                 at(u, k == 0 ? level : level + 1)};
        append_face(
            mesh_,
            mesh_.dimension == 2 ? std::span<const Index>(edge) : std::span<const Index>(side),
            {.owner = stack.cell(level),
             .neighbor = other == nullptr ? Mesh::none : other->cell(level),
             .tag = tag});
      }
    }
  }

  /// The tag of the faces between two stacks. Between two zones it is the tag of the face between
  /// the cells above the stacks, and otherwise -1.
  int tag_between(const Stack& stack, const Stack& other) const {
    if (zones_.empty() || zones_[stack.sides.owner] == zones_[other.sides.owner]) return -1;
    for (const Index face : mesh_.faces_of(stack.sides.owner)) {
      if (face < faces_ && mesh_.face_sides[face].neighbor == other.sides.owner)
        return mesh_.face_sides[face].tag;
    }
    return stack.sides.tag;
  }

  Extrusion& plan_;
  Mesh& mesh_;
  /// The number of layers, and the numbers of points, faces and cells in the mesh without layers.
  Index count_, points_, faces_, cells_;
  std::vector<Stack> stacks_;
  /// The stack of each face, or -1; and the stacks that are not bare, in the order of their prisms.
  std::vector<int> stack_of_, filled_;
  std::vector<std::int64_t> zones_;
  /// For each column, its point on the wall, or none if it has no prisms. The points of the higher
  /// levels have the next numbers.
  std::vector<Index> bottoms_;
};

}  // namespace

void add_layers(const Request& request, Mesh& mesh) {
  const auto interfaces = open_interfaces(request, mesh);
  std::optional<Survey> survey(mesh);
  Extrusion plan(request, mesh, *survey);
  Prisms prisms(plan, mesh, *survey);
  const auto limits = [&](Index face) { return prisms.limits_of(face); };
  const Faults old = faults_of(mesh, *survey, limits);
  // Each round gives up some prisms or columns for good, so it comes to an end.
  for (;;) {
    survey.reset();
    const std::vector<PointMove> moves = prisms.add(interfaces);
    std::vector<StuckFace> faults =
        move_guarded(mesh, survey.emplace(mesh), moves, std::array{1.0, 0.75, 0.5}, limits, old);
    std::erase_if(faults, [](const StuckFace& fault) { return fault.handles.empty(); });
    if (faults.empty()) break;
    prisms.give_up(faults, *survey);
    prisms.take_off(moves);
  }
  prisms.extend_arrays();
  if (!interfaces.empty()) close_interfaces(mesh);
}

}  // namespace vorotide::detail::mesher
