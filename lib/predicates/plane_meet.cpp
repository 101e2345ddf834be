#include <algorithm>
#include <limits>
#include <vorotide/lib/predicates/determinant.hpp>
#include <vorotide/lib/predicates/exact_vector.hpp>
#include <vorotide/lib/predicates/plane_meet.hpp>

namespace vorotide::detail {
namespace {

bool has_far_plane(const PlaneTriple& planes) {
  return planes[0]->far || planes[1]->far || planes[2]->far;
}

/// The determinant of the four rows (normal, offset) is that of the first three normals times how
/// far their vertex is inside the last plane.
int offset_determinant(const std::array<const SymbolicPlane*, 4>& planes, bool far_part) {
  std::array<double, 16> entries{};
  for (int row = 0; row < 4; ++row) {
    const Halfspace& given = planes[row]->halfspace;
    std::copy_n(given.normal.data(), 3, &entries[4 * row]);
    entries[4 * row + 3] = far_part ? static_cast<double>(planes[row]->far) : given.offset;
  }
  return determinant_sign(entries, 4);
}

}  // namespace

SymbolicPlane::SymbolicPlane(const Halfspace& given, std::uint64_t order, bool is_far)
    : scaled{given.normal[0], given.normal[1], given.normal[2], given.offset},
      far(is_far),
      rank(order),
      halfspace(given) {
  // Normals of about unit length are not rescaled. Nearly parallel planes thus keep nearly equal
  // rows, which PlaneMeet subtracts from each other.
  const double largest = given.normal.cwiseAbs().maxCoeff();
  const int shift = largest == 0 || (largest > 0.25 && largest < 4) ? 0 : -std::ilogb(largest);
  for (double& entry : scaled) {
    if (entry == 0) continue;
    if (shift != 0) entry = std::ldexp(entry, shift);
    if (std::abs(entry) < 0x1p-200 || std::abs(entry) > 0x1p200) {
      scaled.fill(std::numeric_limits<double>::quiet_NaN());
      return;
    }
  }
}

SymbolicPlane SymbolicPlane::opposite() const {
  SymbolicPlane other({-halfspace.normal, -halfspace.offset}, rank);
  other.pulled = !pulled;
  return other;
}

Verdict exact_verdict(const PlaneTriple& planes, const SymbolicPlane& plane) {
  const std::array<const SymbolicPlane*, 4> all = {planes[0], planes[1], planes[2], &plane};
  if (plane.far || has_far_plane(planes)) {
    if (const int sign = offset_determinant(all, true)) return {sign < 0, Verdict::Level::far};
  }
  if (const int sign = offset_determinant(all, false)) return {sign < 0, Verdict::Level::finite};

  // The tie is broken by the plane of highest rank whose perturbation moves the vertex relative to
  // `plane`.
  std::array<int, 3> order = {0, 1, 2};
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return planes[a]->rank > planes[b]->rank; });
  for (const int k : order) {
    if (planes[k]->rank < plane.rank) break;
    const int sign = determinant_sign(plane.halfspace.normal, planes[(k + 1) % 3]->halfspace.normal,
                                      planes[(k + 2) % 3]->halfspace.normal);
    if (sign != 0) return {(sign > 0) != planes[k]->pulled, Verdict::Level::tie};
  }
  return {plane.pulled, Verdict::Level::tie};
}

ExactVector exact_meet(const PlaneTriple& planes) {
  const bool far = has_far_plane(planes);
  const auto row = [&](int k) {
    const Halfspace& given = planes[k]->halfspace;
    return ExactVector(far ? -static_cast<double>(planes[k]->far) : -given.offset, given.normal);
  };
  const ExactVector meet = cross_product(row(0), row(1), row(2));
  return far ? ExactVector({0, meet[1], meet[2], meet[3]}) : meet;
}

PlaneMeet::PlaneMeet(const PlaneTriple& planes) : far_(has_far_plane(planes)) {
  // Subtracting the first row from the other two does not change the minors, and avoids
  // cancellation in them when the planes are nearly parallel.
  std::array<double, 4> a = planes[0]->scaled;
  std::array<double, 4> u = planes[1]->scaled;
  std::array<double, 4> v = planes[2]->scaled;
  if (far_) {
    a[3] = static_cast<double>(planes[0]->far);
    u[3] = static_cast<double>(planes[1]->far);
    v[3] = static_cast<double>(planes[2]->far);
  }
#pragma GCC unroll 4
  for (int k = 0; k < 4; ++k) {
    u[k] -= a[k];
    v[k] -= a[k];
  }
  // A term takes seven roundings here and three in against().
#pragma GCC unroll 4
  for (int entry = 0; entry < 4; ++entry) {
    double value = 0;
    double size = 0;
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const auto column = [&](int step) { return (entry + 1 + (k + step) % 3) % 4; };
      const double left = u[column(1)] * v[column(2)];
      const double right = u[column(2)] * v[column(1)];
      value += a[column(0)] * (left - right);
      size += std::abs(a[column(0)]) * (std::abs(left) + std::abs(right));
    }
    at_[entry] = entry == 1 ? -value : value;
    error_[entry] = 11 * 0x1p-53 * size;
  }
}

bool PlaneMeet::is_accurate() const {
  const double largest = std::max({std::abs(at_[0]), std::abs(at_[1]), std::abs(at_[2])});
  return error_[0] + error_[1] + error_[2] <= position_error / 2 * largest &&
         error_[3] < position_error / 2 * at_[3];
}

Point PlaneMeet::position(const PlaneTriple& planes) const {
  PlaneMeet meet = *this;
  for (int first = 1; !meet.is_accurate(); ++first) {
    if (first == 3) return far_ ? exact_meet(planes).direction() : exact_meet(planes).point();
    meet = PlaneMeet({planes[first], planes[(first + 1) % 3], planes[(first + 2) % 3]});
  }
  // Adding zero leaves no negative zeros.
  const Point point = Point(meet.at_[0] + 0.0, meet.at_[1] + 0.0, meet.at_[2] + 0.0) / meet.at_[3];
  return far_ ? point.normalized() : point;
}

}  // namespace vorotide::detail
