#include <vorotide/apps/bindings/python/pickling.hpp>
#include <vorotide/lib/convex/stored_body.hpp>
#include <vorotide/lib/mesh/stored_mesh.hpp>
#include <vorotide/lib/polytope/polytope.hpp>
#include <vorotide/lib/surface/surface.hpp>
#include <vorotide/voronoi/grains/polycrystal_state.hpp>
#include <vorotide/voronoi/restart/stored_domain.hpp>

namespace vorotide::python {
namespace {

constexpr std::string_view pickle_mark = "VOROTIDE PICKLED";
constexpr std::uint64_t pickle_version = 1;

std::map<std::string, std::function<py::object(ByteReader&)>>& unpicklers() {
  static std::map<std::string, std::function<py::object(ByteReader&)>> by_class;
  return by_class;
}

py::object unpickle(const std::string& kind, const py::bytes& state) {
  const auto found = unpicklers().find(kind);
  if (found == unpicklers().end()) throw InputError("this release has no class " + kind);
  ByteReader in(std::as_bytes(std::span(std::string_view(state))), pickle_mark, pickle_version,
                "pickle");
  py::object object = found->second(in);
  in.expect(in.is_done(), "it goes on after its last part");
  return object;
}

void put_surface(ByteWriter& out, const Surface& surface) {
  out.put_list(surface.points);
  out.put_list(surface.triangles);
  out.put_list(surface.patches);
  out.put_lists(surface.patch_names);
}

Surface next_surface(ByteReader& in) {
  Surface surface;
  in.get_list(surface.points);
  in.get_list(surface.triangles);
  in.get_list(surface.patches);
  in.get_lists(surface.patch_names);
  return surface;
}

/// A halfspace that holds all of space. Adding it to a polytope only uses up an id.
const Halfspace everywhere = {Point::Zero(), 1};

void put_polytope(ByteWriter& out, const Shared<Polytope>& shared) {
  shared.read([&](const Polytope& polytope) {
    const auto next_id = static_cast<std::uint64_t>(Polytope(polytope).add(everywhere).id);
    out.put(next_id);
    for (std::uint64_t id = 0; id < next_id; ++id) {
      out.put(std::uint8_t{polytope.has(HalfspaceId{id})});
      if (polytope.has(HalfspaceId{id})) out.put(polytope.halfspace(HalfspaceId{id}));
    }
  });
}

Shared<Polytope> next_polytope(ByteReader& in) {
  Polytope polytope;
  for (std::size_t left = in.next_count(1); left > 0; --left) {
    if (in.next<std::uint8_t>() != 0) {
      polytope.add(in.next<Halfspace>());
    } else {
      polytope.remove(polytope.add(everywhere).id);
    }
  }
  return Shared(std::move(polytope));
}

}  // namespace

void add_pickling(const py::object& type, std::function<void(ByteWriter&, py::handle)> put,
                  std::function<py::object(ByteReader&)> next) {
  const auto kind = type.attr("__name__").cast<std::string>();
  unpicklers()[kind] = std::move(next);
  const auto reduce =
      [ kind, put = std::move(put) ](const py::object& self)->Typed<"Tuple[Any, ...]"> {
    ByteWriter out(pickle_mark, pickle_version);
    put(out, self);
    const std::vector<std::byte> state = out.finish();
    return {py::make_tuple(
        py::module_::import("vorotide._results").attr("_unpickle"),
        py::make_tuple(kind,
                       py::bytes(reinterpret_cast<const char*>(state.data()), state.size())))};
  };
  type.attr("__reduce__") = py::cpp_function(reduce, py::name("__reduce__"), py::is_method(type),
                                             "Support pickle and copy.");
}

void bind_pickles(py::module_& module) {
  module.def("_unpickle", unpickle);
  bind_pickling<SiteId>([](ByteWriter& out, const SiteId& id) { out.put(id); },
                        [](ByteReader& in) { return in.next<SiteId>(); });
  bind_pickling<Cells>(
      [](ByteWriter& out, const Cells& cells) {
        out.put_list(cells.read(std::mem_fn(&CellManager::to_bytes)));
      },
      [](ByteReader& in) {
        return Cells(bindings::IndexedCells(
            CellManager::from_bytes(in.next_list<std::vector<std::byte>>())));
      });
  bind_pickling(detail::put_domain, detail::next_domain);
  bind_pickling(detail::put_solid, detail::next_solid);
  bind_pickling(detail::put_mesh, detail::next_mesh);
  bind_pickling(detail::put_body, detail::next_body);
  bind_pickling(detail::StoredPolycrystal::put, detail::StoredPolycrystal::next);
  bind_pickling(put_surface, next_surface);
  bind_pickling(put_polytope, next_polytope);
}

}  // namespace vorotide::python
