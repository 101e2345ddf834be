#include <tbb/parallel_sort.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/survey.hpp>
#include <vorotide/lib/mesh_quality/wall_faces.hpp>

namespace vorotide::detail {
namespace {

/// Joining points may turn an inner face by 37 degrees.
constexpr double least_tilt_cosine = 0.8;

/// Whether a cell is still closed once each point is replaced by `roots[point]`.
bool stays_closed(const Mesh& mesh, Mesh::Index cell, std::span<const Mesh::Index> roots,
                  Rings& rings) {
  rings.clear();
  for (const Mesh::Index face : mesh.faces_of(cell)) {
    const auto ring = mesh.points_of(face);
    if (mesh.dimension == 2) {
      const Mesh::Index tail = ring[mesh.face_sides[face].owner == cell ? 0 : 1];
      if (roots[ring[0]] != roots[ring[1]]) rings.items.push_back(roots[tail]);
      continue;
    }
    Mesh::Index last = roots[ring.back()];
    for (const Mesh::Index point : ring) {
      if (roots[point] != last) rings.items.push_back(last = roots[point]);
    }
    if (mesh.face_sides[face].owner != cell)
      std::reverse(rings.items.begin() + rings.offsets.back(), rings.items.end());
    rings.close();
  }
  if (mesh.dimension == 3) return is_proper_surface(rings);
  std::ranges::sort(rings.items);
  return rings.items.size() >= 3 && std::ranges::adjacent_find(rings.items) == rings.items.end();
}

/// Sorts the joins, the shortest first. Of repeated joins it keeps the one with the longest reach.
void sort_joins(const Mesh& mesh, std::vector<PointJoin>& joins) {
  std::vector<std::tuple<double, Mesh::Index, Mesh::Index, double>> keys(joins.size());
  for_indices(joins.size(), 8192, [&](std::size_t k) {
    const auto [a, b, reach] = joins[k];
    keys[k] = {(mesh.points[a] - mesh.points[b]).squaredNorm(), a, b, -reach};
  });
  tbb::parallel_sort(keys);
  joins.clear();
  for (const auto& [square, a, b, shortfall] : keys) {
    if (joins.empty() || joins.back().a != a || joins.back().b != b)
      joins.push_back({a, b, -shortfall});
  }
}

/// The sets of points that some joins make. Joins that are linked by their points form a family,
/// and each family is worked out on its own.
class PointSets {
 public:
  using Index = Mesh::Index;

  PointSets(const Mesh& mesh, std::span<const PointJoin> joins, std::span<const std::uint8_t> ranks)
      : mesh_(mesh),
        joins_(joins),
        ranks_(ranks),
        roots_(all_indices(std::ssize(mesh.points))),
        slots_(mesh.points.size(), -1),
        family_of_(joins.size()),
        is_banned_(joins.size()) {
    int members = 0;
    for (const PointJoin& join : joins) {
      for (const Index point : {join.a, join.b}) {
        if (slots_[point] < 0) slots_[point] = members++;
      }
    }
    std::vector<int> parents(members);
    std::iota(parents.begin(), parents.end(), 0);
    for (const PointJoin& join : joins) {
      const int root = find_root(parents, slots_[join.a]);
      parents[find_root(parents, slots_[join.b])] = root;
    }
    for (std::size_t k = 0; k < joins.size(); ++k)
      family_of_[k] = find_root(parents, slots_[joins[k].a]);
    sort_into_lists(members, families_.offsets, families_.items, [&](const auto& add) {
      for (Index k = 0; k < std::ssize(joins); ++k) add(family_of_[k], k);
    });
    sets_.resize(members);
    is_stale_.assign(members, 1);
  }

  /// Forms the sets anew in each family that is new or has a new ban, leaving out the banned joins.
  /// `has_changed` then marks the points of those families.
  void form(std::vector<std::uint8_t>& has_changed) {
    for_indices(families_.size(), 2048, [&](Index family) {
      const auto for_points = [&](const auto& visit) {
        for (const Index join : families_[family]) {
          visit(joins_[join].a);
          visit(joins_[join].b);
        }
      };
      for_points([&](Index point) { has_changed[point] = is_stale_[family]; });
      if (std::exchange(is_stale_[family], 0) == 0) return;
      for_points(
          [&](Index point) { sets_[slots_[roots_[point] = point]] = {mesh_.points[point]}; });
      for (const Index join : families_[family]) {
        if (!is_banned_[join]) make(join);
      }
      for_points([&](Index point) { roots_[point] = find_root(roots_, point); });
    });
  }

