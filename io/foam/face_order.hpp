#pragma once

#include <string>
#include <vector>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The faces of a mesh as OpenFOAM wants them: inner ones first, by owner and then neighbour, with
/// the owner the lower cell; then patch after patch.
struct FoamFaces {
  struct Entry {
    Mesh::Index face;
    /// Where in the face's points to start, and whether to run them backwards.
    int start = 0;
    bool is_flipped = false;
  };
  struct Patch {
    std::string name;
    std::size_t start, size;
    /// For a cyclic patch: the other one, whose faces match in order and in their first points, and
    /// the way there.
    std::string partner;
    Point separation = Point::Zero();
  };

  explicit FoamFaces(const Mesh& mesh);

  std::vector<Entry> entries;
  std::size_t inner_count = 0;
  std::vector<Patch> patches;
};

}  // namespace vorotide::detail
