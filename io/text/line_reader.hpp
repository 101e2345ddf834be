#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include <vorotide/io/text/byte_source.hpp>

namespace vorotide::detail {

class Decoder;

/// The lines of a text, whatever its encoding and line ends.
///
/// UTF-16 and UTF-32 become UTF-8 and a byte-order mark is dropped. Other bytes pass unchanged
/// unless `encoding` names their code page. Lines end in LF, CRLF or CR.
class LineReader {
 public:
  static constexpr std::size_t longest_line = std::size_t{1} << 20;

  /// "-" is standard input; gzip is unpacked.
  explicit LineReader(const std::filesystem::path& file, const std::string& encoding = {});
  explicit LineReader(ByteSource source, const std::string& encoding = {});
  LineReader(LineReader&& other) noexcept;
  ~LineReader();

  /// The next line without its end, valid until the next call. Throws InputError for binary data
  /// or a gzip stream that is cut off, and LimitError for a line over `longest_line` bytes.
  std::optional<std::string_view> next();

  /// Makes next() give the last line once more.
  void put_back();

  /// Returns the unread text: at least `size` bytes, unless it ends sooner. Invalidates the line
  /// that next() returned.
  std::string_view peek(std::size_t size);

  /// Whether seek() works, which it does not for text that is unpacked or decoded.
  bool is_seekable() const { return source_.is_seekable() && !decoder_; }
  /// Continues reading at this byte offset. `number` is the number of line ends before it.
  void seek(std::uint64_t offset, std::int64_t number);

  /// The number of the line that was read last, counted from 1.
  std::int64_t number() const { return number_; }

  /// False if the text stopped inside the last line, which may therefore be incomplete.
  bool line_is_ended() const { return ended_; }

  /// Whether next() has thrown because gzip data is cut off.
  bool is_cut_off() const { return cut_off_; }

  const ByteSource& source() const { return source_; }

  /// Throw InputError "file:line: cause", for the last line or a given one.
  [[noreturn]] void fail(std::string_view cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(std::int64_t line, std::string_view cause) const;

  /// These parse a word as a finite number or a whole number. If that fails, they throw an
  /// InputError that calls the value `what`.
  double real(std::string_view word, std::string_view what) const;
  std::int64_t integer(std::string_view word, std::string_view what) const;

 private:
  bool fill();

  ByteSource source_;
  std::unique_ptr<Decoder> decoder_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::size_t last_begin_ = 0;
  std::int64_t number_ = 0;
  bool ended_ = true;
  bool cut_off_ = false;
  bool after_return_ = false;
};

}  // namespace vorotide::detail
