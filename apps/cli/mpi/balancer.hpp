#pragma once

#include <vorotide/voronoi/domain/domain.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>

struct Zoltan_Struct;  // NOLINT(readability-identifier-naming)

namespace vorotide::cli {

/// Divides space among the ranks by Zoltan's recursive coordinate bisection. The cuts stay from
/// frame to frame, so that few sites change ranks, until the load has become uneven.
class Balancer {
 public:
  explicit Balancer(detail::Channel& channel) : channel_(channel) {}
  Balancer(const Balancer&) = delete;
  Balancer& operator=(const Balancer&) = delete;
  ~Balancer();

  /// Returns the rank that is to own each of the positions which this rank has read. Collective.
  std::vector<int> assign(std::span<const Point> positions, const Domain& domain);

 private:
  void cut(std::span<const Point> points);
  /// Sets the rank of each point from the present cuts. Returns the largest number of points on any
  /// rank, divided by the mean.
  double locate(std::span<Point> points, std::vector<int>& ranks);

  detail::Channel& channel_;
  Zoltan_Struct* zoltan_ = nullptr;
  double first_imbalance_ = 0;
};

}  // namespace vorotide::cli
