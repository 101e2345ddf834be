#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vorotide/lib/mesh/mesh.hpp>

class vtkAbstractArray;  // NOLINT(readability-identifier-naming)

// Helpers for the readers that use VTK. `name` is the file's name, for messages.
namespace vorotide::detail {

/// VTK allocates what a header claims before it reads any of it. Throws InputError if the start of
/// a file claims more points or cells than the file can hold, or has field data of no known type.
void check_vtk_counts(std::string_view head, std::uint64_t file_size, const std::string& name);

/// Returns false if the file is plainly cut off. Such a file must not be given to VTK, which may
/// crash or silently return zeros if appended data ends early.
bool has_vtk_ending(const std::filesystem::path& file, std::string_view head);

/// Calls `read`, and turns what VTK would print meanwhile into an InputError.
void run_vtk_reader(const std::string& name, const std::function<void()>& read);

DataArray to_data_array(vtkAbstractArray& array, const std::string& name);

}  // namespace vorotide::detail
