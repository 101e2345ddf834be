#pragma once

#include <deque>
#include <span>
#include <string>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/vtk/mesh_writer.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// The name of the array's type in VTK's XML files.
std::string_view vtk_type_of(const DataArray& array);

inline bool holds_text(const DataArray& array) {
  return std::holds_alternative<std::vector<std::string>>(array.values);
}

/// One of VTK's XML files: nested elements that describe arrays, and then the arrays' raw bytes.
/// It only refers to the arrays, so they must stay as they are until write() has returned.
class VtkXmlFile {
 public:
  /// `kind` is the type of the data set, such as "PolyData". The constructor opens that element.
  explicit VtkXmlFile(std::string_view kind);

  /// Starts an element inside the open one. `attributes` is empty or begins with a space.
  void open(std::string_view element, std::string_view attributes = "");
  void close();

  /// Adds an array to the open element. `type` is VTK's name for the type of the values.
  template <class Values>
  void add(std::string_view type, std::string_view name, const Values& values,
           std::string_view attributes = "") {
    add_entry(array_tag(type, name, attributes), std::as_bytes(std::span(values)));
  }
  /// Like add(), for integers that VTK should read as vtkIdType.
  template <class Values>
  void add_indices(std::string_view name, const Values& values) {
    add_entry(index_tag(8 * sizeof values[0], name), std::as_bytes(std::span(values)));
  }

  /// Adds an element that holds these arrays. Throws InputError if an array's name is empty or
  /// repeated, or if it does not have `rows` rows. A negative `rows` allows any number.
  void add_all(std::string_view element, std::span<const DataArray> arrays, Mesh::Index rows);

  /// Closes the open elements and writes everything, but does not commit the file. With
  /// `options.compress`, each array is a list of blocks that zlib has packed one by one.
  void write(OutputFile& file, const VtkOptions& options);

 private:
  struct Entry {
    /// The XML between the previous entry and the value of this entry's `offset` attribute.
    std::string text;
    std::string_view bytes;
  };

  /// These return the start of an array's tag, which add_entry() completes.
  static std::string array_tag(std::string_view type, std::string_view name,
                               std::string_view attributes);
  static std::string index_tag(std::size_t bits, std::string_view name);
  void add_entry(std::string_view tag, std::span<const std::byte> bytes);
  void start_line();

  std::vector<std::string> open_;
  std::vector<Entry> entries_;
  /// The XML since the last entry.
  std::string text_;
  std::string kind_;
  /// Owns the encoded bytes of the string arrays, to which the entries refer.
  std::deque<BlankVector<char>> strings_;
};

}  // namespace vorotide::detail
