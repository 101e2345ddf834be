#pragma once

#include <vorotide/apps/cli/mpi/dealer.hpp>
#include <vorotide/apps/cli/tessellation/outputs.hpp>
#include <vorotide/voronoi/mpi/distributed_cells.hpp>

namespace vorotide::cli {

/// The files of a parallel run. Each rank writes its piece of the mesh, and rank 0 writes the
/// tables. add_frame() and finish() are collective.
class ParallelOutputs : public Outputs {
 public:
  explicit ParallelOutputs(detail::Channel& channel) : channel_(channel) {}

  void declare(Parser& parser);
  /// `padded` is the box to which unbounded cells are cut.
  void add_frame(DistributedCells& cells, const Hand& hand, const Bounds& padded);
  void finish(DistributedCells& cells, const Bounds& padded);

 private:
  struct SharedTable {
    explicit SharedTable(detail::TableText::Of subject) : text(subject) {}

    detail::TableText text;
    /// Only rank 0 has the file.
    std::optional<detail::OutputFile> file;
  };

  void label_rows(DistributedCells& cells, const Hand& hand);
  void add_rows(SharedTable& table, std::span<const std::int64_t> numbers);
  const Mesh& piece(DistributedCells& cells, const Bounds& padded);

  detail::Channel& channel_;
  std::list<SharedTable> shared_tables_;

  /// These describe the frame that was added last.
  std::vector<SiteId> sites_;
  std::vector<std::int64_t> ids_, row_of_;
  std::optional<detail::LabeledCells> rows_;
  std::optional<Mesh> piece_;
};

}  // namespace vorotide::cli
