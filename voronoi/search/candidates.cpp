#include <algorithm>
#include <bit>
#include <cmath>
#include <vorotide/voronoi/search/candidates.hpp>

namespace vorotide::detail {
namespace {

/// In units of the local spacing. About one Poisson cell in twenty has a vertex further out.
constexpr double usual_radius = 1.38;
constexpr int usual_count = 88;
/// A coordinate that is too far away for the site to be picked, yet has a finite square.
constexpr float absent = 1e18F;

}  // namespace

Candidates::Candidates() : store_(std::make_unique<Store>()) {
  auto& columns = store_->columns;
  listed_ = {columns[0].data(), columns[1].data(), columns[2].data(), columns[3].data()};
  chosen_ = {columns[4].data(), columns[5].data(), columns[6].data(), columns[7].data()};
}

void Candidates::gather_leaf(const Sites& sites, SiteTree::NodeId leaf) {
  const SiteTree::Node& node = sites.tree[leaf];
  double least_radius = node.largest_radius;
  for (const Slot slot : sites.tree.members(node)) {
    least_radius = std::min(least_radius, sites.balls[slot].radius);
  }
  gather(sites, leaf, node.low, node.high, least_radius);
}

void Candidates::gather_site(const Sites& sites, Slot slot) {
  const Ball& ball = sites.balls[slot];
  gather(sites, sites.tree.leaf_of(slot), ball.center, ball.center, ball.radius);
}

void Candidates::gather(const Sites& sites, SiteTree::NodeId leaf, const Point& low,
                        const Point& high, double least_radius) {
  kernels_ = &candidate_kernels();
  sites_ = &sites;
  leaf_ = &sites.tree[leaf];
  least_radius_ = least_radius;
  half_size_ = 0.5 * (high - low);
  radius_ = usual_radius * sites.tree.spacing(leaf);
  size_ = 0;
  sketch_credit_ = 2;
  for (int tries = 0; tries < 6 && radius_ > 1e-140; ++tries, radius_ *= 0.6) {
    // Each component of an offset q is within 2^-23 (B + |q|), where B is the half size. For a
    // periodic image, 8u times image_scale is added, with the unit roundoff u. At a vertex v that
    // error is multiplied by |v|_1 + |q|_1. Rounding the plane's offset, the score and the vertex
    // each adds under 2^-21 max(|q|, |q|^2 / 4).
    const double error = 0x1p-20 * (half_size_.maxCoeff() / radius_ + 1) +
                         32 * unit_roundoff * sites.space->image_scale() / radius_;
    if (error > 0x1p-8) break;
    error_ = static_cast<float>(error);
    if (list_around(low, high)) break;
    size_ = 0;
  }

  const SiteTree::Node& root = sites.tree.root();
  for (int axis = 0; axis < 3; ++axis) {
    bool varies = root.low[axis] != root.high[axis];
    for (const Point& period : sites.space->periods()) varies |= period[axis] != 0;
    scale_[axis] = varies && size_ > 0 ? 1 / radius_ : 0;
  }
  std::fill_n(listed_.x + size_, float_padding, absent);
  for (float* column : {listed_.y, listed_.z, listed_.w})
    std::fill_n(column + size_, float_padding, 0);
}

bool Candidates::list_around(const Point& low, const Point& high) {
  const Sites& sites = *sites_;
  // The bisector with a site of the node comes within radius_ only if that site is this near.
  const auto reach = [&](const SiteTree::Node& node) {
    if (!sites.weighted) return 2 * radius_;
    const double extra =
        (node.largest_radius - least_radius_) * (node.largest_radius + least_radius_);
    return radius_ + std::sqrt(radius_ * radius_ + std::max(0.0, extra));
  };
  const auto add = [&](const SiteTree::Node& leaf, Image image, const Point& origin,
                       double within) {
    sites.weighted ? append<true>(leaf, image, origin, within)
                   : append<false>(leaf, image, origin, within);
  };
  const double farthest = reach(sites.tree.root());
  if (farthest > 0x1p20 * radius_ || (leaf_->high - leaf_->low).maxCoeff() > 0x1p20 * radius_)
    return false;

  // The rounded centre is the origin, so the half size is measured from it.
  const Point center = 0.5 * (low + high);
  half_size_ = (high - center).cwiseMax(center - low);
  add(*leaf_, 0, center, infinity);
  const double padding = 0x1p-20 * radius_ + 8 * unit_roundoff * sites.space->image_scale();
  sites.space->for_each_image(center, farthest + half_size_.norm(), [&](Image image) {
    const Point origin = center - sites.space->translation(image);
    const Point half = half_size_;
    sites.tree.walk(
        [&](const SiteTree::Node& node) {
          const Point gap = ((node.low - origin).cwiseMax(origin - node.high) - half).cwiseMax(0);
          const double within = reach(node) + padding;
          return gap.squaredNorm() < within * within && size_ <= most_listed;
        },
        [&](const SiteTree::Node& leaf) {
          if (&leaf != leaf_ || image != 0) add(leaf, image, origin, reach(leaf) + padding);
        });
  });
  return size_ <= most_listed;
}

template <bool Weighted>
void Candidates::append(const SiteTree::Node& leaf, Image image, const Point& origin,
                        double reach) {
  const double scale = 1 / radius_;
  const Point half = half_size_;
  const Point from(origin[0], origin[1], origin[2]);  // A local stays in registers.
  const FloatColumns listed = listed_;
  const Ball* const balls = sites_->balls.data();
  Ref* const refs = store_->refs.data();
  const std::span<const Slot> members = sites_->tree.members(leaf);
  // The near sites are first marked and then copied, so that no test waits for the one before.
  static_assert(2 * SiteTree::leaf_size <= 64);
  std::uint64_t near = 0;
  for (std::size_t k = members.size(); k-- > 0;) {
    const Point gap = (balls[members[k]].center - from).cwiseAbs() - half;
    near = 2 * near + ((gap + gap.cwiseAbs()).squaredNorm() < 4 * reach * reach);
  }
  int k = size_;
  for (; near != 0; near &= near - 1, ++k) {
    const Slot slot = members[std::countr_zero(near)];
    const Ball& ball = balls[slot];
    refs[k] = {slot, image};
    const Point local = (ball.center - from) * scale;
    listed.x[k] = static_cast<float>(local[0]);
    listed.y[k] = static_cast<float>(local[1]);
    listed.z[k] = static_cast<float>(local[2]);
    if constexpr (Weighted) {
      const double weight =
          (ball.radius - least_radius_) * scale * ((ball.radius + least_radius_) * scale);
      listed.w[k] = static_cast<float>(std::max(weight, -0x1p50));
    }
  }
  size_ = k;
}

std::span<const Ref> Candidates::select(Slot slot) {
  close_.clear();
  count_ = 0;
  covered_squared_ = covered_margin_ = 0;
  if (size_ == 0) return close_;

  const std::span<const Slot> members = sites_->tree.members(*leaf_);
  const auto own = std::ranges::find(members, slot) - members.begin();
  Viewpoint site = {listed_.x[own], listed_.y[own],  listed_.z[own], listed_.w[own], 1,
                    error_,         sites_->weighted};
  listed_.x[own] = absent;
  Selection selection = kernels_->select(listed_, size_, site, chosen_, store_->numbers.data());
  for (int tries = 0; tries < 4 && selection.count > 2 * usual_count; ++tries) {
    site.reach *= std::cbrt(1.3F * usual_count / static_cast<float>(selection.count));
    selection = kernels_->select(listed_, size_, site, chosen_, store_->numbers.data());
  }
  listed_.x[own] = site.x;
  if (selection.count > most_candidates) return close_;

  count_ = selection.count;
  const double covered = std::max(0.0, site.reach - 4.0 * error_);
  covered_squared_ = covered * covered;
  covered_margin_ = 0x1p-22 * radius_;
  for (int k = 0; selection.has_close && k < count_; ++k) {
    if (chosen_.w[k] > least_offset) continue;
    close_.push_back(ref(k));
    drop(k);
  }
  return close_;
}

bool Candidates::add_box(Slot slot) {
  const Space& space = *sites_->space;
  site_count_ = count_;
  if (sketch_credit_ <= 0 || count_ == 0 || count_ + 6 > most_candidates || !close_.empty() ||
      !(scale_.head(space.domain().dimension()).array() > 0).all())
    return false;
  const auto add = [&](int side, const Point& h) {
    chosen_.x[count_] = static_cast<float>(h[0]);
    chosen_.y[count_] = static_cast<float>(h[1]);
    chosen_.z[count_] = static_cast<float>(h[2]);
    store_->numbers[count_++] = size_ + side;
    store_->refs[size_ + side] = Ref::wall(side);
  };
  bool fits = true;
  for (int side = 0; side < 6; ++side) {
    // Along a periodic axis the site's own images are listed like any other.
    if (space.domain().is_periodic(side / 2)) continue;
    if (space.is_cap(Ref::wall(side))) {
      // Probes have no z here, and caps at any height give the same prism.
      add(side, {0, 0, side == 4 ? -1.0 : 1.0});
      continue;
    }
    double slack = 0;
    const Plane plane = space.wall_plane(side, sites_->balls[slot].center, slack);
    // Like the w of a site, this is below the true offset by more than the error of a score.
    const double offset = (plane.d - slack_margin * slack) / radius_ - 0x1p-18;
    if (offset > 0 && offset * offset > plane.normal().squaredNorm()) continue;
    fits &= offset > least_offset;
    if (fits) add(side, plane.normal() / offset);
  }
  for (int k = count_; count_ > site_count_ && k % float_padding != 0; ++k) drop(k);
  ++sketch_credit_;
  if (!fits) drop_box();
  return fits;
}

void Candidates::drop_box() {
  while (count_ > site_count_) drop(--count_);
}

void Candidates::give_up_sketch() {
  drop_box();
  sketch_credit_ -= 2;
}

std::uint64_t Candidates::doubtful(std::span<const Corner> corners) {
  // The three planes of a vertex are always among its suspects. In 2D one of them is a cap, which
  // is never a suspect because probes have no z there.
  const int makers = sites_->space->domain().dimension();
  std::array<std::array<float, 3>, 64> places;
  std::uint64_t bits = 0;
  int expected = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const auto [x, y, z, covered] = probe(corners[k]);
    if (covered) [[likely]] {
      places[k] = {x, y, z};
      expected += makers;
    } else {
      places[k] = {};
      bits |= std::uint64_t{1} << k;
    }
  }
  if (kernels_->count_suspects(chosen_, count_, {places.data(), corners.size()}) == expected)
    return bits;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const auto [x, y, z] = places[k];
    if (std::ssize(suspects({x, y, z, true})) != makers) bits |= std::uint64_t{1} << k;
  }
  return bits;
}

Candidates::Probe Candidates::far_probe(const Corner& corner) const {
  const Eigen::Vector3f direction = (corner.position() * (0x1p20 / corner.size())).cast<float>();
  return {direction[0], direction[1], direction[2], false};
}

std::span<const std::int32_t> Candidates::suspects(const Probe& probe) {
  std::int32_t* const numbers = store_->suspects.data();
  return {numbers,
          numbers + kernels_->suspects(chosen_, count_, probe.x, probe.y, probe.z, numbers)};
}

}  // namespace vorotide::detail
