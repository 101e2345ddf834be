#include <algorithm>
#include <bit>
#include <cmath>
#include <vorotide/voronoi/search/queries.hpp>

namespace vorotide::detail {
namespace {

/// Scores sites by how far a point v lies beyond their bisector with a given ball. With v and the
/// site's position q relative to the ball, the score is q.v - (|q|^2 + w_i - w_j) / 2. Unlike a
/// difference of distances, this stays accurate when v is very far away.
class Intrusion {
 public:
  Intrusion(const Sites& sites, const Ball& ball, const Corner& corner)
      : sites_(sites), ball_(ball), point_(corner.position()) {
    const SiteTree::Node& root = sites.tree.root();
    const double heaviest = std::max(root.largest_radius, ball.radius);
    const double extent = (root.high - ball.center).cwiseMax(ball.center - root.low).norm();
    const double blur = 4 * unit_roundoff * sites.space->image_scale();
    // No site further than this can cut.
    const double longest =
        std::min(2 * (corner.size() + corner.margin) + (sites.weighted ? heaviest : 0),
                 extent + sites.space->image_range()) +
        blur;
    error_ = 2 * longest * (corner.margin + 16 * unit_roundoff * (longest + corner.size()) + blur) +
             2 * blur * corner.size() + underflow_margin +
             (sites.weighted ? 8 * unit_roundoff * heaviest * heaviest : 0);
  }

  double error() const { return error_; }

  /// Calls `visit(ref, score)` for the sites with score >= bar, which `visit` may raise.
  template <class Visit>
  void search(Among among, Budget& budget, double& bar, Visit&& visit) const {
    const auto search_image = [&](Image image) {
      const Point origin = ball_.center - sites_.space->translation(image);
      sites_.tree.climb(
          [&](const SiteTree::Node& node) {
            const double by_box =
                score(point_.cwiseMax(node.low - origin).cwiseMin(node.high - origin),
                      node.largest_radius);
            if (by_box < bar || !sites_.tree.has_discs()) return by_box;
            const double squared = sites_.tree.squared_distance_to_disc(node, origin + point_);
            return std::min(by_box, (point_.squaredNorm() - squared) / 2 +
                                        score(Point::Zero(), node.largest_radius));
          },
          bar,
          [&](const SiteTree::Node& leaf) {
            for (const Slot slot : sites_.tree.members(leaf)) {
              const Ball& other = sites_.balls[slot];
              const double value = score(other.center - origin, other.radius);
              if (value >= bar) visit(Ref{slot, image}, value);
            }
            if (--budget.left < 0) bar = infinity;
          });
    };
    if (among == Among::all) search_image(0);
    // The search of the box itself has often raised the bar enough to rule out most images.
    const double squared =
        point_.squaredNorm() +
        2 * (score(Point::Zero(), sites_.tree.root().largest_radius) - bar + error_);
    if (!sites_.space->wraps() || squared < 0) return;
    sites_.space->for_each_image(ball_.center + point_, std::sqrt(squared), [&](Image image) {
      if (image != 0) search_image(image);
    });
  }

 private:
  double score(const Point& q, double radius) const {
    return q.dot(point_ - 0.5 * q) + 0.5 * (radius - ball_.radius) * (radius + ball_.radius);
  }

