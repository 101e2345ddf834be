#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/mesh/mesh.hpp>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide {

/// The sites at one time, in the order of the file's rows.
struct SiteFrame {
  /// With 2, every z is zero.
  int dimension = 3;
  /// Distinct and not negative. Where the file has none, rows count from 0.
  std::vector<std::int64_t> ids;
  /// Finite, and not wrapped into the box.
  std::vector<Point> positions;
  /// Empty, or one for each site.
  std::vector<double> radii;
  /// The other columns, with names and text in UTF-8.
  std::vector<DataArray> arrays;
  /// The file's own box, periodic along the axes that the file says.
  std::optional<Domain> domain;
  /// The file's time, or else its step number.
  std::optional<double> time;
};

/// Messages name each option as the command line does: `type_radii` is --type-radius, and so on.
struct ReadOptions {
  /// --format: table, dump, data, xyz, npy or vtk. Empty: told from the contents and the name.
  std::string format;
  /// --columns: names for the columns of a table or an .npy array, in place of its own or the
  /// default ones. id, x, y, z, radius, diameter and type have a meaning, "-" skips a column, and
  /// any other name becomes an array.
  std::vector<std::string> columns;
  /// --radius-column: the column with the radii, or "none" for no radii. Empty: the column named
  /// radius or diameter, if there is one.
  std::string radius_column;
  /// --type-radius: a radius for each value of the type or element column, such as "1" or "Cu".
  std::map<std::string, double> type_radii;
  /// --encoding: the code page, such as CP1252, of text that is not UTF-8 or UTF-16.
  std::string encoding;
  /// --decimal-comma: a table's 1,234 is a little over one. Needed only if no number shows that.
  bool decimal_comma = false;
  /// 2 reads a flat set as two-dimensional even if it has a z column, which must then be constant.
  /// Otherwise a file is two-dimensional only if it has no z.
  int dimension = 3;
  /// Off, ids may repeat and be negative.
  bool check_ids = true;
  /// For one of several processes: keeps only the rows whose number, from 0, leaves `part` when
  /// divided by `parts`. Most others are passed over unchecked, and repeated ids and the types of
  /// columns are judged within the share.
  int part = 0;
  int parts = 1;
};

/// Reads sites a frame at a time from a text table, a LAMMPS dump or data file, XYZ, extended XYZ,
/// .npy or a VTK file. All but VTK files may be gzipped.
///
/// Throws InputError, with the file, the line and the cause, for anything unreadable or ambiguous,
/// and LimitError for over 2^31 - 1 sites a frame, 4096 columns or 1 MiB a line. Memory follows
/// what a file holds, never what its header claims.
class SiteReader {
 public:
  /// "-" is standard input. A name that no file has, with one `*` in it, stands for a series: the
  /// files that have a number there, by rising number.
  explicit SiteReader(const std::filesystem::path& file, const ReadOptions& options = {});
  /// The frames of these files, one file after another.
  explicit SiteReader(const std::vector<std::filesystem::path>& files,
                      const ReadOptions& options = {});
  SiteReader(SiteReader&& other) noexcept;
  SiteReader& operator=(SiteReader&& other) noexcept;
  ~SiteReader();

  /// The next frame, or nothing after the last. The first call gives a frame or throws. After an
  /// exception there are no more frames.
  std::optional<SiteFrame> next();

  /// Whether next() threw because the input ends inside a frame, as when a simulation was killed.
  bool is_cut_off() const;

  /// The share of the input read so far, from 0 to 1, or nothing for a pipe.
  std::optional<double> progress() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The first frame of a file.
SiteFrame read_sites(const std::filesystem::path& file, const ReadOptions& options = {});

}  // namespace vorotide
