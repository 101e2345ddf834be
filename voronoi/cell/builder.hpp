#pragma once

#include <bit>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/cell/cell_planes.hpp>
#include <vorotide/voronoi/cell/corner_kernels.hpp>
#include <vorotide/voronoi/cell/grid_cell.hpp>
#include <vorotide/voronoi/cell/sketch.hpp>
#include <vorotide/voronoi/search/candidates.hpp>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {

/// The polytope of one cell while it is being cut. One builder serves cell after cell, and does
/// not allocate once its buffers have grown.
///
/// A vertex is pending from when it is made until settle() has shown that nothing cuts it.
class CellBuilder {
 public:
  using Index = Skeleton::Index;

  /// Thrown if the topology that was loaded turns out not to be that of a convex body.
  struct Tangled : InvariantError {
    Tangled() : InvariantError("a cell is not a convex body") {}
  };

  /// Starts from the whole box. Along a periodic axis, the bisectors with the site's own images
  /// take the place of its sides.
  void start(const Sites& sites, Slot slot);
  /// Starts from a stored cell that is convex at the present positions. No vertex is pending.
  void load(const Sites& sites, Slot slot, const Record& record);

  /// Whether a stored cell's faces form a convex body at the present positions.
  bool is_convex(const Sites& sites, Slot slot, const Record& record);
  /// If the stored cell is still convex, measures it again and returns true. Otherwise leaves the
  /// stored cell as it is, and starts the builder from the intersection of that cell's halfspaces.
  bool remeasure(const Sites& sites, Slot slot, StoredCell& cell);

  /// Builds the true cell of a site that `candidates` has been gathered for. The cell is incomplete
  /// if the budget runs out.
  void build(const Sites& sites, Slot slot, Candidates& candidates, Budget& budget);

  /// Cuts by a plane, and returns whether anything was cut off. Pass `pending_only` if the plane is
  /// known to cut no vertices but pending ones.
  bool clip(Ref ref, bool pending_only = false);
  /// Takes a face out. Returns false if the faces around it do not close the cell.
  bool unclip(Ref ref);
  /// Cuts until no site and no added wall cuts a pending vertex, or until the budget is spent.
  void settle(Budget& budget, Among among = Among::all) { settle(nullptr, among, budget); }
  /// Cuts until no site of `near` cuts a pending vertex. `center` is the central site of `near`, as
  /// this cell sees it.
  void settle_among(const NearSites& near, Ref center);
  /// Cuts by the sides of the box that reach a pending vertex.
  void clip_by_box();
  /// Cuts until no side of the box and no added wall cuts a pending vertex. Sites are ignored.
  void settle_walls();
  /// doubt_all() makes every vertex pending, and trust_all() leaves none pending.
  void doubt_all();
  void trust_all();

  /// Appends the sites that meet in the vertices which a plane would cut off.
  void list_rivals(Ref ref, std::vector<Slot>& rivals);

  /// The planes that have been tried on the cell since start(). If the cell is empty, these planes
  /// are enough to make it so.
  std::span<const Ref> tried() const { return planes_.refs(); }

  /// Whether anything was cut or taken out since load().
  bool changed() const { return changed_; }
  /// Measures the cell and returns it. Before further use, the builder must be started or loaded
  /// again.
  StoredCell finish();

 private:
  /// Starts from a Sketch, if that can be proven to be a convex body. The vertices that another
  /// site or a wall may cut are pending.
  bool start_from_sketch(const Sites& sites, Slot slot, Candidates& candidates);
  /// Starts from the true cell, if the site lies inside a rectangular grid.
  bool start_from_grid(const Sites& sites, Slot slot, Candidates& candidates);
  /// Copies the vertices of a Sketch or a GridCell, whose planes must be in planes_ already, and
  /// computes their corners. Returns whether any corner is rough; see rough_margin.
  template <class Topology>
  bool take_up_vertices(const Topology& topology);
  void settle(Candidates* candidates, Among among, Budget& budget);
  bool cut_by_candidate(Candidates& candidates, const Candidates::Probe& probe, Index vertex);
  bool cut_by_added_wall(Index vertex);
  bool cut_by_any(std::span<const Ref> refs, Index vertex);
  bool cuts(Index plane, Index vertex) {
    return planes_.cuts(plane, skeleton_[vertex].planes, corners_[vertex]);
  }
  void cut(Index plane, Index start);
  bool closes_ring(const Skeleton::Triple& triple, std::span<const Index> ring);

