#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/convex/double_description.hpp>

namespace vorotide::detail {
namespace {

/// The vectors orthogonal to all rows so far.
struct NullSpace {
  std::vector<ExactVector> basis;

  explicit NullSpace(int size) {
    for (int k = 0; k < size; ++k) basis.push_back(ExactVector::axis(size, k));
  }

  /// Restricts the space to the vectors orthogonal to the row. Returns false if the row depends on
  /// earlier ones. Otherwise `lost` is the vector that left the basis, oriented to the row's
  /// positive side.
  bool restrict_to(const ExactVector& row, ExactVector& lost) {
    const auto pivot = std::find_if(basis.begin(), basis.end(),
                                    [&](const auto& line) { return dot_sign(row, line) != 0; });
    if (pivot == basis.end()) return false;
    lost = dot_sign(row, *pivot) > 0 ? *pivot : -*pivot;
    basis.erase(pivot);
    for (ExactVector& line : basis) line = slide_onto(row, line, lost);
    return true;
  }
};

/// Random order gives the expected bounds of Clarkson and Shor. In high dimensions, inputs tend to
/// have few rows and much symmetry, and sorted order then keeps the intermediate cones smaller
/// (Fukuda and Prodon).
std::vector<int> insertion_order(const std::vector<ExactVector>& rows, int size) {
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  if (size > 7) {
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rows[a] < rows[b]; });
    return order;
  }
  // std::shuffle differs between standard libraries, and results should not.
  std::mt19937 random(1);
  for (std::size_t k = order.size(); k > 1; --k) std::swap(order[k - 1], order[random() % k]);
  return order;
}

/// Motzkin's double description method on the adjacency graph of the rays. Each row that is not yet
/// inserted is listed as `waiting` at one ray that it cuts off, so inserting it visits only the
/// part of the cone that changes.
class ConeCutter {
 public:
  struct Ray {
    ExactVector vector;
    /// The rows that the ray lies on, as positions in inserted().
    std::vector<int> tight;
    std::vector<int> neighbors, waiting;
    int asked_by = -1;
    int sign = 0;
    bool alive = true;
  };

  ConeCutter(const ConeRows& rows, int size)
      : rows_(rows.one_way), lines_(size), waits_at_(rows_.size(), -1) {
    ExactVector lost;
    for (const ExactVector& row : rows.two_way) lines_.restrict_to(row, lost);
    const std::vector<int> order = insertion_order(rows_, size);
    std::vector<int> later;
    for (const int row : order) {
      if (lines_.restrict_to(rows_[row], lost)) {
        extend_simplex(row, lost);
      } else {
        later.push_back(row);
      }
    }
    rank_ = static_cast<int>(rays_.size());
    std::vector<int> all(rank_);
    std::iota(all.begin(), all.end(), 0);
    for (const int row : later) wait_at_one_of(all, row);

    const std::size_t most_rays = 2'000'000 / size + 32 * rows_.size();
    for (const int row : later) {
      if (waits_at_[row] >= 0) cut(row);
      if (rays_.size() - free_.size() > most_rays) {
        throw LimitError("the polyhedron needs more than " + std::to_string(most_rays) +
                         " vertices or facets, the limit for this input");
      }
    }
  }

  std::vector<Ray>& rays() { return rays_; }
  std::vector<ExactVector>& lines() { return lines_.basis; }
  /// The rows that were not redundant when their turn came.
  const std::vector<int>& inserted() const { return inserted_; }

 private:
  void extend_simplex(int row, const ExactVector& vector) {
    const int place = static_cast<int>(rays_.size());
    Ray added{.vector = vector};
    for (int k = 0; k < place; ++k) {
      rays_[k].vector = slide_onto(rows_[row], rays_[k].vector, vector);
      rays_[k].tight.push_back(place);
      rays_[k].neighbors.push_back(place);
      added.tight.push_back(k);
    }
    added.neighbors = added.tight;
    rays_.push_back(std::move(added));
    inserted_.push_back(row);
  }

  void wait_at_one_of(const std::vector<int>& candidates, int row) {
    const auto found = std::find_if(candidates.begin(), candidates.end(), [&](int ray) {
      return dot_sign(rows_[row], rays_[ray].vector) < 0;
    });
    waits_at_[row] = found == candidates.end() ? -1 : *found;
    if (found != candidates.end()) rays_[*found].waiting.push_back(row);
  }

