#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>
#include <vorotide/io/sites/kept_rows.hpp>

namespace vorotide::detail {

/// An HDF5 file, read through the library, which is loaded on first use. Paths start with a slash.
/// Every failure is an InputError that names the file. In a build without HDF5, open() throws one.
class Hdf5File {
 public:
  using Shape = std::vector<std::uint64_t>;

  /// Thrown for a file that is shorter than it says.
  class CutOff : public InputError {
   public:
    using InputError::InputError;
  };

  static std::unique_ptr<Hdf5File> open(const std::string& name);
  virtual ~Hdf5File() = default;

  virtual bool is_group(const std::string& path) const = 0;
  /// The names of a group's members, in alphabetical order.
  virtual std::vector<std::string> members(const std::string& group) const = 0;
  /// The extents of a dataset. Returns nothing unless the path is a dataset of numbers.
  virtual std::optional<Shape> shape(const std::string& path) const = 0;
  /// The values of an attribute. Empty if it is missing, is not numeric or has over 1024 values.
  virtual std::vector<double> attribute(const std::string& path, const std::string& name) const = 0;

  /// Reads the kept rows of a dataset. If `frame` is given, the dataset's first axis counts frames
  /// and its second counts rows. Throws if the file does not hold the values that the dataset
  /// declares.
  virtual DataArray::Values read(const std::string& path, std::optional<std::uint64_t> frame,
                                 const KeptRows& kept) const = 0;
};

}  // namespace vorotide::detail
