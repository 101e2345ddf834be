#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/io/grains/grain_writers.hpp>
#include <vorotide/io/grains/tess_domain.hpp>
#include <vorotide/io/patches/solver_labels.hpp>
#include <vorotide/lib/complex/face_geometry.hpp>
#include <vorotide/lib/complex/mesh_conversion.hpp>
#include <vorotide/lib/cutting/flat_sides.hpp>

namespace vorotide {
namespace {

/// Writes a .tess file. Like an IncidenceGraph, the format lists the faces of each dimension
/// together with their oriented facets.
class TessFile {
 public:
  using NodeId = detail::NodeId;
  using Link = detail::Link;

  TessFile(const std::filesystem::path& path, const Polycrystal& polycrystal)
      : polycrystal_(polycrystal),
        mesh_(polycrystal.mesh()),
        ids_(detail::cell_ids(mesh_)),
        graph_(detail::graph_of(mesh_, detail::all_indices(mesh_.cell_count()),
                                detail::PointImages(mesh_))),
        file_(path) {}

  void write() {
    const bool is_periodic = polycrystal_.domain().periodic_axes() != Axes::none;
    const bool has_flat_sides = std::ranges::any_of(mesh_.face_sides, detail::is_flat_side);
    file_.write(fmt::format("***tess\n **format\n   3.5\n **general\n   {} {}\n", mesh_.dimension,
                            is_periodic ? "periodic" : "standard"));
    add_cells(has_flat_sides || ids_.size() > polycrystal_.grains().size());
    add_faces(" **vertex", 0, &TessFile::append_vertex);
    add_faces(" **edge", 1, &TessFile::append_edge);
    add_faces(" **face", 2, &TessFile::append_polygon);
    if (mesh_.dimension == 3) add_faces(" **polyhedron", 3, &TessFile::append_polyhedron);
    file_.write(detail::tess_domain(polycrystal_.domain(), graph_, has_flat_sides));
    if (is_periodic) add_periodicity();
    file_.write("***end\n");
    file_.commit();
  }

 private:
  template <class... Numbers>
  static void append(std::string& text, Numbers... numbers) {
    ((text += ' ', detail::append_number(text, numbers)), ...);
  }
  static void append_point(std::string& text, const Point& point) {
    append(text, point[0] + 0.0, point[1] + 0.0, point[2] + 0.0);
  }
  static std::int64_t signed_number(Link link) {
    return (link.negative() ? -1 : 1) * (std::int64_t{link.id()} + 1);
  }

  template <class Append>
  void add_rows(std::string_view head, std::size_t count, const Append& append_row) {
    file_.write(fmt::format("{}\n", head));
    detail::write_items(file_, count, [&](std::size_t row, std::string& text) {
      text += "  ";
      append_row(row, text);
      text += '\n';
    });
  }

  void add_faces(std::string_view name, int k,
                 void (TessFile::*append_face)(NodeId, std::string&) const) {
    add_rows(fmt::format("{}\n   {}", name, graph_.bound(k)), graph_.bound(k),
             [&](std::size_t id, std::string& text) {
               append(text, id + 1);
               (this->*append_face)(id, text);
             });
  }

  const double* reals(std::string_view name) const {
    const DataArray* array = find_array(mesh_.cell_arrays, name);
    return array ? std::get<std::vector<double>>(array->values).data() : nullptr;
  }

  /// If the cells are pieces of grains or have no radii, their centroids are written as the seeds.
  void add_cells(bool are_pieces) {
    const std::size_t count = ids_.size();
    const auto grain = [&](std::size_t cell) -> const Grain& {
      return polycrystal_.grains()[ids_[cell]];
    };
    const double* radii = are_pieces ? nullptr : reals("radius");
    const double* seeds = reals(radii ? "site" : "centroid");
    add_rows(fmt::format(" **cell\n   {}\n  *id", count), count,
             [&](std::size_t cell, std::string& text) { append(text, ids_[cell] + 1); });
    if (polycrystal_.phases().size() > 1) {
      add_rows("  *group", count,
               [&](std::size_t cell, std::string& text) { append(text, grain(cell).phase + 1); });
    }
    add_rows("  *crysym\n   triclinic\n  *seed", count, [&](std::size_t cell, std::string& text) {
      append(text, cell + 1);
      append_point(text, Point(seeds + 3 * cell));
      append(text, radii ? radii[cell] : 0);
    });
    add_rows("  *ori\n   euler-bunge:passive", count, [&](std::size_t cell, std::string& text) {
      for (const double angle : grain(cell).orientation.euler_bunge()) append(text, angle);
    });
  }

