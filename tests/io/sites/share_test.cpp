#include <bit>
#include <vorotide/tests/io/sites/site_files.hpp>

namespace vorotide {
namespace {

using Shares = SiteFiles;

/// Seven lines, in which % stands for the row's number.
std::string numbered_rows(const std::string& pattern) {
  std::string text;
  for (char digit = '0'; digit < '7'; ++digit) {
    for (const char letter : pattern) text += letter == '%' ? digit : letter;
  }
  return text;
}

std::string two_frames_by_column() {
  const std::string header = "{'descr': '<f4', 'fortran_order': True, 'shape': (2, 7, 3)}\n";
  std::string bytes =
      std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(header.size()) + '\0' + header;
  for (int value = 0; value < 42; ++value) {
    const auto word = std::bit_cast<std::array<char, 4>>(static_cast<float>(value));
    bytes.append(word.begin(), word.end());
  }
  return bytes;
}

TEST_F(Shares, MakeUpEveryFrameOfEveryFormat) {
  const std::string dump = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n7\nITEM: ATOMS id x y z q\n" +
                           numbered_rows("1% %.5 1 2 %\n");
  const std::string xyz = "7\n\n" + numbered_rows("Cu %.5 1 2\n");
  for (const std::string& text : {
           numbered_rows("-%.5 1 2\n# 1 2 3\n\n"),
           "x,y,z,note\n" + numbered_rows("%.5,1,2,\"one\n%,2\"\n"),
           "x;y;z;radius\n" + numbered_rows("%,5;1;2;%\n"),
           dump + dump,
           xyz + xyz,
           "data\n7 atoms\n0 9 xlo xhi\n\nAtoms # atomic\n\n" + numbered_rows("1% 1 %.5 0 0\n") +
               "\nVelocities\n\n" + numbered_rows("1% %.25 0 0\n"),
           "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 7 double\n" +
               numbered_rows("%.5 1 2\n"),
           two_frames_by_column(),
       }) {
    const Outcome whole = read_all(text);
    ASSERT_EQ(whole.error, "");
    for (const auto& [part, parts] : {std::pair(0, 3), {1, 3}, {2, 3}, {8, 9}}) {
      const Outcome share = read_all(text, {.part = part, .parts = parts});
      ASSERT_EQ(share.frames.size(), whole.frames.size()) << share.error;
      for (std::size_t k = 0; k < whole.frames.size(); ++k) {
        const SiteFrame& all = whole.frames[k];
        const SiteFrame& some = share.frames[k];
        std::vector<std::int64_t> rows;
        for (int row = part; row < 7; row += parts) rows.push_back(row);
        ASSERT_EQ(some.ids.size(), rows.size()) << text;
        for (std::size_t row = 0; row < rows.size(); ++row) {
          EXPECT_EQ(some.ids[row], all.ids[rows[row]]) << text;
          EXPECT_TRUE(some.positions[row] == all.positions[rows[row]]) << text;
          EXPECT_TRUE(all.radii.empty() || some.radii[row] == all.radii[rows[row]]) << text;
        }
        ASSERT_EQ(some.arrays.size(), all.arrays.size());
        for (std::size_t column = 0; column < all.arrays.size(); ++column)
          EXPECT_TRUE(some.arrays[column].values == select_rows(all.arrays[column], rows).values)
              << text;
      }
    }
  }
}

TEST_F(Shares, NameTheLineOfAFault) {
  const std::string text = numbered_rows("%.5 1 2\n") + "\n1 nan 2\n";
  expect_error(text, "f:9: y is NaN", {.part = 1, .parts = 3});
  EXPECT_EQ(read_all(text, {.part = 2, .parts = 3}).error, "");
  expect_error(text, "no part 3 of 3", {.part = 3, .parts = 3});
}

}  // namespace
}  // namespace vorotide
