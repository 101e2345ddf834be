#include <gmock/gmock.h>

#include <vorotide/io/file/output_file.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/io/file/scratch_folder.hpp>

namespace vorotide::detail {
namespace {

namespace fs = std::filesystem;

TEST(OutputFile, LeavesTheOldFileAndNoLitterWithoutCommit) {
  const test::ScratchFolder folder;
  folder.write("a.txt", "old");
  {
    OutputFile file(folder / "a.txt");
    file.write("new");
  }
  EXPECT_EQ(folder.read("a.txt"), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(OutputFile, ReplacesThroughALinkAndKeepsPermissions) {
  const test::ScratchFolder folder;
  folder.write("a.txt", "old");
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder / "a.txt", private_file);
  fs::create_symlink("a.txt", folder / "link.txt");
  write_file(folder / "link.txt", "new");
  EXPECT_TRUE(fs::is_symlink(folder / "link.txt"));
  EXPECT_EQ(folder.read("a.txt"), "new");
  EXPECT_EQ(fs::status(folder / "a.txt").permissions(), private_file);
}

TEST(OutputFile, NamesFileAndCause) {
  const test::ScratchFolder folder;
  EXPECT_THAT([&] { check_writable(folder / "no/a.txt"); },
              testing::ThrowsMessage<InputError>(
                  testing::HasSubstr("no/a.txt: its folder does not exist")));
  EXPECT_THROW(write_file(folder.path(), "x"), InputError);
}

}  // namespace
}  // namespace vorotide::detail
