#include <vorotide/apps/bindings/python/measure_arrays.hpp>
#include <vorotide/apps/bindings/python/mpi/collective.hpp>
#ifdef VOROTIDE_IO
#include <vorotide/io/vtk/pvtu_pieces.hpp>
#endif

namespace vorotide::python {
namespace {

using MaybeNumbers = std::optional<Numbers>;

OwnedSites owned_sites_of(const Numbers& ids, Numbers& positions, MaybeNumbers& radii,
                          const Domain& domain) {
  const std::span<const Point> points = positions.points("positions", domain.dimension());
  return {ids.integers("ids"), points,
          radii ? radii->each("radii", points.size()) : std::span<const double>()};
}

Distributed make_distributed(const Typed<"Any">& comm, const Domain& domain, const Numbers& ids,
                             Numbers positions, MaybeNumbers radii, double tolerance,
                             bool check_ids) {
  MPI_Comm ranks = communicator_in(comm.object);
  const OwnedSites sites = owned_sites_of(ids, positions, radii, domain);
  hand_errors_to_library();
  return released([&] {
    return Distributed(DistributedCells(ranks, domain, sites, {{tolerance}, check_ids}));
  });
}

void move_own_sites(Distributed& shared, Numbers positions, const std::optional<Domain>& domain) {
  shared.write([&](DistributedCells& cells) {
    const Domain& next = domain ? *domain : cells.domain();
    const std::span<const Point> points = positions.points("positions", next.dimension());
    hand_errors_to_library();
    cells.move_all(points, next);
  });
}

void update_own_sites(Distributed& shared, const Numbers& ids, Numbers positions,
                      MaybeNumbers radii, const std::optional<Domain>& domain) {
  shared.write([&](DistributedCells& cells) {
    const Domain& next = domain ? *domain : cells.domain();
    const OwnedSites sites = owned_sites_of(ids, positions, radii, next);
    hand_errors_to_library();
    cells.update(sites, next);
  });
}

/// Whether a buffer of this format holds Python objects. Those are addresses, which mean nothing on
/// another rank. Text between colons is the name of a record's field, and is skipped.
bool holds_objects(std::string_view format) {
  bool is_name = false;
  for (const char letter : format) {
    if (letter == ':') is_name = !is_name;
    if (letter == 'O' && !is_name) return true;
  }
  return false;
}

void exchange_values(Distributed& shared, const Typed<"Any">& values) {
  py::buffer_info buffer;
  if (PyObject_CheckBuffer(values.object.ptr()) != 0)
    buffer = py::reinterpret_borrow<py::buffer>(values.object).request();
  if (buffer.ndim < 1 || buffer.readonly || holds_objects(buffer.format) ||
      PyBuffer_IsContiguous(buffer.view(), 'C') == 0) {
    throw InputError("values must be a writable, contiguous array of numbers");
  }
  std::size_t row_size = buffer.itemsize;
  for (py::ssize_t axis = 1; axis < buffer.ndim; ++axis) row_size *= buffer.shape[axis];
  hand_errors_to_library();
  shared.write([&](DistributedCells& cells) {
    cells.exchange(std::span(static_cast<std::byte*>(buffer.ptr), buffer.shape[0] * row_size),
                   row_size);
  });
}

Mesh own_piece(Distributed& shared, MaybeNumbers low, MaybeNumbers high) {
  if (low.has_value() != high.has_value()) throw InputError("low and high go together");
  return shared.write([&](DistributedCells& cells) {
    const int dimension = cells.domain().dimension();
    const Point from = low ? low->point("low", dimension) : Point::Zero();
    const Point to = high ? high->point("high", dimension) : Point::Zero();
    hand_errors_to_library();
    return bindings::with_row_array(low ? cells.mesh(from, to) : cells.mesh(), cells);
  });
}

bindings::Rows chosen_rows(const DistributedCells& cells, const MaybeNumbers& rows) {
  return rows ? bindings::own_rows(cells, rows->integers("rows")) : std::nullopt;
}

Typed<"Dict[str, Any]"> measure_own(const Distributed& shared,
                                    const std::vector<std::string>& fields,
                                    const MaybeNumbers& rows, bool each_face_once,
                                    bool cut_to_balls,
                                    const std::optional<Typed<"Mapping[str, Any]">>& out) {
  MeasureArrays arrays(fields, out ? py::dict(out->object) : py::dict());
  arrays.measures.each_face_once = each_face_once;
  arrays.measures.cut_to_balls = cut_to_balls;
  shared.read([&](const DistributedCells& cells) {
    const bindings::Rows sites = chosen_rows(cells, rows);
    arrays.measures.sites = sites;
    arrays.row_count = sites ? sites->size() : cells.size();
    arrays.offset_count = arrays.row_count + 1;
    arrays.face_count = cells.measure(arrays.measures);
  });
  return {arrays.results()};
}

template <class Number, class Value, class Read>
void bind_own_rows(py::class_<Distributed>& type, const char* name, Read read, const char* doc) {
  type.def(
      name,
      [read](const Distributed& shared, const MaybeNumbers& rows) -> Array<Number> {
        return shared.read([&](const DistributedCells& cells) {
          const bindings::Rows sites = chosen_rows(cells, rows);
          std::vector<Value> values(sites ? sites->size() : cells.size());
          bindings::gather_own(cells, sites, values.data(), read);
          return values;
        });
      },
      "rows"_a = py::none(), doc);
}

void bind_distributed_batch(py::module_& module) {
  py::class_<DistributedBatch>(
      module, "DistributedBatch",
      "Collects the edits that one rank makes to its own sites.\n\n"
      "DistributedCells.apply makes them. A batch may name each id only once.")
      .def(py::init<>())
      .def(
          "insert",
          [](DistributedBatch& batch, const Numbers& ids, Numbers positions, Numbers radii) {
            const std::span<const std::int64_t> names = ids.integers("ids");
            const std::span<const Point> points = positions.points("positions", 2);
            if (points.size() != names.size())
              positions.refuse("positions", "(" + std::to_string(names.size()) + ", 3)");
            const std::span<const double> each = radii.each("radii", names.size());
            for (std::size_t k = 0; k < names.size(); ++k)
              batch.insert(names[k], points[k], each[k]);
          },
          "ids"_a, "positions"_a, "radii"_a = 0,
          "Insert one site or many. positions has a row for each id.")
      .def(
          "remove",
          [](DistributedBatch& batch, const Numbers& ids) {
            for (const std::int64_t id : ids.integers("ids")) batch.remove(id);
          },
          "ids"_a, "Remove one site or many.")
      .def(
          "hand_over",
          [](DistributedBatch& batch, const Numbers& ids, int rank) {
            for (const std::int64_t id : ids.integers("ids")) batch.hand_over(id, rank);
          },
          "ids"_a, "rank"_a, "Make the given rank the owner of one site or many.");
}

void bind_collective_methods(py::class_<Distributed>& type) {
  const auto collective = [&](const char* name, const auto&... definition) {
    type.def(name, definition...);
    make_collective(type, name);
  };
  const auto same_domain = "domain"_a = py::none();
  type.def(py::init(&make_distributed), "comm"_a, "domain"_a, "ids"_a, "positions"_a,
           "radii"_a = py::none(), py::kw_only(), "tolerance"_a = CellOptions().tolerance,
           "check_ids"_a = true);
  make_collective(type, "__init__");
  collective("move_all", &move_own_sites, "positions"_a, same_domain,
             "Move all sites at once, as in a time step. This call is collective.\n\n"
             "positions has a row for each site that this rank owns. If a domain is given, it\n"
             "replaces the present one.");
  collective("update", &update_own_sites, "ids"_a, "positions"_a, "radii"_a = py::none(),
             same_domain,
             "Make a step after which this rank owns the given sites. This call is collective.\n\n"
             "The sites get the rows in which they are given. They are matched by id, so they\n"
             "may appear, vanish, change their radius or pass from one rank to another.");
  collective(
      "apply",
      [](Distributed& shared, const DistributedBatch& batch) {
        // A copy, since other threads may add to the batch once the GIL is released.
        shared.write([edits = batch](DistributedCells& cells) {
          hand_errors_to_library();
          cells.apply(edits);
        });
      },
      "batch"_a,
      "Make the edits of every rank's batch. This call is collective.\n\n"
      "The sites that stay keep their order. The inserted sites follow them, and then come\n"
      "those that were handed to this rank.");
  collective("exchange", &exchange_values, "values"_a,
             "Fill the ghosts' rows of an array with their owners' values, in place.\n\n"
             "This call is collective. The array must be contiguous and have\n"
             "len(self) + ghost_count() rows. It may hold any type of number.");
  collective("mesh", &own_piece, "low"_a = py::none(), "high"_a = py::none(),
             "Return this rank's piece of the mesh. This call is collective.\n\n"
             "The cell arrays id and row hold the id and the row of each cell's site. low and\n"
             "high are as for CellManager.mesh.");
#ifdef VOROTIDE_IO
  collective(
      "write_pvtu",
      [](Distributed& shared, const std::filesystem::path& path, const Mesh& piece) {
        hand_errors_to_library();
        shared.write([&](DistributedCells& cells) {
          detail::DistributedAccess::together(cells, [&](detail::Channel& channel) {
            detail::write_pvtu_pieces(channel, path, piece);
          });
        });
      },
      "path"_a, "piece"_a,
      "Write the pieces of all ranks as one mesh for ParaView. This call is collective.\n\n"
      "path is the .pvtu file, and each piece is a .vtu file beside it.");
#endif
}

void bind_local_methods(py::class_<Distributed>& type) {
  const auto getter = [](auto member) {
    return [member](const Distributed& cells) { return cells.read(std::mem_fn(member)); };
  };
  type.def("__len__", getter(&DistributedCells::size),
           "Return the number of sites that this rank owns.")
      .def("ghost_count", getter(&DistributedCells::ghost_count),
           "Return the number of ghosts, whose rows follow those of the own sites.")
      .def("domain", getter(&DistributedCells::domain), "Return the present domain.")
      .def(
          "ids",
          [](const Distributed& shared) -> Indices {
            return shared.read([](const DistributedCells& cells) {
              return std::vector(cells.ids().begin(), cells.ids().end());
            });
          },
          "Return the id of the site in each row, including the ghosts.")
      .def(
          "ranks",
          [](const Distributed& shared) -> Ints {
            return shared.read([](const DistributedCells& cells) {
              std::vector<int> ranks(cells.ids().size());
              bindings::gather_ranks(cells, ranks.data());
              return ranks;
            });
          },
          "Return the rank that owns the site in each row, including the ghosts.")
      .def("measure", measure_own, "fields"_a = std::vector<std::string>(), "rows"_a = py::none(),
           py::kw_only(), "each_face_once"_a = false, "cut_to_balls"_a = false,
           "out"_a = py::none(),
           "Measure the cells of this rank's own sites, as CellManager.measure does.\n\n"
           "rows chooses some of these sites. A neighbour is given as a row, which may be a\n"
           "ghost's. each_face_once lists a face for the lower of its two rows, so a face\n"
           "between two ranks is listed on both.");
  bind_own_rows<std::int8_t, std::int8_t>(
      type, "status", &Cell::status,
      "Return for each own site a value of Status, which says whether it has a cell.");
  bind_own_rows<double, double>(type, "radius", &Cell::radius,
                                "Return the radius of each own site.");
  bind_own_rows<double, Point>(type, "site", &Cell::site,
                               "Return the position of each own site, wrapped into the box\n"
                               "along periodic axes.");
}

}  // namespace
}  // namespace vorotide::python

PYBIND11_MODULE(mpi, module) {  // NOLINT(bugprone-reserved-identifier)
  using namespace vorotide::python;
  // Domain, Mesh and the array buffer are bound by the serial extension, which must be loaded
  // first.
  py::module_::import("vorotide._core");
  translate_errors();
  module.doc() = "One diagram over the sites of all ranks, for programs that use mpi4py.";
  bind_distributed_batch(module);
  py::class_<Distributed> type(
      module, "DistributedCells",
      "One diagram over the sites of all ranks, of which each rank has its own cells.\n\n"
      "The cells are those that a CellManager of all sites would have. comm is a communicator\n"
      "of mpi4py. Each rank passes the sites that it owns, with ids that are distinct over\n"
      "all ranks. These sites are the rows below len(self), and the ghosts follow. Ghosts are\n"
      "copies of other ranks' sites. They include every neighbour of an own site, and change\n"
      "with each edit.\n\n"
      "The constructor is collective. If a collective call raises an error on one rank, it\n"
      "does so on all ranks. Bad arguments change nothing.");
  bind_collective_methods(type);
  bind_local_methods(type);
}
