#include <vorotide/voronoi/relax/moments.hpp>

namespace vorotide::detail {

CellMoments cell_moments(const Cell& cell, const Density& density, int dimension) {
  CellMoments sum;
  const std::vector<Face> faces = cell.faces();
  if (faces.empty()) return sum;
  const Point site = cell.site();
  const double site_weight = density(site, dimension + 2);

  // Each vertex is fetched and weighed once, at the first face that has it.
  struct Node {
    Point arm = Point::Zero();
    double weight = 0;
  };
  // This is not thread_local, because a size field that runs TBB tasks can make the thread start on
  // another cell meanwhile.
  std::vector<Node> nodes;
  nodes.reserve(2 * faces.size());
  const auto add_simplex = [&](std::initializer_list<const Node*> corners, double volume) {
    double weights = site_weight;
    double squares = 0;
    double weighted_squares = 0;
    Point arms = Point::Zero();
    Point weighted_arms = Point::Zero();
    for (const Node* node : corners) {
      weights += node->weight;
      arms += node->arm;
      weighted_arms += node->weight * node->arm;
      squares += node->arm.squaredNorm();
      weighted_squares += node->weight * node->arm.squaredNorm();
    }
    // From the integrals of products of one, two and three barycentric coordinates.
    sum.mass += (volume /= dimension + 1) * weights;
    sum.first += (volume /= dimension + 2) * (weights * arms + weighted_arms);
    sum.second += volume / (dimension + 3) *
                  (weights * (arms.squaredNorm() + squares) +
                   2 * (dot(arms, weighted_arms) + weighted_squares));
  };

  for (const Face& face : faces) {
    const std::span<const int> indices = face.vertex_indices();
    std::vector<Point> points;
    for (std::size_t k = 0; k < indices.size(); ++k) {
      if (indices[k] >= std::ssize(nodes)) nodes.resize(indices[k] + 1);
      if (nodes[indices[k]].weight > 0) continue;
      if (points.empty()) points = face.vertices();
      nodes[indices[k]] = {points[k] - site, density(points[k], dimension + 2)};
    }
    const Node* const a = &nodes[indices[0]];
    if (dimension == 2) {
      const Node* const b = &nodes[indices[1]];
      add_simplex({a, b}, cross(a->arm, b->arm)[2] / 2);
    }
    for (std::size_t k = 2; k < indices.size(); ++k) {
      const Node* const b = &nodes[indices[k - 1]];
      const Node* const c = &nodes[indices[k]];
      add_simplex({a, b, c}, dot(a->arm, cross(b->arm, c->arm)) / 6);
    }
  }
  return sum;
}

}  // namespace vorotide::detail
