#include <vorotide/apps/flat/face_table.hpp>
#include <vorotide/apps/python/binding.hpp>
#include <vorotide/voronoi/analysis/cell_analysis.hpp>

namespace vorotide::python {
namespace {

using Selection = std::optional<Sites>;

/// Calls `work(cells, rows)` without the GIL.
template <class Work>
auto with_rows(const Cells& shared, const Selection& sites, Work work) {
  return shared.read([&](const flat::IndexedCells& cells) {
    return work(cells, sites ? flat::Rows(sites->in(cells)) : std::nullopt);
  });
}

template <class Value>
std::vector<Value> gathered(const Cells& shared, const Selection& sites, const Value& blank,
                            const std::function<Value(const Cell&)>& read) {
  return with_rows(shared, sites, [&](const flat::IndexedCells& cells, const flat::Rows& rows) {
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
  const auto& known = flat::FaceTable::field_names;
  unsigned fields = names ? 0 : flat::FaceTable::all_fields;
  for (const std::string& name : names.value_or(std::vector<std::string>())) {
    fields |= 1U << choice("fields", name, {known.begin(), known.end()});
  }
  flat::FaceTable table =
      with_rows(shared, sites, [&](const flat::IndexedCells& cells, const flat::Rows& rows) {
        return flat::face_table(cells, rows, fields);
      });
  return result<"Faces">(
      Indices(std::move(table.offsets)), Indices(std::move(table.neighbor)),
      Ints(std::move(table.wall)), Ints(std::move(table.shift)), Reals(std::move(table.separation)),
      Reals(std::move(table.area)), Reals(std::move(table.normal)),
      Reals(std::move(table.centroid)), Reals(std::move(table.volume_gradient)),
      Indices(std::move(table.vertices.offsets)), Reals(std::move(table.vertices.values)));
}

Ints voronoi_indices(const Cells& cells, const Selection& sites, double area, double share) {
  const auto lists = gathered<std::vector<int>>(cells, sites, {}, [&](const Cell& cell) {
    return voronoi_index(cell, {area, share});
  });
  std::size_t width = 1;
  for (const std::vector<int>& list : lists) width = std::max(width, list.size());
  std::vector<int> table(lists.size() * width);
  for (std::size_t k = 0; k < lists.size(); ++k) std::ranges::copy(lists[k], &table[k * width]);
  return {std::move(table), static_cast<py::ssize_t>(width)};
}

void bind_analysis(py::class_<Cells>& type) {
  const auto all = "sites"_a = py::none();
  bind_measure<double>(type, "cavity_radius", 0, cavity_radius,
                       "From each site to its farthest vertex.");
  bind_measure<Eigen::Matrix3d>(type, "inertia_tensor", Eigen::Matrix3d::Zero(), inertia_tensor,
                                "About the centroid, at unit density: nine numbers a row.");
  type.def(
          "minkowski_metric",
          [](const Cells& cells, int degree, const Selection& sites) -> Reals {
            return gathered<double>(
                cells, sites, 0, [&](const Cell& cell) { return minkowski_metric(cell, degree); });
          },
          "degree"_a, all, "The Minkowski structure metric q of that degree, from 0 to 100.")
      .def(
          "neighbor_count",
          [](const Cells& cells, const Selection& sites, double area, double share) -> Ints {
            return gathered<int>(cells, sites, 0, [&](const Cell& cell) {
              return neighbor_count(cell, {area, share});
            });
          },
          all, py::kw_only(), "area"_a = 0.0, "share"_a = 0.0,
          "The faces, not on walls, of at least that area and that share of the cell's surface.")
      .def("voronoi_index", voronoi_indices, all, py::kw_only(), "area"_a = 0.0, "share"_a = 0.0,
           "Column k counts the faces with k edges that reach both thresholds, walls included.");
}

}  // namespace

void bind_measures(py::class_<Cells>& type) {
  const auto all = "sites"_a = py::none();
  bind_measure<double>(type, "volume", 0, &Cell::volume,
                       "Zero for a site without a cell, and infinite for an unbounded cell.");
  bind_measure<double>(type, "surface_area", 0, &Cell::surface_area, "The sum of the face areas.");
  bind_measure<double>(type, "radius", 0, &Cell::radius, "The sites' radii.");
  bind_measure<Point>(type, "site", Point::Zero(), &Cell::site,
                      "The positions, wrapped into the box along periodic axes.");
  bind_measure<Point>(type, "centroid", Point::Zero(), &Cell::centroid,
                      "NaN for an unbounded cell, and the site itself if it has no cell.");
  bind_measure<Point>(type, "volume_gradient", Point::Zero(), &Cell::volume_gradient,
                      "The derivative of each volume with respect to its own site.");
  type.def(
          "status",
          [](const Cells& cells, const Selection& sites) -> Array<std::int8_t> {
            return gathered<std::int8_t>(cells, sites, flat::no_site, [](const Cell& cell) {
              return static_cast<std::int8_t>(cell.status());
            });
          },
          all, "Values of Status: whether each site has a cell, and if not, why.")
      .def(
          "neighbors",
          [](const Cells& cells, const Selection& sites) {
            auto [offsets, indices] = with_rows(cells, sites, flat::neighbor_lists);
            return std::pair<Indices, Indices>(std::move(offsets), std::move(indices));
          },
          all,
          "(offsets, indices): the site beyond each face that is not a wall.\n\n"
          "Row k has indices[offsets[k]:offsets[k + 1]].")
      .def(
          "vertices",
          [](const Cells& cells, const Selection& sites) {
            auto [offsets, points] = with_rows(cells, sites, flat::vertex_lists);
            return std::pair<Indices, Reals>(std::move(offsets), std::move(points));
          },
          all, "(offsets, points): the finite vertices of each cell.")
      .def("faces", faces_of, all, py::kw_only(), "fields"_a = py::none(),
           "All faces, walls included. Naming only some fields of Faces saves time and memory.");
  bind_analysis(type);
}

}  // namespace vorotide::python