  /// Makes the ray in which the row crosses the edge between two rays, and links it to the kept
  /// one.
  int split_edge(int row, int kept, int gone) {
    if (free_.empty()) {
      free_.push_back(static_cast<int>(rays_.size()));
      rays_.emplace_back();
    }
    const int made = free_.back();
    free_.pop_back();
    rays_[made] = {.vector = slide_onto(rows_[row], rays_[gone].vector, rays_[kept].vector),
                   .tight = common_elements(rays_[kept].tight, rays_[gone].tight),
                   .neighbors = {kept}};
    rays_[kept].neighbors.push_back(made);
    return made;
  }

  void cut(int row) {
    // The rays cut off are connected, and each ray on the new facet is next to one of them.
    std::vector<int> gone = {waits_at_[row]};
    std::vector<int> facet;
    std::vector<int> kept;
    rays_[gone[0]].asked_by = row;
    rays_[gone[0]].sign = -1;
    for (std::size_t i = 0; i < gone.size(); ++i) {
      const std::vector<int> neighbors = std::move(rays_[gone[i]].neighbors);
      for (const int other : neighbors) {
        Ray& ray = rays_[other];
        if (std::exchange(ray.asked_by, row) != row) {
          ray.sign = dot_sign(rows_[row], ray.vector);
          (ray.sign < 0 ? gone : kept).push_back(other);
          if (ray.sign == 0) facet.push_back(other);
        }
        if (ray.sign > 0) facet.push_back(split_edge(row, other, gone[i]));
      }
    }
    // Unlinks the rays that are cut off. Edges within the new facet are dropped too, because join()
    // finds all of those anew.
    for (const int ray : kept) {
      std::erase_if(rays_[ray].neighbors, [&](int other) {
        return rays_[other].asked_by == row && rays_[other].sign < (rays_[ray].sign == 0 ? 1 : 0);
      });
    }
    join(facet);
    inserted_.push_back(row);
    for (const int ray : gone) {
      for (const int other : rays_[ray].waiting) {
        if (other != row) wait_at_one_of(facet, other);
      }
      rays_[ray] = {.alive = false};
      free_.push_back(ray);
    }
  }

  void join(const std::vector<int>& facet) {
    Sets tight;
    tight.reserve(facet.size());
    for (const int ray : facet) tight.push_back(std::move(rays_[ray].tight));
    for (const auto& [a, b] : adjacent_pairs(tight, rank_ - 2)) {
      rays_[facet[a]].neighbors.push_back(facet[b]);
      rays_[facet[b]].neighbors.push_back(facet[a]);
    }
    for (std::size_t k = 0; k < facet.size(); ++k) {
      tight[k].push_back(static_cast<int>(inserted_.size()));
      rays_[facet[k]].tight = std::move(tight[k]);
    }
  }

  const std::vector<ExactVector>& rows_;
  NullSpace lines_;
  std::vector<Ray> rays_;
  std::vector<int> waits_at_, inserted_, free_;
  int rank_ = 0;
};

}  // namespace

DoubleDescription describe_cone(const ConeRows& rows, int size) {
  ConeCutter cutter(rows, size);
  DoubleDescription result;
  result.dual.two_way = std::move(cutter.lines());
  Sets tight;
  for (ConeCutter::Ray& ray : cutter.rays()) {
    if (!ray.alive) continue;
    result.dual.one_way.push_back(std::move(ray.vector));
    for (int& place : ray.tight) place = cutter.inserted()[place];
    tight.push_back(std::move(ray.tight));
  }
  Sets on_row = transposed(tight, static_cast<int>(rows.one_way.size()));
  std::vector<int> inserted = cutter.inserted();
  std::sort(inserted.begin(), inserted.end());

  NullSpace span(size);
  ExactVector lost;
  const auto add_equation = [&](const ExactVector& row) {
    if (span.restrict_to(row, lost)) result.given.two_way.push_back(row);
  };
  for (const ExactVector& row : rows.two_way) add_equation(row);
  std::vector<int> proper;
  Sets faces;
  for (const int row : inserted) {
    if (on_row[row].size() == tight.size()) {
      add_equation(rows.one_way[row]);
    } else {
      proper.push_back(row);
      faces.push_back(std::move(on_row[row]));
    }
  }
  for (const int k : maximal_sets(faces, static_cast<int>(tight.size()))) {
    result.given.one_way.push_back(rows.one_way[proper[k]]);
    result.sources.push_back(proper[k]);
    result.incidence.push_back(std::move(faces[k]));
  }
  return result;
}

}  // namespace vorotide::detail
