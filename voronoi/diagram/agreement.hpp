#pragma once

#include <vector>
#include <vorotide/voronoi/cell/record.hpp>

namespace vorotide::detail {

/// A cell and one of its planes, as seen from that cell. It stands either for a face that the cell
/// has, or for an offer, which is a plane to cut the cell by.
struct CellFace {
  Slot cell;
  Ref plane;

  /// As the plane of an offer, this asks for the cell to be built afresh. It sorts after every real
  /// plane.
  static constexpr Ref afresh = {no_slot};

  friend auto operator<=>(const CellFace&, const CellFace&) = default;
};

using CellFaces = BlankVector<CellFace>;

/// Whether the two cells at a face both lack it, or both have it with the same faces around it.
///
/// If not, appends offers after which the two cells agree on this face. Each cell is offered the
/// planes around the face in the other cell, or all planes of the other cell if that lacks the
/// face.
bool agree(std::span<const StoredCell> cells, CellFace face, CellFaces& offers);

/// Appends the faces to other sites that differ between two records of a cell. Either record may be
/// null.
///
/// If two old faces of the cell now share an edge, the two cells beyond them have become
/// neighbours, but may still lack their common face. `introductions`, if given, gets an offer of
/// that face for each of the two.
void list_changed_faces(Slot cell, const Record* before, const Record* after, CellFaces& faces,
                        CellFaces* introductions = nullptr);

}  // namespace vorotide::detail
