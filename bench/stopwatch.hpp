#pragma once

#include <algorithm>
#include <chrono>

namespace vorotide::bench {

/// The wall time of one call.
template <class Work>
double seconds(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The shortest of several calls: other load on the machine only ever adds time.
template <class Work>
double best_seconds(int repeats, Work&& work) {
  double best = seconds(work);
  for (int k = 1; k < repeats; ++k) best = std::min(best, seconds(work));
  return best;
}

}  // namespace vorotide::bench
