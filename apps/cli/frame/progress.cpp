#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <vorotide/apps/cli/frame/progress.hpp>

namespace vorotide::cli {

namespace {

/// The length of the progress line on the screen. It is erased with spaces, which works on every
/// terminal.
std::atomic<std::size_t> progress_width = 0;

}  // namespace

void show_progress(std::optional<double> share, std::string_view text, bool now) {
  using Clock = std::chrono::steady_clock;
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  static Clock::time_point last;
  if (!terminal || (!now && Clock::now() - last < std::chrono::milliseconds(100))) return;
  last = Clock::now();

  std::string line(text);
  if (share) {
    constexpr int bar = 30;
    const double done = std::clamp(*share, 0.0, 1.0);
    line =
        fmt::format("[{:<{}}] {:3.0f}% {}", std::string(static_cast<std::size_t>(done * bar), '#'),
                    bar, 100 * done, text);
  }
  line.resize(std::max(line.size(), progress_width.load()), ' ');
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
    line.resize(std::min<std::size_t>(line.size(), size.ws_col - 1));
  }
  progress_width = line.size();
  std::fputs(("\r" + line).c_str(), stderr);
}

void clear_progress() {
  const std::size_t width = progress_width.exchange(0);
  if (width > 0) std::fputs(("\r" + std::string(width, ' ') + "\r").c_str(), stderr);
}

}  // namespace vorotide::cli
