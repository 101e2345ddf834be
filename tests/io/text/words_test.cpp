#include <gtest/gtest.h>

#include <random>
#include <sstream>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

TEST(Words, SplitAsAStreamDoes) {
  std::mt19937 random(1);
  const std::string letters = "  \t!!ab1234567.\x01\xA0\xFF";
  std::vector<std::string_view> words;
  for (int k = 0; k < 2000; ++k) {
    std::string line(random() % 60, ' ');
    for (char& letter : line) letter = letters[random() % letters.size()];
    std::istringstream stream(line);
    std::vector<std::string> expected;
    for (std::string word; stream >> word;) expected.push_back(word);
    split_words(line, words);
    ASSERT_EQ(std::vector<std::string>(words.begin(), words.end()), expected);
  }
}

TEST(Words, TrimKeepsLettersWhole) {
  EXPECT_EQ(trim("\xC2\xA0 \tvoilà \xC2\xA0"), "voilà");
  EXPECT_EQ(trim(" \t"), "");
}

TEST(Words, QuotedTextIsSafeToPrint) {
  EXPECT_EQ(in_quotes("é\x1B[\xE9"), "\"é\\x1B[\\xE9\"");
  EXPECT_LT(in_quotes(std::string(1000, 'a')).size(), 70U);
}

TEST(Words, KnowsMalformedUtf8) {
  EXPECT_TRUE(is_utf8("aµ€😀"));
  for (const char* text : {"\xB5", "\xC0\x80", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
    EXPECT_FALSE(is_utf8(text));
  }
}

}  // namespace
}  // namespace vorotide::detail
