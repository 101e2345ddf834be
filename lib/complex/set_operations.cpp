#include <algorithm>
#include <limits>
#include <map>
#include <utility>
#include <vorotide/lib/complex/complex_state.hpp>

namespace vorotide {
namespace {

using detail::IncidenceGraph;
using detail::Link;
using detail::NodeId;
using detail::SpaceVector;
using detail::UnitPlane;

void check_operands(const Complex& a, const Complex& b) {
  const int space = a.space_dimension();
  if (a.dimension() != space || b.dimension() != space || b.space_dimension() != space) {
    throw InputError("set operations need two complexes with the dimension of their common space");
  }
}

/// The hyperplane, within a face's hull, of one of its facets.
UnitPlane facet_plane(const IncidenceGraph& graph, int k, NodeId facet, const SpaceVector& inner) {
  const detail::Flat flat(graph, k - 1, facet);
  return UnitPlane::through(flat.origin(), flat.normal_from(inner));
}

/// Calls `cut(knife, tag)` for the facets on the boundary, or for the others.
template <class Cut>
void for_each_knife(const IncidenceGraph& graph, bool boundary, double tolerance, Cut&& cut) {
  const int k = graph.dimension();
  for (const NodeId facet : graph.nodes(k - 1)) {
    const auto cells = graph.cofaces(k - 1, facet);
    if ((cells.size() == 1) != boundary) continue;
    detail::Knife knife = {
        facet_plane(graph, k, facet, detail::face_centre(graph, k, cells[0].id())), {}, tolerance};
    const SpaceVector centre = detail::face_centre(graph, k - 1, facet);
    for (const Link ridge : graph.facets(k - 1, facet)) {
      knife.bounds.push_back(facet_plane(graph, k - 1, ridge.id(), centre));
    }
    cut(knife, graph.label(k - 1, facet).tag);
  }
}

/// The cell in which the point lies deepest, or no_node if it is outside all by over `tolerance`.
NodeId locate_cell(const IncidenceGraph& graph, const detail::CellTree& tree,
                   const SpaceVector& point, double tolerance) {
  const int k = graph.dimension();
  tolerance += 16 * std::numeric_limits<double>::epsilon() * point.lpNorm<1>();
  const auto holds = [&](std::span<const double> box) {
    for (int i = 0; i < k; ++i) {
      if (point[i] < box[i] - tolerance || point[i] > box[k + i] + tolerance) return false;
    }
    return true;
  };
  NodeId best = detail::no_node;
  for (const NodeId cell : tree.find(graph, holds)) {
    const SpaceVector centre = detail::face_centre(graph, k, cell);
    double height = -std::numeric_limits<double>::infinity();
    for (const Link facet : graph.facets(k, cell)) {
      const UnitPlane plane = facet_plane(graph, k, facet.id(), centre);
      height = std::max(height, plane.height(point.data(), 0).value);
      if (height > tolerance) break;
    }
    if (height > tolerance) continue;
    tolerance = height;
    best = cell;
  }
  return best;
}

/// The arrays that both have in the same form, with the rows of `b` after those of `a`.
std::vector<DataArray> joined_arrays(std::span<const DataArray> a, std::span<const DataArray> b) {
  std::vector<DataArray> joined;
  for (const DataArray& first : a) {
    const DataArray* second = find_array(b, first.name);
    if (second == nullptr || second->components != first.components ||
        second->values.index() != first.values.index()) {
      continue;
    }
    const auto append = [&]<class Values>(Values& values) {
      const auto& more = std::get<Values>(second->values);
      values.insert(values.end(), more.begin(), more.end());
    };
    std::visit(append, joined.emplace_back(first).values);
  }
  return joined;
}

}  // namespace

double Complex::State::tolerance_with(const State& other) const {
  return CutOptions().tolerance * std::min(cell_size, other.cell_size);
}

void Complex::State::keep_part(const State& other, bool within) {
  const double tolerance = tolerance_with(other);
  for_each_knife(other.graph, true, tolerance,
                 [&](const detail::Knife& knife, int tag) { cut(knife, tag); });
  next_tag = std::max(next_tag, other.next_tag);
  const int k = graph.dimension();
  for (const NodeId cell : graph.nodes(k)) {
    const SpaceVector centre = detail::face_centre(graph, k, cell);
    const NodeId around = locate_cell(other.graph, other.tree, centre, tolerance);
    if ((around != detail::no_node) != within) graph.prune(k, cell);
  }
}

Complex intersect(const Complex& a, const Complex& b) {
  check_operands(a, b);
  Complex result = a;
  result.state_->keep_part(*b.state_, true);
  return result;
}

Complex subtract(const Complex& a, const Complex& b) {
  check_operands(a, b);
  Complex result = a;
  result.state_->keep_part(*b.state_, false);
  return result;
}

// To glue two complexes would take matching faces by distance. Instead both are cut out of one box
// around them, and the pieces of each cell of `a` are put together again.
Complex unite(const Complex& a, const Complex& b) {
  check_operands(a, b);
  const std::array<const Complex::State*, 2> parts = {a.state_.get(), b.state_.get()};
  const int k = a.dimension();
  Eigen::VectorXd low = Eigen::VectorXd::Zero(k);
  Eigen::VectorXd high = Eigen::VectorXd::Ones(k);
  bool first = true;
  for (const Complex::State* part : parts) {
    for (const NodeId vertex : part->graph.nodes(0)) {
      const auto point = detail::position(part->graph, vertex);
      if (std::exchange(first, false)) low = high = point;
      low = low.cwiseMin(point);
      high = high.cwiseMax(point);
    }
  }
  const Eigen::VectorXd margin = (high - low) / 8;
  Complex all = Complex::box(low - margin, high + margin);
  Complex::State& state = *all.state_;
  IncidenceGraph& graph = state.graph;
  const double tolerance = parts[0]->tolerance_with(*parts[1]);
  for (const Complex::State* part : parts) {
    for (const bool boundary : {true, false}) {
      for_each_knife(part->graph, boundary, tolerance,
                     [&](const detail::Knife& knife, int tag) { state.cut(knife, tag, tag >= 0); });
    }
  }

  std::map<NodeId, std::vector<NodeId>> pieces;
  for (const NodeId cell : graph.nodes(k)) {
    const SpaceVector centre = detail::face_centre(graph, k, cell);
    std::int32_t& origin = graph.label(k, cell).origin;
    if (const NodeId in_a = locate_cell(parts[0]->graph, parts[0]->tree, centre, tolerance);
        in_a != detail::no_node) {
      origin = parts[0]->graph.label(k, in_a).origin;
      pieces[in_a].push_back(cell);
    } else if (const NodeId in_b = locate_cell(parts[1]->graph, parts[1]->tree, centre, tolerance);
               in_b != detail::no_node) {
      origin = parts[0]->parent_count + parts[1]->graph.label(k, in_b).origin;
    } else {
      graph.prune(k, cell);
    }
  }
  for (const auto& [parent, cells] : pieces) detail::merge_cells(graph, cells);
  Mesh arrays = {.cell_arrays =
                     joined_arrays(parts[0]->arrays.cell_arrays, parts[1]->arrays.cell_arrays)};
  return Complex(Complex::State(std::move(graph), std::move(arrays),
                                parts[0]->parent_count + parts[1]->parent_count));
}

}  // namespace vorotide
