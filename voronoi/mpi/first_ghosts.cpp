#include <algorithm>
#include <bit>
#include <vorotide/lib/basics/bounds.hpp>
#include <vorotide/voronoi/mpi/chart.hpp>
#include <vorotide/voronoi/mpi/first_ghosts.hpp>
#include <vorotide/voronoi/mpi/id_check.hpp>

namespace vorotide::detail {
namespace {

/// In units of the local spacing. Of random sites at this distance, about one in a hundred is a
/// neighbour.
constexpr double guessed_reach = 1.9;
constexpr std::size_t summary_boxes = 64;

struct Extent : Bounds {
  std::size_t count = 0;

  void add(const Extent& other) {
    stretch(other);
    count += other.count;
  }
  double squared_gap(const Point& from, const Point& to) const {
    return (low - to).cwiseMax(from - high).cwiseMax(0).squaredNorm();
  }
  /// Sites may fill a line, a plane or a volume.
  double spacing() const {
    if (count < 2) return 0;
    Point sides = high - low;
    std::sort(sides.begin(), sides.end());
    const double share = sides[2] / static_cast<double>(count);
    return std::max({share, std::sqrt(share * sides[1]), std::cbrt(share * sides[1] * sides[0])});
  }
};

/// The sites in bins of about a hundred, by a balanced k-d tree of a sample. A tree of all sites
/// would add a tenth to the build.
class Bins {
 public:
  Bins(const Chart& chart, std::span<const Point> positions)
      : extents(std::bit_floor(positions.size() / 96 + 1)),
        bin_of(positions.size()),
        cuts_(extents.size()) {
    std::vector<Point> sample(std::min(positions.size(), 8 * extents.size()));
    for (std::size_t k = 0; k < sample.size(); ++k)
      sample[k] = chart(positions[scrambled(k) % positions.size()]);
    split(1, sample);
    // Several sites descend at once, so that their loads overlap.
    constexpr std::size_t group = 16;
    for (std::size_t first = 0; first < positions.size(); first += group) {
      const std::size_t count = std::min(group, positions.size() - first);
      std::array<Point, group> points;
      std::array<std::uint32_t, group> nodes;
      nodes.fill(1);
      for (std::size_t k = 0; k < count; ++k) points[k] = chart(positions[first + k]);
      while (nodes[0] < cuts_.size()) {
        for (std::size_t k = 0; k < count; ++k)
          nodes[k] = 2 * nodes[k] + (points[k][cuts_[nodes[k]].axis] >= cuts_[nodes[k]].at);
      }
      for (std::size_t k = 0; k < count; ++k) {
        bin_of[first + k] = nodes[k] - cuts_.size();
        extents[bin_of[first + k]].add({{points[k], points[k]}, 1});
      }
    }
  }

  /// The extent of all sites, followed by the extents of up to summary_boxes equal runs of bins.
  std::vector<Extent> summary() const {
    const std::size_t count = std::min(summary_boxes, extents.size());
    std::vector<Extent> boxes(1 + count);
    for (std::size_t bin = 0; bin < extents.size(); ++bin) {
      for (const std::size_t box : {std::size_t{0}, 1 + bin * count / extents.size()})
        boxes[box].add(extents[bin]);
    }
    return boxes;
  }

  std::vector<Extent> extents;
  std::vector<std::uint32_t> bin_of;

 private:
  struct Cut {
    double at;
    Eigen::Index axis;
  };

  void split(std::size_t node, std::span<Point> points) {
    if (node >= cuts_.size()) return;
    Bounds extent;
    for (const Point& point : points) extent.stretch(point);
    Cut& cut = cuts_[node];
    (extent.high - extent.low).maxCoeff(&cut.axis);
    const std::size_t half = points.size() / 2;
    std::ranges::nth_element(points, points.begin() + std::ssize(points) / 2, {},
                             [&](const Point& point) { return point[cut.axis]; });
    cut.at = points[half][cut.axis];
    split(2 * node, points.first(half));
    split(2 * node + 1, points.subspan(half));
  }

