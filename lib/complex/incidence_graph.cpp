#include <fmt/core.h>

#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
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
  Node& node = levels_[k].emplace_back();
  node.label = label;
  relocate(node.facets, boundary.size());
  // As many cofaces as in a simple complex, such as a Voronoi mesh.
  relocate(node.cofaces, k == dimension() ? 0 : dimension() - k + 1);
  if (k == 0) values_.resize(values_.size() + width_);
  for (const Link facet : boundary) link(k, id, facet);
  return id;
}

void IncidenceGraph::link(int k, NodeId id, Link facet) {
  append(edit(k, id).facets, facet);
  append(edit(k - 1, facet.id()).cofaces, {id, facet.negative()});
}

void IncidenceGraph::unlink(int k, NodeId id, Link facet) {
  erase(edit(k, id).facets, facet);
  erase(edit(k - 1, facet.id()).cofaces, {id, facet.negative()});
}

void IncidenceGraph::remove(int k, NodeId id) {
  while (!facets(k, id).empty()) unlink(k, id, facets(k, id).back());
  while (!cofaces(k, id).empty()) {
    const Link coface = cofaces(k, id).back();
    unlink(k + 1, coface.id(), {id, coface.negative()});
  }
  edit(k, id).alive = false;
}

void IncidenceGraph::prune(int k, NodeId id) {
  while (!facets(k, id).empty()) {
    const Link facet = facets(k, id).back();
    unlink(k, id, facet);
    if (cofaces(k - 1, facet.id()).empty()) prune(k - 1, facet.id());
  }
  edit(k, id).alive = false;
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

void IncidenceGraph::begin_trial() { in_trial_ = true; }

void IncidenceGraph::commit() {
  for (const SavedNode& saved : saved_) levels_[saved.k][saved.id].saved = false;
  saved_.clear();
  saved_links_.clear();
  in_trial_ = false;
}

void IncidenceGraph::undo() {
  auto links = saved_links_.begin();
  for (const SavedNode& saved : saved_) {
    Node& node = levels_[saved.k][saved.id];
    node.alive = saved.node.alive;
    node.label = saved.node.label;
    node.facets.size = saved.node.facets.size;
    node.cofaces.size = saved.node.cofaces.size;
    // A list that has moved has only grown, so the old links fit where it is now.
    for (const List& list : {node.facets, node.cofaces}) {
      std::copy_n(links, list.size, pool_.begin() + list.first);
      links += list.size;
    }
  }
  commit();
}

IncidenceGraph::Node& IncidenceGraph::edit(int k, NodeId id) {
  Node& node = levels_[k][id];
  if (in_trial_ && !node.saved) {
    saved_.push_back({k, id, node});
    for (const auto links : {view(node.facets), view(node.cofaces)}) {
      saved_links_.insert(saved_links_.end(), links.begin(), links.end());
    }
    node.saved = true;
  }
  return node;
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

void IncidenceGraph::append(List& list, Link link) {
  if (list.size == list.capacity) relocate(list, list.size + list.size / 2 + 2);
  pool_[list.first + list.size++] = link;
}

void IncidenceGraph::erase(List& list, Link link) {
  Link* const first = pool_.data() + list.first;
  Link* found = first + list.size - 1;
  while (found != first && *found != link) --found;
  *found = first[--list.size];
}

std::vector<NodeId> incident(const IncidenceGraph& graph, int from, std::span<const NodeId> ids,
                             int to) {
  std::vector<NodeId> level(ids.begin(), ids.end());
  std::vector<NodeId> next;
  for (int k = from;; k += to > from ? 1 : -1) {
    std::ranges::sort(level);
    level.erase(std::unique(level.begin(), level.end()), level.end());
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

bool polygon_loop(const IncidenceGraph& graph, Link polygon, std::vector<Link>& edges) {
  struct Step {
    NodeId tail, head;
    Link edge;
  };
  thread_local std::vector<Step> steps;
  steps.clear();
  for (const Link facet : graph.facets(2, polygon.id())) {
    const Link edge = facet.flipped(polygon.negative());
    steps.push_back({graph.tail(edge), graph.head(edge), edge});
  }
  edges.clear();
  if (steps.empty()) return false;
  std::ranges::sort(steps, {}, &Step::tail);
  auto step = steps.begin();
  do {
    edges.push_back(step->edge);
    const NodeId head = step->head;
    step = std::ranges::lower_bound(steps, head, {}, &Step::tail);
    if (step == steps.end() || step->tail != head) return false;
  } while (step != steps.begin() && edges.size() < steps.size());
  return step == steps.begin() && edges.size() == steps.size();
}

IncidenceGraph extract(const IncidenceGraph& graph, int k, std::span<const Link> faces) {
  IncidenceGraph copy(k, graph.space(), graph.width() - graph.space());
  std::vector<std::vector<NodeId>> ids(k + 1);
  for (const Link face : faces) ids[k].push_back(face.id());
  for (int j = k; j > 0; --j) ids[j - 1] = incident(graph, j, ids[j], j - 1);
  for (const NodeId vertex : ids[0]) {
    const NodeId made = copy.add(0, {}, graph.label(0, vertex));
    std::copy_n(graph.values(vertex), graph.width(), copy.values(made));
  }
  std::vector<Link> boundary;
  for (int j = 1; j <= k; ++j) {
    for (std::size_t i = 0; i < ids[j].size(); ++i) {
      boundary.clear();
      for (const Link facet : graph.facets(j, ids[j][i])) {
        const NodeId id = std::ranges::lower_bound(ids[j - 1], facet.id()) - ids[j - 1].begin();
        boundary.push_back(Link(id, facet.negative()).flipped(j == k && faces[i].negative()));
      }
      copy.add(j, boundary, graph.label(j, ids[j][i]));
    }
  }
  return copy;
}

bool is_ball(const IncidenceGraph& graph, int k, NodeId id) {
  const auto facets = graph.facets(k, id);
  if (k == 0) return true;
  if (std::ssize(facets) <= k) return false;
  if (k == 1) {
    return facets.size() == 2 && facets[0].id() != facets[1].id() &&
           facets[0].negative() != facets[1].negative();
  }
  thread_local std::vector<Link> ridges;
  if (k == 2) return polygon_loop(graph, {id, false}, ridges);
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
    if (i + 1 == ridges.size() || ridges[i + 1] != ridges[i].flipped()) return false;
    level.push_back(ridges[i].id());
  }
  // Summed from the facets down, with alternating signs, a sphere gives 2 or 0.
  std::ptrdiff_t euler = std::ssize(facets) - std::ssize(level);
  for (int j = k - 3; j >= 0; --j) {
    level = incident(graph, j + 1, level, j);
    euler += (k - j) % 2 == 1 ? std::ssize(level) : -std::ssize(level);
  }
  return euler == (k % 2 == 1 ? 2 : 0);
}

void merge_cells(IncidenceGraph& graph, std::span<const NodeId> cells) {
  const int k = graph.dimension();
  std::vector<Link> boundary;
  for (const NodeId cell : cells) {
    boundary.insert(boundary.end(), graph.facets(k, cell).begin(), graph.facets(k, cell).end());
  }
  const std::vector<NodeId> facets = incident(graph, k, cells, k - 1);
  cancel_opposites(boundary);
  while (!graph.facets(k, cells[0]).empty()) {
    graph.unlink(k, cells[0], graph.facets(k, cells[0]).back());
  }
  for (const NodeId cell : cells.subspan(1)) graph.remove(k, cell);
  for (const Link facet : boundary) graph.link(k, cells[0], facet);
  for (const NodeId facet : facets) {
    if (graph.cofaces(k - 1, facet).empty()) graph.prune(k - 1, facet);
  }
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

}  // namespace vorotide::detail
