#pragma once

#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::detail {

/// The rows of a frame that a reader keeps: its share, and the first row, against which every share
/// is checked alike. SiteReader drops that one again where it is not of the share.
class KeptRows {
 public:
  explicit KeptRows(const ReadOptions& options) : part_(options.part), parts_(options.parts) {}

  bool has(std::size_t row) const { return parts_ == 1 || row == 0 || row % parts_ == part_; }
  /// The file's row for the k-th that is kept.
  std::size_t row(std::size_t k) const {
    return part_ == 0 || k == 0 ? k * parts_ : (k - 1) * parts_ + part_;
  }
  /// How many of that many rows are kept.
  std::size_t count(std::size_t rows) const {
    return (rows + parts_ - 1 - part_) / parts_ + (part_ > 0 && rows > 0 ? 1 : 0);
  }

 private:
  std::size_t part_, parts_;
};

/// Leaves these rows in the frame, in this order.
inline void select_sites(SiteFrame& frame, std::span<const std::int64_t> rows) {
  const auto select = [&]<class Value>(std::vector<Value>& values) {
    if (values.empty()) return;
    std::vector<Value> selected;
    selected.reserve(rows.size());
    for (const std::int64_t row : rows) selected.push_back(values[row]);
    values = std::move(selected);
  };
  select(frame.ids);
  select(frame.positions);
  select(frame.radii);
  for (DataArray& array : frame.arrays) array = select_rows(array, rows);
}

}  // namespace vorotide::detail
