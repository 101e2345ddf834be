#include <vorotide/io/cgns/cgns_file.hpp>
#include <vorotide/lib/basics/error.hpp>

#ifdef VOROTIDE_CGNS_LIBRARY

#include <cgnslib.h>

#include <algorithm>
#include <limits>
#include <mutex>
#include <vorotide/io/cgns/cgns_layout.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/plugins/shared_library.hpp>
#include <vorotide/io/text/words.hpp>

// Calls a function of the CGNS library. The library is loaded at run time, because loading it and
// HDF5 would slow the start of every program.
#define VOROTIDE_CGNS_CALL(name, ...) check(library_.function<decltype(name)>(#name)(__VA_ARGS__))

namespace vorotide::detail {
namespace {

SharedLibrary cgns_library(const std::filesystem::path& path) {
  return {VOROTIDE_CGNS_LIBRARY, "cannot write " + path.string() + ": the CGNS library is missing"};
}

CGNS_ENUMT(BCType_t) cgns_condition(const CgnsLayout::Section& patch) {
  if (patch.type == "wall") return CGNS_ENUMV(BCWall);
  if (patch.type == "wedge") return CGNS_ENUMV(BCAxisymmetricWedge);
  if (patch.type != "patch") return CGNS_ENUMV(BCSymmetryPlane);
  const std::string name = lower_case(patch.name);
  if (name.find("inlet") != name.npos) return CGNS_ENUMV(BCInflow);
  if (name.find("outlet") != name.npos) return CGNS_ENUMV(BCOutflow);
  return CGNS_ENUMV(BCGeneral);
}

/// A file with one base and one zone, each of which has the number 1. Points and elements count
/// from 1, and the cells follow the faces.
class CgnsFile {
 public:
  using Section = CgnsLayout::Section;

  CgnsFile(const std::filesystem::path& path, const Mesh& mesh)
      : library_(cgns_library(path)), mesh_(mesh), layout_(mesh), output_(path) {}
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile() {
    if (is_open_) close_(file_);
  }

  void write() {
    // The library deletes any existing file of this name and seeks in the new one, so it cannot
    // write to a pipe or a device.
    if (!std::filesystem::is_regular_file(output_.temporary()))
      output_.fail("it is not a plain file");
    VOROTIDE_CGNS_CALL(cg_open, output_.temporary().c_str(), CG_MODE_WRITE, &file_);
    is_open_ = true;
    add_zone();
    for (const Section& section : layout_.face_sections) add_faces(section);
    add_cells();
    for (const Section& section : layout_.face_sections) {
      if (section.type == "cyclic") {
        add_connection(section);
      } else if (!section.type.empty()) {
        add_condition(section);
      }
    }
    add_fields();
    is_open_ = false;
    check(close_(file_));
    output_.commit();
  }

 private:
  void check(int status) const {
    if (status != CG_OK) output_.fail(library_.function<decltype(cg_get_error)>("cg_get_error")());
  }

  /// Marks the array at `node` as a length or an angle. No unit is written, as a Mesh has none.
  void add_dimension(const std::string& node, bool is_length) {
    const std::array<float, 5> exponents = {0, is_length ? 1.0F : 0, 0, 0, is_length ? 0 : 1.0F};
    VOROTIDE_CGNS_CALL(cg_gopath, file_, ("/Base/Mesh/" + node).c_str());
    VOROTIDE_CGNS_CALL(cg_exponents_write, CGNS_ENUMV(RealSingle), exponents.data());
  }

