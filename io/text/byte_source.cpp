#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <vorotide/io/text/byte_source.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {

struct ByteSource::State {
  static constexpr std::size_t chunk = std::size_t{1} << 16;

  State() = default;
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (gzip) inflateEnd(&*gzip);
    if (owns_descriptor) close(descriptor);
  }

  [[noreturn]] void fail(int code) const {
    throw InputError(
        fmt::format("{}: cannot be read: {}", name, std::generic_category().message(code)));
  }

  std::size_t read_descriptor(char* bytes, std::size_t count) {
    while (descriptor >= 0) {
      const ssize_t got = ::read(descriptor, bytes, count);
      if (got > 0) return got;
      if (got < 0 && errno != EINTR) fail(errno);
      if (got == 0 && is_named_file) break;
      if (got == 0) {
        // Never read again after the end, as a terminal would wait for more input.
        if (owns_descriptor) close(descriptor);
        owns_descriptor = false;
        descriptor = -1;
      }
    }
    return 0;
  }

  std::size_t read_stored(char* bytes, std::size_t count) {
    std::size_t got = head.copy(bytes, count, head_used);
    head_used += got;
    if (got == 0) got = read_descriptor(bytes, count);
    consumed += got;
    return got;
  }

  void detect_gzip() {
    for (char byte = 0; head.size() < 2 && read_descriptor(&byte, 1) == 1;) head += byte;
    if (!head.starts_with("\x1f\x8b")) return;
    packed.resize(chunk);
    if (inflateInit2(&gzip.emplace(), 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }

  std::size_t read_gzip(char* bytes, std::size_t count) {
    z_stream& stream = *gzip;
    const auto room = static_cast<uInt>(std::min<std::size_t>(count, 1U << 30));
    stream.next_out = reinterpret_cast<Bytef*>(bytes);
    stream.avail_out = room;
    while (stream.avail_out == room) {
      // Damage is reported only after the good bytes before it have been handed out.
      if (damage != nullptr) {
        throw InputError(fmt::format("{}: the gzip data is damaged: {}", name, damage));
      }
      if (stream.avail_in == 0) {
        stream.next_in = reinterpret_cast<Bytef*>(packed.data());
        stream.avail_in = read_stored(packed.data(), packed.size());
      }
      const bool at_end = stream.avail_in == 0;
      if (!at_end) inside_member = true;
      const int status = inflate(&stream, Z_NO_FLUSH);
      if (status == Z_STREAM_END) {
        // Appending to a gzipped trajectory adds a member.
        inflateReset(&stream);
        inside_member = false;
      } else if (status != Z_OK && status != Z_BUF_ERROR) {
        damage = stream.msg != nullptr ? stream.msg : "unknown cause";
      } else if (at_end && stream.avail_out == room) {
        cut_off = inside_member;
        break;
      }
    }
    return room - stream.avail_out;
  }

  std::size_t read_unpacked(char* bytes, std::size_t count) {
    return gzip ? read_gzip(bytes, count) : read_stored(bytes, count);
  }

  std::string name;
  int descriptor = -1;
  bool owns_descriptor = false;
  bool is_named_file = false;
  std::optional<std::uint64_t> size;
  std::uint64_t consumed = 0;

  /// Raw bytes to return before reading the descriptor: those that detect_gzip() read, or all bytes
  /// of a source in memory.
  std::string head;
  std::size_t head_used = 0;

  std::optional<z_stream> gzip;
  std::string packed;
  const char* damage = nullptr;
  bool inside_member = false;
  bool cut_off = false;

  std::string peeked;
};

ByteSource::ByteSource(const std::filesystem::path& file) : state_(std::make_unique<State>()) {
  State& state = *state_;
  if (file == "-") {
    state.name = "standard input";
    state.descriptor = STDIN_FILENO;
  } else {
    state.name = file.string();
    state.descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    if (state.descriptor < 0) state.fail(errno);
    state.owns_descriptor = true;
  }
  struct stat status{};
  if (fstat(state.descriptor, &status) == 0 && S_ISREG(status.st_mode)) state.size = status.st_size;
  state.is_named_file = state.size && state.owns_descriptor;
  state.detect_gzip();
}

ByteSource::ByteSource(std::string name, std::string bytes) : state_(std::make_unique<State>()) {
  state_->name = std::move(name);
  state_->size = bytes.size();
  state_->head = std::move(bytes);
  state_->detect_gzip();
}

ByteSource::ByteSource(ByteSource&& other) noexcept = default;
ByteSource& ByteSource::operator=(ByteSource&& other) noexcept = default;
ByteSource::~ByteSource() = default;

const std::string& ByteSource::name() const { return state_->name; }

std::size_t ByteSource::read(char* bytes, std::size_t size) {
  if (size == 0) return 0;
  std::string& peeked = state_->peeked;
  if (peeked.empty()) return state_->read_unpacked(bytes, size);
  const std::size_t got = peeked.copy(bytes, size);
  peeked.erase(0, got);
  return got;
}

std::string_view ByteSource::peek(std::size_t size) {
  std::string& peeked = state_->peeked;
  std::string more;
  while (peeked.size() < size) {
    more.resize(std::min(size - peeked.size(), State::chunk));
    const std::size_t got = state_->read_unpacked(more.data(), more.size());
    if (got == 0) break;
    peeked.append(more, 0, got);
  }
  return std::string_view(peeked).substr(0, size);
}

bool ByteSource::skip(std::uint64_t size) {
  if (is_seekable()) {
    const std::uint64_t left = *remaining();
    if (size > 0) seek(*state_->size - left + std::min(size, left));
    return size <= left;
  }
  std::string room(std::min<std::uint64_t>(size, State::chunk), ' ');
  for (std::size_t got = 1; size > 0 && got > 0; size -= got) {
    got = read(room.data(), std::min<std::uint64_t>(size, room.size()));
  }
  return size == 0;
}

bool ByteSource::is_seekable() const {
  const State& state = *state_;
  return !state.gzip && (state.is_named_file || (state.size && *state.size == state.head.size()));
}

void ByteSource::seek(std::uint64_t offset) {
  State& state = *state_;
  state.consumed = std::min(offset, *state.size);
  state.peeked.clear();
  state.head_used = std::min<std::uint64_t>(state.consumed, state.head.size());
  const auto stored =
      static_cast<off_t>(std::max<std::uint64_t>(state.consumed, state.head.size()));
  if (state.is_named_file && lseek(state.descriptor, stored, SEEK_SET) < 0) state.fail(errno);
}

ByteSource ByteSource::seekable(ByteSource source) {
  if (source.is_seekable()) return source;
  std::string bytes;
  for (std::size_t got = 1; got > 0;) {
    const std::size_t held = bytes.size();
    bytes.resize(held + State::chunk);
    got = source.read(&bytes[held], State::chunk);
    bytes.resize(held + got);
  }
  return {source.name(), std::move(bytes)};
}

bool ByteSource::is_cut_off() const { return state_->cut_off; }

std::optional<std::uint64_t> ByteSource::remaining() const {
  const State& state = *state_;
  if (!state.size || state.gzip) return std::nullopt;
  return *state.size - std::min(state.consumed, *state.size) + state.peeked.size();
}

std::optional<double> ByteSource::progress() const {
  const State& state = *state_;
  if (!state.size) return std::nullopt;
  if (state.consumed >= *state.size) return 1;
  return static_cast<double>(state.consumed) / static_cast<double>(*state.size);
}

}  // namespace vorotide::detail
