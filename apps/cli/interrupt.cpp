#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <system_error>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/cli/interrupt.hpp>

namespace vorotide::cli {

namespace {

std::array<int, 2> wake_pipe;
std::atomic<int> caught_signal = 0;
std::atomic<std::int64_t> caught_at = 0;

void wake_watcher() {
  while (write(wake_pipe[1], "", 1) < 0 && errno == EINTR) continue;
}

void on_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = std::int64_t{1000} * now.tv_sec + now.tv_nsec / 1'000'000;
  // timeout(1) sends its one signal twice, hence the second of grace.
  std::int64_t first = 0;
  if (caught_at.compare_exchange_strong(first, milliseconds)) {
    caught_signal = number;
    wake_watcher();
  } else if (milliseconds - first >= 1000) {
    std::_Exit(128 + number);
  }
}

}  // namespace

InterruptGuard::InterruptGuard(std::function<void()> save) {
  if (pipe(wake_pipe.data()) != 0) throw std::system_error(errno, std::generic_category());
  busy_.lock();
  watcher_ = std::thread([this, save = std::move(save)] { watch(save); });
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_signal);
}

InterruptGuard::~InterruptGuard() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
  finished_ = true;
  busy_.unlock();
  wake_watcher();
  watcher_.join();
  for (const int end : wake_pipe) close(end);
}

void InterruptGuard::watch(const std::function<void()>& save) {
  char byte = 0;
  while (read(wake_pipe[0], &byte, 1) < 0 && errno == EINTR) continue;
  const std::lock_guard lock(busy_);
  if (finished_) return;
  try {
    save();
  } catch (const std::exception& error) {
    note(std::string("error: ") + error.what());
  }
  std::_Exit(128 + caught_signal);
}

void InterruptGuard::yield_to_signal() {
  // A mutex is not fair: without this the watcher might never get it.
  if (caught_signal != 0) watcher_.join();
  busy_.lock();
}

void InterruptGuard::idle(const std::function<void()>& work) {
  busy_.unlock();
  try {
    work();
  } catch (...) {
    yield_to_signal();
    throw;
  }
  yield_to_signal();
}

}  // namespace vorotide::cli
