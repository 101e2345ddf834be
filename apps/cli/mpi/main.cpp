#include <tbb/global_control.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <thread>
#include <vorotide/apps/cli/frame/program.hpp>
#include <vorotide/apps/cli/mpi/parallel_command.hpp>

namespace vorotide::cli {

namespace {

detail::Channel* all_ranks = nullptr;

/// Returns the machine's hardware threads divided by the number of ranks on it. TBB uses fewer if
/// the rank is bound to fewer cores.
std::size_t threads_for_rank() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int ranks = 1;
  MPI_Comm_size(machine, &ranks);
  MPI_Comm_free(&machine);
  return std::max(1U, std::thread::hardware_concurrency() / ranks);
}

int run_rank(const std::vector<std::string>& arguments) {
  detail::Channel channel(MPI_COMM_WORLD);
  all_ranks = &channel;
  const std::size_t threads = threads_for_rank();
  std::optional<tbb::global_control> limit;
  if (std::ranges::none_of(arguments,
                           [](const auto& word) { return word.starts_with("--threads"); }))
    limit.emplace(tbb::global_control::max_allowed_parallelism, threads);

  int status = run_program("vorotide-mpi", arguments, [&] {
    int result = 0;
    channel.together([&] {
      if (channel.rank() > 0) {
        keep_quiet();
        if (std::freopen("/dev/null", "w", stdout) == nullptr)
          throw InputError("cannot open /dev/null");
        if (arguments.empty()) return;
      }
      result = run_command_line("vorotide-mpi", arguments);
    });
    return result;
  });
  // Once one rank has exited with an error, mpirun sends the others a signal. They should not
  // report that as an interruption, since the error has been printed already.
  keep_quiet();
  MPI_Bcast(&status, 1, MPI_INT, 0, channel.comm());
  all_ranks = nullptr;
  return status;
}

}  // namespace

std::vector<CommandEntry> commands() {
  return {
      {"build", "Tessellate one set of sites, under mpirun",
       [] { return make_parallel_command(*all_ranks, Frames::first); }},
      {"track", "Follow a trajectory, under mpirun",
       [] { return make_parallel_command(*all_ranks, Frames::all); }},
  };
}

}  // namespace vorotide::cli

int main(int argc, char** argv) {
  int support = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  std::signal(SIGXFSZ, SIG_IGN);
  const int status = vorotide::cli::run_rank({argv + std::min(argc, 1), argv + argc});
  MPI_Finalize();
  return status;
}
