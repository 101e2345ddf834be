#include <gtest/gtest.h>

#include <vorotide/io/file/escape.hpp>

namespace vorotide::detail {
namespace {

TEST(Escape, XmlKeepsUnicodeAndReplacesWhatItCannotHold) {
  EXPECT_EQ(xml_escaped("a<\"&>\u00c5\U0001f600"), "a&#60;&#34;&#38;&#62;\u00c5\U0001f600");
  EXPECT_EQ(xml_escaped("\x01 \xc5 \xc0\x80"), "\ufffd \ufffd \ufffd\ufffd");
  EXPECT_TRUE(fits_xml("\u00c5&"));
  EXPECT_FALSE(fits_xml("\xed\xa0\x80"));
}

TEST(Escape, CsvQuotesSeparatorsAndDisarmsFormulas) {
  EXPECT_EQ(csv_escaped("Cu"), "Cu");
  EXPECT_EQ(csv_escaped("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(csv_escaped("=1+1"), "'=1+1");
  EXPECT_EQ(csv_escaped(" @x;y"), "\"' @x;y\"");
}

}  // namespace
}  // namespace vorotide::detail
