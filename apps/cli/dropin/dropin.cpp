#include <fmt/format.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <numeric>
#include <vorotide/apps/cli/dropin/cell_files.hpp>
#include <vorotide/apps/cli/dropin/dropin.hpp>
#include <vorotide/apps/cli/frame/command.hpp>

namespace vorotide::cli {

namespace {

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

/// The labels are those of Voro++, because users' scripts search for them.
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
  const std::string format =
      request.format.value_or(request.has_radii ? "%i %q %v %r" : "%i %q %v");
  const auto [fates, volumes] = write_cell_files(request, particles, format);
  mention_dropped(particles, fates);
  if (request.verbose) {
    print_totals(request, particles, format, std::ranges::count(fates, Fate::written),
                 std::accumulate(volumes.begin(), volumes.end(), 0.0));
  }
  return 0;
}

}  // namespace vorotide::cli
