#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include <vorotide/lib/basics/point.hpp>
#include <vorotide/voronoi/basics/output_array.hpp>
#include <vorotide/voronoi/basics/site_id.hpp>

namespace vorotide {

/// The arrays that CellManager::measure() is to fill. Name those that you want:
///
///     cells.measure({.volume = volumes, .offsets = offsets, .neighbor = beyond, .area = areas});
///
/// Each has the meaning of the member of Cell or Face with its name.
struct Measures {
  /// The site of each row. Without this list, row k is the site with index k, and is zero if no
  /// site has that index. Leaving the list out is quicker.
  std::optional<std::span<const SiteId>> sites;
  /// Lists a face between two sites only for the site with the lower index. A site that meets its
  /// own images has such faces in pairs, and of each pair the one is listed whose shift has a
  /// positive first nonzero element.
  bool each_face_once = false;
  /// Measures the part of each cell that lies within its site's radius. A face's area and centroid
  /// are then those of its wetted part, which lies within the ball and may be empty. The surface
  /// area includes the free area.
  bool cut_to_balls = false;

  /// This and the arrays up to `free_area` have one element for each row.
  OutputArray<double> volume;
  OutputArray<double> surface_area;
  OutputArray<Point> centroid;
  OutputArray<Point> volume_gradient;
  /// The integral over the cell of the squared distance to its site.
  OutputArray<double> second_moment;
  /// The area of the ball's surface within the cell. Needs `cut_to_balls`.
  OutputArray<double> free_area;

  /// This has one element more than there are rows. Row k has the faces from offsets[k] up to
  /// offsets[k + 1], in the order of Cell::faces().
  OutputArray<std::int64_t> offsets;

  /// This and all later arrays have one element for each face. The neighbour is the index of the
  /// site beyond the face, or -1 at a wall.
  OutputArray<std::int64_t> neighbor;
  OutputArray<int> wall;
  OutputArray<Shift> shift;
  OutputArray<Point> separation;
  OutputArray<double> area;
  OutputArray<Point> normal;
  OutputArray<Point> face_centroid;
  OutputArray<Point> face_volume_gradient;
};

}  // namespace vorotide
