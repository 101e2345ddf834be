#include <gmock/gmock.h>

#include <vorotide/io/text/line_reader.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/io/text/packing.hpp>

namespace vorotide::detail {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<std::string> lines_of(const std::string& bytes, const std::string& encoding = {}) {
  LineReader reader(ByteSource("f", bytes), encoding);
  std::vector<std::string> lines;
  while (const auto line = reader.next()) lines.emplace_back(*line);
  return lines;
}

void expect_unreadable(const std::string& bytes, const char* message, const char* encoding = "") {
  EXPECT_THAT([&] { lines_of(bytes, encoding); }, ThrowsMessage<InputError>(HasSubstr(message)));
}

TEST(LineReader, TakesEveryLineEnd) {
  EXPECT_THAT(lines_of("a\nb\r\n\r\nc\rd"), ElementsAre("a", "b", "", "c", "d"));
  EXPECT_THAT(lines_of("a\r\n\x1a"), ElementsAre("a"));
  EXPECT_THAT(lines_of(""), ElementsAre());
}

TEST(LineReader, LinesAndCharactersMaySpanBuffers) {
  // Units of odd length put every byte of them at a buffer's end sooner or later.
  std::string text;
  std::u16string wide;
  for (int k = 0; k < 100'000; ++k) {
    text += "a😀\r\n";
    wide += u"a😀\r\n";
  }
  const std::vector<std::string> expected(100'000, "a😀");
  EXPECT_TRUE(lines_of(text) == expected);
  EXPECT_TRUE(lines_of(gzipped(utf16(u"\uFEFF" + wide))) == expected);
}

TEST(LineReader, DecodesToUtf8) {
  for (const bool big : {false, true}) {
    EXPECT_THAT(lines_of(utf16(u"\uFEFFx µ\n", big)), ElementsAre("x µ"));
    EXPECT_THAT(lines_of(utf16(u"x µ\n", big)), ElementsAre("x µ"));
  }
  EXPECT_THAT(lines_of("\xEF\xBB\xBFx µ"), ElementsAre("x µ"));
  EXPECT_THAT(lines_of("\x80 \xB5", "CP1252"), ElementsAre("€ µ"));
  expect_unreadable("a\n\x81", "f:2: the text is not valid CP1252", "CP1252");
  expect_unreadable("a", "unknown encoding \"klingon\"", "klingon");
}

TEST(LineReader, JoinsGzipMembersAndNoticesDamage) {
  std::string packed = gzipped("a\nb");
  EXPECT_THAT(lines_of(packed + gzipped("c\n")), ElementsAre("a", "bc"));
  for (std::size_t size = 2; size < packed.size(); ++size) {
    expect_unreadable(packed.substr(0, size), "cut off");
  }
  packed[packed.size() - 6] ^= 1;
  expect_unreadable(packed, "damaged");
}

TEST(LineReader, RefusesWhatIsNoText) {
  expect_unreadable(std::string("abcd\nb\0c\n", 9), "f:2: a NUL byte");
  EXPECT_EQ(lines_of(std::string(LineReader::longest_line, 'a') + "\n").size(), 1U);
  EXPECT_THROW(lines_of(std::string(LineReader::longest_line + 1, 'a')), LimitError);
  EXPECT_THAT([] { LineReader("no/such/file"); },
              ThrowsMessage<InputError>(HasSubstr("no/such/file: cannot be read: No such")));
  EXPECT_THAT([] { LineReader("."); }, ThrowsMessage<InputError>(HasSubstr("directory")));
}

}  // namespace
}  // namespace vorotide::detail
