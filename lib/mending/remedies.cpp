#include <algorithm>
#include <cmath>
#include <random>
#include <vorotide/lib/mending/edits.hpp>
#include <vorotide/lib/mending/remedies.hpp>

namespace vorotide::detail {
namespace {

/// Leaves the `count` items with the highest keys, the highest first.
template <class Item, class Key>
void keep_highest(std::vector<Item>& items, std::size_t count, const Key& key) {
  std::ranges::stable_sort(items, std::greater(), key);
  items.resize(std::min(items.size(), count));
}

class RemedyList {
 public:
  using Index = Mesh::Index;
  using Edge = EditableMesh::Edge;

  RemedyList(const EditableMesh& mesh, const MeshQuality& quality, Index cell, Liberty liberty)
      : mesh_(mesh),
        quality_(quality),
        cell_(cell),
        liberty_(liberty),
        centre_(quality.cell(cell).centre),
        size_(std::cbrt(std::abs(quality.cell(cell).volume))),
        edges_(mesh.edges_of(cell)),
        worst_(mesh.faces_of(cell)) {
    const auto penalty = [&](Index face) { return quality.face(face).penalty; };
    if (quality.cell(cell).penalty == 0)
      std::erase_if(worst_, [&](Index face) { return penalty(face) == 0; });
    keep_highest(worst_, 4, penalty);
  }

  std::vector<Remedy> make() {
    std::vector<Edge> rims = edges_;
    std::erase_if(rims,
                  [&](const Edge& edge) { return std::ranges::count(worst_, edge.face) == 0; });
    keep_highest(rims, 16, [&](const Edge& edge) { return -length(edge); });
    for (const Edge& edge : rims) {
      add_collapses(edge);
      add_join(edge.face, EditableMesh::face_across(edges_, edge));
    }
    if (liberty_ != Liberty::keep_cells) {
      add_merges();
      add_splits_at_notches();
      add_splits_across();
    }
    if (liberty_ == Liberty::any) add_splits_by_chance();
    return std::move(list_);
  }

 private:
  double length(const Edge& edge) const {
    return (mesh_.point(edge.to) - mesh_.point(edge.from)).norm();
  }
  Point outward(Index face) const {
    return quality_.face(face).area.normalized() * (mesh_.face(face).sides.owner == cell_ ? 1 : -1);
  }

  void add(const Remedy& remedy) {
    const auto is_same = [&](const Remedy& other) {
      return other.kind == remedy.kind && other.kept == remedy.kept && other.gone == remedy.gone;
    };
    if (std::ranges::none_of(list_, is_same)) list_.push_back(remedy);
  }

  void add_collapses(const Edge& edge) {
    const double share = length(edge) / size_;
    if (!(share < (liberty_ == Liberty::any ? 0.6 : 0.3))) return;
    const double slack = (liberty_ == Liberty::any ? 0.05 : 1e-4) * size_;
    add({Remedy::Kind::collapse, edge.from, edge.to, 0.01 + 0.3 * share, slack});
    add({Remedy::Kind::collapse, edge.to, edge.from, 0.01 + 0.3 * share, slack});
  }

  void add_join(Index a, Index b) {
    if (b == Mesh::none || a == b || mesh_.face(a).beyond(cell_) != mesh_.face(b).beyond(cell_))
      return;
    const double cosine = dot(outward(a), outward(b));
    const auto [small, large] =
        std::minmax({quality_.face(a).area.norm(), quality_.face(b).area.norm()});
    const bool is_speck =
        liberty_ == Liberty::any && small < 0.01 * size_ * size_ && small < 0.05 * large;
    const bool is_shaped = mesh_.face(a).is_boundary() || mesh_.face(a).sides.tag >= 0;
    if (is_shaped && cosine < smooth_cosine && !is_speck) return;
    add({Remedy::Kind::join, std::min(a, b), std::max(a, b), 0.01 + 0.2 * (1 - cosine)});
  }

