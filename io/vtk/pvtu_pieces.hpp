#pragma once

#include <algorithm>
#include <optional>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/vtk/pvtu_writer.hpp>
#include <vorotide/io/vtk/shape_writer.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>

// This is inline because the io library is built without MPI. Only code that uses MPI includes it.
namespace vorotide::detail {

/// Collective, and must be called inside Channel::together(). Each rank that has cells writes its
/// piece, and rank 0 writes the index. No piece is committed until all have been written.
inline void write_pvtu_pieces(Channel& channel, const std::filesystem::path& index,
                              const Mesh& piece, bool compress = false) {
  std::vector<std::int64_t> sizes(channel.size());
  sizes[channel.rank()] = piece.cell_count();
  channel.reduce(sizes, MPI_SUM);
  std::vector<int> parts;
  for (int rank = 0; rank < channel.size(); ++rank) {
    if (sizes[rank] > 0) parts.push_back(rank);
  }
  if (parts.empty()) parts = {0};

  std::optional<OutputFile> file;
  if (std::ranges::binary_search(parts, channel.rank())) {
    file.emplace(pvtu_piece(index, channel.rank()));
    write_vtu(*file, piece, {.compress = compress});
  }
  channel.check();
  if (file) file->commit();
  channel.check();
  if (channel.rank() == 0) write_pvtu_index(index, parts, piece);
}

}  // namespace vorotide::detail
