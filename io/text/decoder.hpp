#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <vorotide/io/text/byte_source.hpp>

namespace vorotide::detail {

/// Turns the bytes of a source into UTF-8.
class Decoder {
 public:
  /// Returns a decoder for the encoding of the byte-order mark, which it consumes. Without a mark
  /// it uses `encoding`, or tries to detect UTF-16 if that is empty. Returns null if no decoding is
  /// needed. Throws InputError for an unknown encoding.
  static std::unique_ptr<Decoder> open(ByteSource& source, const std::string& encoding);

  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Like ByteSource::read(), but `size` must be at least 16. Also returns 0 at invalid input.
  std::size_t read(ByteSource& source, char* text, std::size_t size);

  /// After read() has returned 0: whether it stopped at bytes that are not valid in the encoding.
  bool is_stuck() const { return !pending_.empty(); }

  const std::string& encoding() const { return encoding_; }

 private:
  std::string encoding_;
  iconv_t converter_;
  std::string pending_;
};

}  // namespace vorotide::detail
