# Made by apps/bindings/python/tools/write_stub.py.
import os
from typing import Any, Callable, Dict, List, Mapping, Optional, Sequence, Tuple, Union

from numpy import float64, int8, int32, int64
from numpy.typing import ArrayLike, NDArray

from vorotide._core import Domain, Mesh

class DistributedBatch:
    """Collects the edits that one rank makes to its own sites.

    DistributedCells.apply makes them. A batch may name each id only once."""
    def __init__(self) -> None:
        ...
    def insert(self, ids: ArrayLike, positions: ArrayLike, radii: ArrayLike = 0) -> None:
        """Insert one site or many. positions has a row for each id."""
    def remove(self, ids: ArrayLike) -> None:
        """Remove one site or many."""
    def hand_over(self, ids: ArrayLike, rank: int) -> None:
        """Make the given rank the owner of one site or many."""

class DistributedCells:
    """One diagram over the sites of all ranks, of which each rank has its own cells.

    The cells are those that a CellManager of all sites would have. comm is a communicator
    of mpi4py. Each rank passes the sites that it owns, with ids that are distinct over
    all ranks. These sites are the rows below len(self), and the ghosts follow. Ghosts are
    copies of other ranks' sites. They include every neighbour of an own site, and change
    with each edit.

    The constructor is collective. If a collective call raises an error on one rank, it
    does so on all ranks. Bad arguments change nothing."""
    def __init__(self, comm: Any, domain: Domain, ids: ArrayLike, positions: ArrayLike, radii: Optional[ArrayLike] = None, *, tolerance: float = 1e-10, check_ids: bool = True) -> None:
        ...
    def move_all(self, positions: ArrayLike, domain: Optional[Domain] = None) -> None:
        """Move all sites at once, as in a time step. This call is collective.

        positions has a row for each site that this rank owns. If a domain is given, it
        replaces the present one."""
    def update(self, ids: ArrayLike, positions: ArrayLike, radii: Optional[ArrayLike] = None, domain: Optional[Domain] = None) -> None:
        """Make a step after which this rank owns the given sites. This call is collective.

        The sites get the rows in which they are given. They are matched by id, so they
        may appear, vanish, change their radius or pass from one rank to another."""
    def apply(self, batch: DistributedBatch) -> None:
        """Make the edits of every rank's batch. This call is collective.

        The sites that stay keep their order. The inserted sites follow them, and then come
        those that were handed to this rank."""
    def exchange(self, values: Any) -> None:
        """Fill the ghosts' rows of an array with their owners' values, in place.

        This call is collective. The array must be contiguous and have
        len(self) + ghost_count() rows. It may hold any type of number."""
    def mesh(self, low: Optional[ArrayLike] = None, high: Optional[ArrayLike] = None) -> Mesh:
        """Return this rank's piece of the mesh. This call is collective.

        The cell arrays id and row hold the id and the row of each cell's site. low and
        high are as for CellManager.mesh."""
    def write_pvtu(self, path: Union[str, os.PathLike[str]], piece: Mesh) -> None:
        """Write the pieces of all ranks as one mesh for ParaView. This call is collective.

        path is the .pvtu file, and each piece is a .vtu file beside it."""
    def __len__(self) -> int:
        """Return the number of sites that this rank owns."""
    def ghost_count(self) -> int:
        """Return the number of ghosts, whose rows follow those of the own sites."""
    def domain(self) -> Domain:
        """Return the present domain."""
    def ids(self) -> NDArray[int64]:
        """Return the id of the site in each row, including the ghosts."""
    def ranks(self) -> NDArray[int32]:
        """Return the rank that owns the site in each row, including the ghosts."""
    def measure(self, fields: List[str] = [], rows: Optional[ArrayLike] = None, *, each_face_once: bool = False, cut_to_balls: bool = False, out: Optional[Mapping[str, Any]] = None) -> Dict[str, Any]:
        """Measure the cells of this rank's own sites, as CellManager.measure does.

        rows chooses some of these sites. A neighbour is given as a row, which may be a
        ghost's. each_face_once lists a face for the lower of its two rows, so a face
        between two ranks is listed on both."""
    def status(self, rows: Optional[ArrayLike] = None) -> NDArray[int8]:
        """Return for each own site a value of Status, which says whether it has a cell."""
    def radius(self, rows: Optional[ArrayLike] = None) -> NDArray[float64]:
        """Return the radius of each own site."""
    def site(self, rows: Optional[ArrayLike] = None) -> NDArray[float64]:
        """Return the position of each own site, wrapped into the box
        along periodic axes."""
