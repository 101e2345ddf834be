#pragma once

#include <memory>
#include <optional>
#include <vorotide/io/sites/frame_checks.hpp>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// The frames of one file. Keeps a reference to the options that it was opened with.
class FrameSource {
 public:
  FrameSource() = default;
  FrameSource(const FrameSource&) = delete;
  FrameSource& operator=(const FrameSource&) = delete;
  virtual ~FrameSource() = default;

  virtual std::optional<FileFrame> next() = 0;
  /// Skips a frame, if possible without parsing its rows. Returns false at the end.
  virtual bool skip() { return next().has_value(); }
  virtual const ByteSource& bytes() const = 0;
  virtual std::optional<double> progress() const { return bytes().progress(); }
  /// Other files that hold parts of the frames given so far.
  virtual std::vector<std::filesystem::path> companions() const { return {}; }

  /// Whether next() threw because the input ends inside a frame.
  virtual bool is_cut_off() const { return cut_off_; }

 protected:
  /// Throws InputError, and makes is_cut_off() true.
  [[noreturn]] void fail_cut_off(std::string_view where, std::string_view detail);

 private:
  bool cut_off_ = false;
};

/// The names that ReadOptions::format may have.
std::vector<std::string> site_formats();

/// Opens the reader for `options.format`, or detects the format if that is empty.
std::unique_ptr<FrameSource> open_frames(ByteSource bytes, const ReadOptions& options);

std::unique_ptr<FrameSource> open_table(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_lammps_dump(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_lammps_data(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_xyz(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_pdb(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_gro(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_vasp(LineReader lines, const ReadOptions& options);
std::unique_ptr<FrameSource> open_npy(ByteSource bytes, const ReadOptions& options);
std::unique_ptr<FrameSource> open_dcd(ByteSource bytes, const ReadOptions& options);
std::unique_ptr<FrameSource> open_gsd(ByteSource bytes, const ReadOptions& options);
std::unique_ptr<FrameSource> open_hdf5(ByteSource bytes, const ReadOptions& options);
std::unique_ptr<FrameSource> open_vtk_points(ByteSource bytes, const ReadOptions& options);

/// Whether a file that starts with this text, or these bytes, has the format.
bool looks_like_pdb(std::string_view head);
bool looks_like_gro(std::string_view head);
bool looks_like_vasp(std::string_view head);
bool looks_like_dcd(std::string_view head);

}  // namespace vorotide::detail
