#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <vorotide/io/sites/file_frame.hpp>
#include <vorotide/lib/basics/bounds.hpp>

namespace vorotide::detail {
namespace {

// The bounds of all processes together.
Bounds common_bounds(const Bounds& own, const ReadOptions& options) {
  std::vector<std::int64_t> bits;
  for (const Point& corner : {own.low, own.high}) {
    for (const double value : corner) bits.push_back(std::bit_cast<std::int64_t>(value));
  }
  bits = gathered(options, std::move(bits));
  Bounds all;
  for (std::size_t k = 0; k < bits.size(); ++k) {
    const auto value = std::bit_cast<double>(bits[k]);
    double& bound = (k % 6 < 3 ? all.low : all.high)[k % 3];
    bound = k % 6 < 3 ? std::min(bound, value) : std::max(bound, value);
  }
  return all;
}

bool is_flat_in_space(const FileFrame& frame, const ReadOptions& options) {
  Bounds bounds;
  for (const Point& position : frame.positions) {
    bounds.stretch(position);
    if (bounds.low.z() != bounds.high.z()) break;
  }
  bounds = common_bounds(bounds, options);
  return frame.dimension == 3 && bounds.low.z() == bounds.high.z() && bounds.low != bounds.high;
}

// A direction for a missing edge: a unit vector perpendicular to the non-zero edges, along `axis`
// if that is possible.
Point free_direction(const std::array<Point, 3>& edges, int axis) {
  const Point& a = edges[(axis + 1) % 3];
  const Point& b = edges[(axis + 2) % 3];
  if (a != Point::Zero() && b != Point::Zero()) {
    const Point normal = cross(a, b).normalized();
    return normal[axis] < 0 ? Point(-normal) : normal;
  }
  const Point other = (a + b).normalized();
  const int from = std::abs(other[axis]) < 0.9 ? axis : (axis + 1) % 3;
  return (Point::Unit(from) - other[from] * other).normalized();
}

// Moves the sides of the box that are not walls outwards until they enclose the sites. All lengths
// are measured along the sides' normals.
class BoxFitter {
 public:
  BoxFitter(FileFrame& frame, std::size_t count, const ReadOptions& options)
      : frame_(frame), box_(*frame.box), count_(count) {
    if (frame.dimension == 2) box_.edges[2] = Point::UnitZ();
    for (int axis = 0; axis < 3; ++axis) {
      has_no_length_[axis] = box_.edges[axis] == Point::Zero();
      if (has_no_length_[axis]) box_.edges[axis] = free_direction(box_.edges, axis);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const Point normal =
          cross(box_.edges[(axis + 1) % 3], box_.edges[(axis + 2) % 3]).normalized();
      normals_.row(axis) = dot(normal, box_.edges[axis]) < 0 ? Point(-normal) : normal;
      heights_[axis] = normals_.row(axis).dot(box_.edges[axis]);
    }
    for (const Point& position : frame.positions) sites_.stretch(Point(normals_ * position));
    sites_ = common_bounds(sites_, options);
  }

  // Returns false, and adds a note that says why, if no box fits.
  bool fit() {
    Point extents = Point::Zero();
    std::array<bool, 3> wraps = {false, false, false};
    for (int axis = 0; axis < frame_.dimension; ++axis) {
      if (is_contradicted(axis)) return false;
      wraps[axis] = box_.periodic[axis];
      extents[axis] = wraps[axis] ? heights_[axis] : spread(axis);
    }
    padding_ = grid_spacing(extents, count_, wraps) / 2;
    for (int axis = 0; axis < frame_.dimension; ++axis) {
      const bool is_inverted = box_.high && box_.edges[axis][axis] < 0;
      if (!wraps[axis] && heights_[axis] > 0 && !is_inverted) stretch(axis);
    }
    return true;
  }

 private:
  double spread(int axis) const { return std::max(sites_.high[axis] - sites_.low[axis], 0.0); }

  bool is_contradicted(int axis) {
    std::string cause;
    if (has_no_length_[axis] && box_.periodic[axis]) {
      cause = fmt::format("the box has no length along {}, and so cannot wrap", "xyz"[axis]);
    } else if (box_.is_guess[axis] && spread(axis) > 1.05 * heights_[axis]) {
      cause = fmt::format("the sites spread over {:.6g} along {}, but {} is {:.6g} long",
                          spread(axis), "xyz"[axis], box_.guess, heights_[axis]);
    } else {
      return false;
    }
    frame_.notes.push_back({fmt::format("{}: {}; give --box", box_.place, cause), "--box", true});
    return true;
  }

