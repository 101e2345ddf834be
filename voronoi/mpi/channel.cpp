#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/voronoi/mpi/channel.hpp>

namespace vorotide::detail {
namespace {

/// MPI counts in int. A longer letter goes as several messages, which arrive in order.
constexpr std::size_t longest_message = std::size_t{1} << 30;

/// One character for the kind of the error, followed by its message.
std::string describe_failure(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    return std::string("i") + error.what();
  } catch (const LimitError& error) {
    return std::string("l") + error.what();
  } catch (const InvariantError& error) {
    return std::string("v") + error.what();
  } catch (const std::bad_alloc&) {
    return "m";
  } catch (const std::exception& error) {
    return std::string("e") + error.what();
  } catch (...) {
    return "ean unknown exception was thrown";
  }
}

void check_mpi_is_running() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (started == 0) throw InputError("MPI has not been initialised");
  if (ended != 0) throw InputError("MPI has been finalised");
}

}  // namespace

void Letter::append(const void* data, std::size_t size) {
  bytes_.insert(bytes_.end(), static_cast<const char*>(data),
                static_cast<const char*>(data) + size);
}

void Letter::extract(void* data, std::size_t size) {
  if (size > bytes_.size() - read_) throw InvariantError("the ranks are not in the same call");
  if (size > 0) std::memcpy(data, &bytes_[read_], size);
  read_ += size;
}

MPI_Comm communicator_of(MPI_Fint handle) {
  check_mpi_is_running();
  return MPI_Comm_f2c(handle);
}

Channel::Channel(MPI_Comm comm) {
  check_mpi_is_running();
  if (comm == MPI_COMM_NULL) throw InputError("the communicator is MPI_COMM_NULL");
  MPI_Comm_dup(comm, &comm_);
  MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
}

Channel::~Channel() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended == 0) MPI_Comm_free(&comm_);
}

void Channel::together(const std::function<void()>& work) {
  error_is_shared_ = false;
  try {
    work();
    check();
  } catch (...) {
    if (error_is_shared_) throw;
    bool flag = false;
    meet({}, flag, std::current_exception());
  }
}

// The non-blocking consensus of Hoefler, Siebert and Lumsdaine (2010): a rank joins the reduction
// once its own messages have been received, and listens until all have joined.
Mail Channel::meet(Mail out, bool& flag, const std::exception_ptr& failure) {
  // The tag alternates, because a quick rank may send for the next meeting while another still
  // listens in this one.
  tag_ = 1 - tag_;
  ++counts.meetings;
  Mail in;
  if (auto own = out.extract(rank_)) in.insert(std::move(own));
  std::array<int, 2> votes = {failure ? size_ - rank_ : 0, flag};
  try {
    std::vector<MPI_Request> sends;
    for (const auto& [peer, letter] : out) {
      const std::vector<char>& bytes = letter.bytes_;
      counts.bytes += bytes.size();
      counts.peers.insert(peer);
      for (std::size_t at = 0; at < bytes.size(); at += longest_message) {
        MPI_Issend(&bytes[at], static_cast<int>(std::min(longest_message, bytes.size() - at)),
                   MPI_BYTE, peer, tag_, comm_, &sends.emplace_back());
      }
    }
    MPI_Request vote = MPI_REQUEST_NULL;
    for (int sent = 0, over = 0; over == 0;) {
      int arrived = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, tag_, comm_, &arrived, &status);
      if (arrived != 0) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        std::vector<char>& bytes = in[status.MPI_SOURCE].bytes_;
        bytes.resize(bytes.size() + size);
        MPI_Recv(&bytes[bytes.size() - size], size, MPI_BYTE, status.MPI_SOURCE, tag_, comm_,
                 MPI_STATUS_IGNORE);
      } else if (sent != 0) {
        MPI_Test(&vote, &over, MPI_STATUS_IGNORE);
      } else {
        MPI_Testall(static_cast<int>(sends.size()), sends.data(), &sent, MPI_STATUSES_IGNORE);
        if (sent != 0)
          MPI_Iallreduce(MPI_IN_PLACE, votes.data(), 2, MPI_INT, MPI_MAX, comm_, &vote);
      }
    }
  } catch (const std::bad_alloc&) {
    // With messages under way, the ranks cannot be brought back into step.
    MPI_Abort(comm_, 1);
  }
  if (votes[0] != 0) throw_error_of(size_ - votes[0], failure);
  flag = votes[1] != 0;
  return in;
}

void Channel::throw_error_of(int rank, const std::exception_ptr& failure) {
  error_is_shared_ = true;
  std::string text = rank == rank_ ? describe_failure(failure) : "";
  auto size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, rank, comm_);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, rank, comm_);
  if (rank == rank_) std::rethrow_exception(failure);
  const std::string message = text.substr(1);
  if (text[0] == 'i') throw InputError(message);
  if (text[0] == 'l') throw LimitError(message);
  if (text[0] == 'v') throw InvariantError(message);
  if (text[0] == 'm') throw std::bad_alloc();
  throw Error(message);
}

Mail Channel::exchange(Mail out) {
  had_mail_ = !out.empty();
  return meet(std::move(out), had_mail_, nullptr);
}

bool Channel::any(bool flag) {
  meet({}, flag, nullptr);
  return flag;
}

void Channel::reduce(std::span<double> values, MPI_Op operation) {
  check();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                comm_);
}

void Channel::reduce(std::span<std::int64_t> values, MPI_Op operation) {
  check();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T,
                operation, comm_);
}

std::vector<Letter> Channel::gather(const Letter& own) {
  const std::vector<char>& bytes = own.bytes_;
  const auto room = static_cast<std::size_t>(reduced<std::int64_t>(std::ssize(bytes), MPI_MAX));
  std::vector<char> all(room * size_);
  std::ranges::copy(bytes, all.data() + room * rank_);
  check();
  MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, all.data(), static_cast<int>(room), MPI_BYTE, comm_);
  counts.bytes += size_ > 1 ? room : 0;
  std::vector<Letter> letters(size_);
  for (int rank = 0; rank < size_; ++rank) letters[rank].append(all.data() + room * rank, room);
  return letters;
}

}  // namespace vorotide::detail
