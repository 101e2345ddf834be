#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/interrupt.hpp>
#include <vorotide/io/file/output_file.hpp>

namespace vorotide::cli {

namespace {

std::array<int, 2> wake_pipe;
std::atomic<int> caught_signal = 0;
std::atomic<std::int64_t> caught_at = 0;

/// An InterruptGuard holds this mutex except during idle(). It also protects `guarded_save`.
std::mutex guarded_work;
const std::function<void()>* guarded_save = nullptr;
std::atomic<bool> has_saved = false;

void end_by_signal(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void on_signal(int number) {
  const int old_errno = errno;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = std::int64_t{1000} * now.tv_sec + now.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (caught_at.compare_exchange_strong(first, milliseconds)) {
    caught_signal = number;
    while (write(wake_pipe[1], "", 1) < 0 && errno == EINTR) continue;
  } else if (milliseconds - first >= 2000) {
    // The program has not ended two seconds after the first signal, so the disk is probably stuck.
    // A signal that comes sooner is ignored, since it may be a mere repeat, as timeout(1) sends
    // one.
    end_by_signal(number);
  }
  errno = old_errno;
}

/// Starts `work` on a thread of its own, and waits for it no longer than `patience`.
void run_briefly(std::chrono::milliseconds patience, std::function<void()> work) try {
  std::packaged_task<void()> task(std::move(work));
  const std::future<void> done = task.get_future();
  std::thread(std::move(task)).detach();
  done.wait_for(patience);
} catch (const std::exception&) {
  return;
}

void save_when_idle() {
  // The mutex is never unlocked, so that the guarded work cannot resume.
  guarded_work.lock();
  if (guarded_save == nullptr) return;
  try {
    (*guarded_save)();
  } catch (const std::exception& error) {
    note(std::string("error: ") + error.what());
  }
  has_saved = true;
}

void watch_wake_pipe() {
  using namespace std::chrono_literals;
  char byte = 0;
  while (read(wake_pipe[0], &byte, 1) < 0 && errno == EINTR) continue;
  // The process that reads our messages through a pipe may have been ended by the same signal.
  std::signal(SIGPIPE, SIG_IGN);
  run_briefly(1000ms, save_when_idle);
  std::string kept;
  for (const std::filesystem::path& path : detail::abandon_outputs())
    kept += (kept.empty() ? "; the finished frames are kept in " : ", ") + path.string();
  if (!has_saved) run_briefly(100ms, [&] { note("interrupted" + kept); });
  end_by_signal(caught_signal);
  // This is reached in the first process of a container, which a signal with the default action
  // does not end.
  std::_Exit(128 + caught_signal);
}

}  // namespace

void watch_for_signals() {
  if (pipe(wake_pipe.data()) != 0) throw std::system_error(errno, std::generic_category());
  std::thread(watch_wake_pipe).detach();
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_signal);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) std::signal(SIGHUP, on_signal);
}

void yield_to_signal() {
  while (caught_signal != 0) pause();
}

InterruptGuard::InterruptGuard(std::function<void()> save) : save_(std::move(save)) {
  guarded_work.lock();
  guarded_save = &save_;
}

InterruptGuard::~InterruptGuard() {
  guarded_save = nullptr;
  guarded_work.unlock();
}

void InterruptGuard::idle(const std::function<void()>& work) {
  // A mutex is not fair. Without yield_to_signal(), this thread could take it back every time
  // before the saving thread gets it.
  const auto resume = [] {
    yield_to_signal();
    guarded_work.lock();
  };
  guarded_work.unlock();
  try {
    work();
  } catch (...) {
    resume();
    throw;
  }
  resume();
}

}  // namespace vorotide::cli
