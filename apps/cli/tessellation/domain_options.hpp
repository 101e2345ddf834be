#pragma once

#include <set>
#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/apps/cli/tessellation/padded_bounds.hpp>
#include <vorotide/io/sites/site_reader.hpp>

namespace vorotide::cli {

/// The options that describe the domain. They override what the input file says.
class DomainOptions {
 public:
  void declare(Parser& parser);

  /// 2 if the options ask for a flat diagram, otherwise 3. Throws UsageError if they contradict
  /// each other.
  int dimension() const;

  /// The axes that wrap, if the options decide that.
  std::optional<Axes> periodic() const;

  /// Whether the options alone leave the domain open, so that it depends on the sites.
  bool needs_sites() const;

  /// Returns the domain for a frame. Whatever this class or the reader had to guess is noted on
  /// stderr, once. `padded` takes the place of the padded bounds of the frame's sites, as is needed
  /// if the frame holds only some of them.
  Domain get(const SiteFrame& frame, const std::optional<Bounds>& padded = {});

  /// For the summary: the facets of curved walls and their chord error. Empty if there are none.
  std::string curved_walls() const;
  double chord_error() const;
  /// For the summary: the solid and the numbers of its patches. Empty if there is none.
  std::string patches() const;

 private:
  struct Wall {
    enum class Kind : std::uint8_t { plane, sphere, cylinder, cone, circle };
    Kind kind;
    Parser::Numbers numbers;
    std::vector<Halfspace> facets;
  };

  bool has_own_box() const;

  void tell_notes(const SiteFrame& frame);
  Domain box(const SiteFrame& frame, const std::optional<Bounds>& padded);
  Bounds made_up_box(Bounds bounds) const;
  std::vector<Halfspace> facets(const Wall& wall, int dimension) const;

  Parser::Numbers box_, tilt_, lattice_;
  std::string periodic_;
  std::vector<std::string> solid_files_;
  std::optional<Solid> solid_;
  bool unbounded_ = false;
  std::int64_t dimension_ = 0;
  std::vector<Wall> walls_;
  std::optional<double> chord_error_;
  bool has_told_box_ = false;
  std::set<std::string> told_;
};

}  // namespace vorotide::cli
