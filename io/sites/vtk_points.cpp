#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSetReader.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkSmartPointer.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <utility>
#include <vorotide/io/mesh_input/vtk_input.hpp>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

class VtkPointSource final : public FrameSource {
 public:
  VtkPointSource(ByteSource bytes, const ReadOptions& options, std::filesystem::path file)
      : bytes_(std::move(bytes)), options_(options), file_(std::move(file)) {}

  const ByteSource& bytes() const override { return bytes_; }
  std::optional<double> progress() const override { return is_read_ ? 1 : 0; }

  std::optional<SiteFrame> next() override {
    if (std::exchange(is_read_, true)) return std::nullopt;
    if (file_.empty() || file_ == "-" || !bytes_.remaining()) {
      fail("a VTK file cannot be gzipped or come through a pipe");
    }
    if (!options_.columns.empty()) fail("--columns does not apply to a VTK file");
    const std::string_view head = bytes_.peek(std::size_t{1} << 16);
    check_head(head);
    if (!has_vtk_ending(file_, head)) fail_cut_off(bytes_.name(), "inside its data");
    const vtkSmartPointer<vtkPointSet> data = load(head.starts_with("# vtk"));

    // In a mesh of Voronoi cells the sites are those of the cells, not the cells' corners.
    vtkDataArray* sites = data->GetCellData()->GetArray("site");
    SiteFrame frame = sites != nullptr && sites->GetNumberOfComponents() == 3
                          ? convert(*sites, *data->GetCellData())
                          : convert(*data->GetPoints()->GetData(), *data->GetPointData());
    for (const char* name : {"TIME", "TimeValue"}) {
      vtkDataArray* time = data->GetFieldData()->GetArray(name);
      if (time != nullptr && time->GetNumberOfValues() == 1) frame.time = time->GetComponent(0, 0);
    }
    return frame;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", bytes_.name(), cause));
  }

  void check_head(std::string_view head) const {
    const auto has = [&](std::string_view text) { return head.find(text) != head.npos; };
    if (has("type=\"Collection\"")) {
      fail("a .pvd only lists files; give those as a series, with * for their number");
    }
    if (has("ImageData\"") || has("RectilinearGrid\"") || has("DATASET STRUCTURED_POINTS") ||
        has("DATASET RECTILINEAR_GRID")) {
      fail("this is a regular grid, which has no list of points");
    }
    check_vtk_counts(head, *bytes_.remaining(), bytes_.name());
  }

  vtkSmartPointer<vtkPointSet> load(bool is_legacy) const {
    const auto run = [&](auto& reader) {
      reader.SetFileName(file_.c_str());
      reader.Update();
      return vtkSmartPointer<vtkPointSet>(vtkPointSet::SafeDownCast(reader.GetOutputDataObject(0)));
    };
    vtkSmartPointer<vtkPointSet> data;
    run_vtk_reader(bytes_.name(), [&] {
      if (is_legacy) {
        const vtkNew<vtkDataSetReader> reader;
        reader->ReadAllScalarsOn();
        reader->ReadAllVectorsOn();
        reader->ReadAllNormalsOn();
        reader->ReadAllTensorsOn();
        reader->ReadAllFieldsOn();
        data = run(*reader);
      } else {
        const vtkNew<vtkXMLGenericDataObjectReader> reader;
        data = run(*reader);
      }
    });
    if (data == nullptr || data->GetNumberOfPoints() == 0) fail("there are no points in the file");
    return data;
  }

  SiteFrame convert(vtkDataArray& points, vtkFieldData& fields) const {
    const vtkIdType count = points.GetNumberOfTuples();
    check_site_count(count, bytes_.name());
    SiteFrame frame;
    frame.positions.resize(count);
    for (vtkIdType k = 0; k < count; ++k) points.GetTuple(k, frame.positions[k].data());

    std::vector<std::string> scalar_names;
    for (int k = 0; k < fields.GetNumberOfArrays(); ++k) {
      vtkAbstractArray& array = *fields.GetAbstractArray(k);
      if (&array == &points || array.GetName() == nullptr) continue;
      const std::string name = array.GetName();
      if (array.GetNumberOfTuples() != count) {
        fail(fmt::format("the array {} has {} rows for {} points", in_quotes(name),
                         array.GetNumberOfTuples(), count));
      }
      frame.arrays.push_back(to_data_array(array, name));
      scalar_names.push_back(array.GetNumberOfComponents() == 1 && array.IsNumeric() != 0 ? name
                                                                                          : "-");
    }

    const RowOrigin origin{
        [&](std::size_t k) { return fmt::format("{}, point {}", bytes_.name(), k); }};
    const ColumnRoles roles = find_id_and_radius(scalar_names, options_, bytes_.name());
    if (roles.radius >= 0) {
      vtkDataArray& radii = *fields.GetArray(scalar_names[roles.radius].c_str());
      frame.radii.resize(count);
      for (vtkIdType k = 0; k < count; ++k)
        frame.radii[k] = roles.radius_scale * radii.GetComponent(k, 0);
    }
    if (roles.id >= 0) {
      const DataArray::Values& ids = frame.arrays[roles.id].values;
      const auto* reals = std::get_if<std::vector<double>>(&ids);
      frame.ids =
          reals != nullptr ? whole_ids(*reals, origin) : std::get<std::vector<std::int64_t>>(ids);
    }
    for (int k = static_cast<int>(frame.arrays.size()) - 1; k >= 0; --k) {
      if (roles.has_role(k)) frame.arrays.erase(frame.arrays.begin() + k);
    }
    // VTK has read all of the file anyway.
    ReadOptions whole = options_;
    whole.part = 0;
    whole.parts = 1;
    complete_frame(frame, whole, origin);
    if (options_.parts > 1) {
      const KeptRows kept(options_);
      std::vector<std::int64_t> rows(kept.count(frame.ids.size()));
      for (std::size_t k = 0; k < rows.size(); ++k)
        rows[k] = static_cast<std::int64_t>(kept.row(k));
      select_sites(frame, rows);
    }
    return frame;
  }

  ByteSource bytes_;
  const ReadOptions& options_;
  std::filesystem::path file_;
  bool is_read_ = false;
};

}  // namespace

std::unique_ptr<FrameSource> open_vtk_points(ByteSource bytes, const ReadOptions& options,
                                             const std::filesystem::path& file) {
  return std::make_unique<VtkPointSource>(std::move(bytes), options, file);
}

}  // namespace vorotide::detail
