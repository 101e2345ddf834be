#include <algorithm>
#include <vorotide/io/sites/file_frame.hpp>

namespace vorotide::detail {
namespace {

template <class Value>
void move_to_end(std::vector<Value>& values, std::vector<Value>& more) {
  values.insert(values.end(), std::make_move_iterator(more.begin()),
                std::make_move_iterator(more.end()));
}

// Appends the values of `more`, or returns false if they do not match those of `array`. If one has
// integers and the other reals, the integers are converted.
bool append_values(DataArray& array, DataArray& more) {
  if (array.components != more.components) return false;
  for (DataArray* part : {&array, &more}) {
    const auto* whole = std::get_if<std::vector<std::int64_t>>(&part->values);
    if (whole != nullptr && array.values.index() != more.values.index())
      part->values = std::vector<double>(whole->begin(), whole->end());
  }
  if (array.values.index() != more.values.index()) return false;
  std::visit(
      [&]<class Values>(Values& values) { move_to_end(values, std::get<Values>(more.values)); },
      array.values);
  return true;
}

}  // namespace

FileFrame no_sites(const ReadOptions& options) {
  FileFrame frame;
  frame.dimension = options.dimension;
  frame.row_count = 0;
  return frame;
}

void FileFrame::set_share(const KeptRows& kept, std::size_t count) {
  row_count = count;
  rows.resize(kept.count(count) == count ? 0 : kept.count(count));
  for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = static_cast<std::int64_t>(kept.row(k));
}

void FileFrame::keep(std::span<const std::int64_t> sites) {
  const auto select = [&]<class Value>(std::vector<Value>& values) {
    if (values.empty()) return;
    std::vector<Value> selected;
    selected.reserve(sites.size());
    for (const std::int64_t site : sites) selected.push_back(values[site]);
    values = std::move(selected);
  };
  select(ids);
  select(positions);
  select(radii);
  for (DataArray& array : arrays) array = select_rows(array, sites);
  select(rows);
  if (rows.empty()) rows.assign(sites.begin(), sites.end());
}

void FileFrame::append(FileFrame part) {
  const auto before = static_cast<std::int64_t>(*row_count);
  *row_count += *part.row_count;
  if (positions.size() + part.positions.size() < *row_count) {
    for (FileFrame* frame : {this, &part}) {
      while (frame->rows.size() < frame->positions.size())
        frame->rows.push_back(std::ssize(frame->rows));
    }
    for (const std::int64_t row : part.rows) rows.push_back(before + row);
  }
  if (before == 0) {
    arrays = std::move(part.arrays);
  } else if (*part.row_count > 0) {
    std::vector<DataArray> common;
    for (DataArray& array : arrays) {
      const auto more = std::ranges::find(part.arrays, array.name, &DataArray::name);
      if (more == part.arrays.end()) continue;
      if (positions.empty()) array = select_rows(*more, {});
      if (part.positions.empty() || append_values(array, *more)) common.push_back(std::move(array));
    }
    arrays = std::move(common);
  }
  move_to_end(ids, part.ids);
  move_to_end(positions, part.positions);
  move_to_end(radii, part.radii);
  move_to_end(notes, part.notes);
}

}  // namespace vorotide::detail
