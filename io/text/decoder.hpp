#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <vorotide/io/text/byte_source.hpp>

namespace vorotide::detail {

/// Turns the bytes of a source into UTF-8.
class Decoder {
 public:
  /// The decoder for what the first bytes mark, else for `encoding`; null if none is needed. Uses
  /// up a byte-order mark. Throws InputError for an unknown encoding.
  static std::unique_ptr<Decoder> open(ByteSource& source, const std::string& encoding);

  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// As ByteSource::read, for a `size` of at least 16. Also gives 0 where is_stuck().
  std::size_t read(ByteSource& source, char* text, std::size_t size);

  /// After read() gave 0: whether bytes are left that are no character of the encoding.
  bool is_stuck() const { return !pending_.empty(); }

  const std::string& encoding() const { return encoding_; }

 private:
  std::string encoding_;
  iconv_t converter_;
  std::string pending_;
};

}  // namespace vorotide::detail
