#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vorotide/lib/basics/point.hpp>

// The centres, measures and limits of OpenFOAM's checkMesh. A face of two corners is an edge of a
// mesh in the plane z = 0, and is measured as if that mesh were one unit thick.
namespace vorotide::detail {

struct FaceGeometry {
  Point centre = Point::Zero();
  /// The normal out of the owner, with the face's area as its length.
  Point area = Point::Zero();
};

/// `corner(k)` gives each of `count` corners. A warped face is a fan from the mean of its corners.
template <class Corner>
FaceGeometry face_geometry(std::size_t count, const Corner& corner) {
  const Point& first = corner(0);
  if (count == 2) {
    const Point along = corner(1) - first;
    return {first + along / 2, {along[1], -along[0], 0}};
  }
  Point mean = Point::Zero();
  for (std::size_t k = 1; k < count; ++k) mean += corner(k) - first;
  mean = first + mean / static_cast<double>(count);
  // Eigen would load two of a cross product's components at once just after storing them singly,
  // which stalls the processor.
  double x = 0, y = 0, z = 0;
  Point moment = Point::Zero();
  double unsigned_area = 0;
  Point last = corner(count - 1) - mean;
  for (std::size_t k = 0; k < count; ++k) {
    const Point next = corner(k) - mean;
    const Point part = cross(last, next);
    const double size = std::sqrt(part[0] * part[0] + part[1] * part[1] + part[2] * part[2]);
    x += part[0];
    y += part[1];
    z += part[2];
    unsigned_area += size;
    moment += size * (last + next);
    last = next;
  }
  return {unsigned_area > 0 ? Point(mean + moment / (3 * unsigned_area)) : mean,
          {x / 2, y / 2, z / 2}};
}

struct CellFigures {
  Point centre = Point::Zero();
  double volume = 0;
  double aspect_ratio = 1;
};

/// `face(k)` gives each of `count` faces, with its area pointing out of the cell.
template <class OutwardFace>
CellFigures cell_geometry(int dimension, std::size_t count, const OutwardFace& face) {
  Point apex = Point::Zero();
  for (std::size_t k = 0; k < count; ++k) apex += face(k).centre;
  apex /= static_cast<double>(count);
  Point moment = Point::Zero();
  Point shadows = Point::Zero();
  double volume = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const FaceGeometry side = face(k);
    const Point arm = side.centre - apex;
    const double pyramid = dot(side.area, arm);
    volume += pyramid;
    moment += pyramid * arm;
    shadows += side.area.cwiseAbs();
  }
  if (!(volume > 0)) return {apex, volume / dimension, HUGE_VAL};
  CellFigures cell = {apex + moment * (dimension / (dimension + 1.0) / volume), volume / dimension};
  if (dimension == 2) shadows[2] = shadows[0];
  cell.aspect_ratio = shadows.maxCoeff() / shadows.minCoeff();
  if (dimension == 3) {
    const double side = std::cbrt(cell.volume);
    cell.aspect_ratio = std::max(cell.aspect_ratio, shadows.sum() / (6 * side * side));
  }
  return cell;
}

struct FaceQuality {
  /// The sine of the angle between the face and the line from a cell's centre to the face's centre.
  /// It is the smaller value of the two cells, and is negative if a centre lies on the wrong side.
  double view = 1;
  /// The cosine of the angle between the normal and the line between the cells' centres.
  double cosine = 1;
  /// How far that line misses the face's centre, over the size of the face or of the line.
  double skewness = 0;
  /// The smaller of the two cells' volumes over the larger.
  double volume_ratio = 1;
};

/// `neighbor` is null on the boundary. A periodic neighbour has been moved next to the face.
template <class Corner>
FaceQuality face_quality(const FaceGeometry& face, const CellFigures& owner,
                         const CellFigures* neighbor, std::size_t count, const Corner& corner) {
  // Dividing the results by lengths is quicker than making unit vectors.
  const auto over = [](double value, double square) {
    return square > 0 ? value / std::sqrt(square) : 0;
  };
  const Point normal = over(1, face.area.squaredNorm()) * face.area;
  const Point arm = face.centre - owner.centre;
  const double height = dot(normal, arm);
  FaceQuality quality = {.view = over(height, arm.squaredNorm())};
  const Point link =
      neighbor == nullptr ? Point(height * normal) : Point(neighbor->centre - owner.centre);
  const double rise = dot(normal, link);
  const double length = link.norm();
  if (neighbor != nullptr) {
    quality.view = std::min(quality.view, over(rise - height, (link - arm).squaredNorm()));
    quality.cosine = length > 0 ? rise / length : 0;
    quality.volume_ratio =
        std::min(owner.volume, neighbor->volume) / std::max(owner.volume, neighbor->volume);
  }
  const Point miss = arm - height / rise * link;
  double extent = 0;
  for (std::size_t k = 0; k < count; ++k)
    extent = std::max(extent, std::abs(dot(miss, corner(k) - face.centre)));
  const double distance = miss.norm();
  const double reach = (neighbor == nullptr ? 0.4 : 0.2) * length;
  quality.skewness = distance / (distance > 0 ? std::max(reach, extent / distance) : reach);
  return quality;
}

inline double cosine_of_degrees(double angle) { return std::cos(angle * std::numbers::pi / 180); }
inline double degrees_of_cosine(double cosine) {
  return std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / std::numbers::pi;
}

/// Bounds on the measures. The defaults are the limits past which checkMesh fails.
struct QualityLimits {
  double least_view = 0;
  double least_cosine = 0;
  double most_skewness = 4;
  double least_volume_ratio = 0;
  double most_aspect_ratio = 1000;

  bool admits(const FaceQuality& face) const {
    return face.view > least_view && face.cosine > least_cosine && face.skewness <= most_skewness &&
           face.volume_ratio >= least_volume_ratio;
  }
  bool admits(const CellFigures& cell) const {
    return cell.volume > 0 && cell.aspect_ratio <= most_aspect_ratio;
  }
};

}  // namespace vorotide::detail
