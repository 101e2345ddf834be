#include <fmt/format.h>

#include <vorotide/io/cdd/cdd_file.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/lib/convex/shape.hpp>

namespace vorotide {
namespace {

/// Collects the rows of a file as text. The linearity rows (equations or lines) must be added
/// first.
class CddText {
 public:
  void add(double head, const Eigen::Ref<const Eigen::VectorXd>& tail) {
    // Adding zero turns -0 into 0.
    text_ += fmt::format(" {}", head + 0.0);
    for (const double value : tail) text_ += fmt::format(" {}", value + 0.0);
    end_row();
  }

  void add(const std::vector<Hyperplane>& planes) {
    for (const Hyperplane& plane : planes) add(plane.offset, -plane.normal);
  }

  void add_columns(double head, const Eigen::MatrixXd& columns) {
    for (Eigen::Index k = 0; k < columns.cols(); ++k) add(head, columns.col(k));
  }

  /// With `generators`, each row that is a point is scaled so that its first entry is 1.
  void add(const std::vector<detail::ExactVector>& rows, bool generators) {
    for (const detail::ExactVector& row : rows) {
      const mpz_class divisor = generators && !row.is_direction() ? row[0] : mpz_class(1);
      for (int k = 0; k < row.size(); ++k) {
        mpq_class value(row[k], divisor);
        value.canonicalize();
        text_ += ' ' + value.get_str();
      }
      end_row();
    }
  }

  void end_linearity() { linear_ = rows_; }

  void write(const std::filesystem::path& path, char kind, const detail::Shape& shape) const {
    std::string head = fmt::format("{}-representation\n", kind);
    if (linear_ > 0) {
      head += fmt::format("linearity {}", linear_);
      for (int row = 1; row <= linear_; ++row) head += fmt::format(" {}", row);
      head += '\n';
    }
    head += fmt::format("begin\n {} {} {}\n", rows_, shape.ambient() + 1,
                        shape.rational ? "rational" : "real");
    detail::write_file(path, head + text_ + "end\n");
  }

 private:
  void end_row() {
    text_ += '\n';
    ++rows_;
  }

  std::string text_;
  int rows_ = 0;
  int linear_ = 0;
};

}  // namespace

void write_ine(const std::filesystem::path& path, const ConvexBody& body) {
  const detail::Shape& shape = detail::Shape::of(body);
  CddText text;
  if (shape.facets.empty() && shape.equations.empty()) {
    text.add(body.is_empty() ? -1 : 1, Eigen::VectorXd::Zero(shape.ambient()));
  } else if (shape.rational) {
    text.add(shape.exact->get().constraints.two_way, false);
    text.end_linearity();
    text.add(shape.exact->get().constraints.one_way, false);
  } else {
    text.add(shape.equations);
    text.end_linearity();
    for (const auto& facet : shape.facets) text.add(facet.plane.offset, -facet.plane.normal);
  }
  text.write(path, 'H', shape);
}

void write_ext(const std::filesystem::path& path, const ConvexBody& body) {
  const detail::Shape& shape = detail::Shape::of(body);
  CddText text;
  if (shape.rational) {
    text.add(shape.exact->get().generators.two_way, true);
    text.end_linearity();
    text.add(shape.exact->get().generators.one_way, true);
  } else {
    text.add_columns(0, shape.lines);
    text.end_linearity();
    text.add_columns(1, shape.points);
    text.add_columns(0, shape.rays);
  }
  text.write(path, 'V', shape);
}

}  // namespace vorotide
