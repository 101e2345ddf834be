#include <algorithm>
#include <vorotide/io/foam/face_zones.hpp>
#include <vorotide/lib/basics/parallel.hpp>

namespace vorotide::detail {
namespace {

struct ZoneLink {
  std::size_t other;
  /// Whether both faces run along their shared edge in the same direction, which means that their
  /// orientations are opposite.
  bool disagrees;
};

/// For each face of the zone, its neighbours across the edges that have exactly two faces of the
/// zone.
std::vector<std::vector<ZoneLink>> zone_links(const Mesh& mesh, const FoamFaces& order,
                                              const FaceZone& zone) {
  struct Side {
    std::pair<Mesh::Index, Mesh::Index> ends;
    std::size_t face;
    bool rises;
  };
  std::vector<Side> sides;
  for (std::size_t k = 0; k < zone.faces.size(); ++k) {
    const Mesh::Index face = order.faces[zone.faces[k]];
    const bool is_flipped = FoamFaces::is_flipped(mesh.face_sides[face]);
    Mesh::Index last = mesh.points_of(face).back();
    for (const Mesh::Index point : mesh.points_of(face)) {
      sides.push_back({std::minmax(last, point), k, (last < point) != is_flipped});
      last = point;
    }
  }
  std::ranges::sort(sides, {}, &Side::ends);
  std::vector<std::vector<ZoneLink>> links(zone.faces.size());
  for (std::size_t k = 0, end = 0; k < sides.size(); k = end) {
    while (end < sides.size() && sides[end].ends == sides[k].ends) ++end;
    if (end - k != 2) continue;
    const bool disagrees = sides[k].rises == sides[k + 1].rises;
    links[sides[k].face].push_back({sides[k + 1].face, disagrees});
    links[sides[k + 1].face].push_back({sides[k].face, disagrees});
  }
  return links;
}

/// Sets `zone.flips`. The orientation is chosen for the first face of each connected sheet, and
/// spread from there to the others.
void orient_zone(const Mesh& mesh, const FoamFaces& order, const CellZones& cells, FaceZone& zone) {
  const std::vector<std::vector<ZoneLink>> links = zone_links(mesh, order, zone);
  constexpr std::uint8_t unknown = 2;
  zone.flips.assign(links.size(), unknown);
  std::vector<std::size_t> pending;
  for (std::size_t first = 0; first < links.size(); ++first) {
    if (zone.flips[first] != unknown) continue;
    const Mesh::Sides& sides = mesh.face_sides[order.faces[zone.faces[first]]];
    const bool leaves_later_zone =
        !cells.of_cell.empty() && cells.of_cell[sides.owner] > cells.of_cell[sides.neighbor];
    zone.flips[first] = leaves_later_zone != FoamFaces::is_flipped(sides) ? 1 : 0;
    for (pending.push_back(first); !pending.empty();) {
      const std::size_t face = pending.back();
      pending.pop_back();
      for (const auto& [other, disagrees] : links[face]) {
        if (zone.flips[other] != unknown) continue;
        zone.flips[other] = zone.flips[face] ^ (disagrees ? 1 : 0);
        pending.push_back(other);
      }
    }
  }
}

}  // namespace

std::vector<FaceZone> face_zones(const Mesh& mesh, const FoamFaces& order, const CellZones& zones) {
  const auto tag_at = [&](std::size_t place) { return mesh.face_sides[order.faces[place]].tag; };
  const auto tagged = collect<Mesh::Index>(order.inner_count, 1 << 14,
                                           [&](Mesh::Index place, std::vector<Mesh::Index>& found) {
                                             if (tag_at(place) >= 0) found.push_back(place);
                                           });
  if (tagged.empty()) return {};
  std::map<int, std::vector<Mesh::Index>> by_tag;
  for (const Mesh::Index place : tagged) by_tag[tag_at(place)].push_back(place);
  const std::map<int, std::string> names = patch_names(mesh);
  std::vector<FaceZone> all;
  all.reserve(by_tag.size());
  for (auto& [tag, faces] : by_tag) all.push_back({names.at(tag), std::move(faces)});
  for_indices(all.size(), 1, [&](std::size_t k) { orient_zone(mesh, order, zones, all[k]); });
  return all;
}

}  // namespace vorotide::detail
