#include <algorithm>
#include <cmath>
#include <vorotide/apps/cli/dropin/tangent_wall.hpp>

namespace vorotide::cli {

std::optional<Halfspace> TangentWall::plane_for(const Point& site) const {
  if (kind == Kind::plane) return Halfspace{direction, size - dot(direction, site)};
  const Point offset = site - origin;
  const Point radial = offset - dot(offset, direction) * direction;
  // Like Voro++, ignore the wall for a site very near its centre or axis. Voro++'s threshold is
  // 1e-5. Here it shrinks with a small wall, which would otherwise be ignored for every site.
  const double scale = kind == Kind::cone ? offset.squaredNorm() : size * size;
  if (radial.squaredNorm() <= 1e-5 * std::min(1.0, 1e4 * scale)) return std::nullopt;
  if (kind != Kind::cone) return Halfspace{radial.normalized(), size - radial.norm()};
  const Point normal = std::cos(size) * radial.normalized() - std::sin(size) * direction;
  return Halfspace{normal, -dot(normal, offset)};
}

}  // namespace vorotide::cli
