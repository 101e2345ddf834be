#include <exception>
#include <optional>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/solid_cut/deepening.hpp>

namespace vorotide::detail {

Mesh cut_deepening(const Mesh& mesh, const InsetSurface& surface, const MeshCutOptions& options,
                   const FaultFinder& find_faults) {
  std::optional<Mesh> best;
  std::size_t fewest_broken = 0;
  std::exception_ptr first_error;
  for (const double deepening : {1.0, 0x1p5, 0x1p10, 0x1p15, most_deepening}) {
    // If the only faults are thin pieces, stop here. A deeper inset would distort the cells by more
    // than removing those pieces is worth.
    if (best && fewest_broken == 0 && deepening > 0x1p10) break;
    std::optional<InsetSurface> deeper;
    const InsetSurface& inset =
        deepening == 1 ? surface : deeper.emplace(surface.solid(), surface.keep(), deepening);
    try {
      Mesh cut = cut_mesh(mesh, inset, options);
      const PieceFaults faults = find_faults ? find_faults(cut, inset) : PieceFaults();
      if (faults.broken + faults.thin == 0) return cut;
      if (!best || faults.broken < fewest_broken) {
        best = std::move(cut);
        fewest_broken = faults.broken;
      }
    } catch (const InputError&) {
      throw;
    } catch (const Error&) {
      if (!first_error) first_error = std::current_exception();
    }
  }
  if (!best) std::rethrow_exception(first_error);
  return std::move(*best);
}

}  // namespace vorotide::detail