  /// Whether the face survives the joins, and its normal has turned too far.
  bool is_tilted(Index face) const {
    const auto ring = mesh_.points_of(face);
    if (std::ranges::all_of(ring, [&](Index point) { return slots_[point] < 0; })) return false;
    const auto area_by = [&](const auto& place) -> Point {
      if (ring.size() == 2) return place(ring[1]) - place(ring[0]);
      Point area = Point::Zero();
      const Point first = place(ring[0]);
      for (std::size_t k = 2; k < ring.size(); ++k)
        area += cross(place(ring[k - 1]) - first, place(ring[k]) - first);
      return area;
    };
    int corners = 0;
    for (std::size_t k = 0; k < ring.size(); ++k)
      corners += roots_[ring[k]] != roots_[ring[k == 0 ? ring.size() - 1 : k - 1]] ? 1 : 0;
    if (corners < mesh_.dimension) return false;
    const Point before = area_by([&](Index point) { return mesh_.points[point]; });
    const Point after = area_by([&](Index point) {
      return slots_[point] < 0 ? mesh_.points[point] : sets_[slots_[roots_[point]]].place;
    });
    return before != after &&
           !(dot(before, after) > least_tilt_cosine * before.norm() * after.norm());
  }

  /// Adds the joins that may have spoilt a cell: the last join of each set that has a point on a
  /// tilted face of the cell. If there is none but the cell is open, it adds the last join of each
  /// set that has two of the cell's points.
  void add_suspects(Index cell, std::vector<Index>& joins) const {
    for (const Index face : mesh_.faces_of(cell)) {
      if (mesh_.face_sides[face].owner != cell || mesh_.face_sides[face].neighbor == Mesh::none ||
          !is_tilted(face))
        continue;
      for (const Index point : mesh_.points_of(face)) {
        if (slots_[point] >= 0 && sets_[slots_[roots_[point]]].last_join >= 0)
          joins.push_back(sets_[slots_[roots_[point]]].last_join);
      }
    }
    thread_local Rings rings;
    if (!joins.empty() || stays_closed(mesh_, cell, roots_, rings)) return;
    std::vector<std::pair<Index, Index>> points;
    for (const Index face : mesh_.faces_of(cell)) {
      for (const Index point : mesh_.points_of(face)) points.emplace_back(roots_[point], point);
    }
    std::ranges::sort(points);
    for (std::size_t k = 1; k < points.size(); ++k) {
      if (points[k].first == points[k - 1].first && points[k].second != points[k - 1].second)
        joins.push_back(sets_[slots_[points[k].first]].last_join);
    }
  }

  /// Bans a join. With `whole_set`, it also bans all other joins of the same set.
  void ban(Index join, bool whole_set) {
    is_banned_[join] = true;
    is_stale_[family_of_[join]] = 1;
    if (!whole_set) return;
    for (const Index other : families_[family_of_[join]]) {
      if (roots_[joins_[other].a] == roots_[joins_[join].a]) is_banned_[other] = true;
    }
  }

  std::span<const Index> roots() const { return roots_; }
  void move_roots(std::vector<Point>& points) const {
    for_indices(points.size(), 1 << 14, [&](std::size_t k) {
      if (slots_[k] >= 0) points[k] = sets_[slots_[k]].place;
    });
  }

 private:
  struct Set {
    Point place;
    double weight = 1;
    Index last_join = -1;
  };

  void make(Index join) {
    Index a = find_root(roots_, joins_[join].a);
    Index b = find_root(roots_, joins_[join].b);
    if (ranks_[a] < ranks_[b]) std::swap(a, b);
    Set& kept = sets_[slots_[a]];
    const Set& gone = sets_[slots_[b]];
    if (a == b || ranks_[b] == fixed_rank || (kept.place - gone.place).norm() > joins_[join].reach)
      return;
    if (ranks_[a] == ranks_[b]) {
      kept.weight += gone.weight;
      kept.place += gone.weight / kept.weight * (gone.place - kept.place);
    }
    kept.last_join = join;
    roots_[b] = a;
  }

