#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>
#include <vorotide/lib/basics/scramble.hpp>
#include <vorotide/voronoi/grains/grain_plan.hpp>

namespace vorotide::detail {
namespace {

constexpr double widest_volume_ratio = 1e12;
constexpr std::size_t most_phases = 1000;

/// Random numbers that are alike with every standard library. Sizes and orientations have a stream
/// each, so that a change in one leaves the other as it was.
class GrainDice {
 public:
  GrainDice(std::uint64_t seed, std::uint64_t stream) : key_(scrambled(scrambled(seed) + stream)) {}

  /// From 0 up to 1.
  double next() { return static_cast<double>(scrambled(key_++) >> 11) * 0x1p-53; }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t k = items.size(); k > 1; --k)
      std::swap(items[k - 1], items[scrambled(key_++) % k]);
  }

 private:
  std::uint64_t key_;
};

double sum_of_all(const std::vector<double>& values) {
  return static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L));
}

/// The value below which that share of the standard normal distribution lies. Newton's method never
/// overshoots from 0, since the distribution function is convex on one side and concave on the
/// other.
double normal_quantile(double share) {
  if (share > 0.5) return -normal_quantile(1 - share);
  double x = 0;
  for (double step = 1; std::abs(step) > 1e-12; x -= step) {
    const double density = std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi);
    step = (std::erfc(-x / std::numbers::sqrt2) / 2 - share) / density;
  }
  return x;
}

/// Uses evenly spaced quantiles in place of random draws, so that even a few grains have the shape
/// of the distribution. The quantiles lack its far tails, so their width is found by bisection to
/// give the wanted spread.
std::vector<double> log_normal_diameters(std::size_t count, double spread) {
  std::vector<double> normals(count);
  for (std::size_t k = 0; k < count; ++k)
    normals[k] = normal_quantile((static_cast<double>(k) + 0.5) / static_cast<double>(count));
  const double nominal = std::sqrt(std::log1p(spread * spread));
  std::vector<double> diameters(count);
  double low = 0;
  double high = 2 * nominal;
  for (int halving = 0; halving < 40; ++halving) {
    const double width = (low + high) / 2;
    std::ranges::transform(normals, diameters.begin(),
                           [&](double x) { return std::exp(width * x); });
    (mean_and_spread(diameters).spread() < spread ? low : high) = width;
  }
  return diameters;
}

/// Evenly spaced quantiles of a sample.
std::vector<double> resampled_diameters(std::size_t count, std::vector<double> sample) {
  std::ranges::sort(sample);
  std::vector<double> diameters(count);
  for (std::size_t k = 0; k < count; ++k)
    diameters[k] = sample[(2 * k + 1) * sample.size() / (2 * count)];
  return diameters;
}

/// Whole numbers in proportion to the weights that add up to `count`, and none of them 0.
std::vector<std::size_t> apportion(std::size_t count, const std::vector<double>& weights) {
  if (count < weights.size())
    throw InputError(fmt::format("{} phases need more than {} grains", weights.size(), count));
  const double unit = static_cast<double>(count) / sum_of_all(weights);
  std::vector<std::size_t> counts;
  counts.reserve(weights.size());
  for (const double weight : weights)
    counts.push_back(std::max<std::size_t>(1, static_cast<std::size_t>(weight * unit)));
  const auto total = [&] { return std::accumulate(counts.begin(), counts.end(), std::size_t{0}); };
  while (total() != count) {
    const int change = total() < count ? 1 : -1;
    std::vector<double> claims;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const double lack = weights[k] * unit - static_cast<double>(counts[k]);
      claims.push_back(change < 0 && counts[k] == 1 ? -HUGE_VAL : change * lack);
    }
    counts[std::ranges::max_element(claims) - claims.begin()] += change;
  }
  return counts;
}

bool is_usable_size(double value) { return value >= 1e-60 && value <= 1e60; }

void check_phases(const std::vector<Phase>& phases) {
  if (phases.empty()) throw InputError("grains need a phase or sizes");
  if (phases.size() > most_phases)
    throw LimitError(fmt::format("{} phases are more than {}", phases.size(), most_phases));
  std::set<std::string_view> names;
  for (const Phase& phase : phases) {
    if (phase.name.empty()) throw InputError("a phase has no name");
    if (!names.insert(phase.name).second)
      throw InputError(fmt::format("two phases are named '{}'", phase.name));
  }
}

void check_log_normal(const Phase& phase) {
  if (!is_usable_size(phase.share) || !is_usable_size(phase.diameter)) {
    throw InputError(
        fmt::format("phase '{}' has the share {} and the diameter {}: both must be positive, from "
                    "1e-60 to 1e60",
                    phase.name, phase.share, phase.diameter));
  }
  if (!(phase.diameter_spread >= 0 && phase.diameter_spread <= 2)) {
    throw InputError(
        fmt::format("the spread of the diameters is {}, not from 0 to 2", phase.diameter_spread));
  }
}

class SizePlanner {
 public:
  SizePlanner(const GrainOptions& options, int dimension)
      : dimension_(dimension), dice_(options.seed, 0) {}

  GrainPlan from_phases(const std::vector<Phase>& phases, std::size_t count) {
    check_phases(phases);
    plan_.phases = phases;
    std::vector<double> numbers;
    for (const Phase& phase : phases) {
      check_log_normal(phase);
      // The mean of the diameter raised to the dimension, for a log-normal distribution.
      const double mean_volume =
          std::pow(phase.diameter, dimension_) *
          std::pow(1 + std::pow(phase.diameter_spread, 2), dimension_ * (dimension_ - 1) / 2);
      numbers.push_back(phase.share / mean_volume);
    }
    const std::vector<std::size_t> counts = apportion(count, numbers);
    for (int k = 0; k < std::ssize(phases); ++k)
      add_grains(k, log_normal_diameters(counts[k], phases[k].diameter_spread));
    return finish();
  }

