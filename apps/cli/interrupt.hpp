#pragma once

#include <functional>
#include <mutex>
#include <thread>

namespace vorotide::cli {

/// While it exists, Ctrl-C and SIGTERM wait for the work to be idle, call `save` and end the
/// program with status 128 plus the signal. Another signal a second or more later ends it at once.
///
/// `save` runs on a thread of its own, since the idle one may be stuck in a read from a pipe.
class InterruptGuard {
 public:
  explicit InterruptGuard(std::function<void()> save);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  /// Runs work that may be abandoned at any point, and changes nothing that `save` reads.
  void idle(const std::function<void()>& work);

 private:
  void watch(const std::function<void()>& save);
  void yield_to_signal();

  std::mutex busy_;
  bool finished_ = false;
  std::thread watcher_;
};

}  // namespace vorotide::cli
