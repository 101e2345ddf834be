"""The plain values that the compiled module returns, and the errors that it raises."""
from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Callable, Mapping

if TYPE_CHECKING:
    from numpy import float64, int32, int64
    from numpy.typing import NDArray

    from vorotide._core import Domain, Mesh, SiteId

__all__ = ["Addition", "Changes", "Error", "Faces", "Facet", "FoamSummary", "InputError",
           "Insertion", "InvariantError", "LimitError", "Regularized", "Relaxation", "Removal",
           "SiteFrame", "Status", "Vertex", "VolumeFit"]

as_array: Callable[[Any], Any]
try:
    import numpy
    as_array = numpy.asarray
except ModuleNotFoundError:
    as_array = memoryview


class Error(Exception):
    """The base of the library's own errors."""


class InputError(Error, ValueError):
    """An argument or a file is wrong, or a file cannot be read or written. Nothing has changed."""


class LimitError(Error, ValueError):
    """The input is well formed but past a documented limit. Nothing has changed."""


class InvariantError(Error, RuntimeError):
    """An internal check failed: a fault in the library."""


class Status(IntEnum):
    """Whether a site has a cell, and if not, why.

    no_site: no site has this index. empty: larger radii around it leave it no room. outside: it is
    outside the domain. duplicate: an older site is the same. unbounded: its cell is infinite.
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

    cells has the indices of the remaining sites whose cell or status may differ, and inserted
    those of the new sites in order. Of the former, some kept their faces and were only measured
    again, some were repaired and some rebuilt.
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
    """The faces of many cells. Row k has those from offsets[k] up to offsets[k + 1].

    At a wall, neighbor is -1 and wall is its number; elsewhere wall is -1. shift is the periodic
    image of the neighbour, and separation the vector from the site to it. normal points out.
    volume_gradient is the derivative of the cell's volume by the neighbour's position. Face f has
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
class Relaxation:
    """The energy at the start and after each iteration, and the error of any given volumes."""

    energies: NDArray[float64]
    volume_error: float


@dataclass(frozen=True)
class VolumeFit:
    """The Newton steps taken, and the largest relative error of a volume."""

    steps: int
    error: float


@dataclass(frozen=True, eq=False)
class Regularized:
    """A mesh with its short edges collapsed. warp is that of its worst face, in degrees."""

    mesh: Mesh
    short_edges_before: int
    short_edges_left: int
    shortest_edge: float
    warp: float


@dataclass(frozen=True)
class Addition:
    """A new halfspace of a Polytope, and its effect: 'cut', 'redundant' or 'empty'."""

    id: int
    effect: str


@dataclass(frozen=True, eq=False)
class Vertex:
    """A corner, or if ideal the unit direction in which edges run to infinity."""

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

    plane is the outward unit normal followed by the offset. corners are rows of points(), and past
    those of rays(). source is the halfspace that made it, or -1.
    """

    plane: NDArray[float64]
    corners: NDArray[int32]
    source: int


@dataclass(frozen=True, eq=False)
class SiteFrame:
    """The sites at one time, in the order of the file's rows, with its other columns as arrays."""

    dimension: int
    ids: NDArray[int64]
    positions: NDArray[float64]
    radii: NDArray[float64] | None
    arrays: Mapping[str, Any]
    domain: Domain | None
    time: float | None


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
