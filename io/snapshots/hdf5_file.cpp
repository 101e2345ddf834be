#include <fmt/format.h>

#include <vorotide/io/snapshots/hdf5_file.hpp>

#ifdef VOROTIDE_HDF5_LIBRARY

#include <hdf5.h>

#include <algorithm>
#include <mutex>
#include <set>
#include <vorotide/io/plugins/shared_library.hpp>
#include <vorotide/io/text/words.hpp>

// Calls a function of the HDF5 library. The library is loaded at run time, because loading it would
// slow the start of every program.
#define VOROTIDE_HDF5_CALL(name, ...) library_.function<decltype(name)>(#name)(__VA_ARGS__)

namespace vorotide::detail {
namespace {

// Most builds of the library are not thread-safe.
std::recursive_mutex hdf5_mutex;

class LibraryFile final : public Hdf5File {
 public:
  explicit LibraryFile(const std::string& name)
      : name_(name), library_(VOROTIDE_HDF5_LIBRARY, name + ": the HDF5 library is missing") {
    const Call call(*this);
    constexpr unsigned read_only = 0;
    file_ = VOROTIDE_HDF5_CALL(H5Fopen, name.c_str(), read_only, H5P_DEFAULT);
    if (file_ >= 0) return;
    const std::string cause = last_cause();
    if (cause.starts_with("truncated file")) throw CutOff(name + ": " + cause);
    throw InputError(fmt::format("{}: HDF5 cannot open it: {}", name, cause));
  }
  LibraryFile(const LibraryFile&) = delete;
  LibraryFile& operator=(const LibraryFile&) = delete;
  ~LibraryFile() override {
    const std::lock_guard lock(hdf5_mutex);
    release_(file_);
  }

  bool is_group(const std::string& path) const override {
    const Call call(*this);
    return call.own(VOROTIDE_HDF5_CALL(H5Gopen2, file_, path.c_str(), H5P_DEFAULT)) >= 0;
  }

  std::vector<std::string> members(const std::string& group) const override {
    const Call call(*this);
    H5G_info_t info{};
    check(VOROTIDE_HDF5_CALL(H5Gget_info_by_name, file_, group.c_str(), &info, H5P_DEFAULT), group);
    std::vector<std::string> names;
    for (hsize_t k = 0; k < info.nlinks; ++k) {
      // NOLINTNEXTLINE(performance-inefficient-vector-operation): the count may be damaged.
      names.push_back(text(group, [&](char* room, std::size_t size) {
        return VOROTIDE_HDF5_CALL(H5Lget_name_by_idx, file_, group.c_str(), H5_INDEX_NAME,
                                  H5_ITER_INC, k, room, size, H5P_DEFAULT);
      }));
    }
    return names;
  }

  std::optional<Shape> shape(const std::string& path) const override {
    const Call call(*this);
    const hid_t dataset = call.own(VOROTIDE_HDF5_CALL(H5Dopen2, file_, path.c_str(), H5P_DEFAULT));
    if (dataset < 0) return std::nullopt;
    const H5T_class_t kind =
        VOROTIDE_HDF5_CALL(H5Tget_class, call.own(VOROTIDE_HDF5_CALL(H5Dget_type, dataset)));
    if (kind != H5T_INTEGER && kind != H5T_FLOAT) return std::nullopt;
    const std::vector<hsize_t> sizes =
        sizes_of(call.own(VOROTIDE_HDF5_CALL(H5Dget_space, dataset)), path);
    return Shape(sizes.begin(), sizes.end());
  }

