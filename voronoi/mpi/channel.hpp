#pragma once

#include <mpi.h>

#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <vector>

namespace vorotide::detail {

/// A message to one rank. It holds lists of plain values, which are taken out in the order in which
/// they were put in.
class Letter {
 public:
  template <class List>
  void put(const List& items) {
    const std::uint64_t count = std::size(items);
    append(&count, sizeof count);
    append(std::data(items), count * sizeof *std::data(items));
  }

  template <class Item>
  std::vector<Item> take() {
    std::uint64_t count = 0;
    extract(&count, sizeof count);
    std::vector<Item> items(count);
    extract(items.data(), count * sizeof(Item));
    return items;
  }

 private:
  friend class Channel;
  void append(const void* data, std::size_t size);
  void extract(void* data, std::size_t size);

  std::vector<char> bytes_;
  std::size_t read_ = 0;
};

/// By the rank at the other end.
using Mail = std::map<int, Letter>;

/// The communicator that has this number in Fortran. Throws InputError unless MPI is running.
MPI_Comm communicator_of(MPI_Fint handle);

/// A private copy of a communicator, on which a failure of one rank becomes a failure of all.
///
/// Every call is collective and starts with the same step, meet(), which also tells whether a rank
/// has failed. A rank that throws inside together() calls meet() once more. The other ranks learn
/// of the error there, whichever call they are in, and throw too.
class Channel {
 public:
  struct Counts {
    std::size_t bytes = 0;
    std::size_t meetings = 0;
    std::set<int> peers;
  };

  explicit Channel(MPI_Comm comm);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  int rank() const { return rank_; }
  int size() const { return size_; }
  MPI_Comm comm() const { return comm_; }

  /// If `work` throws on any rank, throws the error of the lowest such rank on all.
  void together(const std::function<void()>& work);

  /// Delivers the letters. Only ranks that write to each other exchange messages.
  Mail exchange(Mail out);
  /// Whether any rank sent a letter in the last exchange().
  bool had_mail() const { return had_mail_; }
  /// Whether any rank passes true.
  bool any(bool flag);
  /// Returns only if no rank has failed. Call it before any collective MPI call that does not go
  /// through this class.
  void check() { any(false); }

  /// In place, element by element.
  void reduce(std::span<double> values, MPI_Op operation);
  void reduce(std::span<std::int64_t> values, MPI_Op operation);
  template <class Number>
  Number reduced(Number value, MPI_Op operation) {
    reduce(std::span(&value, 1), operation);
    return value;
  }
  /// Every rank's letter, which has to be short.
  std::vector<Letter> gather(const Letter& own);

  /// What this rank has sent.
  Counts counts;

 private:
  Mail meet(Mail out, bool& flag, const std::exception_ptr& failure);
  [[noreturn]] void throw_error_of(int rank, const std::exception_ptr& failure);

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int tag_ = 0;
  bool had_mail_ = false;
  /// Whether the exception in flight is already known to all ranks.
  bool error_is_shared_ = false;
};

}  // namespace vorotide::detail
