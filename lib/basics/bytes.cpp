#include <fmt/format.h>

#include <algorithm>
#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/scramble.hpp>

namespace vorotide::detail {
namespace {

constexpr std::size_t word_size = sizeof(std::uint64_t);
constexpr std::size_t mark_size = 16;
constexpr std::size_t length_place = mark_size + word_size;

/// Each step is a bijection, so a change within one word always changes the checksum.
std::uint64_t checksum_of(std::span<const std::byte> bytes) {
  std::uint64_t sum = 0;
  for (std::size_t at = 0; at < bytes.size(); at += word_size) {
    std::uint64_t word = 0;
    if (at + word_size <= bytes.size()) [[likely]] {
      std::memcpy(&word, &bytes[at], word_size);
    } else {
      std::memcpy(&word, &bytes[at], bytes.size() - at);
    }
    sum = scrambled(sum ^ word);
  }
  return sum;
}

}  // namespace

ByteWriter::ByteWriter(std::string_view mark, std::uint64_t version) {
  append(mark.data(), mark_size);
  put(version, std::uint64_t{0});
}

void ByteWriter::append(const void* data, std::size_t size) {
  const auto* const first = static_cast<const std::byte*>(data);
  bytes_.insert(bytes_.end(), first, first + size);
}

std::vector<std::byte> ByteWriter::finish() {
  const std::uint64_t length = bytes_.size() + word_size;
  std::memcpy(&bytes_[length_place], &length, word_size);
  put(checksum_of(bytes_));
  return std::move(bytes_);
}

ByteReader::ByteReader(std::span<const std::byte> bytes, std::string_view mark,
                       std::uint64_t latest_version, std::string_view kind)
    : rest_(bytes), kind_(kind) {
  if (bytes.empty()) throw InputError(fmt::format("the {} is empty", kind));
  if (std::memcmp(bytes.data(), mark.data(), std::min(bytes.size(), mark_size)) != 0)
    throw InputError(
        fmt::format("this is not a Vorotide {}: it does not begin with '{}'", kind, mark));
  if (bytes.size() < length_place + 2 * word_size)
    throw InputError(fmt::format("the {} is cut off after {} bytes", kind, bytes.size()));
  rest_ = bytes.subspan(mark_size, bytes.size() - mark_size - word_size);
  const auto version = next<std::uint64_t>();
  const auto length = next<std::uint64_t>();
  if (length != bytes.size()) {
    throw InputError(fmt::format("the {} is {}: it has {} bytes, but its header says {}", kind,
                                 length > bytes.size() ? "cut off" : "too long", bytes.size(),
                                 length));
  }
  std::uint64_t stored = 0;
  std::memcpy(&stored, &bytes[length - word_size], word_size);
  expect(stored == checksum_of(bytes.first(length - word_size)), "its checksum does not match");
  if (version == 0 || version > latest_version) {
    throw InputError(fmt::format("the {} has version {}, and this release reads up to version {}",
                                 kind, version, latest_version));
  }
}

void ByteReader::refuse(std::string_view what) const {
  throw InputError(fmt::format("the {} is damaged: {}", kind_, what));
}

std::size_t ByteReader::next_count(std::size_t size) {
  const auto count = next<std::uint64_t>();
  expect(count <= rest_.size() / size, "a list runs past the end");
  return count;
}

void ByteReader::take(void* data, std::size_t size) {
  expect(size <= rest_.size(), "a value runs past the end");
  std::copy_n(rest_.data(), size, static_cast<std::byte*>(data));
  rest_ = rest_.subspan(size);
}

}  // namespace vorotide::detail
