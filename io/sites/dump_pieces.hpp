#pragma once

#include <vorotide/io/sites/frame_source.hpp>

// If the name of a LAMMPS dump contains %, each MPI rank writes its atoms to a separate file. These
// files are called pieces here.
namespace vorotide::detail {

using FileGroup = std::vector<std::filesystem::path>;

/// The time step of a dump's first frame. Returns nothing if the file is not a dump, or is not a
/// regular file, since a pipe could not be read a second time.
std::optional<double> first_step_of_dump(const std::filesystem::path& file,
                                         const ReadOptions& options);

/// Groups the files that are pieces of the same frames, and sorts the groups by step. Pieces are
/// dumps with the same steps and boxes but different ids. If the files are not pieces, each is a
/// group of its own, in the order given.
std::vector<FileGroup> group_pieces(const FileGroup& files, const ReadOptions& options,
                                    std::vector<ReadNote>& notes);

/// Opens a group of files as one source, which joins the pieces of each frame.
std::unique_ptr<FrameSource> open_pieces(const FileGroup& files, const ReadOptions& options);

}  // namespace vorotide::detail
