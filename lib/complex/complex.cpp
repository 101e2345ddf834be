#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vorotide/lib/basics/careful_sum.hpp>
#include <vorotide/lib/complex/collapser.hpp>
#include <vorotide/lib/complex/complex_state.hpp>
#include <vorotide/lib/complex/conform.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/splice.hpp>

namespace vorotide {

using detail::IncidenceGraph;
using detail::Knife;
using detail::Link;
using detail::NodeId;
using detail::UnitPlane;

namespace {

void check_face_dimension(const IncidenceGraph& graph, int dimension) {
  if (dimension < 0 || dimension > graph.dimension()) {
    throw InputError(fmt::format("a complex of dimension {} has no faces of dimension {}",
                                 graph.dimension(), dimension));
  }
}

/// `wanted` is the dimension that the face must have, or -1.
void check_face(const IncidenceGraph& graph, Complex::Face face, int wanted = -1) {
  check_face_dimension(graph, face.dimension);
  if (wanted >= 0 && face.dimension != wanted) {
    throw InputError(fmt::format("the face has dimension {}, not {}", face.dimension, wanted));
  }
  if (face.index >= graph.bound(face.dimension) || !graph.alive(face.dimension, face.index)) {
    throw InputError(
        fmt::format("there is no face {} of dimension {}", face.index, face.dimension));
  }
}

void check_divisible(const IncidenceGraph& graph) {
  if (graph.dimension() == 0) throw InputError("a complex of points cannot be split");
}

std::vector<Complex::Face> as_faces(int dimension, std::span<const NodeId> ids) {
  std::vector<Complex::Face> faces;
  faces.reserve(ids.size());
  for (const NodeId id : ids) faces.push_back({dimension, id});
  return faces;
}

Mesh arrays_of(const Mesh& mesh) {
  Mesh arrays = detail::labels_of(mesh);
  arrays.cell_arrays = mesh.cell_arrays;
  arrays.point_arrays = mesh.point_arrays;
  return arrays;
}

/// What is wrong with a face, or null.
const char* face_fault(const IncidenceGraph& graph, int k, NodeId id) {
  for (const Link facet : graph.facets(k, id)) {
    if (!graph.alive(k - 1, facet.id()) ||
        std::ranges::count(graph.cofaces(k - 1, facet.id()), Link(id, facet.negative())) != 1) {
      return "has a facet that does not link back";
    }
  }
  const auto cofaces = graph.cofaces(k, id);
  if (k < graph.dimension() && cofaces.empty()) return "belongs to no cell";
  if (k + 1 == graph.space() && cofaces.size() > 1 &&
      (cofaces.size() > 2 || cofaces[0].negative() == cofaces[1].negative())) {
    return "has two cells on one side";
  }
  const std::optional<int> excess = detail::euler_excess(graph, k, id);
  if (!excess) return "has a boundary that is not closed";
  return excess != 0 && detail::is_convex(graph, k, id) ? "has a boundary that is no sphere"
                                                        : nullptr;
}

}  // namespace

Complex::State::State(IncidenceGraph&& incidences, Mesh&& data, Mesh::Index rows)
    : graph(std::move(incidences)),
      finder(graph),
      arrays(std::move(data)),
      parent_count(rows),
      cell_size(detail::typical_size(graph)) {
  const int k = graph.dimension() - 1;
  next_tag = detail::free_tag(arrays);
  for (NodeId facet = 0; k >= 0 && facet < graph.bound(k); ++facet) {
    const int tag = std::min(graph.label(k, facet).tag, std::numeric_limits<int>::max() / 2);
    next_tag = std::max(next_tag, tag + 1);
  }
}

CutOptions Complex::State::prepare(Knife& knife, CutOptions options) {
  check_divisible(graph);
  detail::check_options(options);
  if (!knife.bounds.empty() && options.keep != Keep::both) {
    throw InputError("only a whole plane has an inside and an outside to keep");
  }
  knife.tolerance = options.tolerance * cell_size;
  if (options.tag < 0) options.tag = next_tag;
  next_tag = std::max(next_tag, options.tag + 1);
  return options;
}

std::size_t Complex::State::cut(const Knife& knife, const CutOptions& options,
                                const detail::Bounds* near) {
  const std::vector<NodeId> cells = finder.find(graph, [&](const detail::Bounds& box) {
    return (near == nullptr || box.meets(*near)) && knife.may_meet(box);
  });
  if (cells.empty()) return 0;
  const std::vector<detail::Division> divisions = detail::cut_cells(graph, cells, knife, options);
  finder.update(graph, divisions);
  return std::ranges::count_if(divisions, [&](const detail::Division& division) {
    return graph.alive(graph.dimension(), division.piece);
  });
}

Complex::State Complex::State::level_set(std::span<const NodeId> cells,
                                         const detail::HeightField& height) const {
  IncidenceGraph part = detail::extract(graph, graph.dimension(), detail::positive_links(cells));
  const std::vector<NodeId> vertices = detail::incident(graph, graph.dimension(), cells, 0);
  Mesh data = arrays;
  data.periods.fill(Point::Zero());
  return {detail::zero_level(part, [&](NodeId vertex) { return height(vertices[vertex]); }),
          std::move(data), parent_count};
}

Complex::Complex(State&& state) : state_(std::make_unique<State>(std::move(state))) {}
Complex::Complex(const Mesh& mesh)
    : Complex(State(detail::checked_graph(mesh), arrays_of(mesh), mesh.cell_count())) {}
Complex::Complex(const Complex& other) : state_(std::make_unique<State>(*other.state_)) {}
Complex::Complex(Complex&& other) noexcept = default;
Complex& Complex::operator=(const Complex& other) { return *this = Complex(other); }
Complex& Complex::operator=(Complex&& other) noexcept = default;
Complex::~Complex() = default;

int Complex::dimension() const { return state_->graph.dimension(); }
int Complex::space_dimension() const { return state_->graph.space(); }

std::vector<Complex::Face> Complex::faces(int dimension) const {
  check_face_dimension(state_->graph, dimension);
  return as_faces(dimension, state_->graph.nodes(dimension));
}

std::vector<Complex::Face> Complex::incident(Face face, int dimension) const {
  check_face(state_->graph, face);
  check_face_dimension(state_->graph, dimension);
  return as_faces(dimension,
                  detail::incident(state_->graph, face.dimension, face.index, dimension));
}

Eigen::VectorXd Complex::point(Face face) const {
  check_face(state_->graph, face);
  return detail::face_centre(state_->graph, face.dimension, face.index);
}

double Complex::measure(Face face) const {
  check_face(state_->graph, face);
  return detail::face_measure(state_->graph, face.dimension, face.index);
}

double Complex::volume() const {
  detail::CarefulSum sum;
  for (const Face cell : cells()) sum += measure(cell);
  return static_cast<double>(sum);
}

Mesh::Index Complex::parent(Face cell) const {
  check_face(state_->graph, cell, dimension());
  return state_->graph.label(cell.dimension, cell.index).origin;
}

int Complex::tag(Face facet) const {
  check_face(state_->graph, facet, dimension() - 1);
  return state_->graph.label(facet.dimension, facet.index).tag;
}

std::size_t Complex::cut(const Hyperplane& plane, const CutOptions& options) {
  return cut(plane, {}, options);
}

std::size_t Complex::cut(const Hyperplane& plane, std::span<const Hyperplane> bounds,
                         const CutOptions& options) {
  Knife knife = {UnitPlane::from(plane, space_dimension())};
  for (const Hyperplane& bound : bounds) {
    knife.bounds.push_back(UnitPlane::from(bound, space_dimension()));
  }
  const CutOptions tagged = state_->prepare(knife, options);
  const std::size_t count = state_->cut(knife, tagged);
  detail::keep_side(state_->graph, knife, options.keep);
  return count;
}

std::size_t Complex::cut(std::span<const Point> polygon, const CutOptions& options) {
  if (space_dimension() != 3) throw InputError("a polygon cuts only in three dimensions");
  Knife knife = detail::polygon_knife(polygon);
  const std::vector<Point> steps =
      detail::wrapping_steps(state_->graph.periods, polygon, state_->finder.bounds(), 1 + 1e-9);
  const CutOptions tagged = state_->prepare(knife, options);
  std::size_t count = 0;
  for (const Point& step : steps) count += state_->cut(knife.moved(step), tagged);
  return count;
}

bool Complex::is_weak() const { return detail::has_divided_facets(state_->graph); }

void Complex::make_true() {
  detail::make_true_complex(state_->graph);
  state_->finder = detail::FaceFinder(state_->graph);
}

void Complex::collapse(double length, double max_warp) {
  check_divisible(state_->graph);
  detail::Collapser collapser(state_->graph, {length, max_warp, false});
  collapser.collapse_short_edges();
  collapser.collapse_thin_cells();
  collapser.record_displacements(state_->arrays.cell_arrays, state_->parent_count);
  state_->finder = detail::FaceFinder(state_->graph);
}

Complex Complex::slice(const Hyperplane& plane, double tolerance) const {
  check_divisible(state_->graph);
  detail::check_options({.tolerance = tolerance});
  const Knife knife = {
      UnitPlane::from(plane, space_dimension()), {}, tolerance * state_->cell_size};
  const std::vector<NodeId> near = state_->finder.find(
      state_->graph, [&](const detail::Bounds& box) { return knife.may_meet(box); });
  return Complex(
      state_->level_set(near, detail::heights_over(state_->graph, knife.plane, knife.tolerance)));
}

// The field takes the place of the height over a hyperplane, so the isosurface is found like a
// slice.
Complex Complex::isosurface(const std::function<double(Face)>& field, double level) const {
  const IncidenceGraph& graph = state_->graph;
  check_divisible(graph);
  std::vector<double> values(graph.bound(0), level);
  for (const NodeId vertex : graph.nodes(0)) values[vertex] = field({0, vertex});
  const detail::LevelHeights height(values, level, CutOptions().tolerance);
  std::vector<NodeId> near = graph.nodes(dimension());
  std::erase_if(near, [&](NodeId cell) {
    const std::vector<NodeId> vertices = detail::incident(graph, dimension(), cell, 0);
    const detail::Side first = height(vertices[0]).side();
    return std::ranges::all_of(vertices, [&](NodeId v) { return height(v).side() == first; });
  });
  return Complex(state_->level_set(near, height));
}

Mesh Complex::mesh() const { return detail::mesh_of(state_->graph, state_->arrays); }

void Complex::validate() const {
  for (int k = 0; k <= dimension(); ++k) {
    for (const NodeId id : state_->graph.nodes(k)) {
      if (const char* fault = face_fault(state_->graph, k, id)) {
        throw InvariantError(fmt::format("face {} of dimension {} {}", id, k, fault));
      }
    }
  }
}

}  // namespace vorotide
