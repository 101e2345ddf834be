#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vorotide/io/solid/soup.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/sign/determinant.hpp>
#include <vorotide/lib/solid/surface.hpp>

namespace vorotide::detail {
namespace {

/// Clips ears, as seen along the axis nearest to the polygon's normal.
void triangulate(std::span<const Point> points, std::vector<int> ring,
                 std::vector<Solid::Triangle>& triangles) {
  constexpr std::size_t most_corners = 10'000;
  const Point start = points[ring[0]];
  if (ring.size() > most_corners) {
    throw LimitError(fmt::format("the face at {} has more than the limit of {} corners",
                                 point_text(start), most_corners));
  }
  Point normal = Point::Zero();
  for (std::size_t k = 2; k < ring.size(); ++k) {
    normal += cross(points[ring[k - 1]] - start, points[ring[k]] - start);
  }
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  const int i = (axis + (normal[axis] > 0 ? 1 : 2)) % 3;
  const int j = 3 - axis - i;
  const auto flat = [&](int p) { return Eigen::Vector2d(points[p][i], points[p][j]); };
  const auto turn = [&](int a, int b, int c) { return orient2d(flat(a), flat(b), flat(c)); };

  std::size_t at = 0;
  for (std::size_t misses = 0; ring.size() > 3;) {
    const int a = ring[at % ring.size()];
    const int b = ring[(at + 1) % ring.size()];
    const int c = ring[(at + 2) % ring.size()];
    const auto blocks = [&](int p) {
      return points[p] != points[a] && points[p] != points[b] && points[p] != points[c] &&
             turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0;
    };
    at = (at + 1) % ring.size();
    if (points[a] == points[b] || (turn(a, b, c) > 0 && std::ranges::none_of(ring, blocks))) {
      triangles.push_back({a, b, c});
      ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(at));
      misses = 0;
    } else if (++misses > ring.size()) {
      throw InputError(
          fmt::format("the face at {} crosses itself or has no area", point_text(start)));
    }
  }
  triangles.push_back({ring[0], ring[1], ring[2]});
}

}  // namespace

void Soup::begin_patch(std::string_view name) {
  const int fresh = static_cast<int>(numbers_.size());
  patch_ = numbers_.emplace(name.empty() ? "surface" : name, fresh).first->second;
}

void Soup::add_polygon(std::span<const int> corners) {
  if (patch_ < 0) begin_patch({});
  corners_.insert(corners_.end(), corners.begin(), corners.end());
  ends_.push_back(corners_.size());
  patches_.push_back(patch_);
}

void Soup::close_polygon(int count) {
  std::vector<int> corners(count);
  std::iota(corners.begin(), corners.end(), static_cast<int>(points.size()) - count);
  add_polygon(corners);
}

Solid Soup::solid() const {
  for (const Point& point : points) {
    if (!point.allFinite()) throw InputError("the point " + point_text(point) + " is not finite");
  }
  std::vector<Solid::Triangle> triangles;
  std::vector<int> patches;
  for (std::size_t f = 0; f < ends_.size(); ++f) {
    triangulate(points, {corners_.data() + (f == 0 ? 0 : ends_[f - 1]), corners_.data() + ends_[f]},
                triangles);
    patches.resize(triangles.size(), patches_[f]);
  }
  std::vector<std::string> names(numbers_.size());
  for (const auto& [name, number] : numbers_) names[number] = name;
  return {points, triangles, patches, names};
}

Point point_in(const LineReader& lines, std::span<const std::string_view> words) {
  if (words.size() < 3) lines.fail(fmt::format("expected x y z, found {} numbers", words.size()));
  return {lines.real(words[0], "x"), lines.real(words[1], "y"), lines.real(words[2], "z")};
}

bool next_words(LineReader& lines, std::vector<std::string_view>& words) {
  while (const auto line = lines.next()) {
    split_words(trim(before_comment(*line)), words);
    if (!words.empty()) return true;
  }
  return false;
}

std::string remaining_bytes(ByteSource& source) {
  std::string bytes;
  std::vector<char> chunk(std::size_t{1} << 16);
  while (const std::size_t got = source.read(chunk.data(), chunk.size())) {
    bytes.append(chunk.data(), got);
  }
  if (source.is_cut_off()) throw InputError(source.name() + ": the gzip data is cut off");
  return bytes;
}

}  // namespace vorotide::detail
