#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace vorotide::detail {

/// The bytes of a file or of standard input, unpacked if they are gzipped. Throws InputError, with
/// the file's name, if they cannot be read.
class ByteSource {
 public:
  /// "-" is standard input.
  explicit ByteSource(const std::filesystem::path& file);
  /// Bytes from memory, which messages call `name`.
  ByteSource(std::string name, std::string bytes);
  ByteSource(ByteSource&& other) noexcept;
  ByteSource& operator=(ByteSource&& other) noexcept;
  ~ByteSource();

  const std::string& name() const;

  /// Gives at least one byte, or 0 at the end. Does not wait for a pipe to fill `size`.
  std::size_t read(char* bytes, std::size_t size);

  /// Returns the next `size` bytes, or all that are left, without consuming them.
  std::string_view peek(std::size_t size);

  /// Passes over the next `size` bytes. False if there are fewer.
  bool skip(std::uint64_t size);

  /// Whether seek() works: for memory and for a plain file that was opened by name, if not gzipped.
  bool is_seekable() const;
  /// Continues reading at this offset from the start.
  void seek(std::uint64_t offset);
  /// Returns `source` if it is seekable. Otherwise reads the rest of it into memory, unpacked, and
  /// returns a source for that.
  static ByteSource seekable(ByteSource source);

  /// Whether the input ended inside a gzip stream. read() does not throw for this, so the caller
  /// has to report it.
  bool is_cut_off() const;

  /// How many bytes are left, if that is known: not for a pipe, nor for gzip.
  std::optional<std::uint64_t> remaining() const;

  /// The share of the file read so far, or nothing for a pipe.
  std::optional<double> progress() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace vorotide::detail
