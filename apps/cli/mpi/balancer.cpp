#include <zoltan.h>

#include <algorithm>
#include <numeric>
#include <vorotide/apps/cli/mpi/balancer.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/mpi/chart.hpp>
#include <vorotide/voronoi/mpi/id_check.hpp>

namespace vorotide::cli {

namespace {

/// The most points that a rank gives to Zoltan. This is enough to place the cuts within half a
/// percent of a rank's load.
constexpr std::size_t sample_size = 1 << 16;

/// A sample of points, with the callbacks through which Zoltan reads it. A point's global id is its
/// rank and its number on that rank.
struct Sample {
  int rank;
  std::vector<Point> points;

  static int count(void* self, int* error) {
    *error = ZOLTAN_OK;
    return static_cast<int>(static_cast<Sample*>(self)->points.size());
  }
  static void list(void* self, int, int, ZOLTAN_ID_PTR ids, ZOLTAN_ID_PTR numbers, int, float*,
                   int* error) {
    for (int k = 0, size = count(self, error); k < size; ++k) {
      ids[2 * k] = static_cast<Sample*>(self)->rank;
      ids[2 * k + 1] = numbers[k] = k;
    }
  }
  static int dimension(void*, int* error) {
    *error = ZOLTAN_OK;
    return 3;
  }
  static void place(void* self, int, int, int size, ZOLTAN_ID_PTR, ZOLTAN_ID_PTR numbers, int,
                    double* out, int* error) {
    *error = ZOLTAN_OK;
    for (int k = 0; k < size; ++k)
      std::copy_n(static_cast<Sample*>(self)->points[numbers[k]].data(), 3, out + 3 * k);
  }
};

}  // namespace

Balancer::~Balancer() {
  if (zoltan_ != nullptr) Zoltan_Destroy(&zoltan_);
}

void Balancer::cut(std::span<const Point> points) {
  Sample sample = {channel_.rank()};
  for (std::size_t k = 0; k < std::min(points.size(), sample_size); ++k)
    sample.points.push_back(
        points[points.size() <= sample_size ? k : detail::scrambled(k) % points.size()]);

  channel_.check();
  if (zoltan_ == nullptr) {
    float version = 0;
    Zoltan_Initialize(0, nullptr, &version);
    zoltan_ = Zoltan_Create(channel_.comm());
    for (const auto& [name, value] : {std::pair("DEBUG_LEVEL", "0"),
                                      {"LB_METHOD", "RCB"},
                                      {"NUM_GID_ENTRIES", "2"},
                                      {"KEEP_CUTS", "1"},
                                      {"RETURN_LISTS", "NONE"},
                                      {"REMAP", "0"},
                                      {"AVERAGE_CUTS", "1"},
                                      {"RCB_RECOMPUTE_BOX", "1"},
                                      {"IMBALANCE_TOL", "1e9"}})
      Zoltan_Set_Param(zoltan_, name, value);
  }
  Zoltan_Set_Num_Obj_Fn(zoltan_, Sample::count, &sample);
  Zoltan_Set_Obj_List_Fn(zoltan_, Sample::list, &sample);
  Zoltan_Set_Num_Geom_Fn(zoltan_, Sample::dimension, &sample);
  Zoltan_Set_Geom_Multi_Fn(zoltan_, Sample::place, &sample);
  std::array<int, 5> numbers = {};
  std::array<ZOLTAN_ID_PTR, 4> ids = {};
  std::array<int*, 4> ranks = {};
  const int result = Zoltan_LB_Partition(zoltan_, &numbers[0], &numbers[1], &numbers[2],
                                         &numbers[3], &ids[0], &ids[1], &ranks[0], &ranks[1],
                                         &numbers[4], &ids[2], &ids[3], &ranks[2], &ranks[3]);
  if (result != ZOLTAN_OK && result != ZOLTAN_WARN)
    throw Error("Zoltan could not divide the sites");
}

double Balancer::locate(std::span<Point> points, std::vector<int>& ranks) {
  std::vector<std::int64_t> loads(channel_.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (Zoltan_LB_Point_Assign(zoltan_, points[k].data(), &ranks[k]) != ZOLTAN_OK)
      throw Error("Zoltan could not place a site");
    ++loads[ranks[k]];
  }
  channel_.reduce(loads, MPI_SUM);
  return static_cast<double>(std::ranges::max(loads) * channel_.size()) /
         std::reduce(loads.begin(), loads.end(), 0.0);
}

std::vector<int> Balancer::assign(std::span<const Point> positions, const Domain& domain) {
  std::vector<int> ranks(positions.size());
  if (channel_.size() == 1 || !channel_.any(!positions.empty())) return ranks;
  std::vector<Point> points(positions.size());
  std::ranges::transform(positions, points.begin(), detail::Chart(domain));
  if (zoltan_ == nullptr || locate(points, ranks) > 1.15 * first_imbalance_) {
    cut(points);
    first_imbalance_ = locate(points, ranks);
  }
  return ranks;
}

}  // namespace vorotide::cli
