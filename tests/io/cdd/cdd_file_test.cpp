#include <gmock/gmock.h>

#include <vorotide/io/cdd/cdd_file.hpp>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/tests/io/file/scratch_folder.hpp>

namespace vorotide {
namespace {

using testing::HasSubstr;

struct Cdd : testing::Test, test::ScratchFolder {
  ConvexBody parse(const std::string& text, const std::string& name = "p.ine") const {
    write(name, text);
    return read_cdd(path() / name);
  }

  std::string complaint(const std::string& text) const {
    try {
      parse(text);
    } catch (const InputError& error) {
      return error.what();
    }
    return "no error";
  }
};

TEST_F(Cdd, ReadsNumbersExactly) {
  // In doubles 0.1 + 0.2 is more than 0.3, and this would be empty.
  const ConvexBody point =
      parse("A title\nbegin\n3 3 real\n-.1 1 0\n-2D-1 0 +1.\n3/10 -1 -1e0\nend\n");
  EXPECT_EQ(point.dimension(), 0);
  EXPECT_EQ(point.points(), Eigen::Vector2d(0.1, 0.2));
  EXPECT_TRUE(parse("begin\n2 2 integer\n-100000000000000000001 1\n100000000000000000000 -1\nend")
                  .is_empty());
}

TEST_F(Cdd, ReadsLinearityAndTheDialectOfLrs) {
  EXPECT_NEAR(
      parse("linearity 1 1\nnonnegative\nbegin\n***** 4 rational\n1 -1\n* wrapped\n-1 -1\nend\n")
          .measure(),
      std::sqrt(0.75), 1e-15);
  const ConvexBody half = parse("begin 2 3 integer\n0 1 0 0 0 1\nend\nlinearity 1 2\n", "p.ext");
  EXPECT_EQ(half.rays(), Eigen::Vector2d(1, 0));
  EXPECT_EQ(half.lines().cols(), 1);
  EXPECT_TRUE(parse("V-representation\nbegin\n0 3 real\nend\n").is_empty());
}

TEST_F(Cdd, WritesRationalsExactly) {
  write_ext(path() / "out.ext", parse("linearity 1 1\nbegin\n2 3 integer\n1 -3 0\n2 0 7\nend\n"));
  EXPECT_THAT(read("out.ext"), HasSubstr("begin\n 2 3 rational\n"));
  EXPECT_THAT(read("out.ext"), HasSubstr("\n 1 1/3 -2/7\n"));
  write_ine(path() / "out.ine", read_cdd(path() / "out.ext"));
  EXPECT_THAT(read("out.ine"), HasSubstr("H-representation\nlinearity 1 1\n"));
}

TEST_F(Cdd, EveryKindOfBodySurvivesBothFormats) {
  const std::array<std::string, 8> rows = {"0 0 0 0",    "1 1 1 0",  "1 3 0 1",  "2 -1 0 0",
                                           "5 -1 -2 -3", "4 0 -1 1", "-2 1 0 0", "-9 0 1 0"};
  for (const std::string type : {"integer", "real"}) {
    std::string text;
    for (std::size_t count = 1; count <= rows.size(); ++count) {
      text += rows[count - 1] + "\n";
      std::string file = "begin\n" + std::to_string(count);
      const ConvexBody body =
          parse(file.append(" 4 ").append(type).append("\n").append(text).append("end\n"));
      write_ine(path() / "out.ine", body);
      write_ext(path() / "out.ext", body);
      for (const char* name : {"out.ine", "out.ext"}) {
        const ConvexBody again = read_cdd(path() / name).merged(1e-10);
        SCOPED_TRACE(read(name));
        EXPECT_EQ(again.dimension(), body.dimension());
        EXPECT_EQ(again.vertex_count(), body.vertex_count());
        EXPECT_EQ(again.rays().cols(), body.rays().cols());
        EXPECT_EQ(again.facets().size(), body.facets().size());
        EXPECT_NEAR(1 / (1 + again.measure()), 1 / (1 + body.measure()), 1e-13);
      }
    }
  }
}

TEST_F(Cdd, NamesTheLineAndTheCause) {
  const std::string head = "begin\n2 3 real\n";
  EXPECT_THAT(complaint(""), HasSubstr("p.ine:1: there is no line 'begin'"));
  EXPECT_THAT(complaint("begin\n2 3\n"), HasSubstr(":2: after 'begin'"));
  EXPECT_THAT(complaint("begin\n2 99999 real\n"), HasSubstr(":2: 99999 columns"));
  EXPECT_THAT(complaint(head + "1 0 0\n1 0"), HasSubstr(":4: the file stops after 1 whole rows"));
  EXPECT_THAT(complaint(head + "1 0 0\nend\n"), HasSubstr(":4: 'end' after 1 of the 2 rows"));
  EXPECT_THAT(complaint(head + "1 0\n1 0 0 0\nend\n"), HasSubstr(":3: row 1 has 2 numbers, not 3"));
  EXPECT_THAT(complaint(head + "1 0 0\n1 0 0\n1 0 0\nend\n"), HasSubstr(":5: more rows"));
  EXPECT_THAT(complaint(head + "1 nan 0\n"), HasSubstr("is not a finite number"));
  EXPECT_THAT(complaint(head + "1 1/0 0\n"), HasSubstr("divides by zero"));
  EXPECT_THAT(complaint(head + "1 1e999999999 0\n"), HasSubstr("limit of 400"));
  EXPECT_THAT(complaint("linearity 1 3\n" + head + "1 0 0\n1 0 0\nend\n"),
              HasSubstr(":1: linearity names row 3"));
  EXPECT_THAT(complaint("V-representation\n" + head + "-1 0 0\n"),
              HasSubstr(":4: a row starts with 1"));
}

}  // namespace
}  // namespace vorotide