  GrainPlan from_sizes(const GrainSizes& sizes, std::size_t count) {
    const std::vector<std::vector<double>> samples = take_sizes(sizes);
    if (count == sizes.values.size()) return finish();
    plan_.volumes.clear();
    plan_.phase_of.clear();
    std::vector<double> numbers;
    numbers.reserve(samples.size());
    for (const std::vector<double>& sample : samples)
      numbers.push_back(static_cast<double>(sample.size()));
    const std::vector<std::size_t> counts = apportion(count, numbers);
    for (int k = 0; k < std::ssize(samples); ++k)
      add_grains(k, resampled_diameters(counts[k], samples[k]));
    return finish();
  }

 private:
  /// Plans a grain for each size, with the phases in the order in which they come. Returns the
  /// diameters of each phase.
  std::vector<std::vector<double>> take_sizes(const GrainSizes& sizes) {
    if (!sizes.phases.empty() && sizes.phases.size() != sizes.values.size()) {
      throw InputError(fmt::format("there are {} sizes, and phases for {}", sizes.values.size(),
                                   sizes.phases.size()));
    }
    const bool are_volumes = sizes.measure == GrainSizes::Measure::volume;
    std::vector<std::vector<double>> samples;
    std::map<std::string, int> numbers;
    for (std::size_t k = 0; k < sizes.values.size(); ++k) {
      const double size = sizes.values[k];
      if (!is_usable_size(size))
        throw InputError(
            fmt::format("size {} is {}: it must be positive, from 1e-60 to 1e60", k, size));
      const auto [entry, is_new] = numbers.try_emplace(
          sizes.phases.empty() ? Phase().name : sizes.phases[k], static_cast<int>(numbers.size()));
      if (is_new) {
        plan_.phases.push_back({.name = entry->first, .share = 0});
        samples.emplace_back();
      }
      samples[entry->second].push_back(are_volumes ? std::pow(size, 1.0 / dimension_) : size);
      plan_.phase_of.push_back(entry->second);
      plan_.volumes.push_back(are_volumes ? size : std::pow(size, dimension_));
      plan_.phases[entry->second].share += plan_.volumes.back();
    }
    check_phases(plan_.phases);
    for (std::size_t k = 0; k < samples.size(); ++k) {
      const MeanAndSpread figures = mean_and_spread(samples[k]);
      plan_.phases[k].diameter = figures.mean;
      plan_.phases[k].diameter_spread = figures.spread();
    }
    return samples;
  }

  /// The grains are scaled to have exactly the share of their phase.
  void add_grains(int phase, std::vector<double> sizes) {
    dice_.shuffle(sizes);
    for (double& size : sizes) size = std::pow(size, dimension_);
    const double total = sum_of_all(sizes);
    for (const double volume : sizes)
      plan_.volumes.push_back(volume / total * plan_.phases[phase].share);
    plan_.phase_of.resize(plan_.volumes.size(), phase);
  }

  GrainPlan finish() {
    const double total = sum_of_all(plan_.volumes);
    for (double& volume : plan_.volumes) volume /= total;
    for (Phase& phase : plan_.phases) phase.share /= total;
    const auto [least, most] = std::ranges::minmax(plan_.volumes);
    if (!(most <= widest_volume_ratio * least)) {
      throw LimitError(
          fmt::format("the largest grain would have {:.2g} times the volume of the smallest, and "
                      "the limit is {:g}",
                      most / least, widest_volume_ratio));
    }
    return std::move(plan_);
  }

  int dimension_;
  GrainDice dice_;
  GrainPlan plan_;
};

/// Shoemake's method: a uniform point on the sphere of unit quaternions.
Orientation random_orientation(GrainDice& dice) {
  const double split = dice.next();
  const double first = 2 * std::numbers::pi * dice.next();
  const double second = 2 * std::numbers::pi * dice.next();
  const double a = std::sqrt(1 - split);
  const double b = std::sqrt(split);
  return Orientation::from_quaternion(
      {a * std::sin(first), a * std::cos(first), b * std::sin(second), b * std::cos(second)});
}

std::vector<Orientation> deal_orientations(const GrainOptions& options, std::size_t count) {
  if (options.orientations.size() == count) return options.orientations;
  GrainDice dice(options.seed, 1);
  std::vector<Orientation> pack = options.orientations;
  std::vector<Orientation> dealt;
  dealt.reserve(count);
  dice.shuffle(pack);
  for (std::size_t k = 0; k < count; ++k)
    dealt.push_back(pack.empty() ? random_orientation(dice) : pack[k % pack.size()]);
  dice.shuffle(dealt);
  return dealt;
}

}  // namespace

MeanAndSpread mean_and_spread(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = sum_of_all(values) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / count)};
}

GrainPlan plan_grains(const GrainOptions& options, int dimension) {
  const std::size_t count = options.count > 0 ? options.count : options.sizes.values.size();
  if (count == 0) throw InputError("grains need a count or sizes");
  if (count > GrainOptions::most_grains)
    throw LimitError(fmt::format("{} grains are more than {}", count, GrainOptions::most_grains));
  SizePlanner planner(options, dimension);
  GrainPlan plan = options.sizes.values.empty() ? planner.from_phases(options.phases, count)
                                                : planner.from_sizes(options.sizes, count);
  plan.orientations = deal_orientations(options, count);
  return plan;
}

}  // namespace vorotide::detail