  void add_zone() {
    VOROTIDE_CGNS_CALL(cg_base_write, file_, "Base", 3, 3, &made_);
    VOROTIDE_CGNS_CALL(cg_gopath, file_, "/Base");
    VOROTIDE_CGNS_CALL(cg_dataclass_write, CGNS_ENUMV(NormalizedByUnknownDimensional));
    const std::array<cgsize_t, 3> sizes = {static_cast<cgsize_t>(mesh_.points.size()),
                                           static_cast<cgsize_t>(mesh_.cell_count()), 0};
    VOROTIDE_CGNS_CALL(cg_zone_write, file_, 1, "Mesh", sizes.data(), CGNS_ENUMV(Unstructured),
                       &made_);
    std::vector<double> values(mesh_.points.size());
    for (int axis = 0; axis < 3; ++axis) {
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = mesh_.points[k][axis];
      const std::string name = std::string("Coordinate") + "XYZ"[axis];
      VOROTIDE_CGNS_CALL(cg_coord_write, file_, 1, 1, CGNS_ENUMV(RealDouble), name.c_str(),
                         values.data(), &made_);
      add_dimension("GridCoordinates/" + name, true);
    }
  }

  /// Writes one section of elements. `append(k, list)` adds the points or faces of the element at
  /// index k in the layout. The element numbers are offset by `before`.
  template <class Append>
  void add_section(const Section& section, CGNS_ENUMT(ElementType_t) type, std::size_t before,
                   const Append& append) {
    std::vector<cgsize_t> offsets = {0};
    std::vector<cgsize_t> list;
    for (std::size_t k = section.start; k < section.start + section.size; ++k) {
      append(k, list);
      offsets.push_back(static_cast<cgsize_t>(list.size()));
    }
    const auto [first, last] = range(before + section.start, section.size);
    VOROTIDE_CGNS_CALL(cg_poly_section_write, file_, 1, 1, section.name.c_str(), type, first, last,
                       0, list.data(), offsets.data(), &made_);
  }

  void add_faces(const Section& section) {
    add_section(section, CGNS_ENUMV(NGON_n), 0, [&](std::size_t k, std::vector<cgsize_t>& list) {
      for (const Mesh::Index point : mesh_.points_of(layout_.faces[k])) {
        list.push_back(static_cast<cgsize_t>(point + 1));
      }
    });
  }

  void add_cells() {
    std::vector<cgsize_t> numbers(layout_.faces.size());
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      numbers[layout_.faces[k]] = static_cast<cgsize_t>(k + 1);
    }
    const auto append = [&](std::size_t k, std::vector<cgsize_t>& list) {
      const Mesh::Index cell = layout_.cells[k];
      for (const Mesh::Index face : mesh_.faces_of(cell)) {
        list.push_back(mesh_.face_sides[face].owner == cell ? numbers[face] : -numbers[face]);
      }
    };
    for (const Section& section : layout_.cell_sections) {
      add_section(section, CGNS_ENUMV(NFACE_n), numbers.size(), append);
    }
  }

  void add_condition(const Section& patch) {
    const char* const name = patch.name.c_str();
    int family = 0;
    VOROTIDE_CGNS_CALL(cg_family_write, file_, 1, name, &family);
    VOROTIDE_CGNS_CALL(cg_fambc_write, file_, 1, family, "FamilyBC", cgns_condition(patch), &made_);
    VOROTIDE_CGNS_CALL(cg_boco_write, file_, 1, 1, name, CGNS_ENUMV(FamilySpecified),
                       CGNS_ENUMV(PointRange), 2, range(patch.start, patch.size).data(), &made_);
    VOROTIDE_CGNS_CALL(cg_boco_gridlocation_write, file_, 1, 1, made_, CGNS_ENUMV(FaceCenter));
    VOROTIDE_CGNS_CALL(cg_gopath, file_, ("/Base/Mesh/ZoneBC/" + patch.name).c_str());
    VOROTIDE_CGNS_CALL(cg_famname_write, name);
  }

