#include <algorithm>
#include <tuple>
#include <vorotide/lib/basics/sorting.hpp>
#include <vorotide/voronoi/mesh/extract.hpp>
#include <vorotide/voronoi/mpi/piece.hpp>
#include <vorotide/voronoi/mpi/proof.hpp>

namespace vorotide::detail {
namespace {

/// A face between an own cell and a cell of another rank. Both ranks describe it as the lower rank
/// sees it, so that their descriptions are equal.
struct Seam {
  std::int64_t first, second;
  Shift shift;
  std::int32_t corners;

  friend bool operator==(const Seam&, const Seam&) = default;
  friend bool operator<(const Seam& a, const Seam& b) {
    return std::tie(a.first, a.second, a.shift, a.corners) <
           std::tie(b.first, b.second, b.shift, b.corners);
  }
};

/// The mesh of a rank's own cells, taken from the mesh of its own sites and ghosts.
class Piece {
 public:
  using Index = Mesh::Index;

  Piece(const Shard& shard, int rank)
      : shard_(shard), rank_(rank), whole_(extract_mesh(shard.diagram())) {
    const DataArray& indices = *find_array(whole_.cell_arrays, "id");
    indices_ = std::get<std::vector<std::int64_t>>(indices.values);
    std::vector<Index> cells(shard.owned().size(), Mesh::none);
    for (Index cell = 0; cell < whole_.cell_count(); ++cell) {
      if (row_of(cell) < cells.size()) cells[row_of(cell)] = cell;
    }
    std::erase(cells, Mesh::none);
    cell_of_.assign(whole_.cell_count(), Mesh::none);
    for (Index k = 0; k < std::ssize(cells); ++k) cell_of_[cells[k]] = k;
    copy_faces();
    for (const Index cell : cells) {
      for (const Index face : whole_.faces_of(cell)) mesh.cell_faces.push_back(face_of_[face]);
      mesh.cell_offsets.push_back(std::ssize(mesh.cell_faces));
    }
    for (const DataArray& array : whole_.cell_arrays) {
      DataArray& copy = mesh.cell_arrays.emplace_back(select_rows(array, cells));
      if (&array != &indices) continue;
      for (std::int64_t& id : std::get<std::vector<std::int64_t>>(copy.values))
        id = shard.row_ids()[shard.row_of(id)];
    }
    mesh.dimension = whole_.dimension;
    mesh.periods = whole_.periods;
    mesh.box_corner = whole_.box_corner;
    whole_ = {};
    for (auto& [peer, list] : seams) std::sort(list.begin(), list.end());
  }

  Mesh mesh;
  /// For each other rank, the seams to it in sorted order, each with its face in `mesh`.
  std::map<int, std::vector<std::pair<Seam, Index>>> seams;

 private:
  std::size_t row_of(Index cell) const { return shard_.row_of(indices_[cell]); }

  void copy_faces() {
    face_of_.assign(whole_.face_count(), Mesh::none);
    std::vector<Index> point_of(whole_.points.size(), Mesh::none);
    mesh.face_points.reserve(whole_.face_points.size());
    for (Index face = 0; face < whole_.face_count(); ++face) {
      Mesh::Sides sides = whole_.face_sides[face];
      const auto is_own = [&](Index cell) {
        return cell != Mesh::none && cell_of_[cell] != Mesh::none;
      };
      const bool turned = !is_own(sides.owner);
      if (turned) std::swap(sides.owner, sides.neighbor);
      if (!is_own(sides.owner)) continue;
      face_of_[face] = mesh.face_count();
      const std::span<const Index> ring = whole_.points_of(face);
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const Index point = ring[turned ? ring.size() - 1 - k : k];
        if (point_of[point] == Mesh::none) {
          point_of[point] = std::ssize(mesh.points);
          mesh.points.push_back(whole_.points[point]);
        }
        mesh.face_points.push_back(point_of[point]);
      }
      const Index beyond =
          sides.twin != Mesh::none ? whole_.face_sides[sides.twin].owner : sides.neighbor;
      if (beyond != Mesh::none && !is_own(beyond)) {
        note_seam(sides, beyond, ring.size());
        sides = {.owner = sides.owner};
      }
      sides.owner = cell_of_[sides.owner];
      if (sides.neighbor != Mesh::none) sides.neighbor = cell_of_[sides.neighbor];
      mesh.face_sides.push_back(sides);
      mesh.face_offsets.push_back(std::ssize(mesh.face_points));
    }
    for (Mesh::Sides& sides : mesh.face_sides) {
      if (sides.twin != Mesh::none) sides.twin = face_of_[sides.twin];
    }
  }

