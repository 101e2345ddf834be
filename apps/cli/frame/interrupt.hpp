#pragma once

#include <functional>

namespace vorotide::cli {

/// After this call, Ctrl-C, SIGTERM and SIGHUP end the program within about a second, whatever it
/// is doing. A separate thread first removes all unfinished files, so that old ones stay whole. It
/// then raises the signal again, so that a shell's loop stops too. Under nohup, SIGHUP stays
/// ignored.
void watch_for_signals();

/// Blocks for ever if one of those signals has arrived, so that the program ends by the signal and
/// not with an ordinary exit status.
void yield_to_signal();

/// Lets a command save its results when it is interrupted. While the guard exists, a signal waits
/// until the command is inside idle(), and then calls `save`. Waiting and saving together get at
/// most a second.
///
/// `save` runs on a separate thread, since the command's thread may be stuck reading from a pipe.
class InterruptGuard {
 public:
  explicit InterruptGuard(std::function<void()> save);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  /// Runs `work`, during which `save` may be called. The work may be abandoned at any point, and
  /// must change nothing that `save` reads.
  void idle(const std::function<void()>& work);

 private:
  std::function<void()> save_;
};

}  // namespace vorotide::cli
