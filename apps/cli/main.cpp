#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/cli/progress.hpp>
#include <vorotide/apps/dropin/dropin.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::cli {

void note(std::string_view message) {
  clear_progress();
  std::fputs(fmt::format("vorotide: {}\n", message).c_str(), stderr);
}

void warn(std::string_view message) { note(fmt::format("warning: {}", message)); }

namespace {

int run_program(const std::vector<std::string>& arguments) {
  const std::string first = arguments.empty() ? "" : arguments[0];
  try {
    const int status = first == "voro++" ? run_dropin({arguments.begin() + 1, arguments.end()})
                                         : run_command_line(arguments);
    if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
    return status;
  } catch (const UsageError& error) {
    const bool known =
        first == "voro++" || std::ranges::count(commands(), first, &CommandEntry::name) > 0;
    note(
        fmt::format("error: {}\nSee 'vorotide {}--help'.", error.what(), known ? first + " " : ""));
    return 2;
  } catch (const InvariantError& error) {
    note(fmt::format("internal error, please report it with the input: {}", error.what()));
  } catch (const std::bad_alloc&) {
    std::fputs("vorotide: error: out of memory\n", stderr);
  } catch (const std::exception& error) {
    note(fmt::format("error: {}", error.what()));
  }
  return 1;
}

}  // namespace

}  // namespace vorotide::cli

int main(int argc, char** argv) {
  // A limit on file size then shows as a failed write, which leaves the old file and no litter.
  std::signal(SIGXFSZ, SIG_IGN);
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  if (argc > 0 && std::filesystem::path(argv[0]).filename() == "voro++") {
    arguments.insert(arguments.begin(), "voro++");
  }
  return vorotide::cli::run_program(arguments);
}