  const Sites& sites_;
  const Ball& ball_;
  Point point_;
  double error_;
};

BigFloat power_distance(const Sites& sites, const Point& point, Ref ref) {
  const Ball& ball = sites.balls[ref.slot];
  BigPoint offset = exact_difference(to_big(ball.center), to_big(point));
  const Shift shift = to_shift(ref.image);
  for (int edge = 0; edge < 3; ++edge) {
    for (int k = 0; k < 3 && shift[edge] != 0; ++k) {
      offset[k] = offset[k] + BigFloat(shift[edge]) * BigFloat(sites.space->periods()[edge][k]);
    }
  }
  return exact_dot(offset, offset) - BigFloat(ball.radius) * BigFloat(ball.radius);
}

template <class Counts>
bool any_site_at(const Sites& sites, const Ball& ball, Counts&& counts) {
  bool found = false;
  sites.tree.walk(
      [&](const SiteTree::Node& node) {
        return !found && (node.low.array() <= ball.center.array()).all() &&
               (ball.center.array() <= node.high.array()).all();
      },
      [&](const SiteTree::Node& leaf) {
        for (const Slot other : sites.tree.members(leaf)) {
          found |= sites.balls[other].center == ball.center &&
                   sites.balls[other].radius == ball.radius && counts(other);
        }
      });
  return found;
}

}  // namespace

void find_intruders(const Sites& sites, Slot slot, const Corner& corner,
                    const std::array<Ref, 3>& makers, Among among, Budget& budget,
                    std::vector<Ref>& found) {
  // Any site that cuts will do. The nearest saves cuts, but is not worth a long search.
  constexpr int most_improvements = 64;
  const Intrusion intrusion(sites, sites.balls[slot], corner);
  double bar = -intrusion.error();
  int improvements = 0;
  found.clear();
  intrusion.search(among, budget, bar, [&](Ref ref, double score) {
    if (ref == Ref{slot} || ref == makers[0] || ref == makers[1] || ref == makers[2]) return;
    if (score > intrusion.error()) {
      found.clear();
      bar = ++improvements < most_improvements ? score + intrusion.error() : infinity;
    } else {
      // A site that is in doubt will need an exact sign, which is charged here.
      budget.left -= 2;
    }
    found.push_back(ref);
  });
}

NearSites::NearSites(const Sites& sites, Slot center, std::span<const Ref> refs) {
  sites_.reserve(refs.size());
  for (const Ref ref : refs) {
    if (ref.is_wall()) {
      walls_.push_back(ref);
      continue;
    }
    const Point offset = sites.offset(center, ref);
    const double radius = sites.balls[ref.slot].radius;
    sites_.push_back({offset, (offset.squaredNorm() - radius * radius) / 2, ref});
    size_ = std::max({size_, offset.lpNorm<1>(), radius});
  }
}

void NearSites::find_intruders(const Point& origin, double radius, const Corner& corner,
                               Image image, const std::array<Ref, 4>& skipped,
                               std::vector<Ref>& found) const {
  // An offset between two of the sites is at most twice size_.
  const Point point = origin + corner.position();
  const double error =
      2 * size_ * (corner.margin + 32 * unit_roundoff * (size_ + corner.size())) + underflow_margin;
  const double own = dot(origin, point) - (origin.squaredNorm() - radius * radius) / 2;
  double bar = own - error;
  found.clear();
  const auto score_of = [&](const Near& site) { return dot(site.offset, point) - site.height; };
  // The skipped sites tie with the cell's own site, at unpredictable places in the list. So a first
  // pass without branches marks the few sites that reach the bar, and a second examines those.
  for (std::size_t first = 0; first < sites_.size(); first += 64) {
    std::uint64_t marks = 0;
    for (std::size_t k = std::min<std::size_t>(sites_.size() - first, 64); k-- > 0;)
      marks = 2 * marks + !(score_of(sites_[first + k]) < bar);
    for (; marks != 0; marks &= marks - 1) {
      const Near& site = sites_[first + std::countr_zero(marks)];
      const Ref ref = site.ref.seen_from(-image);
      int matches = 0;
      for (const Ref other : skipped)
        matches += std::bit_cast<std::uint64_t>(ref) == std::bit_cast<std::uint64_t>(other);
      if (matches != 0) continue;
      const double score = score_of(site);
      if (score < bar) continue;
      if (score > own + error) {
        found.clear();
        bar = score;
      }
      found.push_back(ref);
    }
  }
}

Ref nearest_image(const Sites& sites, const Point& point,
                  const std::function<bool(Slot)>& eligible) {
  // Seen from a weightless ball at the point itself, the score is minus half the power distance.
  const Ball ball = {point, 0};
  const double blur = 4 * unit_roundoff * sites.space->image_scale();
  const double heaviest = sites.tree.root().largest_radius * sites.tree.root().largest_radius;
  std::vector<std::pair<Ref, double>> close;
  double bar = -std::numeric_limits<double>::max();
  Budget budget;
  Intrusion(sites, ball, {0, 0, 0, 0}).search(Among::all, budget, bar, [&](Ref ref, double score) {
    if (!eligible(ref.slot)) return;
    const double squared = 2 * (std::abs(score) + heaviest);
    const double error = 16 * unit_roundoff * squared + 8 * blur * (std::sqrt(squared) + blur);
    bar = std::max(bar, score - error - underflow_margin);
    close.emplace_back(ref, score);
  });
  std::erase_if(close, [&](const auto& entry) { return entry.second < bar; });
  if (close.empty()) return {no_slot};

  Ref best = close[0].first;
  for (const auto& [ref, score] : std::span(close).subspan(1)) {
    const int order = sign(power_distance(sites, point, ref) - power_distance(sites, point, best));
    if (order < 0 || (order == 0 && sites.rank(ref.slot) < sites.rank(best.slot))) best = ref;
  }
  return best;
}

double squared_distance_to_sites(const Sites& sites, const Point& point, double limit) {
  double bar = -limit;
  sites.space->for_each_image(point, std::sqrt(limit), [&](Image image) {
    const Point at = point - sites.space->translation(image);
    sites.tree.climb(
        [&](const SiteTree::Node& node) {
          return -(node.low - at).cwiseMax(at - node.high).cwiseMax(0).squaredNorm();
        },
        bar,
        [&](const SiteTree::Node& leaf) {
          for (const Slot slot : sites.tree.members(leaf))
            bar = std::max(bar, -(sites.balls[slot].center - at).squaredNorm());
        });
  });
  return -bar;
}

void list_sites_at(const Sites& sites, const Ball& ball, std::vector<Slot>& found) {
  any_site_at(sites, ball, [&](Slot slot) {
    found.push_back(slot);
    return false;
  });
}

bool is_taken(const Sites& sites, const Ball& ball) {
  return any_site_at(sites, ball, [](Slot) { return true; });
}

bool has_duplicate(const Sites& sites, Slot slot, bool older) {
  return any_site_at(sites, sites.balls[slot], [&](Slot other) {
    return other != slot && (!older || sites.rank(other) < sites.rank(slot));
  });
}

}  // namespace vorotide::detail
