#include <fmt/core.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <numeric>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/dropin/cell_text.hpp>
#include <vorotide/apps/dropin/dropin.hpp>
#include <vorotide/apps/dropin/particles.hpp>
#include <vorotide/io/file/parallel_text.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>

namespace vorotide::cli {

namespace {

enum class Fate : std::uint8_t { written, coincident, hidden, walled_off };

CellManager tessellate(const Request& request, const Particles& particles) {
  const int axes =
      (request.periodic[0] ? 1 : 0) | (request.periodic[1] ? 2 : 0) | (request.periodic[2] ? 4 : 0);
  std::vector<double> radii = particles.radii;
  for (double& radius : radii) radius = std::abs(radius);
  return CellManager(Domain::box(request.low, request.high).periodic(static_cast<Axes>(axes)),
                     particles.positions, radii);
}

/// Voro++ gives a cell to none of several particles in one place, where we give one to the first.
std::vector<Fate> fates_in(const CellManager& cells) {
  const auto key = [](const Cell& cell) {
    const Point site = cell.site();
    return std::array{site.x(), site.y(), site.z(), cell.radius()};
  };
  std::vector<Fate> fates(cells.size());
  std::vector<std::array<double, 4>> shared;
  for (std::size_t k = 0; k < fates.size(); ++k) {
    const Cell cell = cells[SiteId(k)];
    if (cell.status() != Status::ok) fates[k] = Fate::hidden;
    if (cell.status() == Status::duplicate) shared.push_back(key(cell));
  }
  std::ranges::sort(shared);
  for (std::size_t k = 0; k < fates.size() && !shared.empty(); ++k) {
    if (std::ranges::binary_search(shared, key(cells[SiteId(k)]))) fates[k] = Fate::coincident;
  }
  return fates;
}

void mention(const std::vector<std::int64_t>& ids, std::string_view why) {
  if (ids.empty()) return;
  constexpr std::size_t most = 5;
  std::string some;
  for (std::size_t k = 0; k < std::min(ids.size(), most); ++k) some += fmt::format(" {}", ids[k]);
  warn(fmt::format("left out {} {} (id{}{})", counted(ids.size(), "particle"), why, some,
                   ids.size() > most ? " ..." : ""));
}

void mention_dropped(const Particles& particles, const std::vector<Fate>& fates) {
  const auto with = [&](Fate fate) {
    std::vector<std::int64_t> ids;
    for (std::size_t k = 0; k < fates.size(); ++k) {
      if (fates[k] == fate) ids.push_back(particles.ids[k]);
    }
    return ids;
  };
  mention(particles.outside, "outside the box or on an upper side of it");
  mention(with(Fate::coincident), "at duplicate positions");
  mention(with(Fate::hidden), "left empty by larger radii");
  mention(with(Fate::walled_off), "with no room inside the walls");
}

/// Scripts search for these labels, so they are Voro++'s.
void print_totals(const Request& request, const Particles& particles, std::string_view format,
                  std::size_t cells, double volume) {
  const auto line = [](std::string_view label, std::string_view value) {
    fmt::print("{:<26}: {}\n", label, value);
  };
  const Point& low = request.low;
  const Point& high = request.high;
  const auto [nx, ny, nz] = particles.blocks;
  const char* const source = request.grid           ? "directly specified"
                             : request.length_scale ? "estimated using length scale"
                                                    : "estimated from file";
  line("Container geometry", fmt::format("[{:g}:{:g}] [{:g}:{:g}] [{:g}:{:g}]", low.x(), high.x(),
                                         low.y(), high.y(), low.z(), high.z()));
  line("Computational grid size", fmt::format("{} by {} by {} ({})", nx, ny, nz, source));
  line("Filename", request.file);
  line("Output string", fmt::format("{}{}", format, request.format ? "" : " (default)"));
  line("Total imported particles",
       fmt::format("{} ({:.2g} per grid block)", particles.ids.size(),
                   static_cast<double>(particles.ids.size()) / (nx * ny * nz)));
  line("Total V. cells computed", std::to_string(cells));
  line("Total container volume", fmt::format("{:g}", (high - low).prod()));
  line("Total V. cell volume", fmt::format("{:g}", volume));
}

}  // namespace

int run_dropin(const std::vector<std::string>& arguments) {
  const Request request = parse_request(arguments);
  if (!request.answer.empty()) {
    fmt::print("{}", request.answer);
    return 0;
  }
  std::optional<tbb::global_control> limit;
  if (request.threads > 0)
    limit.emplace(tbb::global_control::max_allowed_parallelism, request.threads);

  const Particles particles = read_particles(request);
  detail::check_writable(request.file + ".vol");
  const CellManager cells = tessellate(request, particles);
  std::vector<Fate> fates = fates_in(cells);
  std::vector<double> volumes(fates.size());

  // Cells are shaped again for each file, which costs less than formatting them, so that no file
  // waits in memory.
  std::list<detail::OutputFile> files;
  const auto write = [&](const char* suffix, Needs needs,
                         const std::function<void(std::string&, const ParticleCell&)>& append) {
    if (!request.walls.empty()) needs.faces = needs.vertices = true;
    detail::write_items(
        files.emplace_back(request.file + suffix), fates.size(),
        [&](std::size_t k, std::string& text) {
          if (fates[k] != Fate::written) return;
          const Cell cell = cells[SiteId(k)];
          ParticleCell particle = {particles.ids[k], cell.site(), {}, cell.volume()};
          if (request.has_radii) particle.radius = particles.radii[k];
          particle.take_shape(cell, particles.ids, needs);
          if (!request.walls.empty() && !particle.cut(request.walls)) {
            fates[k] = Fate::walled_off;
            return;
          }
          volumes[k] = particle.volume;
          append(text, particle);
        });
  };
  const std::string format =
      request.format.value_or(request.has_radii ? "%i %q %v %r" : "%i %q %v");
  write(".vol", needs_of(format),
        [&](std::string& text, const ParticleCell& cell) { append_custom(text, format, cell); });
  const Needs drawing = {.faces = true, .vertices = true};
  if (request.gnuplot) write(".gnu", drawing, append_gnuplot);
  if (request.pov_particles) write("_p.pov", {}, append_pov_particle);
  if (request.pov_cells) write("_v.pov", drawing, append_pov_cell);
  for (detail::OutputFile& file : files) file.commit();

  mention_dropped(particles, fates);
  if (request.verbose) {
    print_totals(request, particles, format, std::ranges::count(fates, Fate::written),
                 std::accumulate(volumes.begin(), volumes.end(), 0.0));
  }
  return 0;
}

}  // namespace vorotide::cli
