#include <fmt/compile.h>

#include <algorithm>
#include <numeric>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/io/foam/case_folder.hpp>
#include <vorotide/io/foam/face_zones.hpp>
#include <vorotide/io/foam/poly_mesh.hpp>
#include <vorotide/lib/basics/parallel.hpp>

namespace vorotide::detail {
namespace {

/// Calls `append(k, text)` for each row. Rows are short, so they go to write_items() in batches.
template <class Append>
void write_foam_rows(OutputFile& file, std::size_t count, const Append& append) {
  constexpr std::size_t rows = 16;
  write_items(file, (count + rows - 1) / rows, [&](std::size_t item, std::string& text) {
    for (std::size_t k = item * rows; k < std::min(count, (item + 1) * rows); ++k) append(k, text);
  });
}

template <class Append>
void write_text_list(OutputFile& file, std::size_t count, const Append& append) {
  file.write(fmt::format("{}\n(\n", count));
  write_foam_rows(file, count, [&](std::size_t k, std::string& text) {
    append(k, text);
    text += '\n';
  });
  file.write(")\n");
}

template <class Numbers>
void write_number_list(OutputFile& file, const Numbers& numbers) {
  write_text_list(file, numbers.size(),
                  [&](std::size_t k, std::string& text) { append_number(text, numbers[k]); });
}

/// OpenFOAM expects no brackets after the size of an empty binary list.
void write_binary_list(OutputFile& file, std::size_t count, const std::function<void()>& write) {
  file.write(fmt::format("\n{}\n", count));
  if (count == 0) return;
  file.write("(");
  write();
  file.write(")\n");
}

template <class Item>
void write_binary_list(OutputFile& file, const std::vector<Item>& items) {
  write_binary_list(file, items.size(), [&] {
    file.write({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)});
  });
}

void append_binary_label(std::string& bytes, Mesh::Index index) {
  const auto label = static_cast<std::int32_t>(index);
  bytes.append(reinterpret_cast<const char*>(&label), sizeof label);
}

void append_foam_point(std::string& text, const Point& point) {
  char letters[96];
  text.append(letters,
              fmt::format_to(letters, FMT_COMPILE("({} {} {})"), point[0], point[1], point[2]));
}

/// Writes the large files of a polyMesh: points, faces, owner and neighbour.
struct PolyMeshLists {
  void points(OutputFile& file) const {
    static_assert(sizeof(Point) == 3 * sizeof(double));
    if (binary) return write_binary_list(file, mesh.points);
    write_text_list(file, mesh.points.size(), [&](std::size_t k, std::string& text) {
      append_foam_point(text, mesh.points[k]);
    });
  }

  void faces(OutputFile& file) const {
    if (binary) return compact_faces(file);
    write_text_list(file, order.faces.size(), [&](std::size_t k, std::string& text) {
      append_number(text, mesh.points_of(order.faces[k]).size());
      text += '(';
      FoamFaces::for_points(mesh, order.faces[k], [&](Mesh::Index point) {
        append_number(text, static_cast<std::uint32_t>(point));
        text += ' ';
      });
      text.back() = ')';
    });
  }

  void compact_faces(OutputFile& file) const {
    {
      std::vector<std::int32_t> offsets(order.faces.size() + 1);
      for_indices(order.faces.size(), 1 << 14, [&](std::size_t k) {
        offsets[k + 1] = static_cast<std::int32_t>(mesh.points_of(order.faces[k]).size());
      });
      std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
      write_binary_list(file, offsets);
    }
    write_binary_list(file, mesh.face_points.size(), [&] {
      write_foam_rows(file, order.faces.size(), [&](std::size_t k, std::string& bytes) {
        FoamFaces::for_points(mesh, order.faces[k],
                              [&](Mesh::Index point) { append_binary_label(bytes, point); });
      });
    });
  }

  void cells(OutputFile& file, bool owners) const {
    const std::size_t count = owners ? order.faces.size() : order.inner_count;
    const auto cell = [&](std::size_t k) {
      const Mesh::Sides& sides = mesh.face_sides[order.faces[k]];
      return static_cast<std::uint32_t>(owners != FoamFaces::is_flipped(sides) ? sides.owner
                                                                               : sides.neighbor);
    };
    if (!binary) {
      return write_text_list(
          file, count, [&](std::size_t k, std::string& text) { append_number(text, cell(k)); });
    }
    write_binary_list(file, count, [&] {
      write_foam_rows(file, count, [&](std::size_t k, std::string& bytes) {
        append_binary_label(bytes, cell(k));
      });
    });
  }

