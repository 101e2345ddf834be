#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vorotide::detail {

static_assert(std::endian::native == std::endian::little, "stored bytes are little-endian");

/// Appends values as they lie in memory. Their types must have no padding.
class ByteWriter {
 public:
  /// Starts with a mark of 16 letters, the version and the length of the whole.
  ByteWriter(std::string_view mark, std::uint64_t version);

  template <class... Value>
  void put(const Value&... values) {
    (append(&values, sizeof(values)), ...);
  }
  /// Writes the number of items, and then the items.
  template <class List>
  void put_list(const List& list) {
    put(std::uint64_t{list.size()});
    append(list.data(), list.size() * sizeof(*list.data()));
  }
  template <class Lists>
  void put_lists(const Lists& lists) {
    put(std::uint64_t{lists.size()});
    for (const auto& list : lists) put_list(list);
  }
  /// Appends a checksum of everything before it, and returns the bytes.
  std::vector<std::byte> finish();

 private:
  void append(const void* data, std::size_t size);

  std::vector<std::byte> bytes_;
};

/// Reads what a ByteWriter wrote. If the bytes are wrong, any call throws InputError with the
/// cause. The message names the bytes by `kind`, such as "restart".
class ByteReader {
 public:
  /// Checks the mark, the version, the length and the checksum.
  ByteReader(std::span<const std::byte> bytes, std::string_view mark, std::uint64_t latest_version,
             std::string_view kind);

  template <class... Value>
  void get(Value&... values) {
    (take(&values, sizeof(values)), ...);
  }
  template <class Value>
  Value next() {
    Value value;
    get(value);
    return value;
  }
  /// Reads the number of items in a list, and checks that so many items of `size` bytes each fit in
  /// the bytes that are left.
  std::size_t next_count(std::size_t size);
  template <class List>
  void get_list(List& list) {
    list.resize(next_count(sizeof(*list.data())));
    take(list.data(), list.size() * sizeof(*list.data()));
  }
  template <class Lists>
  void get_lists(Lists& lists) {
    lists.resize(next_count(sizeof(std::uint64_t)));
    for (auto& list : lists) get_list(list);
  }
  template <class List>
  List next_list() {
    List list;
    get_list(list);
    return list;
  }

  /// Throws unless `is_sound`. `what` says what is wrong.
  void expect(bool is_sound, std::string_view what) const {
    if (!is_sound) refuse(what);
  }
  [[noreturn]] void refuse(std::string_view what) const;
  bool is_done() const { return rest_.empty(); }

 private:
  void take(void* data, std::size_t size);

  std::span<const std::byte> rest_;
  std::string kind_;
};

}  // namespace vorotide::detail
