#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSetReader.h>
#include <vtkFieldData.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkOutputWindow.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkSmartPointer.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <mutex>
#include <utility>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/sites/frame_source.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// Keeps VTK's first complaint.
class ComplaintWindow : public vtkOutputWindow {
 public:
  static ComplaintWindow* New() {  // NOLINT(readability-identifier-naming): vtkNew calls it.
    auto* window = new ComplaintWindow;
    window->InitializeObjectBase();
    return window;
  }

  void DisplayText(const char* /*text*/) override {}
  void DisplayErrorText(const char* text) override { keep(text); }
  void DisplayGenericWarningText(const char* text) override { keep(text); }

  std::string complaint;

 private:
  // The text is "ERROR: In source, line N\nvtkClass (address): cause\n\n".
  void keep(std::string_view text) {
    if (!complaint.empty()) return;
    text.remove_prefix(text.find('\n') + 1);
    if (const std::size_t end = text.find("): "); end != text.npos) text.remove_prefix(end + 3);
    for (const char letter : text.substr(0, std::min<std::size_t>(text.find('\n'), 200))) {
      complaint += letter >= ' ' && letter <= '~' ? letter : '?';
    }
    if (complaint.empty()) complaint = "no cause is given";
  }
};

// The readers tell of a short file only by printing, and from inner objects that no observer can
// reach. So for as long as this lives, VTK's process-wide output goes to a ComplaintWindow.
class CapturedOutput {
 public:
  CapturedOutput() {
    vtkOutputWindow::SetInstance(window_);
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkObject::GlobalWarningDisplayOn();
  }
  ~CapturedOutput() {
    vtkObject::SetGlobalWarningDisplay(warnings_);
    vtkLogger::SetStderrVerbosity(verbosity_);
    vtkOutputWindow::SetInstance(previous_);
  }

  const std::string& complaint() const { return window_->complaint; }

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  std::lock_guard<std::mutex> lock_{mutex()};
  vtkSmartPointer<vtkOutputWindow> previous_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  int warnings_ = vtkObject::GetGlobalWarningDisplay();
  vtkNew<ComplaintWindow> window_;
};

template <class Value, class Get>
std::vector<Value> gather_values(vtkIdType count, Get get) {
  std::vector<Value> values;
  values.reserve(count);
  for (vtkIdType k = 0; k < count; ++k) values.push_back(get(k));
  return values;
}

DataArray from_vtk_array(vtkAbstractArray& array, const std::string& name) {
  const int width = array.GetNumberOfComponents();
  const vtkIdType count = array.GetNumberOfValues();
  auto* numbers = vtkDataArray::SafeDownCast(&array);
  DataArray result{.name = name, .components = width};
  if (numbers == nullptr) {
    result.values = gather_values<std::string>(
        count, [&](vtkIdType k) { return std::string(array.GetVariantValue(k).ToString()); });
  } else if (array.GetDataType() == VTK_FLOAT || array.GetDataType() == VTK_DOUBLE) {
    result.values = gather_values<double>(count, [&](vtkIdType k) {
      return numbers->GetComponent(k / width, static_cast<int>(k % width));
    });
  } else {
    result.values = gather_values<std::int64_t>(
        count, [&](vtkIdType k) { return array.GetVariantValue(k).ToTypeInt64(); });
  }
  return result;
}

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

  // VTK allocates what a header claims before it reads any of it.
  void check_head(std::string_view head) const {
    const auto has = [&](std::string_view text) { return head.find(text) != head.npos; };
    if (has("type=\"Collection\"")) {
      fail("a .pvd only lists files; give those as a series, with * for their number");
    }
    if (has("ImageData\"") || has("RectilinearGrid\"") || has("DATASET STRUCTURED_POINTS") ||
        has("DATASET RECTILINEAR_GRID")) {
      fail("this is a regular grid, which has no list of points");
    }
    constexpr std::uint64_t best_compression = 10'000;
    const std::uint64_t room = *bytes_.remaining() * (has("compressor=") ? best_compression : 1);
    for (const std::string_view label : {"\nPOINTS ", "NumberOfPoints=\"", "NumberOfCells=\""}) {
      if (!has(label)) continue;
      const std::string_view rest = trim(head.substr(head.find(label) + label.size()));
      const std::string_view word = rest.substr(0, rest.find_first_of(" \"\r\n"));
      const std::optional<std::int64_t> count = parse_integer(word);
      if (!count) fail(fmt::format("the header's count {} is not a whole number", in_quotes(word)));
      check_site_count(*count, bytes_.name());
      if (static_cast<std::uint64_t>(*count) > room) {
        fail(fmt::format("the header's count {} is more than the file can hold", *count));
      }
    }
  }

  vtkSmartPointer<vtkPointSet> load(bool is_legacy) const {
    const CapturedOutput output;
    const auto run = [&](auto& reader) {
      reader.SetFileName(file_.c_str());
      reader.Update();
      return vtkSmartPointer<vtkPointSet>(vtkPointSet::SafeDownCast(reader.GetOutputDataObject(0)));
    };
    vtkSmartPointer<vtkPointSet> data;
    try {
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
    } catch (const std::bad_alloc&) {
      throw LimitError(bytes_.name() + ": the file declares more data than memory can hold");
    }
    if (!output.complaint().empty()) fail("VTK cannot read it: " + output.complaint());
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
      frame.arrays.push_back(from_vtk_array(array, name));
      scalar_names.push_back(array.GetNumberOfComponents() == 1 && array.IsNumeric() != 0 ? name
                                                                                          : "-");
    }

    const RowOrigin origin{
        [&](std::size_t k) { return fmt::format("{}, point {}", bytes_.name(), k); }};
    const ColumnRoles roles = find_id_and_radius(scalar_names, options_, bytes_.name());
    if (roles.radius >= 0) {
      vtkDataArray& radii = *fields.GetArray(scalar_names[roles.radius].c_str());
      frame.radii = gather_values<double>(
          count, [&](vtkIdType k) { return roles.radius_scale * radii.GetComponent(k, 0); });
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
    complete_frame(frame, options_, origin);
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
