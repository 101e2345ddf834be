#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vorotide/lib/basics/point.hpp>

namespace vorotide::detail {

class ExactVector;

/// A halfspace whose offset has two symbolic parts, an infinite and an infinitesimal one.
///
/// A *far* plane is a side of an infinitely large box, which makes every polyhedron bounded. Each
/// plane is also pushed outwards by an infinitesimal, and that of a higher rank is infinitely
/// larger than that of a lower one. So no four planes meet in a point, a flat set has an interior,
/// and a set is empty only if it is so without the perturbation.
struct SymbolicPlane {
  SymbolicPlane() = default;
  SymbolicPlane(const Halfspace& given, std::uint64_t order, bool is_far = false);

  /// The complementary halfspace, whose perturbed plane is exactly this one's. The plane must not
  /// be far.
  SymbolicPlane opposite() const;

  /// The normal and the offset, scaled by a power of two for the floating-point filter. They are
  /// NaN if their products could leave the range of doubles, so that the exact stage decides every
  /// sign.
  std::array<double, 4> scaled{};
  bool far = false;
  /// Pulled in rather than pushed out.
  bool pulled = false;
  std::uint64_t rank = 0;
  Halfspace halfspace{Point::Zero(), 0};
};

/// Three planes whose normals have a positive determinant.
using PlaneTriple = std::array<const SymbolicPlane*, 3>;

/// Where a vertex lies against a plane, and which part of the offsets decided it.
struct Verdict {
  enum class Level : std::uint8_t { far, finite, tie };
  bool beyond;
  Level level;
};

Verdict exact_verdict(const PlaneTriple& planes, const SymbolicPlane& plane);

/// The vertex as the point (w, w x), or if it is on a far plane as the direction (0, x).
ExactVector exact_meet(const PlaneTriple& planes);

/// The point where three planes meet, as rounded homogeneous coordinates with error bounds.
class PlaneMeet {
 public:
  PlaneMeet() = default;
  explicit PlaneMeet(const PlaneTriple& planes);

  bool is_far() const { return far_; }

  /// Tests the point against a plane. `planes()` must return the three planes given to the
  /// constructor, and is called only if the filter cannot decide.
  template <class Planes>
  Verdict against(const SymbolicPlane& plane, Planes&& planes) const {
    if (plane.far && !far_) return {false, Verdict::Level::far};
    const auto& n = plane.scaled;
    const double offset = far_ ? static_cast<double>(plane.far) : n[3];
    const double value = (n[0] * at_[0] + n[1] * at_[1]) + (n[2] * at_[2] - offset * at_[3]);
    const double bound = (std::abs(n[0]) * error_[0] + std::abs(n[1]) * error_[1]) +
                         (std::abs(n[2]) * error_[2] + std::abs(offset) * error_[3]);
    if (std::abs(value) > bound) {
      return {value > 0, far_ ? Verdict::Level::far : Verdict::Level::finite};
    }
    return exact_verdict(planes(), plane);
  }

  /// The point, or the unit direction if it is far, to within `position_error` times its largest
  /// coordinate.
  Point position(const PlaneTriple& planes) const;
  static constexpr double position_error = 0x1p-42;

 private:
  bool is_accurate() const;

  std::array<double, 4> at_{}, error_{};
  bool far_ = false;
};

}  // namespace vorotide::detail
