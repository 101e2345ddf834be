#pragma once

#include <array>
#include <memory>
#include <span>
#include <vorotide/voronoi/search/candidate_kernels.hpp>
#include <vorotide/voronoi/search/sites.hpp>

namespace vorotide::detail {

/// The sites near one site, in single precision, for finding what cuts a vertex of its cell.
///
/// One walk through the tree lists the sites around a whole leaf, and each site of the leaf picks
/// its candidates from that list. The radius of the list is guessed from the local density, and
/// affects only speed: Probe::covered says whether the candidates are known to be complete for a
/// vertex. See candidate_kernels.hpp for scores and suspects.
class Candidates {
 public:
  Candidates();

  /// Lists the sites around all members of a leaf, or around one site only.
  void gather_leaf(const Sites& sites, SiteTree::NodeId leaf);
  void gather_site(const Sites& sites, Slot slot);

  /// Picks the candidates of a site that the last gather_leaf() or gather_site() included. Returns
  /// those whose planes pass too close to the site, or behind it, to get a score. The caller must
  /// cut by these at once.
  std::span<const Ref> select(Slot slot);

  /// A vertex in the candidates' unit and precision.
  struct Probe {
    float x, y, z;
    /// Whether the vertex is so near the site that no site but its suspects can cut it.
    bool covered;
  };
  Probe probe(const Corner& corner) const {
    const double x = corner.x * scale_[0];
    const double y = corner.y * scale_[1];
    const double z = corner.z * scale_[2];
    const double squared = x * x + y * y + z * z;
    if (!(squared < 0x1p40)) [[unlikely]]
      return far_probe(corner);
    return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z),
            squared < covered_squared_ && corner.margin < covered_margin_};
  }
  /// The radius around the site beyond which no vertex is covered. It is infinite if probes ignore
  /// an axis, as they do where all sites have the same coordinate.
  double covered_radius() const { return (scale_.array() > 0).all() ? radius_ : infinity; }

  /// The candidate whose plane is first on the ray from the site to the vertex, or -1 if no
  /// candidate can cut the vertex.
  int strongest(const Probe& probe) const {
    return kernels_->strongest(chosen_, count_, probe.x, probe.y, probe.z);
  }
  /// All candidates that may cut the vertex. The span is valid until the next call.
  std::span<const std::int32_t> suspects(const Probe& probe);

  /// Takes up to 64 vertices, and returns a bit for each that is not covered or has a suspect other
  /// than its own three planes. Needs add_box(), and no candidate may have been dropped.
  std::uint64_t doubtful(std::span<const Corner> corners);

  /// Prepares for a Sketch by adding the sides of the box that are in reach as candidates, so that
  /// the candidates alone bound the covered part of the cell. Returns false if they would not, or
  /// if a sketch is not worth trying.
  bool add_box(Slot slot);
  /// Undoes add_box(), and notes that the site's sketch has failed.
  void give_up_sketch();
  /// A candidate's plane is about h.v = 1.
  std::array<float, 3> h(int candidate) const {
    return {chosen_.x[candidate], chosen_.y[candidate], chosen_.z[candidate]};
  }
  /// See CandidateKernels.
  std::array<int, 2> first_hits(const std::array<FloatRay, 2>& rays) const {
    return kernels_->first_hits(chosen_, count_, rays);
  }

  Ref ref(int candidate) const { return store_->refs[store_->numbers[candidate]]; }
  /// Makes a candidate harmless to every vertex.
  void drop(int candidate) {
    chosen_.x[candidate] = chosen_.y[candidate] = chosen_.z[candidate] = 0;
  }
  int count() const { return count_; }

 private:
  static constexpr int most_listed = 4096;
  /// A leaf is added whole before the list is found to be full, so there is room to spare. The size
  /// is an odd number of cache lines, which keeps the columns out of each other's cache sets.
  static constexpr int column_size = most_listed + 2 * SiteTree::leaf_size + 7 * float_padding;
  struct Store {
    alignas(64) std::array<std::array<float, column_size>, 8> columns;
    alignas(64) std::array<std::int32_t, column_size> numbers;
    std::array<std::int32_t, most_candidates + float_padding> suspects;
    std::array<Ref, column_size> refs;
  };

  void gather(const Sites& sites, SiteTree::NodeId leaf, const Point& low, const Point& high,
              double least_radius);
  bool list_around(const Point& low, const Point& high);
  template <bool Weighted>
  void append(const SiteTree::Node& leaf, Image image, const Point& origin, double reach);
  void drop_box();
  Probe far_probe(const Corner& corner) const;

  const CandidateKernels* kernels_ = nullptr;
  std::unique_ptr<Store> store_;
  FloatColumns listed_;
  FloatColumns chosen_;
  std::vector<Ref> close_;

  const Sites* sites_ = nullptr;
  const SiteTree::Node* leaf_ = nullptr;
  /// The list has every site whose bisector comes within this radius of a site that the list was
  /// gathered for. The radius is also the list's unit of length.
  double radius_ = 0;
  double least_radius_ = 0;
  Point half_size_;
  /// 1 / radius_, or 0 along an axis on which all sites and images have the same coordinate.
  Point scale_;
  float error_ = 0;
  int size_ = 0;

  /// Sketches are tried only while this is positive. It rises by one for a sketch that succeeds and
  /// falls by one for a sketch that fails, as nearly all do in a lattice.
  int sketch_credit_ = 0;

  int count_ = 0;
  /// How many of the candidates are sites. The sides of the box come after them.
  int site_count_ = 0;
  double covered_squared_ = 0;
  double covered_margin_ = 0;
};

}  // namespace vorotide::detail
