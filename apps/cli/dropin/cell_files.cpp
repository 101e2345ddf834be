#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <memory_resource>
#include <vorotide/apps/cli/dropin/cell_files.hpp>
#include <vorotide/apps/cli/dropin/cell_text.hpp>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>
#include <vorotide/voronoi/domain/space.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::cli {
namespace {

Domain container_of(const Request& request) {
  const int axes =
      (request.periodic[0] ? 1 : 0) | (request.periodic[1] ? 2 : 0) | (request.periodic[2] ? 4 : 0);
  return Domain::box(request.low, request.high).periodic(static_cast<Axes>(axes));
}

class CellFiles {
 public:
  struct Kind {
    const char* suffix;
    Needs needs;
    std::function<void(std::string&, const ParticleCell&)> append;
  };

  CellFiles(const Request& request, const Particles& particles)
      : request_(request), particles_(particles), radii_(particles.radii) {
    for (double& radius : radii_) radius = std::abs(radius);
    done_.fates.resize(particles.ids.size());
    done_.volumes.resize(particles.ids.size());
  }

  /// Writes one file without keeping the cells. Only their lines of text are kept, which take less
  /// memory if they are short.
  void write_in_one_pass(const Kind& kind) {
    std::vector<std::string_view> lines;
    detail::resize_large(lines, done_.fates.size());
    tbb::enumerable_thread_specific<std::pmr::monotonic_buffer_resource> stores;
    for_each_cell(container_of(request_), particles_.positions, radii_, [&](const Cell& cell) {
      thread_local std::string line;
      line.clear();
      done_.fates[cell.id()] = fate_of(cell);
      describe(cell, kind, line);
      char* const stored = static_cast<char*>(stores.local().allocate(line.size() + 1, 1));
      lines[cell.id()] = {stored, line.copy(stored, line.size())};
    });
    drop_all_that_coincide();
    detail::OutputFile& file = files_.emplace_back(request_.file + kind.suffix);
    for (std::size_t k = 0; k < lines.size(); ++k) {
      if (done_.fates[k] == Fate::written) file.write(lines[k]);
    }
  }

  /// Keeps all cells, and writes the files one after another. Faces and vertices are computed again
  /// for each file, which costs less than formatting them.
  void write_from_kept_cells(std::span<const Kind> kinds) {
    const CellManager cells(container_of(request_), particles_.positions, radii_);
    cells.for_each([&](const Cell& cell) { done_.fates[cell.id()] = fate_of(cell); });
    drop_all_that_coincide();
    for (const Kind& kind : kinds) {
      detail::write_items(
          files_.emplace_back(request_.file + kind.suffix), cells.size(),
          [&](std::size_t k, std::string& text) { describe(cells[SiteId(k)], kind, text); });
    }
  }

  WrittenCells commit() {
    for (detail::OutputFile& file : files_) file.flush();
    const auto hold = detail::hold_outputs();
    for (detail::OutputFile& file : files_) file.commit();
    return std::move(done_);
  }

 private:
  static Fate fate_of(const Cell& cell) {
    const Status status = cell.status();
    if (status == Status::duplicate) return Fate::coincident;
    return status == Status::ok ? Fate::written : Fate::hidden;
  }

  /// Marks all particles that share a position and radius as coincident. Voro++ gives none of them
  /// a cell, whereas the library gives one to the first.
  void drop_all_that_coincide() {
    const detail::Space space(container_of(request_));
    const auto key = [&](std::size_t k) {
      const Point site = space.wrap(particles_.positions[k]);
      return std::array{site.x(), site.y(), site.z(), radii_.empty() ? 0 : radii_[k]};
    };
    std::vector<Fate>& fates = done_.fates;
    std::vector<std::array<double, 4>> shared;
    for (std::size_t k = 0; k < fates.size(); ++k) {
      if (fates[k] == Fate::coincident) shared.push_back(key(k));
    }
    std::ranges::sort(shared);
    for (std::size_t k = 0; k < fates.size() && !shared.empty(); ++k) {
      if (!std::ranges::binary_search(shared, key(k))) continue;
      fates[k] = Fate::coincident;
      done_.volumes[k] = 0;
    }
  }

  void describe(const Cell& cell, const Kind& kind, std::string& text) {
    const std::size_t k = cell.id();
    if (done_.fates[k] != Fate::written) return;
    Needs needs = kind.needs;
    if (!request_.walls.empty()) needs.faces = needs.vertices = true;
    ParticleCell particle = {particles_.ids[k], cell.site(), {}, cell.volume()};
    if (request_.has_radii) particle.radius = particles_.radii[k];
    particle.take_shape(cell, particles_.ids, needs);
    if (!request_.walls.empty() && !particle.cut(request_.walls)) {
      done_.fates[k] = Fate::walled_off;
      return;
    }
    done_.volumes[k] = particle.volume;
    kind.append(text, particle);
  }

  const Request& request_;
  const Particles& particles_;
  std::vector<double> radii_;
  WrittenCells done_;
  std::list<detail::OutputFile> files_;
};

}  // namespace

WrittenCells write_cell_files(const Request& request, const Particles& particles,
                              const std::string& format) {
  detail::check_writable(request.file + ".vol");
  std::vector<CellFiles::Kind> kinds = {
      {".vol", needs_of(format),
       [&](std::string& text, const ParticleCell& cell) { append_custom(text, format, cell); }}};
  const Needs drawing = {.faces = true, .vertices = true};
  if (request.gnuplot) kinds.push_back({".gnu", drawing, append_gnuplot});
  if (request.pov_particles) kinds.push_back({"_p.pov", {}, append_pov_particle});
  if (request.pov_cells) kinds.push_back({"_v.pov", drawing, append_pov_cell});

  CellFiles files(request, particles);
  if (kinds.size() > 1 || kinds[0].needs.vertices) {
    files.write_from_kept_cells(kinds);
  } else {
    files.write_in_one_pass(kinds[0]);
  }
  return files.commit();
}

}  // namespace vorotide::cli
