#include <vorotide/apps/bindings/python/particles.hpp>
#include <vorotide/apps/bindings/python/pickling.hpp>
#include <vorotide/voronoi/restart/stored_domain.hpp>

namespace vorotide::python {

bool Sites::read(py::handle source) {
  const auto add = [&](py::handle item) {
    if (py::isinstance<SiteId>(item)) {
      names.emplace_back(item.cast<SiteId>());
      return true;
    }
    Numbers numbers;
    if (!numbers.read(item) || numbers.shape.size() > 1) return false;
    if (numbers.kind != Numbers::Kind::whole && !numbers.reals.empty()) return false;
    names.insert(names.end(), numbers.wholes.begin(), numbers.wholes.end());
    return true;
  };
  if (!py::isinstance<py::list>(source) && !py::isinstance<py::tuple>(source)) return add(source);
  for (const py::handle item : source) {
    if (!add(item)) return false;
  }
  return true;
}

std::vector<SiteId> Sites::in(const bindings::IndexedCells& cells) const {
  std::vector<SiteId> ids;
  ids.reserve(names.size());
  for (const auto& name : names) {
    ids.push_back(name.index() == 0 ? cells.id(std::get<0>(name)) : std::get<1>(name));
  }
  return ids;
}

namespace {

/// The edits that one Python call asks for. They are added to a Batch only when it is applied,
/// since only the manager knows the dimension and which site has an index.
struct Edits {
  enum class Kind : std::uint8_t { insert, remove, move, set_radius };

  void add_to(Batch& batch, const bindings::IndexedCells& cells, int dimension) {
    const std::vector<SiteId> ids = sites.in(cells);
    if (kind == Kind::insert) {
      const std::span<const Point> points = positions.points("position", dimension);
      const std::span<const double> each = radii.each("radius", points.size());
      for (std::size_t k = 0; k < points.size(); ++k) batch.insert(points[k], each[k]);
    } else if (kind == Kind::remove) {
      for (const SiteId id : ids) batch.remove(id);
    } else if (kind == Kind::move) {
      const std::span<const Point> points = positions.points("position", dimension);
      if (points.size() != ids.size()) {
        positions.refuse("position", "(" + std::to_string(ids.size()) + ", 3)");
      }
      for (std::size_t k = 0; k < ids.size(); ++k) batch.move(ids[k], points[k]);
    } else {
      const std::span<const double> each = radii.each("radius", ids.size());
      for (std::size_t k = 0; k < ids.size(); ++k) batch.set_radius(ids[k], each[k]);
    }
  }

