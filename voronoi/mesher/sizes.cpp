#include <algorithm>
#include <cmath>
#include <map>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/voronoi/mesher/sizes.hpp>

namespace vorotide::detail::mesher {
namespace {

/// Negative inside.
double signed_distance(const Bounds& box, const Point& point, int dimension) {
  Point beyond = (box.low - point).cwiseMax(point - box.high);
  if (dimension == 2) beyond[2] = -HUGE_VAL;
  return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0);
}

}  // namespace

Sizes::Sizes(const Request& request) : request_(request) {
  const MesherOptions& options = request.options;
  for (int tag = 0; tag < std::ssize(request.tag_names); ++tag) {
    is_given_.push_back(tag >= first_patch_tag && options.wall_size > 0);
    of_patch_.push_back(is_given_.back() ? options.wall_size : options.size);
  }
  for (const auto& [pattern, size, distance] : options.patch_sizes) {
    const std::vector<int> tags = request.tags_matching(pattern);
    if (distance > 0) add_patches(tags, size, distance);
    for (const int tag : tags) {
      is_given_[tag] = true;
      if (distance == 0) of_patch_[tag] = size;
    }
  }
  std::map<double, std::vector<int>> tags_by_size;
  for (int tag = 0; tag < std::ssize(of_patch_); ++tag) tags_by_size[of_patch_[tag]].push_back(tag);
  // The size holds through the cells at the wall, and grows from there.
  for (const auto& [size, tags] : tags_by_size) add_patches(tags, size, size);
  std::ranges::stable_sort(patches_, {}, &Patches::size);
  for (const auto& [centre, radius, size] : options.ball_sizes)
    shapes_.push_back({{centre, centre}, radius, size});
  for (const auto& [box, size] : options.box_sizes)
    shapes_.push_back({{box.low, box.high}, 0, size});
}

void Sizes::add_patches(std::span<const int> tags, double size, double distance) {
  if (size >= request_.options.size) return;
  std::vector<bool> is_chosen(of_patch_.size());
  for (const int tag : tags) {
    is_chosen[tag] = true;
    if (tag >= first_patch_tag || request_.tag_names[tag].empty()) continue;
    Bounds side = request_.bounds;
    side.low[tag / 2] = side.high[tag / 2] = (tag % 2 == 0 ? side.low : side.high)[tag / 2];
    shapes_.push_back({side, distance, size});
  }
  const vorotide::Surface& all = request_.surface.surface();
  vorotide::Surface part;
  for (int triangle = 0; triangle < request_.surface.size(); ++triangle) {
    if (is_chosen[request_.tag_of(triangle)]) part.triangles.push_back(all.triangles[triangle]);
  }
  if (part.triangles.empty()) return;
  patches_.push_back({size, distance});
  if (part.triangles.size() == all.triangles.size()) return;
  part.points = all.points;
  part.patches.resize(part.triangles.size());
  patches_.back().part.emplace(std::move(part), 4 * size);
}

void Sizes::set_demands(std::span<const Demand> demands) {
  constexpr double steps_to_halve = 4;
  std::map<long, std::vector<Bounds>> cubes_by_step;
  for (const auto& [place, size] : demands)
    cubes_by_step[std::lround(steps_to_halve * std::log2(size / request_.options.size))].push_back(
        place);
  demands_.clear();
  for (const auto& [step, cubes] : cubes_by_step) {
    const double size =
        request_.options.size * std::exp2(static_cast<double>(step) / steps_to_halve);
    demands_.push_back({size, cubes, BoxTree(cubes)});
  }
}

void Sizes::lower(Range& range, const Point& centre, double radius, bool with_demands) const {
  const auto take = [&](double size, double distance, double floor) {
    const auto asked = [&](double at) {
      return std::max(floor, size + grading * std::max(at, 0.0));
    };
    range.least = std::min(range.least, asked(distance - radius));
    range.most = std::min(range.most, asked(distance + radius));
  };
  // The distance beyond which a source of this size changes neither end of the range.
  const auto reach_of = [&](double size) {
    return std::max((range.least - size) / grading + radius,
                    (range.most - size) / grading - radius);
  };
  for (const auto& [box, distance, size] : shapes_)
    take(size, signed_distance(box, centre, request_.dimension) - distance, 0);
  for (const auto& [size, distance, part] : patches_) {
    if (size >= range.most) break;
    const double reach = distance + reach_of(size);
    const double nearest =
        (part ? *part : request_.surface).rough_distance(centre, reach, 0.2 * size);
    if (nearest < reach) take(size, nearest - distance, 0);
  }
  for (const Cubes& group : demands_) {
    if (!with_demands || std::max(group.size, floor_) >= range.most) break;
    const double reach = reach_of(group.size);
    double nearest = reach;
    group.tree.nearest(centre, reach * reach, [&](int item) {
      nearest = std::min(nearest, signed_distance(group.cubes[item], centre, request_.dimension));
      const double worth = 0.85 * (nearest - 0.2 * group.size);
      return worth < 0 ? -1 : worth * worth;
    });
    if (nearest < reach) take(group.size, nearest, floor_);
  }
}

Sizes::Range Sizes::over(const Point& centre, double radius) const {
  Range range = {request_.options.size, request_.options.size};
  lower(range, centre, radius, true);
  return range;
}

double Sizes::at_wall(const Point& point, int tag) const {
  Range range = {of_patch_[tag], of_patch_[tag]};
  lower(range, point, 0, !is_given_[tag]);
  return range.least;
}

double Sizes::given_at(const Point& point) const {
  Range range = {request_.options.size, request_.options.size};
  lower(range, point, 0, false);
  return range.least;
}

std::vector<double> Sizes::plateaus() const {
  std::vector<double> sizes = {request_.options.size};
  for (const Shape& shape : shapes_) sizes.push_back(shape.size);
  for (const Patches& group : patches_) sizes.push_back(group.size);
  if (!demands_.empty()) sizes.push_back(std::max(floor_, demands_[0].size));
  sort_without_repeats(sizes);
  return sizes;
}

}  // namespace vorotide::detail::mesher