  void note_seam(const Mesh::Sides& sides, Index beyond, std::size_t corners) {
    const int peer = shard_.rank_of_row(row_of(beyond));
    Seam seam = {shard_.row_ids()[row_of(sides.owner)], shard_.row_ids()[row_of(beyond)],
                 sides.shift, static_cast<std::int32_t>(corners)};
    if (peer < rank_) {
      std::swap(seam.first, seam.second);
      for (int& step : seam.shift) step = -step;
    }
    seams[peer].emplace_back(seam, mesh.face_count());
  }

  const Shard& shard_;
  int rank_;
  Mesh whole_;
  std::vector<std::int64_t> indices_;
  std::vector<Index> cell_of_, face_of_;
};

/// Pairs the points that two pieces have in common, and gives each pair the same coordinates.
class Welder {
 public:
  enum class Fit : std::uint8_t { good, doubtful, none };

  /// Collective.
  Welder(Channel& channel, Piece& piece) : channel_(channel), mesh_(piece.mesh) {
    Mail out;
    for (const auto& [peer, faces] : piece.seams) {
      std::vector<Seam> seams;
      for (const auto& [seam, face] : faces) {
        seams.push_back(seam);
        if (seam.shift != Shift{0, 0, 0}) continue;
        for (const Mesh::Index point : mesh_.points_of(face)) offered_[peer].push_back(point);
      }
      out[peer].put(seams);
      out[peer].put(coordinates(offered_[peer]));
    }
    Mail in = channel.exchange(std::move(out));
    if (in.size() != piece.seams.size()) fit = Fit::none;
    for (auto& [peer, letter] : in) {
      const auto& faces = piece.seams[peer];
      if (!std::ranges::equal(letter.take<Seam>(), faces, {}, {},
                              &std::pair<Seam, Mesh::Index>::first)) {
        fit = Fit::none;
        continue;
      }
      const std::vector<Point> points = letter.take<Point>();
      std::vector<Mesh::Index>& partners = partners_[peer];
      for (const auto& [seam, face] : faces) {
        if (seam.shift == Shift{0, 0, 0})
          align(mesh_.points_of(face), &points[partners.size()], partners);
      }
    }
  }

  /// Collective. Exchanges coordinates until all ranks that share a point have the
  /// lexicographically least of their versions.
  void weld() {
    for (bool changed = true; channel_.any(std::exchange(changed, false));) {
      Mail out;
      for (const auto& [peer, points] : offered_) out[peer].put(coordinates(points));
      for (auto& [peer, letter] : channel_.exchange(std::move(out))) {
        const std::vector<Point> points = letter.take<Point>();
        for (std::size_t k = 0; k < points.size(); ++k) {
          Point& own = mesh_.points[partners_[peer][k]];
          if (!std::lexicographical_compare(points[k].begin(), points[k].end(), own.begin(),
                                            own.end()))
            continue;
          own = points[k];
          changed = true;
        }
      }
    }
  }

  Fit fit = Fit::good;

 private:
  std::vector<Point> coordinates(std::span<const Mesh::Index> points) const {
    std::vector<Point> list;
    list.reserve(points.size());
    for (const Mesh::Index point : points) list.push_back(mesh_.points[point]);
    return list;
  }