  Kind kind;
  Sites sites;
  Numbers positions;
  Numbers radii;
};

struct EditList {
  std::vector<Edits> edits;
  std::optional<Domain> domain;
};

void put_edits(ByteWriter& out, const EditList& list) {
  out.put(std::uint8_t{list.domain.has_value()}, std::uint64_t{list.edits.size()});
  for (const Edits& edits : list.edits) {
    out.put(edits.kind, std::uint64_t{edits.sites.names.size()});
    for (const auto& name : edits.sites.names)
      std::visit(
          [&](const auto& value) { out.put(static_cast<std::uint8_t>(name.index()), value); },
          name);
    for (const Numbers* numbers : {&edits.positions, &edits.radii}) {
      out.put_list(numbers->shape);
      out.put_list(numbers->reals);
    }
  }
  if (list.domain) detail::put_domain(out, *list.domain);
}

EditList next_edits(ByteReader& in) {
  const bool has_domain = in.next<std::uint8_t>() != 0;
  EditList list = {std::vector<Edits>(in.next_count(sizeof(std::uint64_t)))};
  for (Edits& edits : list.edits) {
    in.get(edits.kind);
    edits.sites.names.resize(in.next_count(sizeof(SiteId)));
    for (auto& name : edits.sites.names)
      in.next<std::uint8_t>() == 0 ? in.get(name.emplace<0>()) : in.get(name.emplace<1>());
    for (Numbers* numbers : {&edits.positions, &edits.radii}) {
      numbers->kind = Numbers::Kind::real;
      in.get_list(numbers->shape);
      in.get_list(numbers->reals);
    }
  }
  if (has_domain) list.domain = detail::next_domain(in);
  return list;
}

Changes apply_list(Cells& shared, EditList list) {
  return shared.write([&](bindings::IndexedCells& cells) {
    Batch batch;
    if (list.domain) batch.set_domain(*list.domain);
    for (Edits& edits : list.edits) edits.add_to(batch, cells, cells.domain().dimension());
    return cells.apply(batch);
  });
}

template <Name name = "Changes", class... More>
Typed<name> changes_result(const Changes& changes, More... more) {
  return result<name>(Indices(bindings::indices_of(changes.cells)),
                      Indices(bindings::indices_of(changes.inserted)), changes.kept,
                      changes.repaired, changes.rebuilt, more...);
}

/// Binds insert, remove, move and set_radius. `insert(self, edits)` applies or stores insertions,
/// and `take(self, edits)` does so for the other three.
template <class Self, class Insert, class Take>
void bind_edits(py::class_<Self>& type, Insert insert, Take take) {
  using Kind = Edits::Kind;
  type.def(
          "insert",
          [=](Self& self, Numbers position, Numbers radius) {
            return insert(self, {Kind::insert, {}, std::move(position), std::move(radius)});
          },
          "position"_a, "radius"_a = 0,
          "Insert one site, or one for each row of position.\n\n"
          "radius is one number for all new sites, or one for each.")
      .def(
          "remove",
          [=](Self& self, Sites sites) { return take(self, {Kind::remove, std::move(sites)}); },
          "sites"_a, "Remove one site or many.")
      .def(
          "move",
          [=](Self& self, Sites sites, Numbers position) {
            return take(self, {Kind::move, std::move(sites), std::move(position)});
          },
          "sites"_a, "position"_a, "Move one site or many. position has a row for each.")
      .def(
          "set_radius",
          [=](Self& self, Sites sites, Numbers radius) {
            return take(self, {Kind::set_radius, std::move(sites), {}, std::move(radius)});
          },
          "sites"_a, "radius"_a,
          "Set the radius of one site or many. radius is one number, or one for each site.");
}

void bind_site_id(py::module_& module) {
  py::class_<SiteId>(
      module, "SiteId",
      "Names a site for as long as it exists, and serves as an index into arrays.\n\n"
      "A new site may reuse the index of a removed one, but never gets the same id.")
      .def(py::init<std::size_t, std::uint32_t>(), "index"_a, "generation"_a = 0)
      .def("index", &SiteId::index, "Return the site's index, which is its row in arrays.")
      .def("generation", &SiteId::generation,
           "Return the number that tells apart sites which have had the same index.")
      .def("__index__", &SiteId::index)
      .def("__hash__", [](const SiteId& id) { return std::hash<SiteId>()(id); })
      .def(
          "__eq__",
          [](const SiteId& id, const py::object& other) {
            return py::isinstance<SiteId>(other) && id == other.cast<SiteId>();
          },
          "other"_a)
      .def("__repr__", [](const SiteId& id) {
        return "SiteId(" + std::to_string(id.index()) + ", " + std::to_string(id.generation()) +
               ")";
      });
}

void bind_batch(py::module_& module) {
  py::class_<EditList> batch(module, "Batch",
                             "Collects edits for CellManager.apply, which makes them all at\n"
                             "once.\n\n"
                             "The result is that of making them in order. A site that is given\n"
                             "by its index is the one that has this index before the batch is\n"
                             "applied.");
  batch.def(py::init<>())
      .def(
          "set_domain", [](EditList& list, const Domain& domain) { list.domain = domain; },
          "domain"_a,
          "Make the batch change the domain too.\n\n"
          "Positions in the batch refer to the new domain.");
  const auto store = [](EditList& list, Edits edits) { list.edits.push_back(std::move(edits)); };
  bind_edits(batch, store, store);
  bind_pickling(put_edits, next_edits);
}

Cells make_cells(const Domain& domain, std::optional<Numbers> positions,
                 std::optional<Numbers> radii, double tolerance) {
  return released([&] {
    std::span<const Point> points;
    if (positions) points = positions->points("positions", domain.dimension());
    std::span<const double> each;
    if (radii) each = radii->each("radii", points.size());
    return Cells(bindings::IndexedCells(domain, points, each, {tolerance}));
  });
}

Mesh mesh_of(const Cells& shared, std::optional<Numbers> low, std::optional<Numbers> high) {
  if (low.has_value() != high.has_value()) throw InputError("low and high go together");
  return shared.read([&](const CellManager& cells) {
    const int dimension = cells.domain().dimension();
    return low ? cells.mesh(low->point("low", dimension), high->point("high", dimension))
               : cells.mesh();
  });
}

bool has_site(const Cells& shared, const std::variant<SiteId, std::int64_t>& site) {
  return shared.read([&](const bindings::IndexedCells& cells) {
    return site.index() == 0 ? cells.has(std::get<0>(site))
                             : cells.find(std::get<1>(site)).has_value();
  });
}

std::size_t site_count(const Cells& cells) { return cells.read(std::mem_fn(&CellManager::size)); }

Cells copy_cells(const Cells& shared) {
  return shared.read([](const bindings::IndexedCells& cells) { return Cells(cells); });
}

}  // namespace

void bind_cells(py::module_& module) {
  bind_site_id(module);
  bind_batch(module);
  py::class_<Cells> type(
      module, "CellManager",
      "Holds the Voronoi diagram of some sites, and keeps it up to date under edits.\n\n"
      "With radii it is their power diagram. Row k of positions becomes the site with index\n"
      "k. Results leave out edges that are shorter than tolerance times the local spacing of\n"
      "the sites. An edit that raises an error changes nothing.\n\n"
      "An argument `sites` is one site or many, each a SiteId or an index. The methods that\n"
      "read cells return a row for each of these sites. Without `sites` they return a row for\n"
      "every index below index_bound(). The row of an index that no site has is then zero or\n"
      "empty, and its status is Status.no_site.");
  type.def(py::init(&make_cells), "domain"_a, "positions"_a = py::none(), "radii"_a = py::none(),
           py::kw_only(), "tolerance"_a = CellOptions().tolerance)
      .def("__copy__", copy_cells)
      .def(
          "__deepcopy__", [](const Cells& cells, const py::object&) { return copy_cells(cells); },
          "memo"_a)
      .def("__len__", site_count, "Return the number of sites, with or without a cell.")
      .def(
          "index_bound",
          [](const Cells& cells) { return cells.read(std::mem_fn(&CellManager::index_bound)); },
          "Return a number that is above the index of every site.\n\n"
          "It is the length of arrays that have a row for each index.")
      .def("__contains__", has_site, "site"_a,
           "Return whether the id or index names a site that exists.")
      .def(
          "domain",
          [](const Cells& cells) { return cells.read(std::mem_fn(&CellManager::domain)); },
          "Return the present domain.")
      .def(
          "id",
          [](const Cells& shared, std::int64_t index) {
            return shared.read(
                [&](const bindings::IndexedCells& cells) { return cells.id(index); });
          },
          "index"_a,
          "Return the id of the site that has this index now.\n\n"
          "Raises InputError if no site has it.")
      .def(
          "ids",
          [](const Cells& shared) -> Indices {
            return shared.read(
                [](const CellManager& cells) { return bindings::indices_of(cells.ids()); });
          },
          "Return the indices of all sites, in rising order.")
      .def(
          "locate",
          [](const Cells& shared, Numbers points) -> Indices {
            return shared.read([&](const bindings::IndexedCells& cells) {
              const auto list = points.points("points", cells.domain().dimension());
              std::vector<std::int64_t> indices(list.size());
              cells.locate_all(list, indices.data());
              return indices;
            });
          },
          "points"_a,
          "Return for each point the index of the site whose cell holds it.\n\n"
          "A point outside the domain gets -1.")
      .def(
          "apply",
          [](Cells& cells, const EditList& list) {
            return changes_result(apply_list(cells, list));
          },
          "batch"_a, "Make all edits of a batch at once, and return what changed.")
      .def(
          "move_all",
          [](Cells& shared, Numbers positions, const std::optional<Domain>& domain) {
            return changes_result(shared.write([&](CellManager& cells) {
              const auto points = positions.points("positions", cells.domain().dimension());
              return domain ? cells.move_all(points, *domain) : cells.move_all(points);
            }));
          },
          "positions"_a, "domain"_a = py::none(),
          "Move all sites at once, as in a time step, and return what changed.\n\n"
          "positions has a row for every index below index_bound(). The rows of unused indices\n"
          "are ignored. If a domain is given, it replaces the present one.")
      .def("mesh", mesh_of, "low"_a = py::none(), "high"_a = py::none(),
           "Return the conforming mesh of all cells, by rising index.\n\n"
           "For a domain without a box, give low and high. They are the corners of a box that\n"
           "holds every site, and the cells are cut to it.")
      .def(
          "validate", [](const Cells& cells) { cells.read(std::mem_fn(&CellManager::validate)); },
          "Check the whole diagram, and raise InvariantError if it has a fault.\n\n"
          "This takes as long as a few fresh builds.");
  const auto insert = [](Cells& cells, Edits edits) {
    const Changes changes = apply_list(cells, {{std::move(edits)}});
    return changes_result<"Insertion">(changes,
                                       changes.inserted.empty() ? SiteId() : changes.inserted[0]);
  };
  bind_edits(type, insert, [](Cells& cells, Edits edits) {
    return changes_result(apply_list(cells, {{std::move(edits)}}));
  });
  bind_measures(type);
  bind_particles(module, type);
}

}  // namespace vorotide::python
