#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <set>
#include <vorotide/voronoi/domain/lattice.hpp>
#include <vorotide/voronoi/relax/point_source.hpp>
#include <vorotide/voronoi/relax/sampling.hpp>

namespace vorotide {
namespace {

/// The least distance between samples, divided by their spacing. Dart throwing saturates at 0.90 in
/// 3D and 0.83 in 2D. At this value a sample takes only a handful of darts.
constexpr double dart_distance = 0.77;

/// Points with a radius each, which conflict if they are closer than the smaller radius. There is
/// one hashed grid for each power of two among the radii.
class DartBoard {
 public:
  /// `unit` is a typical radius.
  DartBoard(const Domain& domain, std::size_t count, double unit)
      : domain_(domain),
        dual_(detail::dual_basis(detail::solid_edges(domain))),
        unit_(unit),
        last_(std::bit_ceil(2 * count), no_dart) {}

  /// Whether a point conflicts with no other, with all radii multiplied by `shrink`, which is at
  /// most 1.
  bool has_room(const Point& point, double radius, double shrink) const {
    for (const int level : levels_) {
      const double reach = std::min(radius, std::ldexp(unit_, level));
      const Square low = square(point - Point::Constant(reach), level);
      const Square high = square(point + Point::Constant(reach), level);
      for (Square at = low; at[2] <= high[2]; ++at[2]) {
        for (at[1] = low[1]; at[1] <= high[1]; ++at[1]) {
          for (at[0] = low[0]; at[0] <= high[0]; ++at[0]) {
            for (std::size_t k = last_[bucket(at, level)]; k != no_dart; k = darts_[k].earlier) {
              const double least = shrink * std::min(radius, darts_[k].radius);
              if ((darts_[k].point - point).squaredNorm() < least * least) return false;
            }
          }
        }
      }
    }
    return true;
  }

  /// Also adds the periodic images that reach into the box.
  void add(const Point& point, double radius, int axis = 0) {
    if (axis == 3) {
      const int level = static_cast<int>(std::ceil(std::log2(radius / unit_)));
      levels_.insert(level);
      std::size_t& last = last_[bucket(square(point, level), level)];
      darts_.push_back({point, radius, last});
      last = darts_.size() - 1;
      return;
    }
    add(point, radius, axis + 1);
    if (!domain_.is_periodic(axis)) return;
    const double along = dot(dual_[axis], point - domain_.low());
    const double margin = radius * dual_[axis].norm();
    for (int shift = 1; shift <= 4; ++shift) {
      const Point step = shift * domain_.edges()[axis];
      if (along + shift < 1 + margin) add(point + step, radius, axis + 1);
      if (along - shift > -margin) add(point - step, radius, axis + 1);
    }
  }

 private:
  using Square = std::array<std::int64_t, 3>;
  static constexpr std::size_t no_dart = std::numeric_limits<std::size_t>::max();
  struct Dart {
    Point point;
    double radius;
    std::size_t earlier;
  };

  Square square(const Point& point, int level) const {
    const double width = std::ldexp(2 * unit_, level);
    Square at = {0, 0, 0};
    for (int axis = 0; axis < domain_.dimension(); ++axis) {
      const double number = std::floor((point[axis] - domain_.low()[axis]) / width);
      at[axis] = static_cast<std::int64_t>(std::clamp(number, -1e18, 1e18));
    }
    return at;
  }

  /// Neighbouring squares along x get neighbouring buckets, which suits the cache.
  std::size_t bucket(const Square& at, int level) const {
    std::uint64_t hash = level;
    for (const std::uint64_t number : {at[2], at[1]}) {
      hash = (hash + number) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    return (hash + at[0]) & (last_.size() - 1);
  }

  const Domain& domain_;
  std::array<Point, 3> dual_;
  double unit_;
  std::set<int> levels_;
  std::vector<std::size_t> last_;
  std::vector<Dart> darts_;
};

std::vector<Point> room_for_samples(std::size_t count) {
  constexpr std::size_t most = std::numeric_limits<std::int32_t>::max();
  if (count > most) throw LimitError(fmt::format("{} sites are more than {}", count, most));
  std::vector<Point> points;
  points.reserve(count);
  return points;
}

}  // namespace

std::vector<Point> sample_uniform(const Domain& domain, std::size_t count,
                                  const SampleOptions& options) {
  std::vector<Point> points = room_for_samples(count);
  const detail::Density density(domain, options.size);
  detail::PointSource source(domain, density, options.seed);
  while (points.size() < count) points.push_back(source.next());
  return points;
}

std::vector<Point> sample_poisson_disc(const Domain& domain, std::size_t count,
                                       const SampleOptions& options) {
  std::vector<Point> points = room_for_samples(count);
  const detail::Density density(domain, options.size);
  detail::PointSource source(domain, density, options.seed);
  if (count == 0) return points;
  // These draws only measure the domain.
  for (int k = 0; k < 2000; ++k) source.next();
  const double scale = dart_distance * std::pow(source.integral() / static_cast<double>(count),
                                                1.0 / domain.dimension());
  DartBoard board(domain, count, scale * density.size(source.next()));
  double shrink = 1;
  for (int misses = 0; points.size() < count;) {
    const Point dart = source.next();
    const double radius = scale * density.size(dart);
    if (board.has_room(dart, radius, shrink)) {
      board.add(points.emplace_back(dart), radius);
      misses = 0;
    } else if (++misses % 2000 == 0) {
      shrink *= 0.97;
    }
  }
  return points;
}

}  // namespace vorotide