  void append_vertex(NodeId vertex, std::string& text) const {
    append_point(text, detail::position3(graph_, vertex));
    append(text, 0);
  }

  void append_edge(NodeId edge, std::string& text) const {
    append(text, graph_.tail({edge, false}) + 1, graph_.head({edge, false}) + 1, 0);
  }

  /// A warped face is written with the state 1 and the centre of its fan of triangles.
  void append_polygon(NodeId polygon, std::string& text) const {
    std::vector<Link> edges;
    std::vector<Point> corners;
    detail::polygon_loop(graph_, {polygon, false}, edges);
    append(text, edges.size());
    for (const Link edge : edges) {
      append(text, graph_.tail(edge) + 1);
      corners.push_back(detail::position3(graph_, graph_.tail(edge)));
    }
    append(text += "\n    ", edges.size());
    for (const Link edge : edges) append(text, signed_number(edge));
    const detail::FaceShape shape = detail::face_shape(corners);
    const Point normal = shape.area.normalized();
    append(text += "\n    ", dot(normal, shape.mean) + 0.0);
    append_point(text, normal);
    const bool is_warped = detail::needs_fan(corners, 0);
    append(text += "\n    ", is_warped ? 1 : 0, mesh_.dimension == 2 ? -1 : 0);
    append_point(text, is_warped ? shape.mean : Point::Zero());
  }

  void append_polyhedron(NodeId cell, std::string& text) const {
    append(text, graph_.facets(3, cell).size());
    for (const Link face : graph_.facets(3, cell)) append(text, signed_number(face));
  }

  void add_periodicity() {
    const Domain& domain = polycrystal_.domain();
    std::string head = " **periodicity\n  *general\n  ";
    for (int axis = 0; axis < 3; ++axis) append(head, domain.is_periodic(axis) ? 1 : 0);
    append_point(head += "\n  ", domain.high() - domain.low());
    file_.write(head + '\n');
    add_seed_images();
    constexpr std::array<std::string_view, 3> names = {"vertex", "edge", "face"};
    for (int k = 0; k < mesh_.dimension; ++k) add_images(names[k], k);
  }

  /// For each cell that has a periodic face, lists the images of its seed in all adjacent boxes.
  void add_seed_images() {
    std::set<Mesh::Index> cells;
    for (const Mesh::Sides& sides : mesh_.face_sides) {
      if (sides.twin != Mesh::none) cells.insert(sides.owner);
    }
    std::string text;
    std::size_t count = 0;
    for (int code = 0; code < 27; ++code) {
      const Shift shift = {code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
      bool exists = shift != Shift{0, 0, 0};
      for (int axis = 0; axis < 3; ++axis)
        exists &= shift[axis] == 0 || polycrystal_.domain().is_periodic(axis);
      if (!exists) continue;
      for (const Mesh::Index cell : cells)
        text +=
            fmt::format("   {} {} {}\n", ids_.size() + ++count, cell + 1, fmt::join(shift, " "));
    }
    file_.write(fmt::format("  *seed\n   {}\n{}", count, text));
  }

  /// Lists the periodic images among the faces of dimension k. Of each set of images, the one with
  /// the lowest number is the primary one.
  void add_images(std::string_view name, int k) {
    std::string text;
    std::size_t count = 0;
    for (NodeId id = 0; id < graph_.bound(k); ++id) {
      const std::vector<detail::FaceImage> images = detail::images_of(graph_, k, id);
      if (images.empty()) continue;
      const auto [primary, shift] = std::ranges::min(images, {}, &detail::FaceImage::id);
      if (primary > id) continue;
      ++count;
      append(text += "  ", id + 1, primary + 1, -shift[0], -shift[1], -shift[2]);
      if (k == 1) {
        const NodeId tail = detail::image_of(graph_, 0, graph_.tail({id, false}), shift);
        append(text, tail == graph_.tail({primary, false}) ? 1 : -1);
      }
      // Twin faces both point out of their cells, so their orientations are opposite.
      if (k == 2) append(text, -1);
      text += '\n';
    }
    file_.write(fmt::format("  *{}\n   {}\n{}", name, count, text));
  }

  const Polycrystal& polycrystal_;
  const Mesh& mesh_;
  std::vector<std::int64_t> ids_;
  detail::IncidenceGraph graph_;
  detail::OutputFile file_;
};

}  // namespace

void write_tess(const std::filesystem::path& path, const Polycrystal& polycrystal) {
  detail::check_tess_domain(polycrystal.domain());
  TessFile(path, polycrystal).write();
}

}  // namespace vorotide
