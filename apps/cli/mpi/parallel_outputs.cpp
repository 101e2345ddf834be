#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vorotide/apps/cli/mpi/parallel_outputs.hpp>
#include <vorotide/io/vtk/pvtu_pieces.hpp>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/voronoi/mpi/distributed_access.hpp>

namespace vorotide::cli {

void ParallelOutputs::declare(Parser& parser) {
  parser.group("Output");
  parser.outputs(cells_, {".pvtu", ".pvd", ".csv"});
  parser.outputs("--faces", faces_, {".csv"}, "Write each face: ids, shift, area and normal");
  declare_compression(parser, vtk_);
  analysis_.declare(parser);
}

void ParallelOutputs::label_rows(DistributedCells& cells, const Hand& hand) {
  ids_ = hand.rows.ids;
  ids_.resize(cells.ids().size());
  channel_.check();
  cells.exchange(ids_);
  sites_.resize(cells.size());
  row_of_.assign(cells.local().index_bound(), std::numeric_limits<std::int64_t>::max());
  for (std::int64_t row = 0; row < std::ssize(ids_); ++row) {
    row_of_[cells.site(row)] = row;
    if (row < std::ssize(sites_)) sites_[row] = cells.site(row);
  }
  rows_.emplace(
      detail::LabeledCells{cells.local(), sites_, ids_, hand.rows.positions, {}, row_of_});
  if (hand.has_radii && hand.rows.radii.empty()) rows_->add({"radius", hand.rows.radii});
  add_columns(*rows_, hand.rows);
}

// Every rank formats its own rows. Rank 0 collects them, one window of rows at a time, and writes
// them in the order of the input.
void ParallelOutputs::add_rows(SharedTable& table, std::span<const std::int64_t> numbers) {
  const auto total = channel_.reduced<std::int64_t>(std::ssize(numbers), MPI_SUM);
  const std::string header = table.text.start_frame(*rows_, total > 0);
  if (table.file) table.file->write(header);
  std::vector<std::string> lines(numbers.size());
  detail::for_indices(lines.size(), 256,
                      [&](std::size_t row) { table.text.append(row, lines[row]); });
  table.text.end_frame();
  std::vector<std::size_t> order(numbers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t row) { return numbers[row]; });

  constexpr std::int64_t window = 1 << 16;

  auto next = order.begin();
  for (std::int64_t first = 0; first < total; first += window) {
    std::string text;
    std::vector<std::pair<std::int64_t, std::size_t>> lengths;
    for (; next != order.end() && numbers[*next] < first + window; ++next) {
      lengths.emplace_back(numbers[*next] - first, lines[*next].size());
      text += lines[*next];
    }
    detail::Mail out;
    if (!lengths.empty()) {
      out[0].put(lengths);
      out[0].put(text);
    }
    std::list<std::vector<char>> texts;
    std::vector<std::string_view> sorted(table.file ? std::min(window, total - first) : 0);
    for (auto& [rank, letter] : channel_.exchange(std::move(out))) {
      lengths = letter.take<std::pair<std::int64_t, std::size_t>>();
      const char* at = texts.emplace_back(letter.take<char>()).data();
      for (const auto& [place, length] : lengths)
        sorted[place] = {std::exchange(at, at + length), length};
    }
    for (const std::string_view line : sorted) table.file->write(line);
  }
}

const Mesh& ParallelOutputs::piece(DistributedCells& cells, const Bounds& padded) {
  if (piece_) return *piece_;
  channel_.check();
  if (cells.domain().has_box()) {
    piece_ = cells.mesh();
  } else {
    view_box_ = padded;
    piece_ = cells.mesh(padded.low, padded.high);
  }
  rows_->label(*piece_, detail::rows_of_piece(*piece_, cells));
  return *piece_;
}

void ParallelOutputs::add_frame(DistributedCells& cells, const Hand& hand, const Bounds& padded) {
  if (paths().empty()) return;
  piece_.reset();
  label_rows(cells, hand);
  if (frames_ == 0) {
    for (const Path& path : paths({".pvd"})) series_.emplace_back(path);
    for (const Path& path : paths({".csv"})) {
      SharedTable& table = shared_tables_.emplace_back(subject_of(path));
      if (channel_.rank() == 0) table.file.emplace(path);
    }
  }
  for (SharedTable& table : shared_tables_) add_rows(table, hand.numbers);
  const double shown = series_.empty() ? 0 : next_time(hand.rows.time);
  for (PvdSeries& series : series_) {
    const auto write = [&](const Path& index) {
      detail::write_pvtu_pieces(channel_, index, piece(cells, padded), vtk_.compress);
    };
    if (channel_.rank() == 0) {
      series.add(shown, ".pvtu", write);
    } else {
      write(series.frame_path(frames_, ".pvtu"));
    }
  }
  ++frames_;
}

void ParallelOutputs::finish(DistributedCells& cells, const Bounds& padded) {
  for (const Path& path : paths({".pvtu"}))
    detail::write_pvtu_pieces(channel_, path, piece(cells, padded), vtk_.compress);
  for (SharedTable& table : shared_tables_) {
    if (table.file) table.file->write(table.text.missing_header());
    if (table.file) table.file->commit();
    note_left_out(table.text);
  }
}

}  // namespace vorotide::cli