  const Mesh& mesh_;
  std::span<const PointJoin> joins_;
  std::span<const std::uint8_t> ranks_;
  std::vector<Index> roots_;
  /// For each point that some join names, its index into `sets_`, and otherwise -1. Only the
  /// entries of roots describe a whole set.
  std::vector<int> slots_;
  std::vector<Set> sets_;
  Rings families_;
  std::vector<int> family_of_;
  std::vector<std::uint8_t> is_stale_;
  std::vector<bool> is_banned_;
};

/// Adds a face to an outline, if they have exactly one run of edges and no other point in common.
bool extend_outline(std::vector<Mesh::Index>& outline, std::span<const Mesh::Index> ring) {
  if (ring.size() == 2) {
    if ((outline[1] == ring[0]) == (outline[0] == ring[1])) return false;
    outline[1] == ring[0] ? outline[1] = ring[1] : outline[0] = ring[0];
    return true;
  }
  const auto place = [&](std::size_t k) -> std::size_t {
    return std::ranges::find(outline, ring[k % ring.size()]) - outline.begin();
  };
  const auto is_shared = [&](std::size_t k) {
    return place(k + 1) < outline.size() && (place(k + 1) + 1) % outline.size() == place(k);
  };
  std::size_t points = 0, edges = 0, start = 0;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    if (place(k) == outline.size()) continue;
    ++points;
    is_shared(k) ? ++edges : start = k;
  }
  if (edges == 0 || points != edges + 1) return false;
  std::vector<Mesh::Index> joined;
  joined.reserve(ring.size() - edges);
  for (std::size_t k = 0; k < ring.size() - edges; ++k)
    joined.push_back(ring[(start + k) % ring.size()]);
  const std::size_t resume = place(start + ring.size() - edges);
  for (std::size_t k = 0; k < outline.size() - edges; ++k)
    joined.push_back(outline[(resume + k) % outline.size()]);
  outline = std::move(joined);
  return true;
}

struct JoinedFace {
  std::vector<Mesh::Index> members, outline;
};

/// Grows groups of faces to join, starting from the largest faces. Specks are added to a group only
/// when no other face can be.
void join_faces_of_cell(const Mesh& mesh, std::span<const WallFace> faces, double least_cosine,
                        std::vector<JoinedFace>& out) {
  struct Loose {
    const WallFace* wall;
    double area;
  };
  std::vector<Loose> loose;
  loose.reserve(faces.size());
  for (const WallFace& wall : faces)
    loose.push_back({&wall, face_geometry(mesh, wall.face).area.norm()});
  std::ranges::stable_sort(loose, std::greater(), &Loose::area);
  auto spare = std::ssize(mesh.faces_of(mesh.face_sides[faces[0].face].owner)) - mesh.dimension - 1;
  const auto grow = [&](JoinedFace& group, const auto& belongs) {
    const std::size_t before = loose.size();
    for (std::size_t size = 0; size != loose.size();) {
      size = loose.size();
      std::erase_if(loose, [&](const Loose& next) {
        if (spare <= 0 || !belongs(next) ||
            !extend_outline(group.outline, mesh.points_of(next.wall->face)))
          return false;
        group.members.push_back(next.wall->face);
        --spare;
        return true;
      });
    }
    return loose.size() < before;
  };
  const auto is_speck = [](const Loose& next) { return next.area < next.wall->speck_area; };
  const std::size_t first = out.size();
  while (!loose.empty()) {
    const Loose seed = loose[0];
    bool has_grown = false;
    for (std::size_t k = first; is_speck(seed) && k < out.size(); ++k)
      has_grown |= grow(out[k], is_speck);
    if (has_grown) continue;
    loose.erase(loose.begin());
    const auto ring = mesh.points_of(seed.wall->face);
    out.push_back({{seed.wall->face}, {ring.begin(), ring.end()}});
    grow(out.back(), [&](const Loose& next) {
      return dot(next.wall->normal, seed.wall->normal) >= least_cosine &&
             mesh.face_sides[next.wall->face].tag == mesh.face_sides[seed.wall->face].tag;
    });
  }
}

}  // namespace

void join_points(Mesh& mesh, std::vector<PointJoin> joins, std::span<const std::uint8_t> ranks) {
  if (joins.empty()) return;
  sort_joins(mesh, joins);
  PointSets sets(mesh, joins, ranks);
  std::vector<std::uint8_t> has_changed(mesh.points.size());
  std::vector<std::uint8_t> is_affected(mesh.cell_count());
  for (int round = 0;; ++round) {
    sets.form(has_changed);
    for_indices(mesh.face_count(), 8192, [&](Mesh::Index face) {
      if (std::ranges::none_of(mesh.points_of(face),
                               [&](Mesh::Index point) { return has_changed[point] != 0; }))
        return;
      for (const Mesh::Index cell : {mesh.face_sides[face].owner, mesh.face_sides[face].neighbor}) {
        if (cell != Mesh::none)
          std::atomic_ref(is_affected[cell]).store(1, std::memory_order_relaxed);
      }
    });
    // The first rounds ban only the last join at each spoilt cell. Later rounds ban more at once,
    // so that the loop ends soon.
    const auto suspects =
        collect<Mesh::Index>(mesh.cell_count(), 512, [&](Mesh::Index cell, auto& out) {
          if (std::exchange(is_affected[cell], 0) == 0) return;
          std::vector<Mesh::Index> own;
          sets.add_suspects(cell, own);
          if (round < 3 && !own.empty()) own = {std::ranges::max(own)};
          out.insert(out.end(), own.begin(), own.end());
        });
    if (suspects.empty()) break;
    for (const Mesh::Index join : suspects) sets.ban(join, round >= 5);
  }
  sets.move_roots(mesh.points);
  for_indices(mesh.face_points.size(), 1 << 16,
              [&](std::size_t k) { mesh.face_points[k] = sets.roots()[mesh.face_points[k]]; });
  compact_faces(mesh, mesh.cell_count());
}

