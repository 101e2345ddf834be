#include <algorithm>
#include <cmath>
#include <vorotide/tests/io/sites/site_files.hpp>
#include <vorotide/tests/io/text/packing.hpp>

namespace vorotide {
namespace {

using Npy = SiteFiles;

template <class Number>
std::string npy_file(const std::string& type, const std::string& shape,
                     const std::vector<Number>& numbers, bool is_fortran = false) {
  const std::string header = "{'descr': '" + type +
                             "', 'fortran_order': " + (is_fortran ? "True" : "False") +
                             ", 'shape': " + shape + ", }\n";
  std::string bytes =
      std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(header.size()) + '\0' + header;
  for (const Number& number : numbers) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof(Number));
    if (type[0] == '>') std::reverse(bytes.end() - sizeof(Number), bytes.end());
  }
  return bytes;
}

TEST_F(Npy, TypesAndOrdersGiveTheSameFrames) {
  const std::vector<double> rows = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  for (const std::string& bytes : {
           npy_file("<f8", "(2, 2, 3)", rows),
           gzipped(npy_file(">f8", "(2L, 2L, 3L)", rows)),
           npy_file<std::int32_t>("<i4", "(2, 2, 3)", {rows.begin(), rows.end()}),
           npy_file<float>("<f4", "(2, 2, 3)", {1, 7, 4, 10, 2, 8, 5, 11, 3, 9, 6, 12}, true),
       }) {
    const Outcome outcome = read_all(bytes);
    ASSERT_EQ(outcome.frames.size(), 2U) << outcome.error;
    EXPECT_EQ(outcome.error, "");
    EXPECT_THAT(outcome.frames[0].positions, ElementsAre(Point(1, 2, 3), Point(4, 5, 6)));
    EXPECT_THAT(outcome.frames[1].positions, ElementsAre(Point(7, 8, 9), Point(10, 11, 12)));
  }
}

TEST_F(Npy, ColumnsFollowTheRulesOfTables) {
  EXPECT_EQ(read(npy_file<double>("<f8", "(1, 2)", {1, 2})).dimension, 2);
  const std::string bytes = npy_file<double>("<f8", "(1, 4)", {0.5, 2, 3, 4});
  expect_error(bytes, "--columns");
  EXPECT_THAT(read(bytes, {.columns = {"x", "y", "z", "radius"}}).radii, ElementsAre(4));
}

TEST_F(Npy, CutsAndOtherFaultsDiffer) {
  const std::string bytes = npy_file<double>("<f8", "(2, 1, 3)", {1, 2, 3, 4, 5, 6});
  expect_cuts(bytes.substr(0, bytes.size() - 24), bytes.substr(bytes.size() - 24), 1);
  expect_error(bytes + bytes, "more data follows");
  expect_error(npy_file<double>("<f8", "(2, 1, 3)", {1, 2, 3, 4, NAN, 6}), "f[1, 0]: y is NaN");
  expect_error(npy_file<double>("<c16", "(1, 3)", {}), "save it as float64");
  expect_error(npy_file<double>("<f8", "(3,)", {1, 2, 3}), "expected (sites, 3)");
  expect_error(npy_file<double>("<f8", "(3, 100)", {}), "transpose");
}

TEST_F(Npy, AbsurdShapesAllocateNothing) {
  EXPECT_TRUE(read_all(npy_file<double>("<f8", "(99999999999, 3)", {})).is_limit);
  EXPECT_TRUE(read_all(npy_file<double>("<f8", "(999999999999999999, 9, 3)", {})).is_limit);
  const std::string huge = npy_file<double>("<f8", "(99999, 2000000000, 3)", {1}, true);
  EXPECT_TRUE(read_all(huge).is_cut_off);
  EXPECT_TRUE(read_all(gzipped(huge)).is_cut_off);
}

}  // namespace
}  // namespace vorotide
