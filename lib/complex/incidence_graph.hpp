#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include <vorotide/lib/mesh/point_images.hpp>

namespace vorotide::detail {

/// Numbers a face among those of its dimension. Only undo() makes a number free again.
using NodeId = std::uint32_t;
inline constexpr NodeId no_node = ~NodeId{0};

/// A signed reference to a facet or a coface. The sign is that of the smaller face in the oriented
/// boundary of the larger one.
class Link {
 public:
  Link() = default;
  Link(NodeId id, bool negative) : bits_(2 * id + NodeId{negative}) {}

  NodeId id() const { return bits_ >> 1; }
  bool negative() const { return (bits_ & 1) != 0; }
  Link flipped(bool flip = true) const { return {id(), negative() != flip}; }
  auto operator<=>(const Link&) const = default;

 private:
  NodeId bits_ = 0;
};

/// Sorts links and drops the pairs that differ only in sign.
void cancel_opposites(std::vector<Link>& links);

/// The editable mesh: the faces of all dimensions of a complex, each linked to its facets and to
/// its cofaces.
///
/// Links are signed so that the boundary of a boundary is empty. An edge runs from its negative to
/// its positive vertex, and the boundary of a cell that fills its space points out. Orientation is
/// thus inherited, and never read from the geometry of a sliver.
///
/// Polygons are single loops. A polyhedron may be concave, and have holes and cavities.
///
/// Any change invalidates the spans handed out.
class IncidenceGraph {
 public:
  static constexpr int most_dimensions = 12;

  /// The data that the pieces of a face inherit from it.
  struct Label {
    /// The face's index in the data that the complex was made from, or -1.
    std::int32_t origin = -1;
    std::int32_t tag = -1;
  };

  /// A vertex has `space` coordinates, then `extra` values that are interpolated with them.
  IncidenceGraph(int dimension, int space, int extra = 0);

  int dimension() const { return static_cast<int>(levels_.size()) - 1; }
  int space() const { return space_; }
  int width() const { return width_; }

  /// Faces of dimension k are numbered below this.
  NodeId bound(int k) const { return levels_[k].size(); }
  bool alive(int k, NodeId id) const { return levels_[k][id].alive; }
  std::vector<NodeId> nodes(int k) const;

  std::span<const Link> facets(int k, NodeId id) const { return view(levels_[k][id].facets); }
  std::span<const Link> cofaces(int k, NodeId id) const { return view(levels_[k][id].cofaces); }
  /// Where an edge begins and ends when it is followed with the link's sign.
  NodeId tail(Link edge) const { return head(edge.flipped()); }
  NodeId head(Link edge) const {
    const auto ends = facets(1, edge.id());
    return ends[ends[0].negative() == edge.negative() ? 0 : 1].id();
  }

  Label& label(int k, NodeId id) { return levels_[k][id].label; }
  const Label& label(int k, NodeId id) const { return levels_[k][id].label; }
  /// Scratch space for one algorithm at a time.
  std::uint32_t& slot(int k, NodeId id) { return levels_[k][id].slot; }

  double* values(NodeId vertex) { return values_.data() + std::size_t{vertex} * width_; }
  const double* values(NodeId vertex) const {
    return values_.data() + std::size_t{vertex} * width_;
  }

  /// Makes room for that many more faces of dimension k, or links.
  void reserve(int k, std::size_t count);
  void reserve_links(std::size_t count) { pool_.reserve(pool_.size() + count); }

  /// Adds a face with the given facets. A new vertex has all values zero. Throws LimitError past
  /// 2^31 faces or 2^32 links.
  NodeId add(int k, std::span<const Link> boundary, Label label);
  void link(int k, NodeId id, Link facet);
  void unlink(int k, NodeId id, Link facet);
  /// Unlinks a face from its facets and cofaces, and marks it as dead.
  void remove(int k, NodeId id);
  /// Removes a face that has no cofaces, and those of its faces that nothing else uses.
  void prune(int k, NodeId id);

  /// Divides a face by moving some of its facets to a new piece, and returns that piece. `wall`
  /// becomes the facet between the two: the piece gets it with the given sign, and the rest with
  /// the opposite sign.
  NodeId divide(int k, NodeId id, std::span<const Link> moved, Link wall);

  /// These change the data of an existing face in a way that undo() can take back. Writes through
  /// values() and label() are not recorded.
  double* edit_values(NodeId vertex);
  void set_tag(int k, NodeId id, int tag);
  void join_images(NodeId from, NodeId to, const Shift& step);