void join_wall_faces(Mesh& mesh, std::span<const WallFace> faces, double least_cosine) {
  const auto owner = [&](std::size_t k) { return mesh.face_sides[faces[k].face].owner; };
  const auto groups = collect<JoinedFace>(faces.size(), 1024, [&](std::size_t first, auto& out) {
    if (first > 0 && owner(first - 1) == owner(first)) return;
    std::size_t end = first + 1;
    while (end < faces.size() && owner(end) == owner(first)) ++end;
    if (end > first + 1)
      join_faces_of_cell(mesh, faces.subspan(first, end - first), least_cosine, out);
  });
  for (const auto& [members, outline] : groups) {
    if (members.size() == 1) continue;
    append_face(mesh, outline, Mesh::Sides(mesh.face_sides[members[0]]));
    for (const Mesh::Index face : members) mesh.face_sides[face].owner = Mesh::none;
  }
  compact_faces(mesh, mesh.cell_count());
}

void drop_edge_points(Mesh& mesh, std::span<const std::uint8_t> is_marked, double least_cosine) {
  if (mesh.dimension == 2) return;
  const Rings faces_at = faces_at_points(mesh, is_marked);
  std::vector<std::uint8_t> ranks(mesh.points.size(), fixed_rank);
  auto joins = collect<PointJoin>(mesh.points.size(), 4096, [&](Mesh::Index point, auto& out) {
    if (faces_at[point].empty()) return;
    const auto ends = points_beside(mesh.points_of(faces_at[point][0]), point);
    for (const Mesh::Index face : faces_at[point]) {
      if (mesh.face_sides[face].twin != Mesh::none ||
          !std::ranges::is_permutation(ends, points_beside(mesh.points_of(face), point)))
        return;
    }
    const auto way = [&](int k) {
      return (mesh.points[ends[k]] - mesh.points[point]).normalized();
    };
    if (-dot(way(0), way(1)) < least_cosine) return;
    ranks[point] = 0;
    for (const Mesh::Index end : ends) out.push_back({point, end, HUGE_VAL});
  });
  join_points(mesh, std::move(joins), ranks);
}

void separate_sides(Mesh& mesh, std::span<const std::uint8_t> is_marked) {
  struct Copy {
    Mesh::Index point;
    std::vector<Mesh::Index> faces;
  };
  const Rings faces_at = faces_at_points(mesh, is_marked);
  const auto copies = collect<Copy>(mesh.points.size(), 4096, [&](Mesh::Index point, auto& out) {
    const auto faces = faces_at[point];
    if (faces.empty()) return;
    const auto share_cell = [&](std::size_t j, std::size_t k) {
      const Mesh::Sides& a = mesh.face_sides[faces[j]];
      const Mesh::Sides& b = mesh.face_sides[faces[k]];
      return a.owner == b.owner || a.owner == b.neighbor || a.neighbor == b.owner ||
             (a.neighbor == b.neighbor && a.neighbor != Mesh::none);
    };
    std::vector<std::size_t> groups(faces.size());
    std::iota(groups.begin(), groups.end(), 0);
    for (std::size_t k = 1; k < faces.size(); ++k) {
      for (std::size_t j = 0; j < k; ++j) {
        if (!share_cell(j, k)) continue;
        const std::size_t a = find_root(groups, j);
        const std::size_t b = find_root(groups, k);
        groups[std::max(a, b)] = std::min(a, b);
      }
    }
    for (std::size_t root = 1; root < faces.size(); ++root) {
      if (groups[root] != root) continue;
      out.push_back({point});
      for (std::size_t k = root; k < faces.size(); ++k) {
        if (find_root(groups, k) == root) out.back().faces.push_back(faces[k]);
      }
    }
  });
  for (const auto& [point, faces] : copies) {
    for (const Mesh::Index face : faces) {
      std::replace(mesh.face_points.begin() + mesh.face_offsets[face],
                   mesh.face_points.begin() + mesh.face_offsets[face + 1], point,
                   Mesh::Index{std::ssize(mesh.points)});
    }
    mesh.points.push_back(Point(mesh.points[point]));
  }
}

}  // namespace vorotide::detail
