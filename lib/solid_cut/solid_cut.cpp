#include <fmt/core.h>

#include <vorotide/lib/complex/knife.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/mesh/checks.hpp>
#include <vorotide/lib/solid_cut/mesh_cut.hpp>
#include <vorotide/lib/solid_cut/solid_cut.hpp>

namespace vorotide {

Mesh cut(const Mesh& mesh, const Solid& solid, const CutOptions& options) {
  detail::check_options(options);
  detail::check_indices(mesh);
  if (mesh.dimension != 3) throw InputError("only a mesh of polyhedra can be cut by a solid");
  // Names are stored by tag.
  constexpr int largest_tag = 1'000'000;
  const int tag = options.tag < 0 ? detail::free_tag(mesh) : options.tag;
  if (tag > largest_tag) {
    throw LimitError(
        fmt::format("the patches would get tags from {} on; the limit is {}", tag, largest_tag));
  }
  return detail::cut_mesh(
      mesh, detail::InsetSurface(solid, options.keep),
      {.first_tag = tag, .tolerance = options.tolerance, .checks_convexity = true});
}

}  // namespace vorotide
