#pragma once

#include <span>
#include <vector>
#include <vorotide/voronoi/cell/corner_kernels.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// The planes of one cell, relative to its site, and the true answers to questions about them.
/// The exact stage is set up only if the filter ever fails.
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

  Index add(Ref ref) {
    if (count_ == room_) grow(count_);
    refs_[count_] = ref;
    planes_[count_] = make_plane(ref, notes_[count_]);
    return count_++;
  }
  /// Notes that a plane now makes vertices.
  void use(Index plane) { slack_ = std::max(slack_, notes_[plane].slack); }
  /// Drops the planes with numbers[plane] == 0, and leaves the new number of the others there.
  void keep(Index* numbers);

  const Sites& sites() const { return *sites_; }
  Slot slot() const { return slot_; }
  Index size() const { return count_; }
  const Plane& operator[](Index plane) const { return planes_[plane]; }
  std::span<const Ref> refs() const { return {refs_.data(), count_}; }
  /// The largest component of the offset to the site beyond a plane; 0 for a wall.
  double distance(Index plane) const { return notes_[plane].distance; }
  /// What to add to a corner's margin when testing it against the plane.
  double margin(Index plane) const { return slack_margin * notes_[plane].slack; }

  /// See CornerKernels.
  bool place(const Skeleton::Vertex* vertices, const Index* list, Index count,
             Corner* corners) const {
    return kernels_->place(planes_.data(), vertices, list, count, slack_, corners);
  }
  bool place_all(const Record& record, Corner* corners) const {
    return kernels_->place_all(planes_.data(), record, slack_, corners);
  }
  Survey survey(const Record& record, const Corner* corners) const {
    return kernels_->survey(planes_.data(), record, slack_, corners);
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
  /// The corner of an oriented vertex to nearly the last bit.
  Corner refined(const Triple& vertex) { return rounded_corner(exact().position(vertex)); }
  ExactPlanes& exact();

 private:
  struct Note {
    double slack;
    double distance;
  };

  Plane make_plane(Ref ref, Note& note) const {
    if (ref.is_wall()) {
      note.distance = 0;
      return sites_->space->wall_plane(ref.facet(), own_.center, note.slack);
    }
    const Ball& other = sites_->balls[ref.slot];
    const Point offset = sites_->space->offset(own_.center, other.center, ref.image);
    note.distance = largest_component(offset);
    return bisector(offset, own_.radius, other.radius, note.slack);
  }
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
  std::vector<Note> notes_;
  ExactPlanes exact_;
  bool exact_ready_ = false;
};

}  // namespace vorotide::detail