  /// Appends to `partners` the own point that matches each point of the other rank's ring. That
  /// ring runs the other way round, and may start at any corner.
  void align(std::span<const Mesh::Index> ring, const Point* other,
             std::vector<Mesh::Index>& partners) {
    const std::size_t size = ring.size();
    const auto partner = [&](std::size_t start, std::size_t k) {
      return ring[(start + size - k) % size];
    };
    std::size_t best = 0;
    double least = infinity;
    double shortest = infinity;
    for (std::size_t start = 0; start < size; ++start) {
      double widest = 0;
      for (std::size_t k = 0; k < size && widest < least; ++k)
        widest = std::max(widest, largest_component(mesh_.points[partner(start, k)] - other[k]));
      if (widest < least) std::tie(best, least) = std::pair(start, widest);
      shortest = std::min(shortest, largest_component(other[start] - other[(start + 1) % size]));
    }
    if (least > shortest / 4) fit = std::max(fit, Fit::doubtful);
    for (std::size_t k = 0; k < size; ++k) partners.push_back(partner(best, k));
  }

  Channel& channel_;
  Mesh& mesh_;
  /// The points sent to each rank, and the own point for each that it sends.
  std::map<int, std::vector<Mesh::Index>> offered_, partners_;
};

/// Collective. If `asking`, finds the ghosts that border on a true cell with short edges, and
/// fetches the sites that make their cells true too. `complete` marks the indices of the ghosts for
/// which that has been done. Returns false if no rank had such a ghost left.
bool deepen(Channel& channel, Shard& shard, bool asking, std::vector<bool>& complete) {
  const Diagram& diagram = shard.diagram();
  complete.resize(diagram.entries.size());
  std::map<int, std::vector<std::uint32_t>> requests;
  std::vector<SiteId> asked;
  for (const Ghost& ghost : shard.ghosts()) {
    const Record* record = diagram.cells[diagram.find(ghost.site)].record.get();
    for (Record::Index k = 0; asking && !complete[ghost.site] && record && k < record->face_count();
         ++k) {
      const Ref face = record->face(k);
      if (face.is_wall() || diagram.cells[face.slot].record->traits.plain ||
          (shard.ghost_at(face.slot) && !complete[diagram.table.ids[face.slot]]))
        continue;
      requests[ghost.home.rank].push_back(ghost.home.index);
      asked.push_back(ghost.site);
      break;
    }
  }
  for (const SiteId site : asked) complete[site] = true;
  Mail out;
  for (const auto& [peer, indices] : requests) out[peer].put(indices);
  Mail in = channel.exchange(std::move(out));
  if (!channel.had_mail()) return false;

  Mail answers;
  for (auto& [peer, letter] : in) {
    std::vector<Slot> slots;
    for (const std::uint32_t index : letter.take<std::uint32_t>())
      list_bounding_sites(diagram, shard.slot_of(index), slots);
    sort_without_repeats(slots);
    std::vector<Parcel> parcels;
    parcels.reserve(slots.size());
    for (const Slot slot : slots) parcels.push_back(shard.parcel(slot));
    answers[peer].put(parcels);
  }
  std::vector<Parcel> parcels;
  for (auto& [peer, letter] : channel.exchange(std::move(answers))) {
    for (const Parcel& parcel : letter.take<Parcel>()) parcels.push_back(parcel);
  }
  shard.add_ghosts(std::move(parcels));
  shard.restore_thinness();
  return true;
}

}  // namespace

// Short edges are merged in chains, which may run through cells that are not neighbours of any own
// cell. So where two ranks disagree about a merged face, they fetch more layers of ghosts and try
// again.
Mesh mesh_piece(Channel& channel, Shard& shard) {
  std::vector<bool> complete;
  for (int layers = 2;; layers *= 2) {
    Piece piece(shard, channel.rank());
    Welder welder(channel, piece);
    int grown = 0;
    while (grown < layers && deepen(channel, shard, welder.fit != Welder::Fit::good, complete))
      ++grown;
    if (grown > 0) continue;
    if (welder.fit == Welder::Fit::none)
      throw InvariantError("two ranks disagree about a face of the mesh");
    welder.weld();
    return std::move(piece.mesh);
  }
}

}  // namespace vorotide::detail