  const Mesh& mesh;
  const FoamFaces& order;
  bool binary;
};

void append_foam_patch(std::string& text, const FoamFaces::Patch& patch) {
  text += fmt::format("    {}\n    {{\n        type {};\n", patch.name, patch.type);
  if (patch.type != "patch") text += fmt::format("        inGroups ({});\n", patch.type);
  // No separationVector is written, because the versions of openfoam.com and openfoam.org read it
  // with opposite signs. Given neither that nor a transform, both work out the shift from the
  // faces.
  if (!patch.partner.empty()) text += fmt::format("        neighbourPatch {};\n", patch.partner);
  text += fmt::format("        nFaces {};\n        startFace {};\n    }}", patch.size, patch.start);
}

void write_cell_zones(CaseFolder& folder, const CellZones& zones) {
  if (zones.names.empty()) return;
  OutputFile& file = folder.add("cellZones", {.type = "regIOobject"});
  file.write(fmt::format("{}\n(\n", zones.names.size()));
  const std::vector<std::vector<Mesh::Index>> cells = zones.cells();
  for (std::size_t k = 0; k < cells.size(); ++k) {
    file.write(zones.names[k] + "\n{\n    type cellZone;\n    cellLabels List<label> ");
    write_number_list(file, cells[k]);
    file.write(";\n}\n");
  }
  file.write(")\n");
}

void write_face_zones(CaseFolder& folder, const std::vector<FaceZone>& zones) {
  if (zones.empty()) return;
  OutputFile& file = folder.add("faceZones", {.type = "regIOobject"});
  file.write(fmt::format("{}\n(\n", zones.size()));
  for (const FaceZone& zone : zones) {
    file.write(zone.name + "\n{\n    type faceZone;\n    faceLabels List<label> ");
    write_number_list(file, zone.faces);
    file.write(";\n    flipMap List<bool> ");
    write_number_list(file, zone.flips);
    file.write(";\n}\n");
  }
  file.write(")\n");
}

}  // namespace

void write_poly_mesh(const std::filesystem::path& path, const Mesh& mesh,
                     std::span<const Mesh::Index> bad_cells, bool binary) {
  const FoamFaces order(mesh);
  CaseFolder folder(path);
  const std::string sizes =
      fmt::format("nPoints:{} nCells:{} nFaces:{} nInternalFaces:{}", mesh.points.size(),
                  mesh.cell_count(), mesh.face_count(), order.inner_count);
  OutputFile& points = folder.add("points", {"vectorField", {}, binary});
  OutputFile& faces = folder.add("faces", {binary ? "faceCompactList" : "faceList", {}, binary});
  OutputFile& owners = folder.add("owner", {"labelList", sizes, binary});
  OutputFile& neighbors = folder.add("neighbour", {"labelList", sizes, binary});

  // Only one thread at a time can write to a file, so the files are written concurrently.
  const PolyMeshLists lists = {mesh, order, binary};
  const std::array<std::function<void()>, 5> jobs = {
      [&] { lists.faces(faces); }, [&] { lists.cells(owners, true); },
      [&] { lists.points(points); }, [&] { lists.cells(neighbors, false); },
      [&] {
        write_text_list(
            folder.add("boundary", {.type = "polyBoundaryMesh"}), order.patches.size(),
            [&](std::size_t k, std::string& text) { append_foam_patch(text, order.patches[k]); });
        write_number_list(folder.add("cellIds", {.type = "labelList"}), cell_ids(mesh));
        const CellZones zones = cell_zones(mesh);
        write_cell_zones(folder, zones);
        write_face_zones(folder, face_zones(mesh, order, zones));
        if (bad_cells.empty()) return;
        write_number_list(folder.add("sets/badCells", {.type = "cellSet"}), bad_cells);
      }};
  for_indices(jobs.size(), 1, [&](std::size_t k) { jobs[k](); });
  folder.commit();
}

}  // namespace vorotide::detail