  // How far a side has to move out for a site that lies `excess` beyond it.
  double shift(int axis, int end, double excess) const {
    const FileBox::Side side = box_.sides[2 * axis + end];
    const double magnitude = std::max(-sites_.low[axis], sites_.high[axis]);
    // Rounding could put a site on a slanted side outside, so one very near it counts as beyond it.
    const bool is_slanted = normals_.row(axis).cwiseAbs().maxCoeff() != 1;
    const double doubt = is_slanted ? 1e-12 * (heights_[axis] + magnitude) : 0;
    if (!has_no_length_[axis] && (side == FileBox::Side::wall || excess <= -doubt)) return 0;
    const bool is_close = side == FileBox::Side::shrunk && !has_no_length_[axis];
    return excess + std::max(is_close ? 1e-4 * heights_[axis] : padding_, 1e-12 * magnitude);
  }

  void stretch(int axis) {
    if (count_ == 0 && !has_no_length_[axis]) return;
    const Point edge = box_.edges[axis];
    const double low = normals_.row(axis).dot(box_.origin);
    const bool is_stated = box_.high && normals_(axis, axis) == 1 && !has_no_length_[axis];
    const double high = is_stated ? (*box_.high)[axis] : low + heights_[axis];
    const double down = count_ == 0 ? 0 : shift(axis, 0, low - sites_.low[axis]);
    const double up = count_ == 0 ? 0 : shift(axis, 1, sites_.high[axis] - high);
    if (down == 0 && up == 0 && !has_no_length_[axis]) return;
    box_.origin -= down / heights_[axis] * edge;
    box_.edges[axis] += (down + up) / heights_[axis] * edge;
    if (box_.high) (*box_.high)[axis] = high + up;
    frame_.notes.push_back(
        {fmt::format(
             has_no_length_[axis]
                 ? fmt::runtime("the box has no length along {}, and is padded around the "
                                "sites there; --box or --lattice gives another")
                 : fmt::runtime("some sites lie outside the file's box along {}, so the box "
                                "is widened; --box or --lattice gives another box"),
             "xyz"[axis]),
         "--box"});
  }

  FileFrame& frame_;
  FileBox& box_;
  std::size_t count_;
  std::array<bool, 3> has_no_length_ = {};
  Eigen::Matrix3d normals_;
  Point heights_;
  Bounds sites_;
  double padding_ = 0;
};

void settle_box(FileFrame& frame, std::size_t count, const ReadOptions& options) {
  FileBox& box = *frame.box;
  bool needs_fit = false;
  bool is_guessed = false;
  std::string wrapped;
  for (int axis = 0; axis < frame.dimension; ++axis) {
    const bool is_void = box.edges[axis] == Point::Zero();
    if (options.periodic) {
      box.periodic[axis] = (static_cast<int>(*options.periodic) >> axis & 1) != 0;
    } else if (is_void && box.is_periodic_by_guess) {
      box.periodic[axis] = false;
    }
    if (box.periodic[axis]) wrapped += "xyz"[axis];
    const bool is_walled = box.sides[2 * axis] == FileBox::Side::wall &&
                           box.sides[2 * axis + 1] == FileBox::Side::wall;
    is_guessed = is_guessed || box.is_guess[axis];
    needs_fit = needs_fit || is_guessed || is_void || (!box.periodic[axis] && !is_walled);
  }
  if (needs_fit && !BoxFitter(frame, count, options).fit()) return;
  frame.domain = box.domain(frame.dimension);
  if (is_guessed) frame.notes.push_back({"using " + box.guess + "; --box gives another", "--box"});
  if (box.is_periodic_by_guess && !options.periodic && !wrapped.empty()) {
    frame.notes.push_back(
        {fmt::format("the file does not say which axes wrap; using --periodic {}, "
                     "which may also be fewer axes or none",
                     wrapped),
         "--periodic"});
  }
}

}  // namespace

SiteFrame with_domain(FileFrame frame, const ReadOptions& options) {
  std::size_t count = 0;
  for (const std::int64_t own : gathered(options, {std::ssize(frame.ids)})) count += own;
  if (count == 0 && frame.row_count > 0 && !options.select.empty())
    frame.notes.push_back({"--select leaves no site in a frame"});
  if (frame.box) settle_box(frame, count, options);
  if (is_flat_in_space(frame, options)) {
    frame.notes.push_back(
        {"all sites have the same z, so the cells are prisms; --dimension 2 gives polygons",
         "--dimension"});
  }
  return std::move(static_cast<SiteFrame&>(frame));
}

}  // namespace vorotide::detail
