#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/union_find.hpp>
#include <vorotide/lib/polygon/holes.hpp>
#include <vorotide/lib/solid_cut/cell_cut.hpp>
#include <vorotide/lib/solid_cut/crossings.hpp>

namespace vorotide::detail {
namespace {

/// Joins the links that Crossings finds into faces, and those into pieces.
class CellCutter {
 public:
  Overlap cut(const Polyhedron& cell, const InsetSurface& surface, Pieces& out) {
    fanned_.load(cell, surface);
    if (fanned_.candidates().empty() || !crossings_.find(fanned_, surface)) {
      return surface.contains(cell.points[0]) ? Overlap::inside : Overlap::outside;
    }
    out.clear();
    next_.assign(crossings_.nodes().size(), -1);
    numbers_.assign(next_.size(), -1);
    for (const bool inside : {true, false}) {
      if (surface.keep() == (inside ? Keep::outside : Keep::inside)) continue;
      faces_.clear();
      sources_.clear();
      add_cell_faces(inside);
      add_facets(surface.facets(), inside);
      find_shells();
      write(inside, out);
    }
    return Overlap::cut;
  }

 private:
  using Index = Mesh::Index;
  using Link = Crossings::Link;

  /// A connected closed surface.
  struct Shell {
    Index first_face = 0;
    double volume = 0;
    /// Whether it includes part of a face of a convex cell. It is then no cavity, even if rounding
    /// makes its volume negative.
    bool is_outer = false;
    /// For a cavity, the index of the shell around it. For any other shell, its own index.
    Index outer = 0;

    bool is_cavity() const { return !is_outer && volume < 0; }
  };

  const Point& position(Index node) const { return crossings_.nodes()[node].position; }

  void add_cell_faces(bool inside) {
    const Rings& faces = fanned_.cell().faces;
    curves_ = crossings_.curves();
    std::ranges::sort(curves_, {}, &Link::face);
    auto curve = curves_.begin();
    for (Index face = 0; face < faces.size(); ++face) {
      if (curve == curves_.end() || curve->face != face) {
        if (crossings_.is_inside(faces[face][0]) != inside) continue;
        faces_.add(faces[face]);
        sources_.push_back({.face = face});
        continue;
      }
      links_.clear();
      for (Index item = faces.offsets[face]; item < faces.offsets[face + 1]; ++item) {
        crossings_.add_stretches(fanned_.edge_after(item), faces.items[item], face, inside, links_);
      }
      for (; curve != curves_.end() && curve->face == face; ++curve) {
        links_.push_back(inside ? *curve : Link{curve->to, curve->from});
      }
      add_region(links_, {.face = face}, [&] { return fanned_.area_of(face); });
    }
  }

  void add_facets(const Facets& facets, bool inside) {
    links_ = crossings_.creases();
    for (const Link& link : crossings_.curves()) {
      links_.push_back({.from = link.to, .to = link.from, .facet = link.facet});
    }
    if (!inside) {
      for (Link& link : links_) std::swap(link.from, link.to);
    }
    std::ranges::sort(links_, {}, &Link::facet);
    for (auto begin = links_.begin(); begin != links_.end();) {
      const int facet = begin->facet;
      const auto end =
          std::find_if(begin, links_.end(), [&](const Link& link) { return link.facet != facet; });
      add_region({begin, end}, {.facet = facet},
                 [&] { return Point((inside ? 1 : -1) * facets.list[facet].normal); });
      begin = end;
    }
  }

  // Chains the links into outlines, bridges any holes, and adds the resulting faces. An outline
  // with fewer than three nodes that are vertices of the result encloses only the warp of a face.
  // It is dropped, which leaves the surface closed.
  template <class Normal>
  void add_region(std::span<const Link> links, Pieces::Source source, Normal&& normal) {
    for (const Link& link : links) next_[link.from] = link.to;
    outlines_.clear();
    for (const Link& link : links) {
      Index node = link.from;
      for (; next_[node] >= 0; node = std::exchange(next_[node], -1)) {
        if (crossings_.nodes()[node].shows) outlines_.items.push_back(node);
      }
      if (node != link.from) throw InvariantError("the outline of a cut face does not close");
      outlines_.close();
    }
    if (outlines_.size() > 1) {
      bridge_holes(outlines_, normal(),
                   [&](Index node) -> const Point& { return crossings_.nodes()[node].inset; });
    }
    for (Index ring = 0; ring < outlines_.size(); ++ring) {
      faces_.add(outlines_[ring]);
      sources_.push_back(source);
    }
  }