  std::vector<double> attribute(const std::string& path, const std::string& name) const override {
    const Call call(*this);
    const hid_t attribute = call.own(VOROTIDE_HDF5_CALL(H5Aopen_by_name, file_, path.c_str(),
                                                        name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
    if (attribute < 0) return {};
    const hssize_t count = VOROTIDE_HDF5_CALL(
        H5Sget_simple_extent_npoints, call.own(VOROTIDE_HDF5_CALL(H5Aget_space, attribute)));
    if (count < 1 || count > 1024) return {};
    std::vector<double> values(count);
    if (VOROTIDE_HDF5_CALL(H5Aread, attribute, native_type("DOUBLE"), values.data()) < 0) return {};
    return values;
  }

  DataArray::Values read(const std::string& path, std::optional<std::uint64_t> frame,
                         const KeptRows& kept) const override {
    const Call call(*this);
    const hid_t dataset =
        call.own(check(VOROTIDE_HDF5_CALL(H5Dopen2, file_, path.c_str(), H5P_DEFAULT), path));
    const hid_t type = call.own(VOROTIDE_HDF5_CALL(H5Dget_type, dataset));
    const hid_t space = call.own(VOROTIDE_HDF5_CALL(H5Dget_space, dataset));
    std::vector<hsize_t> counts = sizes_of(space, path);
    check_held(dataset, counts, VOROTIDE_HDF5_CALL(H5Tget_size, type), path);

    std::vector<hsize_t> starts(counts.size(), 0);
    std::vector<hsize_t> steps(counts.size(), 1);
    const std::size_t rows = frame ? 1 : 0;
    if (frame) std::tie(starts[0], counts[0]) = std::pair(*frame, 1);
    std::tie(starts[rows], steps[rows], counts[rows]) =
        std::tuple(kept.first, kept.step, kept.count(counts[rows]));
    hsize_t total = 1;
    for (const hsize_t count : counts) total *= count;
    const auto fill = [&]<class Value>(std::vector<Value> values, hid_t native) {
      if (total == 0) return values;
      check(VOROTIDE_HDF5_CALL(H5Sselect_hyperslab, space, H5S_SELECT_SET, starts.data(),
                               steps.data(), counts.data(), nullptr),
            path);
      const hid_t memory = call.own(VOROTIDE_HDF5_CALL(
          H5Screate_simple, static_cast<int>(counts.size()), counts.data(), nullptr));
      check(VOROTIDE_HDF5_CALL(H5Dread, dataset, native, memory, space, H5P_DEFAULT, values.data()),
            path);
      return values;
    };
    if (VOROTIDE_HDF5_CALL(H5Tget_class, type) == H5T_FLOAT)
      return fill(std::vector<double>(total), native_type("DOUBLE"));
    // Unsigned values are read as such and keep their bits. Converting them to signed would clamp
    // all large ones to the same value.
    const bool is_unsigned = VOROTIDE_HDF5_CALL(H5Tget_sign, type) == H5T_SGN_NONE;
    return fill(std::vector<std::int64_t>(total), native_type(is_unsigned ? "UINT64" : "INT64"));
  }

 private:
  // A guard for a series of library calls. It holds the mutex and stops the library from printing
  // errors. Its destructor releases the ids that were passed to own().
  class Call {
   public:
    explicit Call(const LibraryFile& file) : library_(file.library_), release_(file.release_) {
      library_.function<decltype(H5open)>("H5open")();
      VOROTIDE_HDF5_CALL(H5Eget_auto2, H5E_DEFAULT, &printer_, &printer_data_);
      set_printer_(H5E_DEFAULT, nullptr, nullptr);
    }
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call() {
      for (const hid_t id : ids_) release_(id);
      set_printer_(H5E_DEFAULT, printer_, printer_data_);
    }

    hid_t own(hid_t id) const { return id < 0 ? id : ids_.emplace_back(id); }

   private:
    std::lock_guard<std::recursive_mutex> lock_{hdf5_mutex};
    const SharedLibrary& library_;
    decltype(H5Idec_ref)* release_;
    decltype(H5Eset_auto2)* set_printer_ =
        library_.function<decltype(H5Eset_auto2)>("H5Eset_auto2");
    H5E_auto2_t printer_ = nullptr;
    void* printer_data_ = nullptr;
    mutable std::vector<hid_t> ids_;
  };

  hid_t native_type(std::string_view name) const {
    return *library_.function<hid_t>(fmt::format("H5T_NATIVE_{}_g", name).c_str());
  }

  // The innermost message on the library's error stack, which is usually the most specific.
  std::string last_cause() const {
    std::string cause;
    const H5E_walk2_t take = [](unsigned, const H5E_error2_t* error, void* text) -> herr_t {
      std::string& first = *static_cast<std::string*>(text);
      // If a filter is not installed, the innermost message only names a missing plugin folder, so
      // the message about the filter is preferred.
      const bool is_of_filter =
          error->desc != nullptr && std::string_view(error->desc).starts_with("required filter");
      if (error->desc != nullptr && (first.empty() || is_of_filter)) first = error->desc;
      return 0;
    };
    VOROTIDE_HDF5_CALL(H5Ewalk2, H5E_DEFAULT, H5E_WALK_UPWARD, take, &cause);
    return is_utf8(cause) ? cause : in_quotes(cause);
  }

  template <class Result>
  Result check(Result result, const std::string& path) const {
    if (result >= 0) return result;
    throw InputError(
        fmt::format("{}: HDF5 cannot read {}: {}", name_, in_quotes(path), last_cause()));
  }

  // Gets a string from a library function that is called twice: for the length, then for the text.
  template <class Get>
  std::string text(const std::string& path, Get get) const {
    std::string room(check(get(nullptr, 0), path), ' ');
    check(get(room.data(), room.size() + 1), path);
    return room;
  }

  std::vector<hsize_t> sizes_of(hid_t space, const std::string& path) const {
    std::vector<hsize_t> sizes(check(VOROTIDE_HDF5_CALL(H5Sget_simple_extent_ndims, space), path));
    check(VOROTIDE_HDF5_CALL(H5Sget_simple_extent_dims, space, sizes.data(), nullptr), path);
    return sizes;
  }

  // The total size of the files from which a virtual dataset takes its values.
  double source_bytes(hid_t layout, const std::string& path) const {
    std::size_t count = 0;
    check(VOROTIDE_HDF5_CALL(H5Pget_virtual_count, layout, &count), path);
    std::set<std::string> sources;
    for (std::size_t k = 0; k < count; ++k) {
      sources.insert(text(path, [&](char* room, std::size_t size) {
        return VOROTIDE_HDF5_CALL(H5Pget_virtual_filename, layout, k, room, size);
      }));
    }
    double bytes = 0;
    for (const std::string& source : sources) {
      std::error_code error;
      std::uintmax_t size = std::filesystem::file_size(
          source == "." ? name_ : (std::filesystem::path(name_).parent_path() / source).string(),
          error);
      if (error) size = std::filesystem::file_size(source, error);
      if (error)
        throw InputError(fmt::format("{}: {} takes values from {}, which is missing", name_,
                                     in_quotes(path), in_quotes(source)));
      bytes += static_cast<double>(size);
    }
    return bytes;
  }

  // Throws if the file is too small for the values that a dataset declares. HDF5 itself would
  // return zeros for values that were never written, however many there are.
  void check_held(hid_t dataset, std::span<const hsize_t> sizes, std::size_t value_size,
                  const std::string& path) const {
    const Call call(*this);
    auto declared = static_cast<double>(value_size);
    for (const hsize_t size : sizes) declared *= static_cast<double>(size);
    const hid_t layout = call.own(VOROTIDE_HDF5_CALL(H5Dget_create_plist, dataset));
    const bool is_virtual = VOROTIDE_HDF5_CALL(H5Pget_layout, layout) == H5D_VIRTUAL;
    std::error_code error;
    const double held = is_virtual ? source_bytes(layout, path)
                                   : static_cast<double>(std::min<std::uintmax_t>(
                                         VOROTIDE_HDF5_CALL(H5Dget_storage_size, dataset),
                                         std::filesystem::file_size(name_, error)));
    constexpr double best_packing = 1e4;
    const bool may_be_packed = is_virtual || VOROTIDE_HDF5_CALL(H5Pget_nfilters, layout) > 0;
    if (declared <= held * (may_be_packed ? best_packing : 1)) return;
    throw InputError(
        fmt::format("{}: {} declares {:.0f} bytes, but the file holds {:.0f} for it; was it "
                    "written to its end?",
                    name_, in_quotes(path), declared, held));
  }

  std::string name_;
  SharedLibrary library_;
  decltype(H5Idec_ref)* release_ = library_.function<decltype(H5Idec_ref)>("H5Idec_ref");
  hid_t file_ = -1;
};

}  // namespace

std::unique_ptr<Hdf5File> Hdf5File::open(const std::string& name) {
  return std::make_unique<LibraryFile>(name);
}

}  // namespace vorotide::detail

#undef VOROTIDE_HDF5_CALL

#else

namespace vorotide::detail {

std::unique_ptr<Hdf5File> Hdf5File::open(const std::string& name) {
  throw InputError(
      fmt::format("{}: this is an HDF5 file, and Vorotide was built without HDF5; build it with "
                  "-DVOROTIDE_HDF5=ON, or save the sites as .npy",
                  name));
}

}  // namespace vorotide::detail

#endif
