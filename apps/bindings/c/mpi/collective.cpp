#include <vorotide/apps/bindings/c/mpi/handles.hpp>
#ifdef VOROTIDE_IO
#include <vorotide/io/vtk/pvtu_pieces.hpp>
#endif

using namespace vorotide;
using namespace vorotide::c;

namespace {

/// Returns the result of `read`, which checks and converts the arguments of a collective call. If
/// it throws, the call fails on all ranks. `ranks` is a communicator or a DistributedCells.
template <class Ranks, class Read>
auto agreed(Ranks& ranks, Read read) {
  try {
    return read();
  } catch (...) {
    detail::DistributedAccess::refuse(ranks, std::current_exception());
  }
}

OwnedSites owned_sites(int64_t count, const int64_t* ids, const double* positions,
                       const double* radii) {
  const auto points = items<const Point>(positions, count, "positions");
  return {items<const int64_t>(ids, count, "ids"), points,
          std::span(radii, radii != nullptr ? points.size() : 0)};
}

}  // namespace

vorotide_error vorotide_distributed_cells_create(MPI_Comm comm, const vorotide_domain* domain,
                                                 int64_t count, const int64_t* ids,
                                                 const double* positions, const double* radii,
                                                 const double* tolerance, int check_ids,
                                                 vorotide_distributed_cells** cells) {
  return guarded([&] {
    const OwnedSites sites = agreed(comm, [&] {
      *given(cells, "the place for the new object") = nullptr;
      given(domain, "domain");
      return owned_sites(count, ids, positions, radii);
    });
    const CellOptions options = tolerance != nullptr ? CellOptions{*tolerance} : CellOptions();
    *cells = new vorotide_distributed_cells{
        DistributedCells(comm, domain->value, sites, {options, check_ids != 0})};
  });
}

void vorotide_distributed_cells_free(vorotide_distributed_cells* cells) { delete cells; }

vorotide_error vorotide_distributed_move_all(vorotide_distributed_cells* cells, int64_t count,
                                             const double* positions,
                                             const vorotide_domain* domain) {
  return guarded([&] {
    DistributedCells& all = given(cells, "cells")->value;
    const auto points =
        agreed(all, [&] { return items<const Point>(positions, count, "positions"); });
    all.move_all(points, domain != nullptr ? domain->value : all.domain());
  });
}

vorotide_error vorotide_distributed_update(vorotide_distributed_cells* cells, int64_t count,
                                           const int64_t* ids, const double* positions,
                                           const double* radii, const vorotide_domain* domain) {
  return guarded([&] {
    DistributedCells& all = given(cells, "cells")->value;
    const OwnedSites sites = agreed(all, [&] { return owned_sites(count, ids, positions, radii); });
    all.update(sites, domain != nullptr ? domain->value : all.domain());
  });
}

vorotide_error vorotide_distributed_apply(vorotide_distributed_cells* cells,
                                          const vorotide_distributed_batch* batch) {
  return guarded([&] {
    DistributedCells& all = given(cells, "cells")->value;
    all.apply(agreed(all, [&] { return given(batch, "batch"); })->value);
  });
}

vorotide_error vorotide_distributed_exchange(vorotide_distributed_cells* cells, int64_t count,
                                             int64_t row_size, void* values) {
  return guarded([&] {
    DistributedCells& all = given(cells, "cells")->value;
    const std::span<std::byte> bytes = agreed(all, [&] {
      check_all_rows(all, count);
      if (row_size < 1 || !std::in_range<std::int32_t>(row_size))
        throw InputError("a row cannot have " + std::to_string(row_size) + " bytes");
      return std::span(static_cast<std::byte*>(values),
                       length_of(values, count, "values") * row_size);
    });
    all.exchange(bytes, row_size);
  });
}

vorotide_error vorotide_distributed_mesh_create(vorotide_distributed_cells* cells,
                                                const double* low, const double* high,
                                                vorotide_mesh** piece) {
  return guarded([&] {
    if (piece != nullptr) *piece = nullptr;
    DistributedCells& all = given(cells, "cells")->value;
    const auto box = agreed(all, [&]() -> std::optional<std::array<Point, 2>> {
      given(piece, "the place for the new object");
      if (low == nullptr && high == nullptr) return {};
      return std::array{point(low, "low"), point(high, "high")};
    });
    Mesh mesh = box ? all.mesh((*box)[0], (*box)[1]) : all.mesh();
    *piece = new vorotide_mesh{bindings::with_row_array(std::move(mesh), all), "row"};
  });
}

vorotide_error vorotide_distributed_write_pvtu(vorotide_distributed_cells* cells,
                                               [[maybe_unused]] const char* path,
                                               [[maybe_unused]] const vorotide_mesh* piece) {
  return guarded([&] {
    detail::DistributedAccess::together(
        given(cells, "cells")->value, [&]([[maybe_unused]] detail::Channel& channel) {
#ifdef VOROTIDE_IO
          detail::write_pvtu_pieces(channel, given(path, "path"), given(piece, "piece")->value);
#else
      throw InputError("this Vorotide was built without file formats");
#endif
        });
  });
}

// The remaining functions are for the Fortran module, which holds communicators as integers and
// checks the shapes of arrays itself.

/// Works like vorotide_distributed_cells_create, but fails on all ranks if any rank passes an error
/// message in `fault`.
extern "C" vorotide_error vorotide_detail_distributed_create(
    MPI_Fint handle, const char* fault, const vorotide_domain* domain, int64_t count,
    const int64_t* ids, const double* positions, const double* radii, const double* tolerance,
    int check_ids, vorotide_distributed_cells** cells) {
  MPI_Comm comm = MPI_COMM_NULL;
  *cells = nullptr;
  const vorotide_error error = guarded([&] {
    comm = detail::communicator_of(handle);
    if (*fault != 0)
      detail::DistributedAccess::refuse(comm, std::make_exception_ptr(InputError(fault)));
  });
  if (error != VOROTIDE_SUCCESS) return error;
  return vorotide_distributed_cells_create(comm, domain, count, ids, positions, radii, tolerance,
                                           check_ids, cells);
}

/// A rank with bad arguments calls this in place of a collective call, which then fails on all
/// ranks.
extern "C" vorotide_error vorotide_detail_distributed_refuse(vorotide_distributed_cells* cells,
                                                             const char* fault) {
  return guarded([&] {
    detail::DistributedAccess::refuse(given(cells, "cells")->value,
                                      std::make_exception_ptr(InputError(fault)));
  });
}
