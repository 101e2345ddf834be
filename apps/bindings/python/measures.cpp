#include <vorotide/apps/bindings/arrays/face_table.hpp>
#include <vorotide/apps/bindings/python/measure_arrays.hpp>
#include <vorotide/voronoi/analysis/cell_analysis.hpp>

namespace vorotide::python {
namespace {

using Selection = std::optional<Sites>;

/// Calls `work(cells, rows)` without the GIL.
template <class Work>
auto with_rows(const Cells& shared, const Selection& sites, Work work) {
  return shared.read([&](const bindings::IndexedCells& cells) {
    return work(cells, sites ? bindings::Rows(sites->in(cells)) : std::nullopt);
  });
}

template <class Value>
std::vector<Value> gathered(const Cells& shared, const Selection& sites, const Value& blank,
                            const std::function<Value(const Cell&)>& read) {
  return with_rows(shared, sites,
                   [&](const bindings::IndexedCells& cells, const bindings::Rows& rows) {
                     std::vector<Value> values(cells.row_count(rows));
                     cells.gather(rows, values.data(), blank, std::cref(read));
                     return values;
                   });
}

template <class Value>
void bind_measure(py::class_<Cells>& type, const char* name, const Value& blank,
                  const std::function<Value(const Cell&)>& read, const char* doc) {
  type.def(
      name,
      [=](const Cells& cells, const Selection& sites) -> Reals {
        return gathered(cells, sites, blank, read);
      },
      "sites"_a = py::none(), doc);
}

Typed<"Faces"> faces_of(const Cells& shared, const Selection& sites,
                        const std::optional<std::vector<std::string>>& names) {
  const auto& known = bindings::FaceTable::field_names;
  unsigned fields = names ? 0 : bindings::FaceTable::all_fields;
  for (const std::string& name : names.value_or(std::vector<std::string>())) {
    fields |= 1U << choice("fields", name, {known.begin(), known.end()});
  }
  bindings::FaceTable table = with_rows(
      shared, sites, [&](const bindings::IndexedCells& cells, const bindings::Rows& rows) {
        return bindings::face_table(cells, rows, fields);
      });
  return result<"Faces">(
      Indices(std::move(table.offsets)), Indices(std::move(table.neighbor)),
      Ints(std::move(table.wall)), Ints(std::move(table.shift)), Reals(std::move(table.separation)),
      Reals(std::move(table.area)), Reals(std::move(table.normal)),
      Reals(std::move(table.centroid)), Reals(std::move(table.volume_gradient)),
      Indices(std::move(table.vertices.offsets)), Reals(std::move(table.vertices.values)));
}

Typed<"Dict[str, Any]"> measure(const Cells& shared, const std::vector<std::string>& fields,
                                const Selection& sites, bool each_face_once, bool cut_to_balls,
                                const std::optional<Typed<"Mapping[str, Any]">>& out) {
  MeasureArrays arrays(fields, out ? py::dict(out->object) : py::dict());
  arrays.measures.each_face_once = each_face_once;
  arrays.measures.cut_to_balls = cut_to_balls;
  with_rows(shared, sites, [&](const bindings::IndexedCells& cells, const bindings::Rows& rows) {
    arrays.measures.sites = rows;
    arrays.row_count = cells.row_count(rows);
    arrays.offset_count = arrays.row_count + 1;
    arrays.face_count = cells.measure(arrays.measures);
  });
  return {arrays.results()};
}

Ints voronoi_indices(const Cells& cells, const Selection& sites, double area, double share,
                     double edge) {
  const auto lists = gathered<std::vector<int>>(
      cells, sites, {}, [&](const Cell& cell) { return voronoi_index(cell, {area, share, edge}); });
  std::size_t width = 1;
  for (const std::vector<int>& list : lists) width = std::max(width, list.size());
  std::vector<int> table(lists.size() * width);
  for (std::size_t k = 0; k < lists.size(); ++k) std::ranges::copy(lists[k], &table[k * width]);
  return {std::move(table), static_cast<py::ssize_t>(width)};
}

void bind_analysis(py::class_<Cells>& type) {
  const auto all = "sites"_a = py::none();
  bind_measure<double>(type, "cavity_radius", 0, cavity_radius,
                       "Return the distance from each site to the farthest vertex of its cell.");
  bind_measure<Eigen::Matrix3d>(
      type, "inertia_tensor", Eigen::Matrix3d::Zero(), inertia_tensor,
      "Return each cell's tensor of inertia about its centroid, at unit density.\n\n"
      "A row has the nine numbers of one tensor.");
  type.def(
          "minkowski_metric",
          [](const Cells& cells, int degree, const Selection& sites) -> Reals {
            return gathered<double>(
                cells, sites, 0, [&](const Cell& cell) { return minkowski_metric(cell, degree); });
          },
          "degree"_a, all,
          "Return each cell's Minkowski structure metric q of a degree from 0 to 100.")
      .def(
          "neighbor_count",
          [](const Cells& cells, const Selection& sites, double area, double share) -> Ints {
            return gathered<int>(cells, sites, 0, [&](const Cell& cell) {
              return neighbor_count(cell, {area, share});
            });
          },
          all, py::kw_only(), "area"_a = 0.0, "share"_a = 0.0,
          "Return the number of faces of each cell, apart from those on walls.\n\n"
          "A face counts only if it has at least the given area, and at least the given share\n"
          "of the cell's surface.")
      .def("voronoi_index", voronoi_indices, all, py::kw_only(), "area"_a = 0.0, "share"_a = 0.0,
           "edge"_a = 0.0,
           "Return the Voronoi index of each cell: column k counts its faces with k edges.\n\n"
           "Faces on walls are included. A face counts only if it has at least the given area,\n"
           "and at least the given share of the cell's surface. An edge that is shorter than\n"
           "`edge` does not count.")
      .def(
          "bond_order",
          [](const Cells& cells, int degree, const Selection& sites) -> Reals {
            return gathered<Eigen::Vector2d>(
                cells, sites, Eigen::Vector2d::Zero(), [&](const Cell& cell) {
                  const std::complex<double> order = bond_order(cell, degree);
                  return Eigen::Vector2d(order.real(), order.imag());
                });
          },
          "degree"_a = 6, all,
          "Return the bond order psi of each cell in 2D, as its real and imaginary part.\n\n"
          "The default degree, 6, gives the hexatic order.");
}

}  // namespace

void bind_measures(py::class_<Cells>& type) {
  const auto all = "sites"_a = py::none();
  bind_measure<double>(type, "volume", 0, &Cell::volume,
                       "Return the volume of each cell, or in two dimensions its area.\n\n"
                       "It is zero for a site without a cell, and infinite for an unbounded cell.");
  bind_measure<double>(type, "surface_area", 0, &Cell::surface_area,
                       "Return the surface area of each cell.");
  bind_measure<double>(type, "radius", 0, &Cell::radius, "Return the radius of each site.");
  bind_measure<Point>(type, "site", Point::Zero(), &Cell::site,
                      "Return the position of each site, wrapped into the box along periodic\n"
                      "axes.");
  bind_measure<Point>(
      type, "centroid", Point::Zero(), &Cell::centroid,
      "Return the centroid of each cell.\n\n"
      "It is NaN for an unbounded cell. A site without a cell gets its own position.");
  bind_measure<Point>(type, "volume_gradient", Point::Zero(), &Cell::volume_gradient,
                      "Return the derivative of each cell's volume with respect to the\n"
                      "position of its own site.");
  type.def(
          "status",
          [](const Cells& cells, const Selection& sites) -> Array<std::int8_t> {
            return gathered<std::int8_t>(cells, sites, bindings::no_site, [](const Cell& cell) {
              return static_cast<std::int8_t>(cell.status());
            });
          },
          all, "Return for each site a value of Status, which says whether it has a cell.")
      .def(
          "neighbors",
          [](const Cells& cells, const Selection& sites) {
            auto [offsets, indices] = with_rows(cells, sites, bindings::neighbor_lists);
            return std::pair<Indices, Indices>(std::move(offsets), std::move(indices));
          },
          all,
          "Return (offsets, indices), with the site beyond each face that is not a wall.\n\n"
          "Row k has the neighbours indices[offsets[k]:offsets[k + 1]].")
      .def(
          "vertices",
          [](const Cells& cells, const Selection& sites) {
            auto [offsets, points] = with_rows(cells, sites, bindings::vertex_lists);
            return std::pair<Indices, Reals>(std::move(offsets), std::move(points));
          },
          all,
          "Return (offsets, points), with the finite vertices of each cell.\n\n"
          "Row k has the vertices points[offsets[k]:offsets[k + 1]].")
      .def("measure", measure, "fields"_a = std::vector<std::string>(), all, py::kw_only(),
           "each_face_once"_a = false, "cut_to_balls"_a = false, "out"_a = py::none(),
           "Compute several measures of cells and faces in one pass, and return them by name.\n\n"
           "This is the quickest way to get them. fields names the arrays to make. volume,\n"
           "surface_area, centroid, volume_gradient, second_moment and free_area have a row\n"
           "for each site. neighbor, wall, shift, separation, area, normal, face_centroid and\n"
           "face_volume_gradient have a row for each face. The field offsets says which faces\n"
           "belong to row k: those from offsets[k] up to offsets[k + 1].\n\n"
           "out maps further names to arrays of your own, which are filled in place. They may\n"
           "be longer than is needed, and the result then has the part that was filled.\n\n"
           "each_face_once lists a face between two sites only for the site with the lower\n"
           "index. cut_to_balls measures the part of each cell that lies within its site's\n"
           "radius, and is needed for free_area.")
      .def("faces", faces_of, all, py::kw_only(), "fields"_a = py::none(),
           "Return all faces of the cells, including those on walls.\n\n"
           "fields names the members of Faces to compute, by default all. Naming only some\n"
           "saves time and memory.");
  bind_analysis(type);
}

}  // namespace vorotide::python