  /// From the first mark on, changes are recorded until forget(), which makes all marks invalid.
  using Mark = std::size_t;
  Mark mark();
  /// Restores the state at the mark, down to the order of the links.
  void undo(Mark mark);
  void forget();
  /// By dimension and sorted: the faces that have come, gone or changed their shape since the mark.
  std::vector<std::vector<NodeId>> touched_since(Mark mark) const;

  /// The vertices below this number are points of the mesh that the graph was made from.
  NodeId loaded_points = 0;
  PointImages images;
  std::array<Point, 3> periods = {Point::Zero(), Point::Zero(), Point::Zero()};

 private:
  struct List {
    std::uint32_t first = 0, size = 0, capacity = 0;
  };
  struct Node {
    List facets, cofaces;
    Label label;
    std::uint32_t slot = 0;
    bool alive = true;
  };
  enum class Step : std::uint8_t { added, linked, unlinked, removed, moved, tagged, joined, grown };
  /// What `a` and `b` hold depends on the step; see undo().
  struct Change {
    Step step;
    int k;
    NodeId id;
    Link link = {};
    std::uint32_t a = 0, b = 0;
  };

  std::span<const Link> view(const List& list) const {
    return {pool_.data() + list.first, list.size};
  }
  void record(const Change& change) {
    if (is_recording_) journal_.push_back(change);
  }
  void relocate(List& list, std::size_t capacity);
  void append(int k, NodeId id, bool to_cofaces, Link link);
  /// Removes a link from a list, and returns the position that it had.
  std::uint32_t erase(List& list, Link link);

  std::vector<std::vector<Node>> levels_;
  std::vector<Link> pool_;
  std::vector<double> values_;
  int space_;
  int width_;
  bool is_recording_ = false;
  std::vector<Change> journal_;
  std::vector<double> saved_values_;
};

/// The faces of dimension `to` that are incident to the given ones of dimension `from`, sorted.
std::vector<NodeId> incident(const IncidenceGraph& graph, int from, std::span<const NodeId> ids,
                             int to);
inline std::vector<NodeId> incident(const IncidenceGraph& graph, int from, NodeId id, int to) {
  return incident(graph, from, {&id, 1}, to);
}

/// The edge from one vertex to another, which is added if there is none.
Link edge_between(IncidenceGraph& graph, NodeId tail, NodeId head);

/// Orders edges so that each begins where the last ends. Returns false if they form no single loop.
bool order_loop(const IncidenceGraph& graph, std::vector<Link>& edges);
/// As order_loop(), but also returns false if the loop passes a vertex twice or has fewer than
/// three edges.
bool order_simple_loop(const IncidenceGraph& graph, std::vector<Link>& edges);

/// Replaces `edges` with those of a polygon in order, followed with the link's sign. Returns false
/// if they form no single loop.
bool polygon_loop(const IncidenceGraph& graph, Link polygon, std::vector<Link>& edges);

/// Adds copies of some faces of dimension k to another graph in the same space, with their labels
/// and without periodic images. They keep their order, and those with a negative link are reversed.
void copy_faces(const IncidenceGraph& graph, int k, std::span<const Link> faces,
                IncidenceGraph& to);
/// As copy_faces(), but into a new graph of dimension k.
IncidenceGraph extract(const IncidenceGraph& graph, int k, std::span<const Link> faces);
std::vector<Link> positive_links(std::span<const NodeId> ids);

/// The Euler characteristic of a face's boundary minus that of a sphere. A polyhedron gets -2 for
/// each handle, 2 for each cavity and -1 for each vertex in which it touches itself. The result is
/// empty unless the boundary is closed, has more than k facets, and has each ridge in exactly two
/// of them.
std::optional<int> euler_excess(const IncidenceGraph& graph, int k, NodeId id);

/// The copy of a face that many periods away, or no_node.
NodeId image_of(const IncidenceGraph& graph, int k, NodeId id, const Shift& shift);

struct FaceImage {
  NodeId id;
  Shift shift;
};
/// All other periodic copies of a face.
std::vector<FaceImage> images_of(const IncidenceGraph& graph, int k, NodeId id);
/// The face itself, followed by its periodic copies.
std::vector<NodeId> with_images(const IncidenceGraph& graph, int k, NodeId id);

}  // namespace vorotide::detail
