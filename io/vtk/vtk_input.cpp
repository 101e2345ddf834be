#include <fmt/format.h>
#include <vtkDataArray.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkOutputWindow.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <mutex>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/io/vtk/vtk_input.hpp>
#include <vorotide/lib/basics/error.hpp>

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

// VTK's readers report a short file only by printing, and do so from inner objects that no observer
// can reach. So while this object exists, VTK's process-wide output goes to a ComplaintWindow.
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

bool has_known_type(std::string_view tag) {
  constexpr std::array<std::string_view, 12> types = {"Float32", "Float64", "Int8",   "UInt8",
                                                      "Int16",   "UInt16",  "Int32",  "UInt32",
                                                      "Int64",   "UInt64",  "String", "Bit"};
  // Walk through the quoted values. The word before each opening quote is the attribute's name.
  for (std::size_t open = 0; (open = tag.find_first_of("\"'")) != tag.npos;) {
    const std::size_t close = tag.find(tag[open], open + 1);
    if (close == tag.npos) break;
    const std::string_view key = tag.substr(0, tag.find_last_not_of("= \t\r\n", open - 1) + 1);
    if (key.substr(key.find_last_of(" \t\r\n") + 1) == "type")
      return std::ranges::contains(types, tag.substr(open + 1, close - open - 1));
    tag.remove_prefix(close + 1);
  }
  return false;
}

/// VTK crashes on an array in the field data whose type it does not know.
void check_field_types(std::string_view head, const std::string& name) {
  std::string_view rest = head.substr(std::min(head.find("<FieldData"), head.size()));
  int depth = 0;
  for (std::size_t end = 0; (end = rest.find('>')) != rest.npos; rest.remove_prefix(end + 1)) {
    const std::string_view tag = rest.substr(0, end).substr(std::min(rest.find('<'), end));
    if (tag.size() < 2 || tag[1] == '!' || tag[1] == '?') continue;
    if (depth == 1 && tag[1] != '/' && !has_known_type(tag))
      throw InputError(name + ": an array of the field data has no type that VTK knows");
    depth += tag[1] == '/' ? -1 : tag.back() == '/' ? 0 : 1;
    if (depth == 0) return;
  }
}

}  // namespace

void check_vtk_counts(std::string_view head, std::uint64_t file_size, const std::string& name) {
  check_field_types(head, name);
  constexpr std::uint64_t best_compression = 10'000;
  const std::uint64_t room =
      file_size * (head.find("compressor=") != head.npos ? best_compression : 1);
  for (const std::string_view label : {"\nPOINTS ", "NumberOfPoints=\"", "NumberOfCells=\""}) {
    const std::size_t found = head.find(label);
    if (found == head.npos) continue;
    const std::string_view rest = trim(head.substr(found + label.size()));
    const std::string_view word = rest.substr(0, rest.find_first_of(" \"\r\n"));
    const std::optional<std::int64_t> count = parse_integer(word);
    if (!count || static_cast<std::uint64_t>(*count) > room) {
      throw InputError(fmt::format("{}: the header's count {} is not one that the file can hold",
                                   name, in_quotes(word)));
    }
  }
}

bool has_vtk_ending(const std::filesystem::path& file, std::string_view head) {
  // Among legacy files, only those that VTK itself wrote are sure to end with a line end.
  const bool is_legacy = head.starts_with("# vtk");
  if (head.find(is_legacy ? "\nvtk output\n" : "<VTKFile") == head.npos) return true;
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamoff size = std::clamp<std::streamoff>(stream.tellg(), 0, 4096);
  std::string tail(size, ' ');
  stream.seekg(-size, std::ios::end).read(tail.data(), size);
  return is_legacy ? tail.ends_with('\n') : tail.contains("</VTKFile");
}

void run_vtk_reader(const std::string& name, const std::function<void()>& read) {
  const CapturedOutput output;
  try {
    read();
  } catch (const std::bad_alloc&) {
    throw LimitError(name + ": the file declares more data than memory can hold");
  }
  if (!output.complaint().empty()) {
    throw InputError(name + ": VTK cannot read it: " + output.complaint());
  }
}

DataArray to_data_array(vtkAbstractArray& array, const std::string& name) {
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

}  // namespace vorotide::detail
