"""The plain values that the compiled module returns, and the errors that it raises."""
from __future__ import annotations

import importlib
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Callable, Mapping

if TYPE_CHECKING:
    from numpy import float64, int32, int64
    from numpy.typing import NDArray

    from vorotide._core import Domain, Mesh, SiteId

__all__ = ["Addition", "Changes", "Dual", "Error", "Faces", "Facet", "FoamSummary", "Gradient",
           "GrainStatistics", "Improved", "InputError", "Insertion", "InvariantError", "LeakError",
           "LimitError", "MesherResult", "Overlaps", "Patch", "Regularized", "Relaxation",
           "Removal", "SiteFrame", "Status", "Vertex", "VolumeFit", "Voxels"]

as_array: Callable[[Any], Any]
try:
    import numpy
    as_array = numpy.asarray
except ModuleNotFoundError:
    as_array = memoryview


def _unpickle(kind: str, state: bytes) -> Any:
    """Stored pickles call this function, so its name and its module must stay."""
    return importlib.import_module("vorotide._core")._unpickle(kind, state)


class Error(Exception):
    """The base of the library's own errors."""


class InputError(Error, ValueError):
    """An argument or a file is wrong, or a file cannot be read or written. Nothing has changed."""


class LeakError(InputError):
    """The space to mesh is not closed.

    path is a line of points that leads from the given point through the hole.
    """

    def __init__(self, message: str, path: NDArray[float64]) -> None:
        super().__init__(message)
        self.path = path

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self.args, self.path)


class LimitError(Error, ValueError):
    """The input is well formed but past a documented limit. Nothing has changed."""


class InvariantError(Error, RuntimeError):
    """An internal check failed: a fault in the library."""


class Status(IntEnum):
    """Whether a site has a cell, and if not, why.

    no_site means that no site has this index. A site is empty if larger radii around it leave it no
    room, outside if it lies outside the domain, and duplicate if an older site has the same
    position and radius. It is unbounded if its cell is infinite.
    """

    no_site = -1
    ok = 0
    empty = 1
    outside = 2
    duplicate = 3
    unbounded = 4


@dataclass(frozen=True, eq=False)
class Changes:
    """What an edit did.

    cells has the indices of the remaining sites whose cell or status may have changed. inserted has
    the indices of the new sites, in order. kept counts the cells that kept their faces and were
    only measured again, repaired those that gained or lost faces, and rebuilt those that were built
    from nothing.
    """

    cells: NDArray[int64]
    inserted: NDArray[int64]
    kept: int
    repaired: int
    rebuilt: int


@dataclass(frozen=True, eq=False)
class Insertion(Changes):
    """What an insertion did, with the id of the first new site."""

    id: SiteId


@dataclass(frozen=True, eq=False)
class Faces:
    """The faces of many cells. Row k has the faces from offsets[k] up to offsets[k + 1].

    neighbor is the index of the site beyond the face, or -1 at a wall. wall is the number of the
    wall, or -1 between two cells. shift is the periodic image of the neighbour, and separation is
    the vector from the site to that image. normal points out of the cell. volume_gradient is the
    derivative of the cell's volume with respect to the neighbour's position. Face f has the corners
    vertices[vertex_offsets[f]:vertex_offsets[f + 1]], counter-clockwise from outside. Fields that
    were not asked for are empty.
    """

    offsets: NDArray[int64]
    neighbor: NDArray[int64]
    wall: NDArray[int32]
    shift: NDArray[int32]
    separation: NDArray[float64]
    area: NDArray[float64]
    normal: NDArray[float64]
    centroid: NDArray[float64]
    volume_gradient: NDArray[float64]
    vertex_offsets: NDArray[int64]
    vertices: NDArray[float64]


@dataclass(frozen=True, eq=False)
class Dual:
    """The Delaunay tetrahedra of a diagram, or in two dimensions its triangles, one in each row.

    site has the indices of the corners, in an order that makes the volume positive. Corner c of row
    k lies at its site plus shift[k, c] @ domain.edges(). neighbor[k, c] is the row of the simplex
    opposite that corner, or -1. center is the point in which the cells of the corners meet. Without
    NumPy, shift has one row for each corner.
    """

    site: NDArray[int64]
    shift: NDArray[int32]
    neighbor: NDArray[int64]
    center: NDArray[float64]

    def __post_init__(self) -> None:
        if hasattr(self.shift, "reshape"):
            object.__setattr__(self, "shift", self.shift.reshape(*self.site.shape, 3))


@dataclass(frozen=True, eq=False)
class Gradient:
    """The derivatives of an energy with respect to each site's position and weight.

    A site's weight is its radius squared.
    """

    position: NDArray[float64]
    weight: NDArray[float64]


