#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>
#include <vorotide/lib/predicates/big_float.hpp>
#include <vorotide/lib/predicates/fine_float.hpp>
#include <vorotide/lib/predicates/sign_memo.hpp>
#include <vorotide/lib/predicates/wide_int.hpp>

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

  /// For a wall that is perpendicular to an axis: that axis, the sign of the normal and the wall's
  /// coordinate. For any other wall `axis` is -1.
  int axis = -1;
  int direction = 0;
  double position = 0;
};

/// The source of one plane of a cell: either a wall, or a ball shifted by whole periods.
struct Generator {
  const Ball* ball = nullptr;
  const ExactWall* wall = nullptr;
  Shift shift = {0, 0, 0};
  /// No two walls have the same rank, and no two balls. The lower rank wins a tie.
  std::uint64_t rank = 0;
};

/// The exact stage of the signs that shape one cell. Where the planes fit, it uses 320-bit integers
/// and allocates nothing. Otherwise FineFloat decides nearly all signs that are not zero, and GMP
/// decides the rest. A SignMemo saves most of that work in a lattice.
///
/// Ties are broken as if the input had changed by infinitesimals, in falling order of size:
///  1. Each wall moves inwards, by rank.
///  2. All weights grow by a common factor. With step 1, this empties every cell without volume.
///  3. Each ball gains weight, by rank and then by image.
/// None of this depends on whose cell it is or on a shift by whole periods, so all cells agree.
class ExactPlanes {
 public:
  using Index = std::uint32_t;
  /// The planes of a vertex. Except for orientation(), their determinant must be positive.
  using Triple = std::array<Index, 3>;

  /// Forgets all planes and starts on the cell of `own`. The periods, and the ball that `own`
  /// points to, must stay alive while that cell is in use.
  void reset(const Generator& own, const std::array<Point, 3>& periods);

  /// Planes are numbered in the order they are added.
  void add(const Generator& generator) { planes_.push_back({generator}); }
  std::size_t size() const { return planes_.size(); }

  /// The sign of the determinant of the three normals.
  int orientation(const Triple& planes);
  /// Whether the plane cuts the vertex off, with ties broken.
  bool beyond(const Triple& vertex, Index plane);
  /// The position of a vertex relative to the cell's ball, with each coordinate within 12
  /// roundings.
  Point position(const Triple& vertex);
  /// The position to about 30 digits, unless the vertex is ill-conditioned.
  FinePoint fine_position(const Triple& vertex);
  /// The position to about 30 digits even for an ill-conditioned vertex, at a higher cost.
  FinePoint finest_position(const Triple& vertex);
  /// The position to the given number of bits.
  BigPoint precise_position(const Triple& vertex, int bits = 256);
  /// The signed distance from the centre of the cell's ball to the plane, times the component of
  /// `area` along the plane's normal.
  FineFloat height_times(Index plane, const FinePoint& area);
  /// Whether `plane` passes exactly through the vertex, so that an edge from the vertex to that
  /// plane has zero length.
  bool touches(const Triple& vertex, Index plane);
  /// Whether an edge is no longer than `length`. The edge starts at the vertex, runs along its two
  /// planes other than vertex[edge], and ends on `plane`.
  bool is_within(const Triple& vertex, Index edge, Index plane, double length);

 private:
  /// The halfspace dot(normal, 2 x) <= offset. `weight` is the part of the offset that is due to
  /// the radii.
  template <class Coordinate, class Square>
  struct Row {
    std::array<Coordinate, 3> normal;
    Square offset;
    Square weight;
  };
  using NarrowRow = Row<WideInt<1>, WideInt<2>>;
  using FineRow = Row<FineFloat, FineFloat>;
  using BigRow = Row<BigFloat, BigFloat>;

  /// Whether a plane fits into a NarrowRow. `distant` marks a wall perpendicular to an axis that is
  /// too far away for its offset to fit, so that its row has only the normal.
  enum class Fit : std::uint8_t { unknown, narrow, distant, big };
  struct Entry {
    Generator generator;
    Fit fit = Fit::unknown;
    bool was_named = false;
    SignMemo::Name name = SignMemo::no_name;
    int fine_row = -1;
    int big_row = -1;
    NarrowRow row;
  };

  /// A cached vertex x, with 2 x = scaled / weight. `through` has a bit for each of the first 64
  /// planes that is known to pass through it. In a lattice many vertices coincide, and sharing one
  /// Junction saves nearly all of their arithmetic.
  struct Junction {
    std::uint64_t through;
    std::array<WideInt<4>, 3> scaled;
    WideInt<3> weight;
  };

  /// Whether the narrow rows can be used for these planes. Without `needs_offsets`, one distant
  /// wall is allowed if its offset cannot affect a sign.
  template <std::size_t N>
  bool all_narrow(const std::array<Index, N>& planes, bool needs_offsets = false);
  bool make_plain_row(Entry& entry) const;
  Fit make_narrow(Entry& entry);
  template <class Number>
  Row<Number, Number> make_row(const Generator& generator) const;
  template <class Number, std::size_t N>
  std::array<const Row<Number, Number>*, N> rows_of(const std::array<Index, N>& planes,
                                                    std::vector<Row<Number, Number>>& made,
                                                    int Entry::* place);
  template <std::size_t N>
  std::array<const FineRow*, N> fine_rows(const std::array<Index, N>& planes) {
    return rows_of(planes, fine_rows_, &Entry::fine_row);
  }
  template <std::size_t N>
  std::array<const BigRow*, N> big_rows(const std::array<Index, N>& planes) {
    return rows_of(planes, big_rows_, &Entry::big_row);
  }
  Junction& junction(const Triple& vertex);
  SignMemo::Name name_of(const Generator& generator);

  /// The indices into SignMemo::Signs. Each asks on which side of the fourth plane the vertex of
  /// the first three lies, under one of the perturbations or, for as_it_is, under none. Questions 0
  /// to 3 perturb only the generator of that plane. The answer to a perturbation is 0 if it does
  /// not break the tie.
  enum Question : std::uint8_t { if_own_wins = 4, if_weights_grow, as_it_is };
  using Four = std::array<Index, 4>;
  SignMemo::Signs& known_signs(const Four& planes);
  int answer(const Four& planes, int question, SignMemo::Signs& known) {
    if (known[question] == SignMemo::unknown) [[unlikely]]
      known[question] = static_cast<std::int8_t>(work_out(planes, question));
    return known[question];
  }
  int work_out(const Four& planes, int question);
  int side(const Four& planes, bool narrow);
  template <class AnyRow>
  int shifted_side(const std::array<const AnyRow*, 4>& rows, const Four& planes,
                   int question) const;
  int break_tie(const Four& planes, SignMemo::Signs& known);

  Generator own_;
  const std::array<Point, 3>* periods_ = nullptr;
  /// Narrow rows count lengths in units of 2^unit_.
  int unit_ = 0;
  /// 2^unit_ and its inverse. Both are zero if they would be near or past the range of doubles.
  double unit_length_ = 0;
  double units_per_length_ = 0;
  std::vector<Entry> planes_;
  std::vector<FineRow> fine_rows_;
  std::vector<BigRow> big_rows_;
  std::vector<Junction> junctions_;
  SignMemo memo_;
  /// For planes that have no names in the memo.
  SignMemo::Signs unnamed_signs_;
};

}  // namespace vorotide::detail
