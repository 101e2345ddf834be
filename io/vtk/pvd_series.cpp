#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <vorotide/io/file/escape.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/vtk/face_writer.hpp>
#include <vorotide/io/vtk/pvd_series.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide {

namespace {

constexpr std::string_view pvd_head =
    "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
constexpr std::string_view pvd_tail = "  </Collection>\n</VTKFile>\n";

/// Overwrites the closing tags with the new entry followed by those tags, in one system call.
/// Rewriting the whole file for each frame would take quadratic time over a long run.
void insert_entry(const std::filesystem::path& path, std::size_t end, const std::string& entry) {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  const auto put = [&](std::string_view bytes) {
    return pwrite(file, bytes.data(), bytes.size(), static_cast<off_t>(end)) == std::ssize(bytes);
  };
  int error = file < 0 ? errno : 0;
  if (file >= 0) {
    errno = ENOSPC;  // A short write does not set errno.
    if (!put(entry + std::string(pvd_tail))) {
      error = errno;
      if (ftruncate(file, static_cast<off_t>(end + pvd_tail.size())) == 0) put(pvd_tail);
    }
    if (close(file) != 0 && error == 0) error = errno;
  }
  if (error != 0) {
    throw InputError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
  }
}

}  // namespace

PvdSeries::PvdSeries(std::filesystem::path path, VtkOptions options)
    : path_(std::move(path)), options_(std::move(options)) {
  if (!detail::fits_xml(path_.stem().string())) {
    throw InputError(
        fmt::format("cannot write {}: a series needs a name in printable UTF-8", path_.string()));
  }
}

std::filesystem::path PvdSeries::frame_path(std::size_t frame, std::string_view extension) const {
  return path_.parent_path() / fmt::format("{}_{:06}{}", path_.stem().string(), frame, extension);
}

void PvdSeries::add(const Mesh& mesh, double time) {
  const bool has_faces = detail::chooses_faces(options_);
  add(time, has_faces ? ".vtp" : ".vtu", [&](const std::filesystem::path& file) {
    has_faces ? write_vtp(file, mesh, options_) : write_vtu(file, mesh, options_);
  });
}

void PvdSeries::add(double time, std::string_view extension,
                    const std::function<void(const std::filesystem::path&)>& write) {
  if (!std::isfinite(time) || (size_ > 0 && time <= time_)) {
    throw InputError(fmt::format("{}: times must be finite and rise, but frame {} has {}",
                                 path_.string(), size_, time));
  }
  const std::filesystem::path file = frame_path(size_, extension);
  write(file);
  const std::string entry = fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n",
                                        time, detail::xml_escaped(file.filename().string()));
  if (size_ == 0) {
    detail::write_file(path_, fmt::format("{}{}{}", pvd_head, entry, pvd_tail));
    end_ = pvd_head.size();
  } else {
    insert_entry(path_, end_, entry);
  }
  end_ += entry.size();
  time_ = time;
  ++size_;
}

}  // namespace vorotide
