#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

// The interface between the STEP reader and the plugin that links OpenCASCADE. Lengths are in
// millimetres.
namespace vorotide::detail {

struct StepTessellation {
  struct Face {
    /// The names as the file gives them. Any of them may be empty.
    std::string name, body_name, product_name;
    /// The index of the face's body, from 0. Each placed solid or free shell is a body.
    int body = 0;
    /// Indices into `points`, counter-clockwise from outside. Empty if the face could not be
    /// triangulated.
    std::vector<std::array<int, 3>> triangles;
  };

  /// Faces have their own points, which are equal along the edges that they share.
  std::vector<std::array<double, 3>> points;
  std::vector<Face> faces;
  /// The names of the units of length in the file.
  std::vector<std::string> units;
  /// The cause of a failure. If it is not empty, the other members are meaningless.
  std::string error;
};

}  // namespace vorotide::detail

/// The plugin's only exported symbol. The triangles stay within `chord_error` of the faces. If that
/// is 0, 1e-4 of the bounding box's diagonal is used. Only one call may run at a time.
extern "C" [[gnu::visibility("default")]] void vorotide_tessellate_step(
    std::string_view text, double chord_error, vorotide::detail::StepTessellation& result);
