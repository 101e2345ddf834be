#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/solid_cut/weld.hpp>

namespace vorotide::detail {
namespace {

struct WeldEdge {
  double length;
  Mesh::Index a, b;
};

/// Adds the pairs of a piece's points that are within `limit` of each other. The two sides of a
/// strip or flap of no thickness may meet in such points without an edge between them. The pairs
/// get a length of twice the limit, so that the Welder gives them up before the edges within the
/// limit.
void add_close_pairs(const Pieces& all, const Pieces::Piece& piece, double limit,
                     std::vector<WeldEdge>& edges) {
  const Point askew(0.21, 0.33, 0.46);
  std::vector<std::pair<double, Mesh::Index>> points;
  for (Mesh::Index k = all.faces.offsets[piece.begin]; k < all.faces.offsets[piece.end]; ++k) {
    points.emplace_back(dot(askew, all.points[all.faces.items[k]]), all.faces.items[k]);
  }
  sort_without_repeats(points);
  for (auto a = points.begin(); a != points.end(); ++a) {
    for (auto b = a + 1; b != points.end() && b->first <= a->first + limit; ++b) {
      if ((all.points[a->second] - all.points[b->second]).lpNorm<Eigen::Infinity>() <= limit) {
        edges.push_back({2 * limit, a->second, b->second});
      }
    }
  }
}

std::vector<WeldEdge> edges_to_weld(const Pieces& all, const InsetSurface& surface,
                                    double tolerance) {
  const double least = 4 * surface.depth();
  std::vector<WeldEdge> edges;
  for (const Pieces::Piece& piece : all.pieces) {
    const std::size_t before = edges.size();
    const double limit = std::max(least, tolerance * std::cbrt(piece.volume));
    for (Mesh::Index face = piece.begin; face < piece.end; ++face) {
      Mesh::Index a = all.faces[face].back();
      for (const Mesh::Index b : all.faces[face]) {
        const double length = (all.points[a] - all.points[b]).lpNorm<Eigen::Infinity>();
        if (length <= limit && a < b) edges.push_back({length, a, b});
        a = b;
      }
    }
    if (edges.size() > before || (!piece.inside && surface.keep() == Keep::both)) {
      add_close_pairs(all, piece, least, edges);
    }
  }
  std::ranges::sort(edges, {}, [](const WeldEdge& e) { return std::tuple(e.length, e.a, e.b); });
  return edges;
}

class Welder {
 public:
  using Index = Mesh::Index;

  Welder(Pieces& all, bool cancels) : all_(all), cancels_(cancels) {}

  // Merges the clusters of points that the edges connect. If a cluster breaks a piece, its longest
  // edges are dropped and the merge is tried again. Each round drops a wider range of lengths.
  void run(std::vector<WeldEdge> edges) {
    for (int round = 0;; ++round) {
      join(edges);
      if (rewrite()) break;
      std::vector<double> longest(parents_.size(), 0);
      for (const WeldEdge& edge : edges) longest[parents_[edge.a]] = edge.length;
      const double share = round < 8 ? std::scalbn(1, 1 - (1 << round)) : 0;
      std::erase_if(edges, [&](const WeldEdge& edge) {
        const Index cluster = parents_[edge.a];
        return is_culprit_[cluster] && edge.length >= share * longest[cluster];
      });
    }
    all_.faces = std::move(faces_);
    all_.sources = std::move(sources_);
    all_.pieces = std::move(pieces_);
  }

 private:
  Index root(Index point) { return find_root(parents_, point); }

  /// The point of highest rank represents its cluster. The cell's vertices come first, and then the
  /// solid's corners and the points on its creases, so that those stay sharp.
  int rank(Index point) const {
    const CutName& name = all_.names[point];
    if (name.is_cell_vertex()) return 3;
    if (name.is_solid_vertex()) return 2;
    return name.is_on_cell_edge() ? 0 : 1;
  }

  void join(std::vector<WeldEdge>& edges) {
    parents_.resize(all_.points.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const WeldEdge& edge : edges) {
      Index keeper = root(edge.a);
      Index other = root(edge.b);
      if (rank(other) > rank(keeper)) std::swap(keeper, other);
      if (!all_.names[other].is_cell_vertex()) parents_[other] = keeper;
    }
    for (Index point = 0; point < std::ssize(parents_); ++point) parents_[point] = root(point);
    std::erase_if(edges, [&](const WeldEdge& e) { return parents_[e.a] != parents_[e.b]; });
  }

  /// Adds a face with its points merged, leaving out edges of zero length and edges that it follows
  /// there and back. Returns false, and adds nothing, if fewer than three points remain.
  bool add_merged(std::span<const Index> ring, Rings& to) {
    path_.clear();
    for (const Index point : ring) {
      const Index merged = parents_[point];
      if (path_.size() >= 2 && path_[path_.size() - 2] == merged) {
        path_.pop_back();
      } else if (path_.empty() || path_.back() != merged) {
        path_.push_back(merged);
      }
    }
    std::span<const Index> rest = path_;
    while (rest.size() >= 3) {
      if (rest.front() == rest.back() || rest.front() == rest[rest.size() - 2]) {
        rest = rest.first(rest.size() - 1);
      } else if (rest[1] == rest.back()) {
        rest = rest.subspan(1);
      } else {
        break;
      }
    }
    to.add(rest);
    return rest.size() >= 3;
  }

