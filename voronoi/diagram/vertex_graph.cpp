#include <algorithm>
#include <bit>
#include <numeric>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/voronoi/diagram/vertex_graph.hpp>

namespace vorotide::detail {

VertexGraph::VertexGraph(const Sites& sites, std::span<const Slot> members)
    : sites_(sites), plane_of_(members.size() + 6) {
  for (const Slot slot : members) refs_.push_back({slot});
  for (std::uint32_t side = 0; side < 6; ++side) refs_.push_back(Ref::wall(side));
  reserve_large(vertices_, 7 * members.size());

  // Each round about doubles the number of sites, and inserts its sites in the order of the tree.
  std::array<std::vector<Index>, 65> rounds;
  for (Index member = 0; member < members.size(); ++member)
    rounds[64 - std::countr_zero(scrambled(member))].push_back(member);
  for (const std::vector<Index>& round : rounds) {
    for (const Index member : round) vertices_.empty() ? start(member) : insert(member);
  }
  list_stars();
}

void VertexGraph::start(Index member) {
  Skeleton box;
  box.reset_to_box();
  const auto walls = static_cast<Index>(refs_.size() - 6);
  for (Index k = 0; k < 8; ++k) {
    const auto [planes, next] = box[k];
    vertices_.push_back({{0, 0, 0, infinity},
                         {member, walls + planes[0], walls + planes[1], walls + planes[2]},
                         {Skeleton::none, next[0], next[1], next[2]}});
  }
  verdicts_.resize(vertices_.size());
}

void VertexGraph::insert(Index member) {
  const Index first = locate(member);
  if (first == Skeleton::none) return;
  ++insertion_;
  find_rim(first, member);
  make_vertices(member);
  close_cell();
  for (const Index vertex : gone_) {
    vertices_[vertex].makers[0] = Skeleton::none;
    free_.push_back(vertex);
  }
}

void VertexGraph::ask(const Vertex& vertex, Index k, Index member) {
  asked_.reset(sites_, refs_[vertex.makers[k]].slot);
  for (Index j = 1; j < 4; ++j) asked_.add(refs_[vertex.makers[k ^ j]]);
  asked_.add(refs_[member]);
}

inline std::optional<bool> VertexGraph::plainly_cuts(const Vertex& vertex, Index member) const {
  const Ball& own = sites_.balls[refs_[vertex.makers[0]].slot];
  const Ball& other = sites_.balls[refs_[member].slot];
  double slack = 0;
  const Plane plane = bisector(other.center - own.center, own.radius, other.radius, slack);
  const double above = excess(plane, vertex.corner);
  if (std::abs(above) > vertex.corner.margin + slack_margin * slack) return above > 0;
  return {};
}

bool VertexGraph::cuts(const Vertex& vertex, Index member) {
  if (const std::optional<bool> plain = plainly_cuts(vertex, member)) return *plain;
  ask(vertex, 0, member);
  return asked_.cuts_exactly(3, {0, 1, 2});
}

VertexGraph::Index VertexGraph::rising_edge(const Vertex& vertex, Index member, Index came_from) {
  // Edge j leaves plane j - 1 of asked_, and runs along the other two planes of the vertex.
  const auto rises = [&](Index j) {
    return asked_.oriented({3, Skeleton::before(j - 1), Skeleton::after(j - 1)});
  };
  ask(vertex, 0, member);
  for (Index j = 1; j < 4; ++j) {
    if (vertex.next[j] != came_from && rises(j)) return j;
  }
  if (vertex.next[0] == Skeleton::none || vertex.next[0] == came_from) return Skeleton::none;
  Index other = 1;
  while (refs_[vertex.makers[other]].is_wall()) ++other;
  ask(vertex, other, member);
  return rises(other) ? 0 : Skeleton::none;
}

// The diagram is the projection of a convex polytope in four dimensions, on which the excess of a
// vertex over the site's plane is a linear function. So a walk along rising edges ends at the
// vertex with the highest excess.
VertexGraph::Index VertexGraph::locate(Index member) {
  for (Index at = latest_, came_from = Skeleton::none;;) {
    const Vertex& vertex = vertices_[at];
    if (plainly_cuts(vertex, member).value_or(false)) return at;
    const Index edge = rising_edge(vertex, member, came_from);
    if (edge == Skeleton::none) return cuts(vertex, member) ? at : Skeleton::none;
    came_from = std::exchange(at, vertex.next[edge]);
  }
}

void VertexGraph::find_rim(Index first, Index member) {
  gone_.assign(1, first);
  rim_.clear();
  verdicts_[first] = 2 * insertion_ + 1;
  for (std::size_t done = 0; done < gone_.size(); ++done) {
    const Index vertex = gone_[done];
    for (Index k = 0; k < 4; ++k) {
      const Index next = vertices_[vertex].next[k];
      if (next != Skeleton::none && verdicts_[next] / 2 != insertion_) {
        const bool goes = cuts(vertices_[next], member);
        verdicts_[next] = 2 * insertion_ + Index{goes};
        if (goes) gone_.push_back(next);
      }
      if (next == Skeleton::none || verdicts_[next] % 2 == 0) rim_.emplace_back(vertex, k);
    }
  }
}

void VertexGraph::make_vertices(Index member) {
  if (vertices_.size() + rim_.size() >= Skeleton::none)
    throw LimitError("the sites that lie on surfaces have over 2^32 vertices");
  planes_.reset(sites_, refs_[member].slot);
  cell_.resize(rim_.size());
  made_.clear();
  for (const auto& [old, k] : rim_) {
    if (free_.empty()) {
      free_.push_back(static_cast<Index>(vertices_.size()));
      vertices_.emplace_back();
      verdicts_.push_back(0);
    }
    const Index number = free_.back();
    free_.pop_back();
    Vertex& vertex = vertices_[number];
    vertex.makers[0] = member;
    for (Index j = 1; j < 4; ++j) {
      const Index maker = vertex.makers[j] = vertices_[old].makers[k ^ j];
      auto& [insertion, plane] = plane_of_[maker];
      if (std::exchange(insertion, insertion_) != insertion_)
        planes_.use(plane = planes_.add(refs_[maker]));
      cell_[made_.size()].planes[j - 1] = plane;
    }
    const Index kept = vertex.next[0] = vertices_[old].next[k];
    if (kept != Skeleton::none) vertices_[kept].next[place_in(vertices_[kept].next, old)] = number;
    made_.push_back(number);
  }
  latest_ = made_.front();
}

void VertexGraph::close_cell() {
  const auto count = static_cast<Index>(made_.size());
  links_.assign(std::bit_ceil(8 * std::size_t{count}), {});
  const auto link = [&](Index from, Index to) -> Link& {
    for (std::size_t at = (from * 0x9e3779b97f4a7c15U + to * 0xd6e8feb86659fd93U) >> 32;; ++at) {
      Link& entry = links_[at & (links_.size() - 1)];
      if (entry.vertex == Skeleton::none || (entry.from == from && entry.to == to)) return entry;
    }
  };
  for (Index k = 0; k < count; ++k) {
    for (Index j = 0; j < 3; ++j) {
      const Index from = cell_[k].planes[Skeleton::after(j)];
      const Index to = cell_[k].planes[Skeleton::before(j)];
      Link& other = link(std::min(from, to), std::max(from, to));
      if (other.vertex == Skeleton::none) {
        other = {std::min(from, to), std::max(from, to), 4 * k + j};
        continue;
      }
      vertices_[made_[k]].next[1 + j] = made_[other.vertex / 4];
      vertices_[made_[other.vertex / 4]].next[1 + other.vertex % 4] = made_[k];
    }
  }
  numbers_.assign(count + corner_padding, 0);
  std::iota(numbers_.begin(), numbers_.begin() + count, 0);
  corners_.resize(count + corner_padding);
  planes_.place(cell_.data(), numbers_.data(), count, corners_.data());
  for (Index k = 0; k < count; ++k) vertices_[made_[k]].corner = corners_[k];
}

void VertexGraph::list_stars() {
  const std::size_t members = refs_.size() - 6;
  first_in_star_.assign(refs_.size() + 1, 0);
  resize_large(places_, vertices_.size());
  for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    const Four& makers = vertices_[vertex].makers;
    for (Index k = 0; k < 4 && makers[0] != Skeleton::none; ++k)
      places_[vertex][k] = static_cast<Index>(first_in_star_[makers[k] + 1]++);
  }
  std::partial_sum(first_in_star_.begin(), first_in_star_.end(), first_in_star_.begin());
  resize_large(stars_, first_in_star_[members]);
  for (Index vertex = 0; vertex < vertices_.size(); ++vertex) {
    const Four& makers = vertices_[vertex].makers;
    for (Index k = 0; k < 4 && makers[0] != Skeleton::none; ++k) {
      if (makers[k] < members) stars_[first_in_star_[makers[k]] + places_[vertex][k]] = vertex;
    }
  }
}

