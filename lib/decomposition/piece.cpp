#include <algorithm>
#include <cmath>
#include <optional>
#include <vorotide/lib/convex/hull_3d.hpp>
#include <vorotide/lib/decomposition/piece.hpp>
#include <vorotide/lib/predicates/enclosed_volume.hpp>
#include <vorotide/lib/solid/triangle_contact.hpp>

namespace vorotide::detail {
namespace {

/// Empty if the points lie in a plane.
ConvexPiece hull_piece(std::span<const Point> points) {
  ConvexPiece piece{.faces = hull_faces(points)};
  if (piece.faces.size() < 4) return {};
  std::vector<int> numbers(points.size(), -1);
  for (auto& face : piece.faces) {
    for (int& corner : face) {
      if (numbers[corner] < 0) {
        numbers[corner] = static_cast<int>(piece.points.size());
        piece.points.push_back(points[corner]);
      }
      corner = numbers[corner];
    }
  }
  piece.volume = enclosed_volume(piece.points, fan_triangles(piece));
  return piece;
}

/// The piece's points, without those that lie within `reach` of the segment between their two
/// neighbours on a face. The neighbours of a dropped point are always kept.
std::vector<Point> sharp_corners(const ConvexPiece& piece, double reach) {
  enum class Fate : std::uint8_t { open, stays, goes };
  std::vector<Fate> fates(piece.points.size(), Fate::open);
  for (const auto& face : piece.faces) {
    for (std::size_t k = 0; k < face.size(); ++k) {
      const int a = face[k];
      const int b = face[(k + 1) % face.size()];
      const int c = face[(k + 2) % face.size()];
      if (fates[b] != Fate::open || fates[a] == Fate::goes || fates[c] == Fate::goes) continue;
      const Point chord = piece.points[c] - piece.points[a];
      const Point offset = piece.points[b] - piece.points[a];
      const double share = std::clamp(dot(offset, chord) / chord.squaredNorm(), 0.0, 1.0);
      if ((offset - share * chord).norm() <= reach) {
        fates[a] = fates[c] = Fate::stays;
        fates[b] = Fate::goes;
      }
    }
  }
  std::vector<Point> kept;
  for (std::size_t v = 0; v < fates.size(); ++v) {
    if (fates[v] != Fate::goes) kept.push_back(piece.points[v]);
  }
  return kept;
}

/// Clips a closed triangle surface to a halfspace, and closes the cut with a fan of triangles that
/// may overlap with opposite signs. The surface stays closed however the heights are rounded, which
/// is all that computing its volume needs.
std::vector<Corners> clip_closed(const std::vector<Corners>& triangles,
                                 const Halfspace& halfspace) {
  const auto height = [&](const Point& p) { return dot(halfspace.normal, p) - halfspace.offset; };
  const auto crossing = [&](const Point& in, const Point& out) -> Point {
    return in + (out - in) * (height(in) / (height(in) - height(out)));
  };
  std::vector<Corners> kept;
  kept.reserve(triangles.size() + 16);
  std::optional<Point> hub;
  for (const Corners& t : triangles) {
    const std::array inside = {height(t[0]) <= 0, height(t[1]) <= 0, height(t[2]) <= 0};
    if (inside[0] == inside[1] && inside[1] == inside[2]) {
      if (inside[0]) kept.push_back(t);
      continue;
    }
    const int lone = inside[0] == inside[1] ? 2 : inside[0] == inside[2] ? 1 : 0;
    const Point& a = t[lone];
    const Point& b = t[(lone + 1) % 3];
    const Point& c = t[(lone + 2) % 3];
    const Point leaves = inside[lone] ? crossing(a, b) : crossing(c, a);
    const Point returns = inside[lone] ? crossing(a, c) : crossing(b, a);
    if (inside[lone]) {
      kept.push_back({a, leaves, returns});
    } else {
      kept.insert(kept.end(), {{b, c, leaves}, {b, leaves, returns}});
    }
    if (!hub) hub = leaves;
    kept.push_back({*hub, returns, leaves});
  }
  return kept;
}

}  // namespace

// The exact hull of rounded points has needle-like faces, whose normals would be noise if a user
// computed them in doubles. That is why nearly collinear corners are dropped.
ConvexPiece rounded_piece(std::span<const Point> points, double negligible) {
  ConvexPiece exact = hull_piece(points);
  double size = 0;
  for (const Point& point : exact.points) size = std::max(size, (point - exact.points[0]).norm());
  const double blur = std::max(1e-14 * size, 0x1p-50 * points[0].norm());
  if (exact.volume <= std::min(negligible, blur * size * size)) return {};
  ConvexPiece tidy = exact;
  while (true) {
    const std::vector<Point> corners = sharp_corners(tidy, 1e-12 * size);
    if (corners.size() == tidy.points.size()) break;
    tidy = hull_piece(corners);
  }
  return exact.volume - tidy.volume <= negligible ? std::move(tidy) : std::move(exact);
}

std::vector<std::array<int, 3>> fan_triangles(const ConvexPiece& piece) {
  std::vector<std::array<int, 3>> triangles;
  for (const auto& face : piece.faces) {
    for (std::size_t k = 2; k < face.size(); ++k) {
      triangles.push_back({face[0], face[k - 1], face[k]});
    }
  }
  return triangles;
}

double clipped_volume(const ConvexPiece& piece, std::span<const Halfspace> cell) {
  const Point& origin = piece.points[0];
  std::vector<Halfspace> cutting;
  for (const Halfspace& halfspace : cell) {
    const Halfspace local = {halfspace.normal, halfspace.offset - dot(halfspace.normal, origin)};
    std::size_t outside = 0;
    for (const Point& p : piece.points) outside += dot(local.normal, p - origin) > local.offset;
    if (outside == piece.points.size()) return 0;
    if (outside > 0) cutting.push_back(local);
  }
  if (cutting.empty()) return piece.volume;
  std::vector<Corners> triangles;
  for (const auto& [a, b, c] : fan_triangles(piece)) {
    triangles.push_back(
        {piece.points[a] - origin, piece.points[b] - origin, piece.points[c] - origin});
  }
  for (const Halfspace& halfspace : cutting) triangles = clip_closed(triangles, halfspace);
  double sum = 0;
  for (const auto& [a, b, c] : triangles) sum += dot(a - triangles[0][0], cross(b - a, c - a));
  return sum / 6;
}

}  // namespace vorotide::detail