@dataclass(frozen=True, eq=False)
class Overlaps:
    """The cells that each ray, point or cell overlaps, and by how much.

    Row k has the entries from offsets[k] up to offsets[k + 1]. In each entry, site is the index of
    the overlapped cell's site, and shift is the periodic image of that cell. amount is a length for
    a ray, a weight for a point and a volume for a cell. For a ray, entry is the distance from its
    start at which it enters the cell.
    """

    offsets: NDArray[int64]
    site: NDArray[int64]
    shift: NDArray[int32]
    amount: NDArray[float64]
    entry: NDArray[float64]


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The result of relax.

    energies has the energy at the start and after each iteration. If volumes were given,
    volume_error is the largest relative error of a volume.
    """

    energies: NDArray[float64]
    volume_error: float


@dataclass(frozen=True)
class VolumeFit:
    """The result of fit_volumes: the Newton steps taken and the largest relative volume error."""

    steps: int
    error: float


@dataclass(frozen=True, eq=False)
class Regularized:
    """The result of regularize: a mesh whose short edges were collapsed.

    warp is the largest warp of a face, in degrees. volume_change is the largest relative change of
    a cell's volume, and most_changed is the cell that has it.
    """

    mesh: Mesh
    short_edges_before: int
    short_edges_left: int
    shortest_edge: float
    warp: float
    volume_change: float = 0
    most_changed: int = 0


@dataclass(frozen=True)
class Improved:
    """The result of improve: the new mesh, and the number of edits of each kind.

    bad_cells is the number of cells that OpenFOAM's checkMesh will still reject.
    """

    mesh: Mesh
    collapsed_edges: int
    joined_faces: int
    split_cells: int
    merged_cells: int
    moved_points: int
    bad_cells: int


@dataclass(frozen=True)
class Addition:
    """The result of Polytope.add: the id of the new halfspace, and its effect.

    The effect is 'cut', or 'redundant' if the polytope is as it was, or 'empty' if it is now empty.
    """

    id: int
    effect: str


@dataclass(frozen=True, eq=False)
class Vertex:
    """A corner of a Polytope.

    If ideal is true, position is instead a unit direction in which edges run to infinity.
    """

    position: NDArray[float64]
    ideal: bool


@dataclass(frozen=True, eq=False)
class Removal:
    """The vertices that a Polytope lost and gained."""

    gone: list[Vertex]
    made: list[Vertex]


@dataclass(frozen=True, eq=False)
class Facet:
    """A facet of a ConvexBody.

    plane is the outward unit normal followed by the offset. corners has indices into the body's
    points(). A corner at infinity has the number of points plus its row in rays(). source is the
    position or the id of the halfspace that made the facet, or -1.
    """

    plane: NDArray[float64]
    corners: NDArray[int32]
    source: int


@dataclass(frozen=True, eq=False)
class SiteFrame:
    """The sites at one time, in the order of the file's rows.

    arrays has the file's other columns, and domain its box. notes says what the reader had to guess
    or passed over.
    """

    dimension: int
    ids: NDArray[int64]
    positions: NDArray[float64]
    radii: NDArray[float64] | None
    arrays: Mapping[str, Any]
    domain: Domain | None
    time: float | None
    notes: tuple[str, ...] = ()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "arrays": dict(self.arrays)}


@dataclass(frozen=True)
class FoamSummary:
    """What write_foam wrote and repaired, and how many cells checkMesh will still object to."""

    cells: int
    volume: float
    collapsed_edges: int
    joined_faces: int
    split_cells: int
    merged_cells: int
    bad_cells: int
    skewness: float
    non_orthogonality: float
    thickness: float = 0
    moved_points: int = 0


@dataclass(frozen=True)
class Patch:
    """A named part of a mesh's boundary.

    layered is the share of its area that has wall layers, or None if none were asked for.
    """

    name: str
    type: str
    faces: int
    area: float
    layered: float | None


@dataclass(frozen=True, eq=False)
class MesherResult:
    """The result of make_mesh: a mesh for a solver, and its quality.

    bad_cells lists the cells that OpenFOAM's checkMesh will object to. non_orthogonality, in
    degrees, and skewness are the largest values of any face. closed_share is the share of the
    walls' area that borders on gaps which were too narrow for a cell and were left out.
    """

    mesh: Mesh
    patches: list[Patch]
    bad_cells: NDArray[int64]
    volume: float
    non_orthogonality: float
    skewness: float
    closed_share: float


@dataclass(frozen=True)
class GrainStatistics:
    """The statistics of one phase or of all grains, as they were asked for and as reached.

    asked and reached each have the keys share (of the volume), diameter (the mean), diameter_spread
    and sphericity (the mean). volume_error is the largest relative error of a grain's volume.
    """

    name: str
    count: int
    asked: Mapping[str, float]
    reached: Mapping[str, float]
    sphericity_deviation: float
    volume_error: float


@dataclass(frozen=True, eq=False)
class Voxels:
    """A polycrystal on a grid of voxels.

    grains has the grain at the centre of each voxel, with x running fastest. A voxel outside the
    domain has the number of grains instead. origin is the low corner of the grid, and spacing has
    the lengths of a voxel's edges.
    """

    counts: tuple[int, int, int]
    origin: NDArray[float64]
    spacing: NDArray[float64]
    grains: NDArray[int32]
