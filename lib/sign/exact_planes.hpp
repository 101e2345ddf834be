#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>
#include <vorotide/lib/sign/big_float.hpp>
#include <vorotide/lib/sign/wide_int.hpp>

namespace vorotide::detail {

/// A point whose weight is its radius squared.
struct alignas(32) Ball {
  Point center;
  double radius;
};

/// The halfspace dot(normal, x) <= offset, without rounding.
struct ExactWall {
  BigPoint normal;
  BigFloat offset;

  /// For a wall across an axis: the axis, the sign of the normal and the coordinate. Else -1.
  int axis = -1;
  int direction = 0;
  double position = 0;
};

/// What gives a cell a plane: a wall, or else a periodic image of a ball.
struct Generator {
  const Ball* ball = nullptr;
  const ExactWall* wall = nullptr;
  Shift shift = {0, 0, 0};
  /// Distinct among walls, and among balls. Lower wins ties.
  std::uint64_t rank = 0;
};

/// The exact stage of the signs that shape one cell: 320-bit integers where the planes fit, which
/// allocates nothing, and GMP elsewhere.
///
/// Ties are broken as if the input had changed by infinitesimals, in falling order of size:
///  1. Each wall moves inwards, by rank.
///  2. All weights grow by a common factor. With 1, this empties every cell that has no volume.
///  3. Each ball gains weight, by rank and then by image.
/// None of this depends on whose cell it is or on a shift by whole periods, so all cells agree.
class ExactPlanes {
 public:
  using Index = std::uint32_t;
  /// The planes of a vertex. Except for orientation(), their determinant must be positive.
  using Triple = std::array<Index, 3>;

  /// Forgets all planes and turns to the cell of `own`. The arguments must outlive their use.
  void reset(const Generator& own, const std::array<Point, 3>& periods);

  /// Planes are numbered in the order they are added.
  void add(const Generator& generator) { planes_.push_back({generator}); }
  std::size_t size() const { return planes_.size(); }

  /// The sign of the determinant of the three normals.
  int orientation(const Triple& planes);
  /// Whether the plane cuts the vertex off, with ties broken.
  bool beyond(const Triple& vertex, Index plane);
  /// Relative to the cell's ball, each coordinate within 12 roundings.
  Point position(const Triple& vertex);
  /// The same to 256 bits.
  BigPoint precise_position(const Triple& vertex);
  /// Whether the edge from `vertex` to where `plane` ends it has no length.
  bool touches(const Triple& vertex, Index plane);
  /// Whether two vertices are at most `distance` apart.
  bool within(const Triple& a, const Triple& b, double distance);

 private:
  /// dot(normal, 2 x) <= offset, of which `weight` is the part due to the radii.
  template <class Coordinate, class Square>
  struct Row {
    std::array<Coordinate, 3> normal;
    Square offset;
    Square weight;
  };
  using NarrowRow = Row<WideInt<1>, WideInt<2>>;
  using BigRow = Row<BigFloat, BigFloat>;

  enum class Fit : std::uint8_t { unknown, narrow, big };
  struct Entry {
    Generator generator;
    Fit fit = Fit::unknown;
    /// An unshifted ball with the cell's own radius.
    bool plain = false;
    int big_row = -1;
    NarrowRow row;
  };

  /// A point 2 x = scaled / weight and the planes, of the first 64, known to pass through it. In a
  /// lattice many vertices share one, and this saves nearly all of the arithmetic.
  struct Junction {
    std::uint64_t through;
    std::array<WideInt<4>, 3> scaled;
    WideInt<3> weight;
  };

  template <std::size_t N>
  bool all_narrow(const std::array<Index, N>& planes);
  bool make_plain_row(Entry& entry) const;
  Fit make_narrow(Entry& entry);
  const BigRow& big_row(Index plane);
  template <std::size_t N>
  std::array<const BigRow*, N> big_rows(const std::array<Index, N>& planes);
  Junction& junction(const Triple& vertex);
  int side(const Triple& vertex, Index plane, bool narrow);
  int break_plain_tie(const std::array<Index, 4>& planes) const;
  template <class AnyRow>
  int break_tie(const std::array<const AnyRow*, 4>& rows, const std::array<Index, 4>& planes) const;

  Generator own_;
  const std::array<Point, 3>* periods_ = nullptr;
  /// Narrow rows count lengths in units of 2^unit_.
  int unit_ = 0;
  /// 2^unit_ and its inverse, or zero where they are no normal doubles.
  double unit_length_ = 0;
  double units_per_length_ = 0;
  std::vector<Entry> planes_;
  std::vector<BigRow> big_rows_;
  std::vector<Junction> junctions_;
};

}  // namespace vorotide::detail
