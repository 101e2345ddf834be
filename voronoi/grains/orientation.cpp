#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vorotide/voronoi/grains/orientation.hpp>

namespace vorotide {
namespace {

constexpr double radians_a_degree = std::numbers::pi / 180;

/// Normalises a quaternion so that its first part is not negative, as its negative is the same
/// rotation. Adding zero turns -0 into 0.
std::array<double, 4> unit_quaternion(std::array<double, 4> quaternion, double length) {
  const double divisor = quaternion[0] < 0 ? -length : length;
  for (double& part : quaternion) part = part / divisor + 0.0;
  return quaternion;
}

double within_one_turn(double radians) { return std::fmod(radians / radians_a_degree + 720, 360); }

}  // namespace

Orientation Orientation::from_euler_bunge(const std::array<double, 3>& angles) {
  if (!std::ranges::all_of(angles, [](double angle) { return std::isfinite(angle); }))
    throw InputError("an Euler angle is not finite");
  const auto half = [&](int k) { return std::fmod(angles[k], 720) * radians_a_degree / 2; };
  const double sum = half(0) + half(2);
  const double difference = half(0) - half(2);
  Orientation orientation;
  orientation.angles_ = angles;
  orientation.quaternion_ =
      unit_quaternion({std::cos(half(1)) * std::cos(sum), std::sin(half(1)) * std::cos(difference),
                       std::sin(half(1)) * std::sin(difference), std::cos(half(1)) * std::sin(sum)},
                      1);
  return orientation;
}

Orientation Orientation::from_quaternion(const std::array<double, 4>& quaternion) {
  const double length = Eigen::Vector4d(quaternion.data()).norm();
  if (!(std::abs(length - 1) <= 0.01))
    throw InputError(fmt::format("the length of the quaternion is {:.4g}, not 1", length));
  Orientation orientation;
  orientation.quaternion_ = unit_quaternion(quaternion, length);
  const auto [w, x, y, z] = orientation.quaternion_;
  // Where Phi is 0 or 180 degrees only the sum or the difference counts, and phi2 is made 0.
  const double sum = w == 0 && z == 0 ? std::atan2(y, x) : std::atan2(z, w);
  const double difference = x == 0 && y == 0 ? sum : std::atan2(y, x);
  orientation.angles_ = {within_one_turn(sum + difference),
                         2 * std::atan2(std::hypot(x, y), std::hypot(w, z)) / radians_a_degree,
                         within_one_turn(sum - difference)};
  return orientation;
}

Eigen::Matrix3d Orientation::matrix() const {
  const auto [w, x, y, z] = quaternion_;
  return Eigen::Matrix3d{{1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)},
                         {2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)},
                         {2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)}};
}

}  // namespace vorotide
