#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vorotide/lib/mending/mender.hpp>

namespace vorotide::detail {
namespace {

constexpr double any_price = std::numeric_limits<double>::infinity();

}  // namespace

Mender::Baseline Mender::baseline() const {
  return {mesh_.mark(), quality_.penalty_change(), quality_.volume_change(), made_};
}

void Mender::go_back(const Baseline& to) {
  mesh_.undo(to.mark);
  made_ = to.made;
  quality_.update();
}

/// Moving the boundary has a price that rises steeply, but stays below that of a fault.
double Mender::price(const Baseline& from, double cell_volume) const {
  const double moved = std::abs(quality_.volume_change() - from.volume_change);
  return static_cast<double>(quality_.penalty_change() - from.penalty) / MeshQuality::fault +
         (cell_volume > 0 ? 0.7 * moved / (moved + 3e-3 * cell_volume) : 0);
}

bool Mender::is_sound_since(const Baseline& from) const {
  return std::ranges::all_of(mesh_.cells_changed_since(from.mark),
                             [&](Index cell) { return mesh_.is_sound(cell); });
}

std::vector<Mender::Trial> Mender::best_trials(Index cell, const std::vector<Remedy>& remedies,
                                               std::size_t count, double ceiling) {
  const Baseline start = baseline();
  const double volume = quality_.cell(cell).volume;
  std::vector<Trial> best;
  for (const Remedy& remedy : remedies) {
    if (remedy.apply(mesh_)) {
      quality_.update();
      const Trial trial = {remedy, price(start, volume) + remedy.cost};
      if (trial.price < (best.size() < count ? ceiling : best.back().price) &&
          is_sound_since(start)) {
        best.insert(std::ranges::upper_bound(best, trial.price, {}, &Trial::price), trial);
        if (best.size() > count) best.pop_back();
      }
    }
    mesh_.undo(start.mark);
  }
  quality_.update();
  return best;
}

void Mender::make(const Remedy& remedy) {
  remedy.apply(mesh_);
  quality_.update();
  ++made_[static_cast<int>(remedy.kind)];
}

bool Mender::improve(Index cell, Liberty liberty) {
  const std::vector<Trial> best =
      best_trials(cell, remedies_for(mesh_, quality_, cell, liberty), 1, 0);
  if (!best.empty()) make(best[0].remedy);
  return !best.empty();
}

/// Mends the faults in the cells that have changed, as far as single edits do.
void Mender::tidy_up_since(const Baseline& from) {
  for (int round = 0; round < 4; ++round) {
    bool has_helped = false;
    for (const Index cell : mesh_.cells_changed_since(from.mark)) {
      while (needs_work(cell, MeshQuality::fault) &&
             (improve(cell, Liberty::keep_cells) || improve(cell, Liberty::any))) {
        has_helped = true;
      }
    }
    if (!has_helped) return;
  }
}

/// Goes back unless it does.
bool Mender::pays_after_tidying(const Baseline& start, double cell_volume) {
  tidy_up_since(start);
  if (price(start, cell_volume) < -0.2) return true;
  go_back(start);
  return false;
}

/// Makes a split or a merge that does not pay, and sees whether tidying up after it does.
bool Mender::improve_by_detour(Index cell) {
  const Baseline start = baseline();
  const double volume = quality_.cell(cell).volume;
  std::vector<Remedy> remedies = remedies_for(mesh_, quality_, cell, Liberty::any);
  std::erase_if(remedies, [](const Remedy& remedy) {
    return remedy.kind == Remedy::Kind::collapse || remedy.kind == Remedy::Kind::join;
  });
  for (const Trial& first : best_trials(cell, remedies, 12, any_price)) {
    make(first.remedy);
    if (pays_after_tidying(start, volume)) return true;
  }
  return false;
}

/// The same for a few edits at random. Most are merges, which undo splits that led nowhere.
bool Mender::improve_by_chance(Index cell) {
  const Baseline start = baseline();
  const double volume = quality_.cell(cell).volume;
  std::mt19937_64 engine(quality_.work());
  for (int attempt = 0; attempt < 24 && needs_work(cell, MeshQuality::fault); ++attempt) {
    std::vector<Index> cells = {cell};
    for (int step = 0; step < 2 + attempt % 3; ++step) {
      const Index target = cells[engine() % cells.size()];
      std::vector<Remedy> remedies = remedies_for(mesh_, quality_, target, Liberty::any);
      if (engine() % 3 != 0)
        std::erase_if(remedies,
                      [](const Remedy& edit) { return edit.kind != Remedy::Kind::merge; });
      const std::vector<Trial> sound = best_trials(target, remedies, remedies.size(), any_price);
      if (sound.empty()) continue;
      make(sound[engine() % sound.size()].remedy);
      cells = mesh_.cells_changed_since(start.mark);
      std::erase_if(cells, [&](Index changed) { return mesh_.faces_of(changed).empty(); });
    }
    if (pays_after_tidying(start, volume)) return true;
  }
  return false;
}

bool Mender::needs_work(Index cell, MeshQuality::Penalty least) const {
  return quality_.work() < work_limit_ && quality_.worst_at(cell) >= least;
}

/// Treats each cell with a penalty of `least` or more while that helps. Returns whether it did.
bool Mender::sweep(MeshQuality::Penalty least, const std::function<bool(Index)>& attempt) {
  bool has_helped = false;
  for (Index cell = 0; cell < mesh_.cell_bound(); ++cell) {
    while (needs_work(cell, least) && attempt(cell)) {
      mesh_.forget();
      has_helped = true;
    }
  }
  return has_helped;
}

void Mender::mend() {
  work_limit_ = quality_.work() + 100'000'000 + 200 * mesh_.face_bound();
  const auto greedily = [&](MeshQuality::Penalty least, Liberty liberty) {
    for (int round = 0; round < 8; ++round) {
      if (!sweep(least, [&](Index cell) { return improve(cell, liberty); })) break;
    }
  };
  greedily(1, Liberty::keep_cells);
  greedily(1, Liberty::keep_features);
  // A round that fails may be followed by one with luckier planes.
  for (int round = 0, failures = 0; round < 48 && failures < 4; ++round) {
    greedily(MeshQuality::fault, Liberty::any);
    const auto detour = [&](Index cell) {
      return quality_.is_rejected(cell) &&
             (improve_by_detour(cell) || (failures > 0 && improve_by_chance(cell)));
    };
    failures = sweep(MeshQuality::fault, detour) ? 0 : failures + 1;
  }
}

void Mender::collapse_short_edges(double share) {
  for (Index number = 0; number < mesh_.face_bound(); ++number) {
    // A collapse may take the face away.
    for (std::size_t k = 0; k < mesh_.face(number).points.size(); ++k) {
      const EditableMesh::Face& face = mesh_.face(number);
      const Index a = face.points[k];
      const Index b = face.points[(k + 1) % face.points.size()];
      const double length = (mesh_.point(a) - mesh_.point(b)).norm();
      const auto is_short_for = [&](Index cell) {
        return cell == Mesh::none || std::pow(length / share, 3) < quality_.cell(cell).volume;
      };
      if (!is_short_for(face.sides.owner) || !is_short_for(face.sides.neighbor)) continue;
      const Baseline start = baseline();
      for (const auto& [kept, gone] : {std::pair(a, b), std::pair(b, a)}) {
        const Remedy remedy = {Remedy::Kind::collapse, kept, gone, 0, 1e-3 * length};
        if (remedy.apply(mesh_) && is_sound_since(start)) {
          quality_.update();
          if (quality_.penalty_change() <= start.penalty) {
            ++made_[static_cast<int>(remedy.kind)];
            mesh_.forget();
            k = -1;
            break;
          }
        }
        go_back(start);
      }
    }
  }
}

}  // namespace vorotide::detail
