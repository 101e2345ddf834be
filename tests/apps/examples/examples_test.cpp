#include <gtest/gtest.h>

#include <cmath>
#include <vorotide/tests/apps/program.hpp>
#include <vorotide/tests/apps/text_table.hpp>

namespace vorotide::test {
namespace {

TEST(Examples, TheReadmeProgramRuns) {
  const Program folder;
  const Outcome outcome = folder.shell("'" README_EXAMPLE "'");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GE(split(outcome.out, '\n').size(), 5U);
  EXPECT_NE(folder.read("cells.vtu").find("NumberOfCells=\"1000\""), std::string::npos);
}

TEST(Examples, TheShockTubeMatchesTheExactSolutionAndConserves) {
  const Outcome outcome = Program().shell("'" SHOCK_TUBE "'");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::vector<Row> rows = parse_csv(outcome.out);

  // Sod's problem at t = 0.2: the rarefaction ends at -0.014 from the membrane, the contact is at
  // 0.185 and the shock at 0.350.
  int on_plateaus = 0;
  double energy = 0;
  std::map<std::string, double> momentum;
  for (const Row& row : rows) {
    const double mass = row.number("mass");
    energy += mass * row.number("pressure") / (0.4 * row.number("density"));
    for (const char* column : {"vx", "vy", "vz"}) {
      momentum[column] += mass * row.number(column);
      energy += mass * std::pow(row.number(column), 2) / 2;
    }
    const double from_membrane = std::abs(row.number("x") - 1) - 0.5;
    const bool behind_contact = from_membrane > 0.03 && from_membrane < 0.14;
    if (!behind_contact && !(from_membrane > 0.22 && from_membrane < 0.32)) continue;
    ++on_plateaus;
    EXPECT_NEAR(row.number("density") / (behind_contact ? 0.42632 : 0.26557), 1, 0.05)
        << from_membrane;
    EXPECT_NEAR(row.number("pressure") / 0.30313, 1, 0.05) << from_membrane;
    EXPECT_NEAR(std::abs(row.number("vx")) / 0.92745, 1, 0.05) << from_membrane;
  }
  EXPECT_GT(on_plateaus, 150);

  // The dense cells' volumes are those of a lattice with noise, so the mass gives their sum.
  double mass = 0;
  for (const Row& row : rows) mass += row.number("mass");
  const double volume = 2 * std::pow(4.0 / 300, 2);
  const double dense = (mass - 0.125 * volume) / 0.875;
  EXPECT_NEAR(energy / ((dense + 0.1 * (volume - dense)) / 0.4), 1, 1e-12);
  for (const auto& [column, total] : momentum) EXPECT_NEAR(total / mass, 0, 1e-11) << column;
}

}  // namespace
}  // namespace vorotide::test
