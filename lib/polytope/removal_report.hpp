#pragma once

#include <vorotide/lib/polytope/halfspace_set.hpp>
#include <vorotide/lib/polytope/polytope.hpp>

namespace vorotide::detail {

/// Removes halfspaces, and reports which vertices of the unperturbed polytope vanished and
/// appeared. Several vertices of the skeleton may coincide in one such vertex, which exists as long
/// as any of them does. The buffers are kept between calls.
class RemovalReporter {
 public:
  using Index = HalfspaceSet::Index;

  Polytope::Removal remove(HalfspaceSet& set, std::span<const Index> slots);

 private:
  enum class Fate : std::uint8_t { kept, gone, made };

  struct Sighting {
    Polytope::Vertex vertex;
    Skeleton::Triple planes;
    Fate fate;
    /// Bounds on the vertex's projection onto a fixed oblique axis. Only vertices whose intervals
    /// overlap are compared exactly.
    double low, high;
  };

  void note(const HalfspaceSet& set, Index vertex, Fate fate);
  void note_faces(const HalfspaceSet& set, std::span<const Index> slots);
  void note_cap(const HalfspaceSet& set, Index slot, bool near);
  /// Starts a search, and returns the mark for the vertices it visits.
  std::uint64_t new_mark(const HalfspaceSet& set);
  Polytope::Removal settle(const HalfspaceSet& set);

  std::vector<Sighting> sightings_;
  std::vector<std::uint64_t> visited_, noted_;
  std::vector<Index> queue_;
  std::uint64_t mark_ = 0;
  std::uint64_t removal_mark_ = 0;
};

}  // namespace vorotide::detail