  /// Marks the pairs of faces that have the same points, and so cancel. If both sides are kept, a
  /// face of a cell that lies in the surface leaves such a flap of no thickness on one side.
  std::vector<bool> cancelled(const Rings& faces) const {
    std::vector<bool> gone(faces.size());
    if (!cancels_) return gone;
    std::vector<std::pair<std::uint64_t, Index>> sums;
    for (Index face = 0; face < faces.size(); ++face) {
      const std::uint64_t sum = rim_checksum(faces[face]);
      sums.emplace_back(std::min(sum, -sum), face);
    }
    std::ranges::sort(sums);
    for (std::size_t k = 1; k < sums.size(); ++k) {
      const auto [sum, face] = sums[k];
      const auto [other_sum, other] = sums[k - 1];
      if (sum == other_sum && std::ranges::is_permutation(faces[face], faces[other])) {
        gone[face] = gone[other] = true;
      }
    }
    return gone;
  }

  /// Marks as culprits the clusters that merge several points of the piece. Returns whether there
  /// are any.
  bool blame(const Pieces::Piece& piece) {
    sides_.clear();
    for (Index k = all_.faces.offsets[piece.begin]; k < all_.faces.offsets[piece.end]; ++k) {
      sides_.emplace_back(parents_[all_.faces.items[k]], all_.faces.items[k]);
    }
    std::ranges::sort(sides_);
    bool found = false;
    for (std::size_t k = 1; k < sides_.size(); ++k) {
      if (sides_[k].first != sides_[k - 1].first || sides_[k] == sides_[k - 1]) continue;
      is_culprit_[sides_[k].first] = found = true;
    }
    return found;
  }

  /// Adjacent sliver faces can be welded into the same face, which more than two pieces would then
  /// share. Marks the clusters in such faces as culprits, and returns whether there are any.
  bool blame_repeats() {
    std::vector<bool> is_cluster(parents_.size());
    for (Index point = 0; point < std::ssize(parents_); ++point) {
      if (parents_[point] != point) is_cluster[parents_[point]] = true;
    }
    std::vector<std::pair<std::uint64_t, Index>> hashes;
    for (Index face = 0; face < faces_.size(); ++face) {
      if (std::ranges::none_of(faces_[face], [&](Index k) { return is_cluster[k]; })) continue;
      hashes.emplace_back(0, face);
      for (const Index point : faces_[face]) hashes.back().first += scrambled(point);
    }
    std::ranges::sort(hashes);
    bool found = false;
    for (std::size_t k = 1; k < hashes.size(); ++k) {
      const auto [hash, face] = hashes[k];
      if (hashes[k - 1].first != hash) continue;
      const Index source = sources_[face].face;
      const bool are_two_sides =
          cancels_ || (source >= 0 && source == sources_[hashes[k - 1].second].face);
      if (are_two_sides && (k < 2 || hashes[k - 2].first != hash)) continue;
      for (const Index point : faces_[face]) is_culprit_[point] = found = true;
    }
    return found;
  }

  /// Builds the faces and pieces with their points merged. Returns false if it has marked some
  /// clusters as culprits for broken pieces.
  bool rewrite() {
    faces_.clear();
    sources_.clear();
    pieces_.clear();
    is_culprit_.assign(parents_.size(), false);
    bool is_sound = true;
    Rings merged;
    std::vector<Pieces::Source> sources;
    for (const Pieces::Piece& piece : all_.pieces) {
      merged.clear();
      sources.clear();
      bool has_changed = false;
      for (Index face = piece.begin; face < piece.end; ++face) {
        const std::span<const Index> ring = all_.faces[face];
        has_changed |= std::ranges::any_of(ring, [&](Index k) { return parents_[k] != k; });
        if (add_merged(ring, merged)) sources.push_back(all_.sources[face]);
      }
      const std::vector<bool> gone = cancelled(merged);
      const Index begin = faces_.size();
      for (Index face = 0; face < merged.size(); ++face) {
        if (gone[face]) continue;
        faces_.add(merged[face]);
        sources_.push_back(sources[face]);
      }
      pieces_.push_back({begin, faces_.size(), piece.inside, piece.volume});
      if (has_changed && begin < faces_.size() &&
          !is_proper_surface(faces_, begin, faces_.size()) && blame(piece))
        is_sound = false;
    }
    return !blame_repeats() && is_sound;
  }

  Pieces& all_;
  bool cancels_;
  std::vector<Index> parents_;
  std::vector<bool> is_culprit_;
  Rings faces_;
  std::vector<Pieces::Source> sources_;
  std::vector<Pieces::Piece> pieces_;
  std::vector<Index> path_;
  std::vector<std::pair<Index, Index>> sides_;
};

}  // namespace

void weld(Pieces& pieces, const InsetSurface& surface, double tolerance) {
  std::vector<WeldEdge> edges = edges_to_weld(pieces, surface, tolerance);
  if (!edges.empty()) Welder(pieces, surface.keep() == Keep::both).run(std::move(edges));
}

}  // namespace vorotide::detail
