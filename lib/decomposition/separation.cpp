#include <algorithm>
#include <vorotide/lib/basics/error.hpp>
#include <vorotide/lib/decomposition/separation.hpp>

namespace vorotide::detail {
namespace {

/// Sorts the faces at one edge counter-clockwise around that edge.
std::vector<Pseudopolyhedron::Incidence> in_turn(const Pseudopolyhedron& shape,
                                                 std::span<const Pseudopolyhedron::Incidence> fan) {
  struct Blade {
    Pseudopolyhedron::Incidence incidence;
    int wing;
    /// The angle from the first blade: 1 if it is below half a turn, 2 if exactly half, and 3 if
    /// more.
    int sector;
  };
  const auto rotation = [&](int a, int b) {
    const auto& at = shape.vertices;
    return orient3d(at[fan[0].ends.from], at[fan[0].ends.to], at[a], at[b]);
  };
  std::vector<Blade> blades;
  for (const auto& incidence : fan) {
    const int wing = shape.wing(shape.faces[incidence.face], incidence.edge);
    blades.push_back({incidence, wing, blades.empty() ? 0 : 2 - rotation(blades[0].wing, wing)});
  }
  std::ranges::sort(blades, [&](const Blade& a, const Blade& b) {
    return a.sector != b.sector ? a.sector < b.sector : rotation(a.wing, b.wing) > 0;
  });
  std::vector<Pseudopolyhedron::Incidence> sorted(blades.size());
  std::ranges::transform(blades, sorted.begin(), &Blade::incidence);
  return sorted;
}

/// For each face, the faces that bound a wedge of the interior together with it at some edge.
std::vector<std::vector<int>> well_adjacent(const Pseudopolyhedron& shape) {
  std::vector<std::vector<int>> partners(shape.faces.size());
  const auto pair_up = [&](const auto& a, const auto& b) {
    if (a.edge == b.edge) throw InvariantError("the faces at an edge do not alternate");
    partners[a.face].push_back(b.face);
    partners[b.face].push_back(a.face);
  };
  shape.for_each_edge([&](std::span<const Pseudopolyhedron::Incidence> fan) {
    if (fan.size() % 2 != 0) throw InvariantError("a pseudopolyhedron is open");
    if (fan.size() == 2) return pair_up(fan[0], fan[1]);
    const auto sorted = in_turn(shape, fan);
    // The interior lies counter-clockwise from a face that runs along the edge from its higher
    // vertex to its lower one.
    const std::size_t first = sorted[0].edge == sorted[0].ends ? 1 : 0;
    for (std::size_t k = first; k < sorted.size(); k += 2) {
      pair_up(sorted[k], sorted[(k + 1) % sorted.size()]);
    }
  });
  return partners;
}

std::vector<std::vector<int>> shells_of(const Pseudopolyhedron& shape) {
  const auto partners = well_adjacent(shape);
  std::vector<std::vector<int>> shells;
  std::vector<bool> marked(partners.size());
  for (int seed = 0; seed < std::ssize(partners); ++seed) {
    if (marked[seed]) continue;
    marked[seed] = true;
    std::vector<int>& shell = shells.emplace_back(1, seed);
    for (std::size_t k = 0; k < shell.size(); ++k) {
      for (const int other : partners[shell[k]]) {
        if (!marked[other]) shell.push_back(other);
        marked[other] = true;
      }
    }
  }
  return shells;
}

bool faces_inwards(const Pseudopolyhedron& shell) {
  std::vector<std::array<int, 3>> fans;
  for (const auto& face : shell.faces) {
    const int hub = face.edges[0].from;
    for (const auto& [from, to] : face.edges) {
      if (from != hub && to != hub) fans.push_back({hub, from, to});
    }
  }
  return volume_sign(shell.vertices, fans) < 0;
}

}  // namespace

Separation separate(Pseudopolyhedron shape) {
  const auto shells = shells_of(shape);
  Separation result;
  if (shells.size() == 1) {
    result.parts.push_back({std::move(shape), 1});
    result.sets = 1;
    return result;
  }
  for (const std::vector<int>& shell : shells) {
    std::vector<Pseudopolyhedron::Face> faces;
    faces.reserve(shell.size());
    for (const int f : shell) faces.push_back(std::move(shape.faces[f]));
    Pseudopolyhedron part = Pseudopolyhedron::of_faces(shape.vertices, std::move(faces));
    if (!faces_inwards(part)) {
      result.parts.push_back({std::move(part), 1});
      ++result.sets;
      continue;
    }
    for (auto& face : part.faces) face = face.reversed();
    Separation cavities = separate(std::move(part));
    for (auto& cavity : cavities.parts)
      result.parts.push_back({std::move(cavity.shape), -cavity.sign});
  }
  return result;
}

}  // namespace vorotide::detail
