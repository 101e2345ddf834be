#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/lib/surface/surface.hpp>

namespace vorotide {

/// What make_mesh() is to mesh, and how finely.
///
/// A size is the cube root of a cell's volume, or in two dimensions the square root of its area.
/// A patch is chosen by a pattern, in which `*` stands for any text. The sides of the box are the
/// patches "xmin" to "zmax". A pattern that matches no patch is an error.
struct MesherOptions {
  struct Box {
    Point low, high;
  };
  struct Region {
    std::string name;
    Point point;
  };
  /// The size at some patches, and up to `distance` away from them.
  struct PatchSize {
    std::string patch;
    double size = 0;
    double distance = 0;
  };
  struct BallSize {
    Point center;
    double radius = 0;
    double size = 0;
  };
  struct BoxSize {
    Box box;
    double size = 0;
  };
  /// A type of OpenFOAM, such as "wall", "patch" or "symmetryPlane".
  struct PatchType {
    std::string patch;
    std::string type;
  };
  struct Layers {
    /// The number of layers, up to 100.
    int count = 0;
    /// The thickness of the layer at the wall. Each further one is `growth` times the last.
    double first = 0;
    double growth = 1.2;
    /// The patches that get layers. If none is named, all patches of the type "wall" get layers.
    /// Where a patch that is named here lies between two regions, both sides get them.
    std::vector<std::string> patches;
  };

  /// The size of the largest cells.
  double size = 0;
  /// The size at all surfaces. With 0 it is `size`, and less where curvature or a gap needs it.
  double wall_size = 0;
  /// Sizes for some patches, in place of `wall_size`. If several entries without a distance match a
  /// patch, the last one counts.
  std::vector<PatchSize> patch_sizes;
  /// Sizes within some balls.
  std::vector<BallSize> ball_sizes;
  /// Sizes within some boxes.
  std::vector<BoxSize> box_sizes;

  /// The outer sides of the mesh. Surfaces may cross them.
  std::optional<Box> box;
  /// A point of the space to mesh. Without it and `regions`, that space is what lies outside the
  /// surfaces if there is a box, and otherwise what they enclose.
  std::optional<Point> inside;
  /// These take the place of `inside`. The space around each point becomes a cell zone, and points
  /// with one name make one zone.
  std::vector<Region> regions;
  /// With 2, the section at the z of `inside` or of the first region is meshed with polygons.
  int dimension = 3;

  /// Edges where the surface turns by more than this many degrees are kept sharp. Between facets
  /// that are wider than the cells, half of it is enough.
  double feature_angle = 40;
  /// The default is "patch" for the box's sides and for names that hold "inlet" or "outlet", and
  /// "wall" for the others. If several entries match a patch, the last one counts.
  std::vector<PatchType> patch_types;
  /// The layers of prisms at the walls. By default there are none.
  Layers layers;
  /// Each of these becomes the site of a cell, as for a well or a probe.
  std::vector<Point> pinned;

  /// Called on the caller's thread as each stage begins. The expected number of cells is 0 until
  /// the sizes are known, which is before the long work. It may throw to end the work.
  std::function<void(std::string_view stage, std::size_t expected_cells)> progress;
};

/// A mesh for a solver, and its quality as OpenFOAM's checkMesh measures it.
struct MesherResult {
  struct Patch {
    std::string name, type;
    std::size_t faces = 0;
    double area = 0;
    /// The share of the area that has wall layers, if it was to have any.
    std::optional<double> layered;
  };

  /// Tags 0 to 5 are the sides of the box, and the surface's patches follow. A sheet has a boundary
  /// face for each side. Between two regions, inner faces have the tag of the surface there. The
  /// cell arrays are `id`, `volume`, with regions `zone`, with layers `layer` (from 1 at the wall,
  /// 0 elsewhere), and with pinned sites `pinned` (the index of the site, or -1).
  Mesh mesh;
  /// The patches that have faces, by rising tag.
  std::vector<Patch> patches;
  /// The cells that checkMesh will object to. There are usually none.
  std::vector<Mesh::Index> bad_cells;
  /// The sum of the volumes of the cells.
  double volume = 0;
  /// The largest non-orthogonality of any face, in degrees.
  double non_orthogonality = 0;
  /// The largest skewness of any face.
  double skewness = 0;
  /// The share of the walls' area that borders on gaps too narrow for a cell, which were left out.
  double closed_share = 0;
};

/// The space to mesh is not closed: a hole wider than a cell leads out of it or to another region.
class LeakError : public InputError {
 public:
  LeakError(const std::string& message, std::vector<Point> path)
      : InputError(message), path_(std::move(path)) {}

  /// A line of points that leads from the point that was given through the hole.
  const std::vector<Point>& path() const { return path_; }

 private:
  std::vector<Point> path_;
};

/// Fills a space with polyhedral cells whose walls follow the surface. Seams and holes smaller than
/// a cell are closed.
///
/// Work runs in the caller's TBB arena, and the result does not depend on the number of threads.
/// Throws InputError for options that describe no mesh, and LeakError if the space is not closed.
/// If the cells would not fit in memory, it throws LimitError before the long work begins.
MesherResult make_mesh(const Surface& surface, const MesherOptions& options);

}  // namespace vorotide