  bool fails(Index vertex, Index edge) {
    return cuts(skeleton_[vertex].planes[edge], skeleton_[vertex].next[edge]);
  }
  bool inspect(const Sites& sites, Slot slot, const Record& record, CornerSurvey& survey);
  /// Starts from the cell that inspect() has loaded, with the survey's suspects pending. Returns
  /// whether all vertices are oriented; see CellPlanes::oriented().
  bool take_up(const CornerSurvey& survey);
  bool flip(Index vertex, Index edge);
  bool flip_to_convex();

  /// Needs the skeleton to be compact.
  CornerKernels::Vertices all_vertices() const { return {&skeleton_[0], skeleton_.bound()}; }
  void make_room(Index vertices) {
    if (2 * vertices + 8 > room_) grow(vertices);
  }
  void grow(Index vertices);
  void begin();
  /// Refines a corner that is too rough to search from. False if the vertex is not oriented.
  bool polish(Index vertex);
  /// Computes the corners of the first `count` vertices in made_.
  void place(Index count);
  void set_pending(Index vertex) { pending_[vertex / 64] |= std::uint64_t{1} << (vertex % 64); }
  void clear_pending(Index vertex) {
    pending_[vertex / 64] &= ~(std::uint64_t{1} << (vertex % 64));
  }
  /// Takes the first pending vertex off the list. Returns Skeleton::none if there is none, or if
  /// the cell is empty.
  Index take_pending() {
    const Index vertex = first_pending_ = empty_ ? Skeleton::none : next_pending(first_pending_);
    if (vertex != Skeleton::none) clear_pending(vertex);
    return vertex;
  }
  /// Like take_pending(), but prefers a vertex from before the last cut. The processor can start on
  /// its search while the corners of the last cut are still being computed.
  Index take_settled_pending() {
    for (std::uint64_t older = pending_[0] & ~latest_; older != 0 && !empty_; older &= older - 1) {
      const auto vertex = static_cast<Index>(std::countr_zero(older));
      pending_[0] &= ~(std::uint64_t{1} << vertex);
      if (vertex < skeleton_.bound() && skeleton_.alive(vertex)) return vertex;
    }
    latest_ = 0;
    return take_pending();
  }
  std::array<Ref, 3> makers(Index vertex) const {
    const auto [a, b, c] = skeleton_[vertex].planes;
    return {planes_.refs()[a], planes_.refs()[b], planes_.refs()[c]};
  }
  /// The first pending vertex from `from` on, or Skeleton::none.
  Index next_pending(Index from) const;

  GridCell grid_;
  Sketch sketch_;
  Skeleton skeleton_;
  CellPlanes planes_;
  std::vector<Corner> corners_;
  std::vector<std::uint64_t> pending_;
  std::vector<Index> made_;
  std::vector<Index> stuck_;
  std::vector<Index> plane_numbers_;
  std::vector<Index> plane_of_candidate_;
  std::vector<Ref> found_;
  /// Of the first 64 vertices, those that the last cut made.
  std::uint64_t latest_ = 0;
  Index room_ = 0;
  /// No vertex below this is pending.
  Index first_pending_ = 0;
  bool empty_ = false;
  bool changed_ = false;
  /// A flip looks at one edge only. So unlike a cut it can make two faces share two edges, which
  /// finish() then has to check.
  bool was_flipped_ = false;
};

inline CellBuilder::Index CellBuilder::next_pending(Index from) const {
  for (; from < skeleton_.bound(); from = (from | 63) + 1) {
    for (std::uint64_t bits = pending_[from / 64] >> (from % 64); bits != 0; bits &= bits - 1) {
      const Index vertex = from + std::countr_zero(bits);
      if (vertex >= skeleton_.bound()) return Skeleton::none;
      if (skeleton_.alive(vertex)) return vertex;
    }
  }
  return Skeleton::none;
}

}  // namespace vorotide::detail
