#include <vorotide/io/tables/face_shapes.hpp>
#include <vorotide/io/vtk/face_writer.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/lib/mesh/cell_measure.hpp>
#include <vorotide/lib/mesh/twins.hpp>

namespace vorotide::detail {

namespace {

class FaceColumns {
 public:
  void add(std::int64_t id, std::int64_t neighbor, const Shift& shift, double area,
           const Point& normal) {
    ids_.push_back(id);
    neighbors_.push_back(neighbor);
    shifts_.insert(shifts_.end(), shift.begin(), shift.end());
    areas_.push_back(area);
    normals_.insert(normals_.end(), normal.begin(), normal.end());
  }

  std::vector<DataArray> take() {
    std::vector<DataArray> arrays;
    arrays.push_back({"id", std::move(ids_)});
    arrays.push_back({"neighbor", std::move(neighbors_)});
    arrays.push_back({"shift", std::move(shifts_), 3});
    arrays.push_back({"area", std::move(areas_)});
    arrays.push_back({"normal", std::move(normals_), 3});
    return arrays;
  }

 private:
  std::vector<std::int64_t> ids_, neighbors_, shifts_;
  std::vector<double> areas_, normals_;
};

}  // namespace

void write_faces(const std::filesystem::path& path, const Mesh& mesh, const VtkOptions& options) {
  const auto& ids = cell_values<std::int64_t>(mesh, "id");
  FaceColumns columns;
  std::vector<Point> corners;
  const std::vector<Mesh::Index> faces = chosen_faces(mesh, options);
  for (const Mesh::Index face : faces) {
    const Mesh::Sides& sides = mesh.face_sides[face];
    const Mesh::Index beyond = cell_across(mesh, face);
    gather_corners(mesh, face, sides.owner, corners);
    const Point vector = mesh.dimension == 2 ? cross(corners[1] - corners[0], Point::UnitZ())
                                             : face_shape(corners).area;
    columns.add(ids[sides.owner], beyond != Mesh::none ? ids[beyond] : -1 - sides.tag, sides.shift,
                vector.norm(), vector.normalized());
  }
  std::vector<DataArray> arrays = columns.take();
  if (!mesh.tag_names.empty()) arrays.push_back(patch_array(mesh, faces));
  if (detail::chooses_faces(options)) {
    add_owner_arrays(mesh, faces, options, arrays);
    std::erase_if(arrays, [](const DataArray& array) { return array.name == "cell_id"; });
  }
  write_chosen_faces(path, mesh, faces, arrays, "area", options);
}

void write_graph(const std::filesystem::path& path, const LabeledCells& diagram,
                 const VtkOptions& options) {
  std::vector<Point> points;
  points.reserve(diagram.sites.size());
  for (const SiteId site : diagram.sites) points.push_back(diagram.cells[site].site());
  std::vector<std::int64_t> point_ids(diagram.ids.begin(), diagram.ids.end());
  std::vector<Mesh::Index> offsets = {0};
  std::vector<Mesh::Index> ends;
  FaceColumns columns;
  const LabeledFaces faces(diagram, LabeledFaces::For::graph);
  for (Mesh::Index row = 0; row < std::ssize(diagram.sites); ++row) {
    for (std::int64_t face = faces.begin(row); face < faces.end(row); ++face) {
      Mesh::Index other = faces.row_beyond(face);
      if (other < 0 || !faces.is_own(row, face)) continue;
      if (faces.shift[face] != Shift{0, 0, 0}) {
        other = std::ssize(points);
        const Point image = points[row] + faces.separation[face];
        points.push_back(image);
        point_ids.push_back(faces.id_beyond(face));
      }
      ends.insert(ends.end(), {row, other});
      offsets.push_back(std::ssize(ends));
      columns.add(diagram.ids[row], faces.id_beyond(face), faces.shift[face], faces.area[face],
                  faces.normal[face]);
    }
  }
  const DataArray id_array = {"id", std::move(point_ids)};
  write_shapes(path, {true, points, offsets, ends, columns.take(), {&id_array, 1}}, options);
}

}  // namespace vorotide::detail