  std::vector<Cut> cuts_;
};

/// An image of a box of another rank.
struct Target {
  int rank;
  Extent box;
};

/// For each bin, the boxes within its reach, by rising rank.
std::vector<std::vector<Target>> find_targets(const Bins& bins, std::span<const double> reaches,
                                              const Point& periods, int own_rank,
                                              const std::vector<std::vector<Extent>>& summaries) {
  std::vector<std::vector<Target>> targets(bins.extents.size());
  const Extent& own = summaries[own_rank][0];
  const double longest = std::ranges::max(reaches);
  for (int rank = 0; rank < std::ssize(summaries); ++rank) {
    const std::vector<Extent>& boxes = summaries[rank];
    for (int image = 0; image < 27 && rank != own_rank; ++image) {
      const Shift steps = {image % 3 - 1, image / 3 % 3 - 1, image / 9 - 1};
      const Point shift = Point(steps[0], steps[1], steps[2]).cwiseProduct(periods);
      const auto near = [&](const Extent& extent, const Extent& box, double reach) {
        return extent.count > 0 && box.count > 0 &&
               extent.squared_gap(box.low + shift, box.high + shift) <= reach;
      };
      if ((shift.array() != 0).count() != 3 - std::ranges::count(steps, 0) ||
          !near(own, boxes[0], longest))
        continue;
      for (std::size_t bin = 0; bin < targets.size(); ++bin) {
        if (!near(bins.extents[bin], boxes[0], reaches[bin])) continue;
        for (const Extent& box : std::span(boxes).subspan(1)) {
          if (near(bins.extents[bin], box, reaches[bin]))
            targets[bin].push_back({rank, {{box.low + shift, box.high + shift}}});
        }
      }
    }
  }
  return targets;
}

}  // namespace

FirstGhosts guess_ghosts(Channel& channel, const Domain& domain, const OwnedSites& sites) {
  if (channel.size() == 1) return {};
  const Chart chart(domain);
  const Bins bins(chart, sites.positions);
  Letter own;
  own.put(bins.summary());
  std::vector<std::vector<Extent>> summaries;
  for (Letter& letter : channel.gather(own)) summaries.push_back(letter.take<Extent>());

  // The reaches are squared, to be compared with Extent::squared_gap().
  std::vector<double> reaches;
  reaches.reserve(bins.extents.size());
  for (const Extent& bin : bins.extents)
    reaches.push_back(std::pow(guessed_reach * bin.spacing(), 2));
  const auto targets = find_targets(bins, reaches, chart.periods(), channel.rank(), summaries);

  // For each rank, the rows that lie near its boxes, and the rows that lie in them.
  std::map<int, std::array<std::vector<std::uint32_t>, 2>> candidates;
  for (std::uint32_t row = 0; row < sites.ids.size(); ++row) {
    const std::vector<Target>& near = targets[bins.bin_of[row]];
    if (near.empty()) continue;
    const Point point = chart(sites.positions[row]);
    for (auto target = near.begin(); target != near.end();) {
      const int rank = target->rank;
      double gap = infinity;
      for (; target != near.end() && target->rank == rank; ++target)
        gap = std::min(gap, target->box.squared_gap(point, point));
      if (gap <= reaches[bins.bin_of[row]]) candidates[rank][gap == 0].push_back(row);
    }
  }

  // Where the sites of different ranks are mixed, boxes say little about who needs which. So a long
  // list is cut down to an evenly spaced sample.
  FirstGhosts ghosts;
  Mail out;
  for (const auto& [rank, lists] : candidates) {
    const std::size_t size = summaries[rank][0].count;
    const std::array<std::size_t, 2> limits = {size + 16, size / 8 + 4};
    std::vector<std::uint32_t>& rows = ghosts.sent[rank];
    for (const int kind : {0, 1}) {
      const std::size_t count = std::min(lists[kind].size(), limits[kind]);
      for (std::size_t k = 0; k < count; ++k)
        rows.push_back(lists[kind][k * lists[kind].size() / count]);
    }
    std::ranges::sort(rows);
    std::vector<Parcel> parcels;
    parcels.reserve(rows.size());
    for (const std::uint32_t row : rows) {
      parcels.push_back({{channel.rank(), row},
                         sites.ids[row],
                         sites.positions[row],
                         sites.radii.empty() ? 0 : sites.radii[row]});
    }
    out[rank].put(parcels);
  }
  for (auto& [rank, letter] : channel.exchange(std::move(out))) {
    const std::vector<Parcel> parcels = letter.take<Parcel>();
    ghosts.received.insert(ghosts.received.end(), parcels.begin(), parcels.end());
  }
  return ghosts;
}

}  // namespace vorotide::detail