  void add_connection(const Section& patch) {
    std::vector<cgsize_t> here;
    std::vector<cgsize_t> there;
    for (std::size_t k = 1; k <= patch.size; ++k) {
      here.push_back(static_cast<cgsize_t>(patch.start + k));
      there.push_back(static_cast<cgsize_t>(patch.partner_start + k));
    }
    const auto size = static_cast<cgsize_t>(patch.size);
    constexpr auto whole = sizeof(cgsize_t) == 4 ? CGNS_ENUMV(Integer) : CGNS_ENUMV(LongInteger);
    VOROTIDE_CGNS_CALL(cg_conn_write, file_, 1, 1, patch.name.c_str(), CGNS_ENUMV(FaceCenter),
                       CGNS_ENUMV(Abutting1to1), CGNS_ENUMV(PointList), size, here.data(), "Mesh",
                       CGNS_ENUMV(Unstructured), CGNS_ENUMV(PointListDonor), whole, size,
                       there.data(), &made_);
    const Eigen::Vector3f step = patch.separation.cast<float>();
    const std::array<float, 3> none = {};
    VOROTIDE_CGNS_CALL(cg_conn_periodic_write, file_, 1, 1, made_, none.data(), none.data(),
                       step.data());
    const std::string node =
        "ZoneGridConnectivity/" + patch.name + "/GridConnectivityProperty/Periodic/";
    add_dimension(node + "RotationCenter", true);
    add_dimension(node + "RotationAngle", false);
    add_dimension(node + "Translation", true);
  }

  void add_fields() {
    if (layout_.fields.empty()) return;
    VOROTIDE_CGNS_CALL(cg_sol_write, file_, 1, 1, "CellArrays", CGNS_ENUMV(CellCenter), &made_);
    for (const DataArray& field : layout_.fields) {
      const auto add = [&](CGNS_ENUMT(DataType_t) type, const void* values) {
        VOROTIDE_CGNS_CALL(cg_field_write, file_, 1, 1, 1, type, field.name.c_str(), values,
                           &made_);
      };
      if (const auto* reals = std::get_if<std::vector<double>>(&field.values)) {
        add(CGNS_ENUMV(RealDouble), reals->data());
        continue;
      }
      const auto& wholes = std::get<std::vector<std::int64_t>>(field.values);
      // Not every reader supports 64-bit integers, so 32 bits are used if the values fit.
      const std::vector<std::int32_t> narrow(wholes.begin(), wholes.end());
      if (std::ranges::equal(narrow, wholes)) {
        add(CGNS_ENUMV(Integer), narrow.data());
      } else {
        add(CGNS_ENUMV(LongInteger), wholes.data());
      }
    }
  }

  static std::array<cgsize_t, 2> range(std::size_t start, std::size_t size) {
    return {static_cast<cgsize_t>(start + 1), static_cast<cgsize_t>(start + size)};
  }

  SharedLibrary library_;
  decltype(cg_close)* close_ = library_.function<decltype(cg_close)>("cg_close");
  const Mesh& mesh_;
  CgnsLayout layout_;
  OutputFile output_;
  int file_ = 0;
  bool is_open_ = false;
  /// Receives the index of the node that the library created last.
  int made_ = 0;
};

}  // namespace

void check_cgns_support(const std::filesystem::path& path) { cgns_library(path); }

void write_cgns_file(const std::filesystem::path& path, const Mesh& mesh) {
  // The library keeps its open files, its current node and its last error in global variables.
  static std::mutex one_at_a_time;
  // The lock outlives the file, whose destructor calls the library after a failed write.
  const std::lock_guard lock(one_at_a_time);
  CgnsFile file(path, mesh);
  file.write();
}

}  // namespace vorotide::detail

#else

namespace vorotide::detail {

void check_cgns_support(const std::filesystem::path& path) {
  throw InputError("cannot write " + path.string() +
                   ": CGNS needs Vorotide's optional part for it, from -DVOROTIDE_CGNS=ON");
}

void write_cgns_file(const std::filesystem::path& path, const Mesh& /*mesh*/) {
  check_cgns_support(path);
}

}  // namespace vorotide::detail

#endif
