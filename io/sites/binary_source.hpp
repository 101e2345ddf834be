#pragma once

#include <vorotide/io/sites/frame_source.hpp>

namespace vorotide::detail {

/// The base class of the readers of binary formats. If the file ends early, the functions that read
/// throw InputError "the file is cut off", followed by their argument `detail`.
class BinarySource : public FrameSource {
 public:
  BinarySource(ByteSource bytes, const ReadOptions& options)
      : bytes_(std::move(bytes)), options_(options) {}

  const ByteSource& bytes() const override { return bytes_; }

 protected:
  ByteSource& input() { return bytes_; }
  const ReadOptions& options() const { return options_; }

  /// Throws InputError "file: cause".
  [[noreturn]] void fail(std::string_view cause) const;

  /// Reads the next `size` bytes. Memory is allocated only for bytes that exist, so a damaged size
  /// cannot exhaust it.
  std::string load(std::size_t size, std::string_view detail);
  void pass(std::uint64_t size, std::string_view detail);
  /// Reads the next `count` rows of `size` bytes each, and returns those that `kept` selects.
  std::string load_rows(std::size_t count, std::size_t size, const KeptRows& kept,
                        std::string_view detail);
  /// Whether no byte is left. Throws if the input ends inside a gzip stream.
  bool is_at_end();

 private:
  ByteSource bytes_;
  const ReadOptions& options_;
};

}  // namespace vorotide::detail
