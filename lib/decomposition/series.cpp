#include <algorithm>
#include <iterator>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/decomposition/enclosure.hpp>
#include <vorotide/lib/decomposition/halving.hpp>
#include <vorotide/lib/decomposition/piece.hpp>
#include <vorotide/lib/decomposition/separation.hpp>
#include <vorotide/lib/decomposition/series.hpp>
#include <vorotide/lib/decomposition/support.hpp>
#include <vorotide/lib/solid/triangle_tree.hpp>

// The tree is finite for these reasons. A difference removes a weak vertex, or else leaves several
// parts that each have fewer internal faces. A split through an internal vertex puts that vertex on
// the hull for good, and makes no new internal vertex. A piece without internal vertices is split
// along an internal face, and so are all its descendants, which uses up the planes of its faces.
namespace vorotide::detail {
namespace {

struct Term {
  enum class Origin : std::uint8_t { difference, split_at_vertex, split_along_face };

  Pseudopolyhedron shape;
  int depth = 0;
  Origin origin = Origin::difference;
  /// The number of strongly nonconvergent terms among its ancestors.
  int stalls = 0;
};

/// One node of the tree: a hull or a split, and the terms that remain.
class Expansion {
 public:
  SeriesTree own;
  std::vector<Term> rest;

  explicit Expansion(double negligible) : negligible_(negligible) {}

  void add_terms(Separation separation, int depth, Term::Origin origin, int stalls) {
    for (auto& part : separation.parts) {
      rest.push_back({std::move(part.shape), depth + (part.sign < 0 ? 1 : 0), origin, stalls});
    }
  }

  void expand(Term term) {
    // A half with a nonsupportable vertex is sure not to converge either. It is split again at
    // once, which saves computing its series of hulls.
    const bool is_half = term.origin == Term::Origin::split_at_vertex;
    if (is_half && split_at_median(term, nonsupportable_vertices(term.shape))) return;

    const Enclosure hull(term.shape);
    if (hull.is_convex()) return add_hull(term);
    if (term.origin == Term::Origin::split_along_face) return split_along_face(term, hull);
    // Splitting a hull edge between points that earlier splits made doubles the digits of the
    // coordinates. So after a few stalls, a term is split at its internal vertices before any
    // further difference is taken.
    constexpr int most_stalls = 3;
    if (term.stalls >= most_stalls && split_at_median(term, internal_vertices(hull))) return;

    Separation deficiency = separate(hull.deficiency());
    if (!hull.is_nonconvergent() || deficiency.sets > 1) {
      add_hull(term);
      return add_terms(std::move(deficiency), term.depth + 1, Term::Origin::difference,
                       term.stalls);
    }
    ++term.stalls;
    if (!split_at_median(term, nonsupportable_vertices(term.shape)) &&
        !split_at_median(term, internal_vertices(hull))) {
      split_along_face(term, hull);
    }
  }

 private:
  static std::vector<int> internal_vertices(const Enclosure& hull) {
    std::vector<int> found;
    for (int v = 0; v < std::ssize(hull.kinds()); ++v) {
      if (hull.kinds()[v] == VertexKind::internal) found.push_back(v);
    }
    return found;
  }

  void add_hull(const Term& term) {
    ConvexPiece piece = rounded_piece(rounded_points(term.shape.vertices), negligible_);
    piece.sign = term.depth % 2 == 0 ? 1 : -1;
    piece.depth = term.depth;
    if (piece.volume > 0) own.pieces.push_back(std::move(piece));
  }

  void split(const Term& term, const ExactPlane& plane, Term::Origin origin) {
    ++own.splits;
    for (Pseudopolyhedron& half : halve(term.shape, plane)) {
      add_terms(separate(std::move(half)), term.depth, origin, term.stalls);
    }
  }

  /// Splits the term by a plane through the median of the given vertices, perpendicular to the axis
  /// along which they spread most. Returns false if there are no vertices.
  bool split_at_median(const Term& term, std::vector<int> vertices) {
    if (vertices.empty()) return false;
    const auto at = [&](int v) -> const Point& { return term.shape.vertices[v].rounded(); };
    Bounds bounds{at(vertices[0]), at(vertices[0])};
    for (const int v : vertices) bounds = Bounds::of(bounds.low, bounds.high, at(v));
    int axis = 0;
    (bounds.high - bounds.low).maxCoeff(&axis);
    std::ranges::stable_sort(vertices, {}, [&](int v) { return at(v)[axis]; });
    const ExactPlane plane(axis, term.shape.vertices[vertices[vertices.size() / 2]]);
    split(term, plane, Term::Origin::split_at_vertex);
    return true;
  }

  void split_along_face(const Term& term, const Enclosure& hull) {
    const std::vector<int>& faces = hull.internal_faces();
    split(term, term.shape.faces[faces[faces.size() / 2]].plane, Term::Origin::split_along_face);
  }

  double negligible_;
};

}  // namespace

SeriesVerdict plain_series(Pseudopolyhedron shape) {
  using Kind = SeriesVerdict::Kind;
  if (const auto found = nonsupportable_vertices(shape); !found.empty()) {
    return {Kind::nonsupportable_vertex, 0, shape.vertices[found[0]].rounded()};
  }
  if (const auto found = nonsupportable_edges(shape); !found.empty()) {
    return {Kind::nonsupportable_edge, 0,
            midpoint(shape.vertices[found[0].from], shape.vertices[found[0].to]).rounded()};
  }
  for (int depth = 0;; ++depth) {
    const Enclosure hull(shape);
    const Point where = shape.vertices[0].rounded();
    if (hull.is_convex()) return {Kind::converges, depth, where};
    Pseudopolyhedron next = hull.deficiency();
    if (hull.is_nonconvergent()) {
      const bool robust = separate(shape).sets == 1 && separate(std::move(next)).sets == 1;
      return {robust ? Kind::strongly_nonconvergent : Kind::weakly_nonconvergent, depth, where};
    }
    shape = std::move(next);
  }
}

SeriesTree series_tree(Pseudopolyhedron shape, double negligible) {
  Expansion root(negligible);
  root.add_terms(separate(std::move(shape)), 0, Term::Origin::difference, 0);
  SeriesTree tree;
  for (std::vector<Term> terms = std::move(root.rest); !terms.empty();) {
    std::vector<Expansion> nodes(terms.size(), Expansion(negligible));
    for_indices(terms.size(), 1, [&](std::size_t k) { nodes[k].expand(std::move(terms[k])); });
    terms.clear();
    for (Expansion& node : nodes) {
      tree.splits += node.own.splits;
      std::ranges::move(node.own.pieces, std::back_inserter(tree.pieces));
      std::ranges::move(node.rest, std::back_inserter(terms));
    }
  }
  std::ranges::stable_sort(tree.pieces, {}, &ConvexPiece::depth);
  return tree;
}

}  // namespace vorotide::detail
