#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/apps/cli/dropin/particles.hpp>
#include <vorotide/io/text/line_reader.hpp>
#include <vorotide/io/text/words.hpp>
#include <vorotide/lib/basics/memory_hints.hpp>

namespace vorotide::cli {

namespace {

Particles read_all(const Request& request) {
  constexpr std::array<const char*, 4> names = {"x", "y", "z", "radius"};
  const char* const id_name = request.has_radii ? "id (with -r a particle is id x y z radius)"
                                                : "id (without -r a particle is id x y z)";
  const int fields = request.has_radii ? 5 : 4;
  Particles all;
  detail::LineReader lines{std::filesystem::path(request.file)};
  std::vector<std::string_view> words;
  int field = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    detail::split_words(detail::before_comment(*line), words);
    for (const std::string_view word : words) {
      if (field == 0) {
        all.ids.push_back(lines.integer(word, id_name));
        all.positions.emplace_back(Point::Zero());
      } else if (field <= 3) {
        all.positions.back()[field - 1] = lines.real(word, names[field - 1]);
      } else {
        all.radii.push_back(lines.real(word, names[3]));
      }
      field = field + 1 == fields ? 0 : field + 1;
    }
  }
  if (field != 0) lines.fail(fmt::format("the last particle has no {}", names[field - 1]));
  return all;
}

std::array<int, 3> choose_blocks(const Request& request, std::size_t count) {
  constexpr double particles_in_block = 5.6;
  const Point size = request.high - request.low;
  const double per_length =
      request.length_scale
          ? 0.6 / *request.length_scale
          : std::pow(static_cast<double>(count) / (particles_in_block * size.prod()), 1 / 3.0);
  const Point wanted = request.grid.value_or(size * per_length + Point::Ones());
  Point blocks = wanted.allFinite() ? Point(wanted.array().floor()) : Point::Ones();
  // Voro++ refuses a grid this large, so there is no order to match.
  if (blocks.prod() > 1 << 24) blocks.setOnes();
  return {static_cast<int>(blocks.x()), static_cast<int>(blocks.y()), static_cast<int>(blocks.z())};
}

/// Returns the number of the grid block that holds the position, with x counting fastest, or -1
/// outside the box.
int block_of(const Request& request, const std::array<int, 3>& blocks, const Point& position) {
  int block = 0;
  for (int axis = 2; axis >= 0; --axis) {
    const double count = blocks[axis];
    const double width = (request.high[axis] - request.low[axis]) / count;
    double step = std::floor((position[axis] - request.low[axis]) * (1 / width));
    if (request.periodic[axis]) {
      // Voro++ puts a negative position that is exactly between two blocks in the lower one.
      if (step < 0) step = std::ceil((position[axis] - request.low[axis]) * (1 / width)) - 1;
      step -= count * std::floor(step / count);
    } else if (position[axis] < request.low[axis] || position[axis] >= request.high[axis]) {
      return -1;
    }
    block = block * blocks[axis] + (step > 0 ? static_cast<int>(std::min(step, count - 1)) : 0);
  }
  return block;
}

}  // namespace

Particles read_particles(const Request& request) {
  const Particles all = read_all(request);
  const auto in_closed_box = [&](const Point& position) {
    for (int axis = 0; axis < 3; ++axis) {
      const bool beyond = position[axis] < request.low[axis] || position[axis] > request.high[axis];
      if (beyond && !request.periodic[axis]) return false;
    }
    return true;
  };
  Particles kept;
  kept.blocks = choose_blocks(request, std::ranges::count_if(all.positions, in_closed_box));

  // A counting sort by block.
  const std::array<int, 3> blocks = request.input_order ? std::array{1, 1, 1} : kept.blocks;
  std::vector<int> block(all.ids.size());
  std::vector<std::size_t> starts(blocks[0] * blocks[1] * blocks[2] + 1);
  for (std::size_t k = 0; k < all.ids.size(); ++k) {
    block[k] = block_of(request, blocks, all.positions[k]);
    if (block[k] < 0) {
      kept.outside.push_back(all.ids[k]);
    } else {
      ++starts[block[k] + 1];
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  detail::resize_large(kept.ids, starts.back());
  detail::resize_large(kept.positions, starts.back());
  kept.radii.resize(request.has_radii ? starts.back() : 0);
  for (std::size_t k = 0; k < all.ids.size(); ++k) {
    if (block[k] < 0) continue;
    const std::size_t place = starts[block[k]]++;
    kept.ids[place] = all.ids[k];
    kept.positions[place] = all.positions[k];
    if (request.has_radii) kept.radii[place] = all.radii[k];
  }
  return kept;
}

}  // namespace vorotide::cli
