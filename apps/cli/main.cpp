#include <algorithm>
#include <csignal>
#include <vorotide/apps/cli/dropin/dropin.hpp>
#include <vorotide/apps/cli/dropin/request.hpp>
#include <vorotide/apps/cli/frame/program.hpp>

int main(int argc, char** argv) {
  // Exceeding a limit on file size then causes a failed write and does not kill the program, so the
  // old file stays and the temporary one is removed.
  std::signal(SIGXFSZ, SIG_IGN);
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  if (argc > 0 && std::filesystem::path(argv[0]).filename() == "voro++") {
    arguments.insert(arguments.begin(), "voro++");
  }
  using namespace vorotide::cli;
  return run_program("vorotide", arguments, [&] {
    return !arguments.empty() && arguments[0] == "voro++"
               ? run_dropin({arguments.begin() + 1, arguments.end()})
               : run_command_line("vorotide", arguments,
                                  [] { return parse_request({"--help"}).answer; });
  });
}