  void add_merges() {
    std::vector<Index> faces = mesh_.faces_of(cell_);
    std::erase_if(faces, [&](Index face) { return mesh_.face(face).sides.neighbor == Mesh::none; });
    keep_highest(faces, 4, [&](Index face) { return quality_.face(face).area.norm(); });
    faces.insert(faces.end(), worst_.begin(), worst_.end());
    for (const Index face : faces) {
      Index small = cell_;
      Index large = mesh_.face(face).beyond(cell_);
      if (large == Mesh::none) continue;
      if (quality_.cell(small).volume > quality_.cell(large).volume) std::swap(small, large);
      const double ratio = quality_.cell(small).volume / quality_.cell(large).volume;
      add({Remedy::Kind::merge, large, small, 0.05 + (ratio > 0 ? 0.4 * ratio : 0)});
    }
  }

  void add_split(const Point& origin, const Point& normal) {
    if (normal.isZero(0)) return;
    list_.push_back(
        {Remedy::Kind::split, cell_, Mesh::none, 0.1, 0.04 * size_, origin, normal.normalized()});
    if (liberty_ != Liberty::any) return;
    list_.push_back(list_.back());
    list_.back().slack = 1e-3 * size_;
  }

  /// Through the deepest concave edges.
  void add_splits_at_notches() {
    std::vector<std::pair<double, Edge>> notches;
    for (const Edge& edge : edges_) {
      const Index across = EditableMesh::face_across(edges_, edge);
      if (edge.from > edge.to || across == Mesh::none) continue;
      const Point along = mesh_.point(edge.to) - mesh_.point(edge.from);
      const Point turn = outward(edge.face) - outward(across);
      if (dot(cross(outward(edge.face), outward(across)), along) < 0 && turn.norm() > 0.05)
        notches.emplace_back(turn.norm() * along.norm(), edge);
    }
    keep_highest(notches, 3, [](const auto& notch) { return notch.first; });
    for (const auto& [depth, edge] : notches) {
      const Point first = outward(edge.face);
      const Point second = outward(EditableMesh::face_across(edges_, edge));
      for (const Point& normal : {Point(first - second), first, second})
        add_split(mesh_.point(edge.from), normal);
    }
  }

  /// Between the centre and the bad faces, and across the cell's length.
  void add_splits_across() {
    for (const Index face : worst_) {
      const Point arm = quality_.face(face).centre - centre_;
      const Point sideways = arm - dot(arm, outward(face)) * outward(face);
      add_split(centre_, sideways);
      add_split(centre_ + arm / 3, arm);
      if (liberty_ != Liberty::any) continue;
      add_split(centre_, cross(arm, outward(face)));
      add_split(quality_.face(face).centre, outward(face));
    }
    Point farthest = Point::Zero();
    for (const Edge& edge : edges_) {
      const Point arm = mesh_.point(edge.from) - centre_;
      if (arm.squaredNorm() > farthest.squaredNorm()) farthest = arm;
    }
    add_split(centre_, farthest);
  }

  /// Other planes at each visit, by which a cell that is stuck can get free.
  void add_splits_by_chance() {
    std::mt19937_64 engine(quality_.work());
    const auto direction = [&] {
      Point vector;
      for (double& x : vector) x = static_cast<double>(engine() >> 11) * 0x1p-52 - 1;
      return vector;
    };
    for (int k = 0; k < 4 && !edges_.empty(); ++k) {
      const Edge edge = edges_[engine() % edges_.size()];
      const Point& corner = mesh_.point(edge.from);
      add_split(centre_, mesh_.point(edge.to) - corner);
      add_split((centre_ + corner) / 2, direction());
    }
  }

  const EditableMesh& mesh_;
  const MeshQuality& quality_;
  Index cell_;
  Liberty liberty_;
  Point centre_;
  double size_;
  std::vector<Edge> edges_;
  std::vector<Index> worst_;
  std::vector<Remedy> list_;
};

}  // namespace

bool Remedy::apply(EditableMesh& mesh) const {
  if (kind == Kind::collapse) return collapse_edge(mesh, gone, kept, slack);
  if (kind == Kind::join) return join_faces(mesh, kept, gone);
  if (kind == Kind::merge) return merge_cells(mesh, kept, gone);
  return split_cell(mesh, kept, origin, normal, slack);
}

std::vector<Remedy> remedies_for(const EditableMesh& mesh, const MeshQuality& quality,
                                 Mesh::Index cell, Liberty liberty) {
  return RemedyList(mesh, quality, cell, liberty).make();
}

}  // namespace vorotide::detail