Record::Ptr VertexGraph::record_of(std::size_t member) const {
  const std::span<const Index> star(stars_.data() + first_in_star_[member],
                                    stars_.data() + first_in_star_[member + 1]);
  if (star.empty()) return nullptr;
  const auto own_place = [&](Index vertex) {
    return place_in(vertices_[vertex].makers, static_cast<Index>(member));
  };
  std::vector<Skeleton::Vertex> cell(star.size());
  for (std::size_t number = 0; number < star.size(); ++number) {
    const Index k = own_place(star[number]);
    for (Index j = 1; j < 4; ++j) {
      const Index next = vertices_[star[number]].next[k ^ j];
      cell[number].planes[j - 1] = Skeleton::none;
      cell[number].next[j - 1] = places_[next][own_place(next)];
    }
  }
  // Each face gets its number in one walk around it, by the links alone.
  std::vector<Ref> faces;
  faces.reserve(star.size() / 2 + 2);
  for (Index first = 0; first < star.size(); ++first) {
    for (Index side = 0; side < 3; ++side) {
      if (cell[first].planes[side] != Skeleton::none) continue;
      for (Index at = first, j = side; cell[at].planes[j] == Skeleton::none;) {
        cell[at].planes[j] = static_cast<Index>(faces.size());
        const Index next = cell[at].next[Skeleton::after(j)];
        j = Skeleton::after(Skeleton::position(cell[next].next, std::exchange(at, next)));
      }
      faces.push_back(refs_[vertices_[star[first]].makers[own_place(star[first]) ^ (side + 1)]]);
    }
  }
  Record::Ptr record = Record::make(faces);
  record->pack(cell.data());
  return record;
}

}  // namespace vorotide::detail
