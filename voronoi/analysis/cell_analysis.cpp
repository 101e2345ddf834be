#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/analysis/cell_analysis.hpp>

namespace vorotide {

namespace {

std::vector<Face> faces_that_count(const Cell& cell, const FaceThreshold& threshold) {
  std::vector<Face> faces = cell.faces();
  double total = 0;
  for (const Face& face : faces) total += std::isfinite(face.area()) ? face.area() : 0;
  const double least = std::max(threshold.area, threshold.share * total);
  std::erase_if(faces, [least](const Face& face) { return face.area() < least; });
  return faces;
}

/// Whether the faces are edges, as they are in 2D. They must be the finite faces of one cell.
bool are_edges(const std::vector<Face>& faces) {
  return !faces.empty() && faces[0].vertex_indices().size() == 2;
}

std::size_t long_edges(const Face& face, double least) {
  const std::vector<Point> corners = face.vertices();
  std::size_t count = 0;
  for (std::size_t k = 0; k < corners.size(); ++k)
    count += (corners[k] - corners[(k + 1) % corners.size()]).norm() >= least ? 1 : 0;
  return count;
}

/// The sum over m of |sum of area * C_lm(normal)|^2, where C_lm are the spherical harmonics times
/// sqrt(4 pi / (2l + 1)). Each is C_mm, a power of x + iy, times a polynomial in z that follows
/// from Legendre's recurrence.
double harmonic_power(const std::vector<Face>& faces, int degree) {
  const auto count = std::ssize(faces);
  Eigen::ArrayXcd sectoral(count);
  Eigen::ArrayXcd around(count);
  Eigen::ArrayXd z(count);
  for (Eigen::Index f = 0; f < count; ++f) {
    const Point normal = faces[f].normal();
    sectoral[f] = faces[f].area();
    around[f] = {normal.x(), normal.y()};
    z[f] = normal.z();
  }
  Eigen::ArrayXd lower(count);
  Eigen::ArrayXd upper(count);
  double power = 0;
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) sectoral *= around * std::sqrt((2 * m - 1) / (2.0 * m));
    lower.setZero();
    upper.setOnes();
    for (int l = m + 1; l <= degree; ++l) {
      lower = ((2.0 * l - 1) * z * upper - std::sqrt((l - 1) * (l - 1) - m * m) * lower) /
              std::sqrt(l * l - m * m);
      lower.swap(upper);
    }
    power += (m > 0 ? 2 : 1) * std::norm((sectoral * upper).sum());
  }
  return power;
}

}  // namespace

int neighbor_count(const Cell& cell, const FaceThreshold& threshold) {
  const std::vector<Face> faces = faces_that_count(cell, threshold);
  return static_cast<int>(std::ranges::count(faces, false, &Face::is_wall));
}

std::vector<int> voronoi_index(const Cell& cell, const FaceThreshold& threshold) {
  std::vector<Face> faces = faces_that_count(cell, threshold);
  std::erase_if(faces, [](const Face& face) { return !std::isfinite(face.area()); });
  std::vector<int> index;
  const auto count = [&index](std::size_t edges) {
    index.resize(std::max(index.size(), edges + 1));
    ++index[edges];
  };
  if (!are_edges(faces)) {
    for (const Face& face : faces) {
      const std::size_t edges =
          threshold.edge > 0 ? long_edges(face, threshold.edge) : face.vertex_indices().size();
      if (edges >= 3) count(edges);
    }
  } else if (cell.status() == Status::ok) {
    std::erase_if(faces, [&](const Face& face) { return face.area() < threshold.edge; });
    if (!faces.empty()) count(faces.size());
  }
  return index;
}

double minkowski_metric(const Cell& cell, int degree) {
  if (degree < 0 || degree > 100) {
    throw InputError(
        fmt::format("the degree of a Minkowski metric is from 0 to 100, not {}", degree));
  }
  if (cell.status() == Status::unbounded) return std::numeric_limits<double>::quiet_NaN();
  const std::vector<Face> faces = cell.faces();
  double total = 0;
  for (const Face& face : faces) total += face.area();
  if (total == 0) return 0;
  if (!are_edges(faces)) return std::sqrt(harmonic_power(faces, degree)) / total;
  std::complex<double> sum = 0;
  for (const Face& face : faces) {
    const Point normal = face.normal();
    sum += std::polar(face.area(), degree * std::atan2(normal.y(), normal.x()));
  }
  return std::abs(sum) / total;
}

std::complex<double> bond_order(const Cell& cell, int degree, const FaceThreshold& threshold) {
  std::complex<double> sum = 0;
  double count = 0;
  for (const Face& face : faces_that_count(cell, threshold)) {
    const Point normal = face.normal();
    if (normal.z() != 0) throw InputError("the bond order is for cells in two dimensions");
    if (face.is_wall()) continue;
    sum += std::polar(1.0, degree * std::atan2(normal.y(), normal.x()));
    ++count;
  }
  return count > 0 ? sum / count : sum;
}

Eigen::Matrix3d inertia_tensor(const Cell& cell) {
  if (cell.status() == Status::unbounded) {
    return Eigen::Matrix3d::Constant(std::numeric_limits<double>::quiet_NaN());
  }
  std::vector<Point> vertices = cell.vertices();
  const Point centroid = cell.centroid();
  for (Point& vertex : vertices) vertex -= centroid;

  // Over a simplex with n corners, the mean of x x^T is (sum of v v^T + s s^T) / (n (n + 1)), where
  // s is the sum of the corners v. Here one corner is the centroid, at zero.
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  const auto add = [&moments](const Point& a, const Point& b, const Point& c, double weight) {
    const Point s = a + b + c;
    moments +=
        weight * (a * a.transpose() + b * b.transpose() + c * c.transpose() + s * s.transpose());
  };
  for (const Face& face : cell.faces()) {
    const std::span<const int> loop = face.vertex_indices();
    const Point& a = vertices[loop[0]];
    if (loop.size() == 2) {
      add(a, vertices[loop[1]], Point::Zero(), cross(a, vertices[loop[1]]).norm() / 2 / 12);
    }
    for (std::size_t k = 2; k < loop.size(); ++k) {
      const Point& b = vertices[loop[k - 1]];
      const Point& c = vertices[loop[k]];
      add(a, b, c, dot(a, cross(b, c)) / 6 / 20);
    }
  }
  Eigen::Matrix3d inertia = -moments;
  for (int k = 0; k < 3; ++k) {
    inertia(k, k) = moments((k + 1) % 3, (k + 1) % 3) + moments((k + 2) % 3, (k + 2) % 3);
  }
  return inertia;
}

double cavity_radius(const Cell& cell) {
  if (cell.status() == Status::unbounded) return std::numeric_limits<double>::infinity();
  const Point site = cell.site();
  double farthest = 0;
  for (const Point& vertex : cell.vertices())
    farthest = std::max(farthest, (vertex - site).squaredNorm());
  return std::sqrt(farthest);
}

}  // namespace vorotide
