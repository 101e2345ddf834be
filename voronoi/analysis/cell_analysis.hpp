#pragma once

#include <Eigen/Core>
#include <vector>
#include <vorotide/voronoi/manager/cell.hpp>

namespace vorotide {

// Descriptors of a cell's shape. Each takes time linear in the cell's size, and is zero (or empty)
// for a site without a cell.

/// A face counts if it reaches both bounds. In two dimensions areas are lengths.
struct FaceThreshold {
  double area = 0;
  /// Of the area of all the cell's finite faces.
  double share = 0;
};

/// The faces that count, apart from those on walls.
int neighbor_count(const Cell& cell, const FaceThreshold& threshold = {});

/// Element k is the number of finite faces that count and have k edges, walls included; the last
/// element is not zero. An FCC cell gives {0, 0, 0, 0, 12}. In two dimensions the polygon is the
/// one face, with the edges that count.
std::vector<int> voronoi_index(const Cell& cell, const FaceThreshold& threshold = {});

/// The Minkowski structure metric q_l of Mickel et al. (2013): the bond order parameter of the face
/// normals, weighted by area. In two dimensions, the modulus of the weighted mean of exp(i l
/// angle). NaN for an unbounded cell. Throws InputError unless `degree` is from 0 to 100.
double minkowski_metric(const Cell& cell, int degree);

/// About the centroid, at unit density. NaN for an unbounded cell.
Eigen::Matrix3d inertia_tensor(const Cell& cell);

/// From the site to the farthest vertex: without radii, the largest empty sphere that touches the
/// site and has its centre in the cell. Infinite for an unbounded cell.
double cavity_radius(const Cell& cell);

}  // namespace vorotide
