#pragma once

#include <span>
#include <vector>
#include <vorotide/voronoi/cell/corner_kernels.hpp>
#include <vorotide/voronoi/cell/record.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// The planes of one cell, relative to its site, and exact predicates on them. The exact stage is
/// set up only when the floating-point filter first fails.
class CellPlanes {
 public:
  using Index = Skeleton::Index;
  using Triple = Skeleton::Triple;

  void reset(const Sites& sites, Slot slot) {
    kernels_ = &corner_kernels();
    sites_ = &sites;
    own_ = sites.balls[slot];
    slot_ = slot;
    count_ = 0;
    slack_ = 0;
    exact_ready_ = false;
  }
  /// Starts with the faces of a record, all of them in use.
  void reset(const Sites& sites, Slot slot, const Record& record);
  /// Starts with the faces `ref_of(k)` for each k below `count`, all of them in use.
  template <class RefOf>
  void reset(const Sites& sites, Slot slot, Index count, RefOf&& ref_of) {
    reset(sites, slot);
    if (count > room_) grow(count);
    count_ = count;
    Ref* const refs = refs_.data();
    Image any_image = 0;
    for (Index k = 0; k < count; ++k) {
      const Ref ref = ref_of(k);
      refs[k] = ref;
      any_image |= ref.image;
    }
    make_planes(any_image != 0);
  }

  Index add(Ref ref) {
    if (count_ == room_) grow(count_);
    refs_[count_] = ref;
    make_plane(count_, ref);
    return count_++;
  }
  /// Notes that vertices now lie on a plane, so that its slack counts in their margins.
  void use(Index plane) { slack_ = std::max(slack_, slacks_[plane]); }
  /// Drops the planes with numbers[plane] == 0, and sets numbers[plane] to the new number of each
  /// plane that stays. Those must have had the entry 1.
  void keep(Index* numbers);

  const Sites& sites() const { return *sites_; }
  Slot slot() const { return slot_; }
  Index size() const { return count_; }
  const Plane& operator[](Index plane) const { return planes_[plane]; }
  std::span<const Ref> refs() const { return {refs_.data(), count_}; }
  /// The largest component of the offset to the site beyond a plane; 0 for a wall.
  double distance(Index plane) const { return distances_[plane]; }
  /// The largest slack of the planes in use.
  double slack() const { return slack_; }
  /// What to add to a corner's margin when testing it against the plane.
  double margin(Index plane) const { return slack_margin * slacks_[plane]; }

  /// See CornerKernels.
  bool place(const Skeleton::Vertex* vertices, const Index* list, Index count,
             Corner* corners) const {
    return kernels_->place(planes_.data(), vertices, list, count, slack_, corners);
  }
  bool place_all(CornerKernels::Vertices vertices, Corner* corners,
                 double rough_share = rough_margin) const {
    return kernels_->place_all(planes_.data(), vertices, slack_, rough_share, corners);
  }
  CornerSurvey survey(CornerKernels::Vertices vertices, const Corner* corners) const {
    return kernels_->survey(planes_.data(), vertices, slack_, corners);
  }
  void measure_faces(std::span<const Skeleton::Vertex> vertices, const Corner* corners,
                     const Index* apexes, Patch* patches) const {
    kernels_->measure_faces(planes_.data(), vertices, corners, apexes, patches);
  }

  /// Whether the plane cuts off the vertex, which lies at `corner`.
  bool cuts(Index plane, const Triple& vertex, const Corner& corner) {
    const double above = excess(planes_[plane], corner);
    if (std::abs(above) > corner.margin + margin(plane)) [[likely]]
      return above > 0;
    return cuts_exactly(plane, vertex);
  }
  bool cuts_exactly(Index plane, const Triple& vertex);
  /// Whether three planes meet in a point and run counter-clockwise around it.
  bool oriented(const Triple& vertex);
  /// The corner of an oriented vertex, accurate to nearly the last bit.
  Corner refined(const Triple& vertex) { return rounded_corner(exact().position(vertex)); }
  ExactPlanes& exact();

 private:
  void make_plane(Index plane, Ref ref) {
    if (ref.is_wall()) {
      distances_[plane] = 0;
      planes_[plane] = sites_->space->wall_plane(ref.facet(), own_.center, slacks_[plane]);
      return;
    }
    const Ball& other = sites_->balls[ref.slot];
    const Point offset = sites_->space->offset(own_.center, other.center, ref.image);
    distances_[plane] = largest_component(offset);
    planes_[plane] = bisector(offset, own_.radius, other.radius, slacks_[plane]);
  }
  /// Computes the planes of all refs, and marks them as in use.
  void make_planes(bool has_images);
  void grow(Index count);

  Ball own_;
  const CornerKernels* kernels_ = nullptr;
  const Sites* sites_ = nullptr;
  Slot slot_ = 0;
  Index count_ = 0;
  Index room_ = 0;
  double slack_ = 0;
  std::vector<Ref> refs_;
  std::vector<Plane> planes_;
  std::vector<double> slacks_, distances_;
  ExactPlanes exact_;
  bool exact_ready_ = false;
};

}  // namespace vorotide::detail
