#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/complex/incidence_graph.hpp>

namespace vorotide::detail {

void cancel_opposites(std::vector<Link>& links) {
  std::ranges::sort(links);
  std::size_t size = 0;
  for (const Link link : links) {
    if (size > 0 && links[size - 1] == link.flipped()) {
      --size;
    } else {
      links[size++] = link;
    }
  }
  links.resize(size);
}

IncidenceGraph::IncidenceGraph(int dimension, int space, int extra)
    : space_(space), width_(space + extra) {
  if (space > most_dimensions) {
    throw LimitError(
        fmt::format("a complex has at most {} dimensions, not {}", most_dimensions, space));
  }
  if (dimension < 0 || dimension > space || space < 1) {
    throw InputError(fmt::format("no cell has {} dimensions in a space of {}", dimension, space));
  }
  levels_.resize(dimension + 1);
}

std::vector<NodeId> IncidenceGraph::nodes(int k) const {
  std::vector<NodeId> ids;
  for (NodeId id = 0; id < bound(k); ++id) {
    if (alive(k, id)) ids.push_back(id);
  }
  return ids;
}

void IncidenceGraph::reserve(int k, std::size_t count) {
  levels_[k].reserve(levels_[k].size() + count);
  if (k == 0) values_.reserve(values_.size() + count * width_);
}

NodeId IncidenceGraph::add(int k, std::span<const Link> boundary, Label label) {
  const NodeId id = bound(k);
  if (id >= no_node / 2) throw LimitError("a complex has at most 2^31 faces of one dimension");
  record({Step::added, k, id, {}, static_cast<std::uint32_t>(pool_.size())});
  Node& node = levels_[k].emplace_back();
  node.label = label;
  relocate(node.facets, boundary.size());
  // Reserves room for as many cofaces as a face has in a simple complex, such as a Voronoi mesh.
  relocate(node.cofaces, k == dimension() ? 0 : dimension() - k + 1);
  if (k == 0) values_.resize(values_.size() + width_);
  for (const Link facet : boundary) link(k, id, facet);
  return id;
}

void IncidenceGraph::link(int k, NodeId id, Link facet) {
  append(k, id, false, facet);
  append(k - 1, facet.id(), true, {id, facet.negative()});
  record({Step::linked, k, id, facet});
}

void IncidenceGraph::unlink(int k, NodeId id, Link facet) {
  record({Step::unlinked, k, id, facet, erase(levels_[k][id].facets, facet),
          erase(levels_[k - 1][facet.id()].cofaces, {id, facet.negative()})});
}

void IncidenceGraph::remove(int k, NodeId id) {
  while (!facets(k, id).empty()) unlink(k, id, facets(k, id).back());
  while (!cofaces(k, id).empty()) {
    const Link coface = cofaces(k, id).back();
    unlink(k + 1, coface.id(), {id, coface.negative()});
  }
  record({Step::removed, k, id, {}, levels_[k][id].alive});
  levels_[k][id].alive = false;
}

void IncidenceGraph::prune(int k, NodeId id) {
  while (!facets(k, id).empty()) {
    const Link facet = facets(k, id).back();
    unlink(k, id, facet);
    if (cofaces(k - 1, facet.id()).empty()) prune(k - 1, facet.id());
  }
  record({Step::removed, k, id, {}, levels_[k][id].alive});
  levels_[k][id].alive = false;
}

NodeId IncidenceGraph::divide(int k, NodeId id, std::span<const Link> moved, Link wall) {
  for (const Link facet : moved) unlink(k, id, facet);
  const NodeId piece = add(k, {}, label(k, id));
  relocate(levels_[k][piece].facets, moved.size() + 1);
  for (const Link facet : moved) link(k, piece, facet);
  link(k, piece, wall);
  link(k, id, wall.flipped());
  for (std::size_t i = 0; i < cofaces(k, id).size(); ++i) {
    const Link coface = cofaces(k, id)[i];
    link(k + 1, coface.id(), {piece, coface.negative()});
  }
  return piece;
}

double* IncidenceGraph::edit_values(NodeId vertex) {
  record({Step::moved, 0, vertex});
  if (is_recording_)
    saved_values_.insert(saved_values_.end(), values(vertex), values(vertex) + width_);
  return values(vertex);
}

void IncidenceGraph::set_tag(int k, NodeId id, int tag) {
  record(
      {Step::tagged, k, id, {}, static_cast<std::uint32_t>(std::exchange(label(k, id).tag, tag))});
}

void IncidenceGraph::join_images(NodeId from, NodeId to, const Shift& step) {
  if (images.join(from, to, step)) record({Step::joined, 0, from, {}, to});
}

IncidenceGraph::Mark IncidenceGraph::mark() {
  is_recording_ = true;
  return journal_.size();
}

void IncidenceGraph::forget() {
  is_recording_ = false;
  journal_.clear();
  saved_values_.clear();
}

void IncidenceGraph::undo(Mark mark) {
  const auto put_back = [&](List& list, std::uint32_t place, Link link) {
    pool_[list.first + list.size++] = pool_[list.first + place];
    pool_[list.first + place] = link;
  };
  for (; journal_.size() > mark; journal_.pop_back()) {
    const auto [step, k, id, link, a, b] = journal_.back();
    Node& node = levels_[k][id];
    switch (step) {
      case Step::added:
        levels_[k].pop_back();
        pool_.resize(a);
        if (k == 0) values_.resize(values_.size() - width_);
        break;
      case Step::linked:
        --node.facets.size;
        --levels_[k - 1][link.id()].cofaces.size;
        break;
      case Step::unlinked:
        put_back(node.facets, a, link);
        put_back(levels_[k - 1][link.id()].cofaces, b, {id, link.negative()});
        break;
      case Step::removed:
        node.alive = a != 0;
        break;
      case Step::moved:
        std::copy(saved_values_.end() - width_, saved_values_.end(), values(id));
        saved_values_.resize(saved_values_.size() - width_);
        break;
      case Step::tagged:
        node.label.tag = static_cast<std::int32_t>(a);
        break;
      case Step::joined:
        images.part(id, a);
        break;
      case Step::grown:
        // The list's old storage in the pool has not been reused, and still holds its links.
        List& list = link.negative() ? node.cofaces : node.facets;
        pool_.resize(std::exchange(list.first, a));
        list.capacity = b;
    }
  }
}

std::vector<std::vector<NodeId>> IncidenceGraph::touched_since(Mark mark) const {
  std::vector<std::vector<NodeId>> touched(levels_.size());
  for (std::vector<NodeId>& level : touched) level.reserve(64);
  for (const Change& change : std::span(journal_).subspan(mark)) {
    if (change.step <= Step::moved) touched[change.k].push_back(change.id);
  }
  for (int k = 0; k <= dimension(); ++k) {
    sort_without_repeats(touched[k]);
    for (const NodeId id : touched[k]) {
      for (const Link coface : cofaces(k, id)) touched[k + 1].push_back(coface.id());
    }
  }
  return touched;
}

void IncidenceGraph::relocate(List& list, std::size_t capacity) {
  const std::size_t first = pool_.size();
  if (first + capacity > no_node) throw LimitError("a complex has at most 2^32 incidences");
  for (std::size_t i = 0; i < capacity; ++i) {
    pool_.push_back(i < list.size ? pool_[list.first + i] : Link());
  }
  list.first = first;
  list.capacity = capacity;
}

void IncidenceGraph::append(int k, NodeId id, bool to_cofaces, Link link) {
  List& list = to_cofaces ? levels_[k][id].cofaces : levels_[k][id].facets;
  if (list.size == list.capacity) {
    record({Step::grown, k, id, {0, to_cofaces}, list.first, list.capacity});
    relocate(list, list.size + list.size / 2 + 2);
  }
  pool_[list.first + list.size++] = link;
}

std::uint32_t IncidenceGraph::erase(List& list, Link link) {
  Link* const first = pool_.data() + list.first;
  std::uint32_t place = list.size - 1;
  while (place != 0 && first[place] != link) --place;
  first[place] = first[--list.size];
  return place;
}

std::vector<NodeId> incident(const IncidenceGraph& graph, int from, std::span<const NodeId> ids,
                             int to) {
  std::vector<NodeId> level(ids.begin(), ids.end());
  std::vector<NodeId> next;
  for (int k = from;; k += to > from ? 1 : -1) {
    sort_without_repeats(level);
    if (k == to) return level;
    next.clear();
    next.reserve(8 * level.size());
    for (const NodeId id : level) {
      for (const Link link : to > from ? graph.cofaces(k, id) : graph.facets(k, id)) {
        next.push_back(link.id());
      }
    }
    level.swap(next);
  }
}

Link edge_between(IncidenceGraph& graph, NodeId tail, NodeId head) {
  auto few = graph.cofaces(0, tail);
  auto many = graph.cofaces(0, head);
  const bool at_head = many.size() < few.size();
  if (at_head) std::swap(few, many);
  for (const Link link : few) {
    // The edge has the opposite sign at its other end.
    const bool shared = many.size() <= 16 ? std::ranges::contains(many, link.flipped())
                                          : graph.tail(link) == (at_head ? tail : head);
    if (shared) return link.flipped(!at_head);
  }
  return {graph.add(1, std::array{Link(tail, true), Link(head, false)}, {}), false};
}

// Most polygons are still in the order in which they were made, and then cost one pass.
bool order_loop(const IncidenceGraph& graph, std::vector<Link>& edges) {
  if (edges.empty()) return false;
  for (auto edge = edges.begin() + 1; edge != edges.end(); ++edge) {
    const NodeId end = graph.head(*(edge - 1));
    auto next = edge;
    while (next != edges.end() && graph.tail(*next) != end) ++next;
    if (next == edges.end()) return false;
    std::iter_swap(edge, next);
  }
  return graph.head(edges.back()) == graph.tail(edges.front());
}

bool order_simple_loop(const IncidenceGraph& graph, std::vector<Link>& edges) {
  thread_local std::vector<NodeId> heads;
  heads.clear();
  for (const Link edge : edges) heads.push_back(graph.head(edge));
  sort_without_repeats(heads);
  return edges.size() >= 3 && heads.size() == edges.size() && order_loop(graph, edges);
}

bool polygon_loop(const IncidenceGraph& graph, Link polygon, std::vector<Link>& edges) {
  const auto facets = graph.facets(2, polygon.id());
  edges.assign(facets.begin(), facets.end());
  const bool is_loop = order_loop(graph, edges);
  if (polygon.negative()) {
    std::ranges::reverse(edges);
    for (Link& edge : edges) edge = edge.flipped();
  }
  return is_loop;
}

void copy_faces(const IncidenceGraph& graph, int k, std::span<const Link> faces,
                IncidenceGraph& to) {
  std::vector<std::vector<NodeId>> ids(k + 1);
  for (const Link face : faces) ids[k].push_back(face.id());
  for (int j = k; j > 0; --j) ids[j - 1] = incident(graph, j, ids[j], j - 1);
  NodeId first = to.bound(0);
  for (const NodeId vertex : ids[0]) {
    const NodeId made = to.add(0, {}, graph.label(0, vertex));
    std::copy_n(graph.values(vertex), std::min(graph.width(), to.width()), to.values(made));
  }
  std::vector<Link> boundary;
  for (int j = 1; j <= k; ++j) {
    const NodeId below = std::exchange(first, to.bound(j));
    for (std::size_t i = 0; i < ids[j].size(); ++i) {
      boundary.clear();
      for (const Link facet : graph.facets(j, ids[j][i])) {
        const NodeId id = std::ranges::lower_bound(ids[j - 1], facet.id()) - ids[j - 1].begin();
        boundary.push_back(
            Link(below + id, facet.negative()).flipped(j == k && faces[i].negative()));
      }
      to.add(j, boundary, graph.label(j, ids[j][i]));
    }
  }
}

IncidenceGraph extract(const IncidenceGraph& graph, int k, std::span<const Link> faces) {
  IncidenceGraph copy(k, graph.space(), graph.width() - graph.space());
  copy_faces(graph, k, faces, copy);
  return copy;
}

std::vector<Link> positive_links(std::span<const NodeId> ids) {
  std::vector<Link> links;
  links.reserve(ids.size());
  for (const NodeId id : ids) links.emplace_back(id, false);
  return links;
}

std::optional<int> euler_excess(const IncidenceGraph& graph, int k, NodeId id) {
  const auto facets = graph.facets(k, id);
  const auto sphere_if = [](bool holds) { return holds ? std::optional(0) : std::nullopt; };
  if (k == 0) return 0;
  if (std::ssize(facets) <= k) return std::nullopt;
  if (k == 1) {
    return sphere_if(facets.size() == 2 && facets[0].id() != facets[1].id() &&
                     facets[0].negative() != facets[1].negative());
  }
  thread_local std::vector<Link> ridges;
  if (k == 2) {
    ridges.assign(facets.begin(), facets.end());
    return sphere_if(order_simple_loop(graph, ridges));
  }
  ridges.clear();
  for (const Link facet : facets) {
    for (const Link ridge : graph.facets(k - 1, facet.id())) {
      ridges.push_back(ridge.flipped(facet.negative()));
    }
  }
  std::ranges::sort(ridges);
  std::vector<NodeId> level;
  level.reserve(ridges.size() / 2);
  for (std::size_t i = 0; i < ridges.size(); i += 2) {
    if (i + 1 == ridges.size() || ridges[i + 1] != ridges[i].flipped()) return std::nullopt;
    level.push_back(ridges[i].id());
  }
  // The sum starts at the facets and alternates in sign, so a sphere gives 2 for odd k and 0 for
  // even k.
  std::ptrdiff_t euler = std::ssize(facets) - std::ssize(level);
  for (int j = k - 3; j >= 0; --j) {
    level = incident(graph, j + 1, level, j);
    euler += (k - j) % 2 == 1 ? std::ssize(level) : -std::ssize(level);
  }
  return static_cast<int>(euler) - (k % 2 == 1 ? 2 : 0);
}

NodeId image_of(const IncidenceGraph& graph, int k, NodeId id, const Shift& shift) {
  if (k == 0) {
    for (NodeId other = graph.images.next(id); other != id; other = graph.images.next(other)) {
      if (graph.alive(0, other) && graph.images.shift(id, other) == shift) return other;
    }
    return no_node;
  }
  std::vector<NodeId> wanted;
  for (const Link facet : graph.facets(k, id)) {
    wanted.push_back(image_of(graph, k - 1, facet.id(), shift));
    if (wanted.back() == no_node) return no_node;
  }
  std::ranges::sort(wanted);
  for (const Link coface : graph.cofaces(k - 1, wanted[0])) {
    if (incident(graph, k, coface.id(), k - 1) == wanted) return coface.id();
  }
  return no_node;
}

std::vector<FaceImage> images_of(const IncidenceGraph& graph, int k, NodeId id) {
  std::vector<FaceImage> found;
  if (graph.images.empty() || k == graph.dimension()) return found;
  NodeId vertex = id;
  for (int j = k; j > 0; --j) vertex = graph.facets(j, vertex)[0].id();
  for (NodeId other = graph.images.next(vertex); other != vertex;
       other = graph.images.next(other)) {
    if (!graph.alive(0, other)) continue;
    const Shift shift = graph.images.shift(vertex, other);
    const NodeId image = image_of(graph, k, id, shift);
    if (image != no_node) found.push_back({image, shift});
  }
  return found;
}

std::vector<NodeId> with_images(const IncidenceGraph& graph, int k, NodeId id) {
  std::vector<NodeId> copies = {id};
  for (const FaceImage& image : images_of(graph, k, id)) copies.push_back(image.id);
  return copies;
}

}  // namespace vorotide::detail
