#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/basics/hyperplane.hpp>
#include <vorotide/lib/complex/cut_options.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide {

/// Convex cells of one dimension that share their faces, in a space of up to 12 dimensions.
///
/// A complex may be weak: a flat side of a cell may consist of several facets, as beside a crack.
/// Cells still meet in whole faces. Pieces keep their parent and its arrays, and periodic faces
/// stay paired. Bad arguments throw InputError, sizes past a limit LimitError, and nothing has
/// changed. Const members may be called from many threads at once.
class VOROTIDE_EIGEN_ABI Complex {
 public:
  /// A vertex, an edge, and so on up to a cell. When a face is split, one piece keeps its index.
  /// The index of a face that has gone is never used again, and asking about it throws.
  struct Face {
    int dimension;
    std::uint32_t index;

    bool operator==(const Face&) const = default;
  };

  /// Throws InputError, with the cell's number, unless all cells are closed and convex. Polygons in
  /// z = 0 give a space of two dimensions.
  explicit Complex(const Mesh& mesh);

  /// One cell. Its facets on the low and high side of axis k have the tags 2k and 2k + 1.
  static Complex box(const Eigen::VectorXd& low, const Eigen::VectorXd& high);

  /// Points are columns. Each simplex is `dimension` + 1 successive elements of `corners`.
  static Complex simplices(const Eigen::MatrixXd& points, std::span<const Mesh::Index> corners,
                           int dimension);

  Complex(const Complex& other);
  Complex(Complex&& other) noexcept;
  Complex& operator=(const Complex& other);
  Complex& operator=(Complex&& other) noexcept;
  ~Complex();

  /// Of the cells, and of the space that they lie in.
  int dimension() const;
  int space_dimension() const;

  std::vector<Face> faces(int dimension) const;
  std::vector<Face> cells() const { return faces(dimension()); }
  /// The faces of that dimension which lie in the face, or hold it.
  std::vector<Face> incident(Face face, int dimension) const;

  /// A vertex's position; for other faces the mean of their vertices.
  Eigen::VectorXd point(Face face) const;
  /// Length, area, volume and so on; 1 for a vertex.
  double measure(Face face) const;
  /// The sum of the cells' measures.
  double volume() const;
  /// The number, in the input, of the cell that this one is part of.
  Mesh::Index parent(Face cell) const;
  /// The wall or cut that made a facet, or -1.
  int tag(Face facet) const;

  /// Splits every cell that the hyperplane crosses, and returns their number. Costs what it splits,
  /// unless cells are to be dropped.
  std::size_t cut(const Hyperplane& plane, const CutOptions& options = {});
  /// Splits only the cells that meet the part of the hyperplane inside all `bounds`.
  std::size_t cut(const Hyperplane& plane, std::span<const Hyperplane> bounds,
                  const CutOptions& options = {});
  /// Splits only the cells that meet a planar convex polygon, in a space of three dimensions. It
  /// wraps around each periodic axis along which it is no longer than the period.
  std::size_t cut(std::span<const Point> polygon, const CutOptions& options = {});

  bool is_weak() const;
  /// Divides faces until each flat side is one facet. Polygons are divided between their vertices;
  /// faces of higher dimension get one new vertex each.
  void make_true();

  /// Collapses the edges shorter than `length`, and then the cells thinner than that, which vanish.
  /// The boundary stays in place. Up to three dimensions, a collapse that would
  /// invert a cell or warp a face by more than `max_warp` degrees is left out.
  void collapse(double length, double max_warp = 20);

  /// The complex, one dimension down, in which the hyperplane meets this one.
  Complex slice(const Hyperplane& plane, double tolerance = CutOptions().tolerance) const;
  /// The same for the level set of a field that is given at the vertices and linear along the
  /// edges. It is exact for a field that is linear in each cell, as on simplices.
  Complex isosurface(const std::function<double(Face vertex)>& field, double level) const;

  /// For polygons and polyhedra in up to three dimensions. Cells are in the order of their parents,
  /// with their arrays and fresh measures. Real point arrays are interpolated.
  Mesh mesh() const;

  /// Throws InvariantError unless links agree, each facet has at most one cell on either side and
  /// the boundary of every face is closed, with a sphere's Euler number.
  void validate() const;

  /// Set operations on complexes that fill part of the same space. The first two give pieces of the
  /// cells of `a`, and new facets take the tags of the boundary of `b`.
  friend Complex intersect(const Complex& a, const Complex& b);
  friend Complex subtract(const Complex& a, const Complex& b);
  /// Gives the cells of `a`, and pieces of those of `b`, whose parents are numbered on from those
  /// of `a`. It has the cell arrays that both have, and neither point arrays nor periods.
  friend Complex unite(const Complex& a, const Complex& b);

 private:
  struct State;
  explicit Complex(State&& state);

  std::unique_ptr<State> state_;
};

Complex intersect(const Complex& a, const Complex& b);
Complex subtract(const Complex& a, const Complex& b);
Complex unite(const Complex& a, const Complex& b);

}  // namespace vorotide