  Index root(Index node) { return find_root(parents_, node); }

  /// Calls `visit(a, b, c)` for the triangles of a fan over the face, relative to `origin`.
  template <class Visit>
  void fan(Index face, const Point& origin, Visit&& visit) const {
    const std::span<const Index> ring = faces_[face];
    for (std::size_t k = 2; k < ring.size(); ++k) {
      visit(position(ring[0]) - origin, position(ring[k - 1]) - origin, position(ring[k]) - origin);
    }
  }

  void find_shells() {
    parents_.resize(next_.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    for (Index face = 0; face < faces_.size(); ++face) {
      const Index first = root(faces_[face][0]);
      for (const Index node : faces_[face]) parents_[root(node)] = first;
    }
    shells_.clear();
    shell_of_root_.assign(next_.size(), -1);
    shell_of_face_.clear();
    for (Index face = 0; face < faces_.size(); ++face) {
      Index& number = shell_of_root_[root(faces_[face][0])];
      if (number < 0) {
        number = std::ssize(shells_);
        shells_.push_back({.first_face = face, .outer = number});
      }
      shell_of_face_.push_back(number);
      Shell& shell = shells_[number];
      shell.is_outer |= sources_[face].face >= 0 && fanned_.cell().is_convex;
      fan(face, point_of(shell), [&](const Point& a, const Point& b, const Point& c) {
        shell.volume += dot(a, cross(b - a, c - a)) / 6;
      });
    }
    for (Shell& shell : shells_) {
      if (shell.is_cavity()) find_outer(shell);
    }
  }

  const Point& point_of(const Shell& shell) const { return position(faces_[shell.first_face][0]); }

  /// Sets `cavity.outer` to the smallest shell that encloses the cavity. A shell does so if its
  /// solid angle, seen from a point of the cavity, is a full sphere.
  void find_outer(Shell& cavity) {
    std::vector<double> angles(shells_.size());
    for (Index face = 0; face < faces_.size(); ++face) {
      if (shells_[shell_of_face_[face]].is_cavity()) continue;
      fan(face, point_of(cavity), [&](const Point& p, const Point& q, const Point& r) {
        const Point a = p.normalized();
        const Point b = q.normalized();
        const Point c = r.normalized();
        angles[shell_of_face_[face]] +=
            2 * std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
      });
    }
    double least = HUGE_VAL;
    for (Index k = 0; k < std::ssize(shells_); ++k) {
      if (angles[k] < std::numbers::pi || shells_[k].volume >= least) continue;
      least = shells_[k].volume;
      cavity.outer = k;
    }
  }

  void write(bool inside, Pieces& out) {
    const auto piece_of = [&](Index face) { return shells_[shell_of_face_[face]].outer; };
    order_.resize(faces_.size());
    std::iota(order_.begin(), order_.end(), 0);
    if (shells_.size() > 1) std::ranges::stable_sort(order_, {}, piece_of);
    Index current = -1;
    for (const Index face : order_) {
      if (std::exchange(current, piece_of(face)) != piece_of(face)) {
        out.pieces.push_back({out.faces.size(), out.faces.size(), inside});
      }
      for (const Index node : faces_[face]) {
        if (numbers_[node] < 0) {
          numbers_[node] = std::ssize(out.points);
          out.points.push_back(position(node));
          out.names.push_back(crossings_.nodes()[node].name);
        }
        out.faces.items.push_back(numbers_[node]);
      }
      out.faces.close();
      out.sources.push_back(sources_[face]);
      ++out.pieces.back().end;
      const Shell& shell = shells_[shell_of_face_[face]];
      if (shell.first_face == face) out.pieces.back().volume += shell.volume;
    }
  }

  FannedCell fanned_;
  Crossings crossings_;
  std::vector<Link> curves_, links_;
  Rings outlines_, faces_;
  std::vector<Pieces::Source> sources_;
  std::vector<Shell> shells_;
  /// By node.
  std::vector<Index> next_, numbers_, parents_, shell_of_root_;
  std::vector<Index> shell_of_face_, order_;
};

}  // namespace

Overlap cut_cell(const Polyhedron& cell, const InsetSurface& surface, Pieces& pieces) {
  thread_local CellCutter cutter;
  return cutter.cut(cell, surface, pieces);
}

}  // namespace vorotide::detail
