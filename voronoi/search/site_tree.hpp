#pragma once

#include <span>
#include <vector>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/predicates/exact_planes.hpp>
#include <vorotide/voronoi/domain/ref.hpp>
#include <vorotide/voronoi/search/partition.hpp>

namespace vorotide::detail {

class ByteReader;
class ByteWriter;

/// nanoflann's k-d tree with a box and a largest radius for each node.
///
/// nanoflann's own queries know neither weights nor motion. The boxes allow both: the tree stays
/// right when sites move, come and go, and only gets slower, until worn() asks for a new one.
class SiteTree {
 public:
  using NodeId = std::uint32_t;
  static constexpr std::uint32_t leaf_size = 32;

  struct Node {
    /// The box is inverted, with low above high, if the node had no site when it was last fitted
    /// and has had none since.
    Point low, high;
    double largest_radius;
    NodeId parent;
    /// The first of two children, or where a leaf's members start.
    std::uint32_t first;
    /// The sites in and below the node.
    std::uint32_t count;
    /// How many members a leaf has room for; 0 in other nodes.
    std::uint32_t room;

    bool is_leaf() const { return room != 0; }
  };

  /// A tree over the first slots of `balls`, which must be in the order of the partition.
  SiteTree(std::span<const PartitionNode> partition, std::span<const Ball> balls);
  /// Reads what put() wrote. Throws InputError unless it is a tree that holds `members` sites, all
  /// in slots below `slots`.
  SiteTree(ByteReader& in, std::size_t slots, std::size_t members);
  void put(ByteWriter& out) const;

  const Node& root() const { return nodes_[0]; }
  const Node& operator[](NodeId node) const { return nodes_[node]; }
  NodeId leaf_of(Slot slot) const { return leaf_of_[slot]; }
  std::span<const Slot> members(const Node& leaf) const {
    return {&members_[leaf.first], leaf.count};
  }
  /// In the order of their members.
  std::vector<NodeId> leaves() const;

  /// The usual distance between sites around a leaf; 0 if there is none.
  double spacing(NodeId leaf) const;

  void insert(Slot slot, std::span<const Ball> balls);
  void erase(Slot slot);
  /// Updates the tree after one site has got a new position or radius.
  void update(Slot slot, std::span<const Ball> balls);
  /// Fits all boxes to the present positions and radii. Each site stays in its leaf.
  void refit(std::span<const Ball> balls);
  bool worn() const { return wear_ > root().count / 4 + 256 || girth_ > 1.3 * first_girth_; }

  /// Also gives each node a disc, which is a flat cylinder around its sites, padded by `slack`.
  /// From far away, the box around a slanting patch of a surface seems much nearer than the patch
  /// is, while the disc does not. The discs must be dropped before any site changes.
  void fit_discs(std::span<const Ball> balls, double slack);
  void drop_discs() { discs_ = {}; }
  bool has_discs() const { return !discs_.empty(); }
  double squared_distance_to_disc(const Node& node, const Point& point) const {
    const Disc& disc = discs_[&node - nodes_.data()];
    const Point offset = point - disc.center;
    const double along = dot(offset, disc.axis);
    const double above = std::max(0.0, std::abs(along) - disc.half_height);
    const double beside = std::max(0.0, (offset - along * disc.axis).norm() - disc.radius);
    return above * above + beside * beside;
  }

  /// Calls `visit(leaf)` for the leaves that `admit(node)` lets through at every level.
  template <class Admit, class Visit>
  void walk(Admit&& admit, Visit&& visit, NodeId id = 0) const {
    for (; admit(nodes_[id]); id = nodes_[id].first + 1) {
      if (nodes_[id].is_leaf()) return visit(nodes_[id]);
      walk(admit, visit, nodes_[id].first);
    }
  }

  /// Calls `visit(leaf)` for the leaves with score(node) >= bar, better ones first. `visit` may
  /// raise the bar.
  template <class Score, class Visit>
  void climb(Score&& score, const double& bar, Visit&& visit) const {
    if (root().count > 0 && score(root()) >= bar) climb_below(root(), score, bar, visit);
  }

 private:
  struct Disc {
    Point center, axis;
    double half_height, radius;
  };

  template <class Score, class Visit>
  void climb_below(const Node& node, Score& score, const double& bar, Visit& visit) const {
    if (node.is_leaf()) return visit(node);
    const Node* const children = &nodes_[node.first];
    const std::array<double, 2> scores = {score(children[0]), score(children[1])};
    const bool better = scores[1] > scores[0];
    if (scores[better] >= bar) climb_below(children[better], score, bar, visit);
    if (scores[!better] >= bar) climb_below(children[!better], score, bar, visit);
  }

  void fit_leaf(Node& leaf, std::span<const Ball> balls) const;
  void split(NodeId leaf, std::span<const Ball> balls);

  BlankVector<Node> nodes_;
  std::vector<Disc> discs_;
  BlankVector<Slot> members_;
  BlankVector<NodeId> leaf_of_;
  std::size_t wear_ = 0;
  /// The sum of the edge lengths of the leaves' boxes, divided by that of the root's box. It grows
  /// as moving sites mix.
  double girth_ = 0;
  double first_girth_ = 0;
};

}  // namespace vorotide::detail
