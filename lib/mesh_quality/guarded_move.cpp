#include <algorithm>
#include <utility>
#include <vorotide/lib/basics/parallel.hpp>
#include <vorotide/lib/mesh/compaction.hpp>
#include <vorotide/lib/mesh_quality/guarded_move.hpp>

namespace vorotide::detail {
namespace {

/// How far a face and its cells are past the limits, or 0 if they are within them.
double fault_at(const Mesh& mesh, const Survey& survey, Mesh::Index face,
                const QualityLimits& limits) {
  const FaceQuality quality = survey.quality(face);
  double fault = 0;
  for (const Mesh::Index cell : {mesh.face_sides[face].owner, mesh.face_sides[face].neighbor}) {
    if (cell != Mesh::none && !limits.admits(survey.cell(cell))) fault += 10;
  }
  if (limits.admits(quality)) return fault;
  const double excess =
      (quality.view > limits.least_view ? 0 : 2 + limits.least_view - quality.view) +
      2 * std::max(0.0, limits.least_cosine - quality.cosine) +
      std::max(0.0, 1 - limits.most_skewness / quality.skewness) +
      std::max(0.0, 1 - quality.volume_ratio / limits.least_volume_ratio);
  return fault + (excess < 10 ? 1e-3 + excess : 10);
}

/// Numbers without repeats, in the order in which they came.
class NumberSet {
 public:
  explicit NumberSet(std::size_t bound) : is_in_(bound) {}

  void add(Mesh::Index number) {
    if (number != Mesh::none && std::exchange(is_in_[number], 1) == 0) numbers_.push_back(number);
  }
  bool has(Mesh::Index number) const { return is_in_[number] != 0; }
  const std::vector<Mesh::Index>& numbers() const { return numbers_; }
  void clear() {
    for (const Mesh::Index number : numbers_) is_in_[number] = 0;
    numbers_.clear();
  }

 private:
  std::vector<std::uint8_t> is_in_;
  std::vector<Mesh::Index> numbers_;
};

}  // namespace

Faults faults_of(const Mesh& mesh, const Survey& survey, const LimitsOf& limits) {
  using Fault = std::pair<Mesh::Index, double>;
  const auto faults = collect<Fault>(mesh.face_count(), 2048, [&](Mesh::Index face, auto& out) {
    if (const double fault = fault_at(mesh, survey, face, limits(face)); fault > 0)
      out.emplace_back(face, fault);
  });
  return {faults.begin(), faults.end()};
}

std::vector<StuckFace> move_guarded(Mesh& mesh, Survey& survey, std::span<const PointMove> moves,
                                    std::span<const double> shares, const LimitsOf& limits,
                                    const Faults& old) {
  std::vector<Mesh::Index> handle_of(mesh.points.size(), Mesh::none);
  std::vector<std::uint8_t> is_moved(mesh.points.size());
  for (const PointMove& move : moves) {
    handle_of[move.point] = move.handle;
    is_moved[move.point] = 1;
  }
  const Rings faces_at = faces_at_points(mesh, is_moved);
  std::vector<std::uint8_t> steps(mesh.points.size());
  NumberSet stepped(mesh.points.size());
  NumberSet faces(mesh.face_count()), cells(mesh.cell_count());
  for (const PointMove& move : moves) stepped.add(move.handle);

  // Moves the handles of a face's points to their next share, at most once in a round. Returns
  // whether any of them has stepped down in this round. Those at the last share are added to
  // `stuck`.
  const auto step_down = [&](Mesh::Index face, std::vector<Mesh::Index>& stuck) {
    bool can_step = false;
    for (const Mesh::Index point : mesh.points_of(face)) {
      const Mesh::Index handle = handle_of[point];
      if (handle == Mesh::none) continue;
      if (!stepped.has(handle) && steps[handle] + 1U < shares.size()) {
        ++steps[handle];
        stepped.add(handle);
      }
      if (!stepped.has(handle)) stuck.push_back(handle);
      can_step = can_step || stepped.has(handle);
    }
    return can_step;
  };
  std::vector<StuckFace> stuck;
  std::vector<Mesh::Index> faulty;
  while (!stepped.numbers().empty()) {
    for (const PointMove& move : moves) {
      if (!stepped.has(move.handle)) continue;
      mesh.points[move.point] = move.from + shares[steps[move.handle]] * move.offset;
      for (const Mesh::Index face : faces_at[move.point]) faces.add(face);
    }
    for (const Mesh::Index face : faces.numbers()) {
      cells.add(mesh.face_sides[face].owner);
      cells.add(mesh.face_sides[face].neighbor);
    }
    survey.update(faces.numbers(), cells.numbers());
    for (const Mesh::Index cell : cells.numbers()) {
      for (const Mesh::Index face : mesh.faces_of(cell)) faces.add(face);
    }
    for (const Mesh::Index face : faulty) faces.add(face);
    faulty = collect<Mesh::Index>(faces.numbers().size(), 1024, [&](std::size_t k, auto& out) {
      const Mesh::Index face = faces.numbers()[k];
      const double fault = fault_at(mesh, survey, face, limits(face));
      if (fault == 0) return;
      const auto known = old.find(face);
      if (known == old.end() || fault > known->second + 1e-9) out.push_back(face);
    });
    for (NumberSet* set : {&faces, &cells, &stepped}) set->clear();
    stuck.clear();
    // A face's own points are the likeliest cause, and those of its cells the next.
    for (const Mesh::Index face : faulty) {
      std::vector<Mesh::Index> own, around;
      if (step_down(face, own)) continue;
      bool can_step = false;
      for (const Mesh::Index cell : {mesh.face_sides[face].owner, mesh.face_sides[face].neighbor}) {
        if (cell == Mesh::none) continue;
        for (const Mesh::Index other : mesh.faces_of(cell)) can_step |= step_down(other, around);
      }
      if (!can_step) stuck.push_back({face, own.empty() ? around : own});
    }
  }
  return stuck;
}

}  // namespace vorotide::detail
