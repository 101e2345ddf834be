#include <gmock/gmock.h>

#include <vorotide/io/sites/edit_reader.hpp>
#include <vorotide/lib/basics/error.hpp>

namespace vorotide::detail {
namespace {

std::vector<std::vector<EditLine>> batches_of(const std::string& text, int dimension = 3) {
  EditReader reader(ByteSource("e", text), dimension);
  std::vector<std::vector<EditLine>> batches;
  while (auto batch = reader.next()) batches.push_back(std::move(*batch));
  return batches;
}

TEST(EditReader, FramesEndBatches) {
  const auto batches =
      batches_of("# c\ninsert 4 1 2 3 0.5\nMove 4 4 5 6 # c\nframe\nframe\n\nremove 9");
  ASSERT_EQ(batches.size(), 3U);
  ASSERT_EQ(batches[0].size(), 2U);
  EXPECT_EQ(batches[0][0].radius, 0.5);
  EXPECT_EQ(batches[0][1].kind, EditLine::Kind::move);
  EXPECT_EQ(batches[0][1].position, Point(4, 5, 6));
  EXPECT_TRUE(batches[1].empty());
  EXPECT_EQ(batches[2].at(0).id, 9);
  EXPECT_EQ(batches[2].at(0).line, 7);
  EXPECT_EQ(batches_of("remove 1\nframe\n").size(), 1U);
}

TEST(EditReader, TwoDimensionsNeedNoZ) {
  EXPECT_EQ(batches_of("insert 1 2 3\n", 2).at(0).at(0).position, Point(2, 3, 0));
  EXPECT_THROW(batches_of("insert 1 2 3 0.5\n", 2), InputError);
}

TEST(EditReader, BadLinesAreNamed) {
  for (const char* line : {"delete 1", "remove", "remove 1.5", "remove -1", "move 1 2 3", "frame 2",
                           "move 1 2 nan 4", "move 1 2 3 4 5", "insert 1 2 3 4 -1"}) {
    EXPECT_THAT([&] { batches_of(std::string("frame\n") + line); },
                testing::ThrowsMessage<InputError>(testing::StartsWith("e:2: ")))
        << line;
  }
}

}  // namespace
}  // namespace vorotide::detail
