# Made by apps/python/tools/write_stub.py.
import os
from typing import Any, Callable, Dict, List, Mapping, Optional, Sequence, Tuple, Union

from numpy import float64, int8, int32, int64
from numpy.typing import ArrayLike, NDArray

from vorotide._results import *

__version__: str
_Sites = Union[SiteId, Sequence[Union[SiteId, int]], ArrayLike]

def set_threads(count: int) -> None:
    """Limit the threads of the whole process. 0, the default, is all."""

class Mesh:
    """Polyhedral cells over shared points, with each face stored once.

    It never changes, and its arrays are read-only views. In two dimensions cells
    are polygons and faces are edges."""
    @property
    def points(self) -> NDArray[float64]:
        """Three coordinates a row."""
    @property
    def face_offsets(self) -> NDArray[int64]:
        """Face f has face_points[face_offsets[f]:face_offsets[f + 1]]."""
    @property
    def face_points(self) -> NDArray[int64]:
        """Rows of points, counter-clockwise from outside the face's owner."""
    @property
    def cell_offsets(self) -> NDArray[int64]:
        """Cell c has cell_faces[cell_offsets[c]:cell_offsets[c + 1]]."""
    @property
    def cell_faces(self) -> NDArray[int64]:
        """The faces of all cells in turn."""
    @property
    def owner(self) -> NDArray[int64]:
        """The cell behind each face."""
    @property
    def neighbor(self) -> NDArray[int64]:
        """The cell before each face, or -1 on a wall or a periodic boundary."""
    @property
    def twin(self) -> NDArray[int64]:
        """The other copy of each face on a periodic boundary, or -1."""
    @property
    def shift(self) -> NDArray[int32]:
        """By how many periods each face's twin has to move to lie on it."""
    @property
    def tag(self) -> NDArray[int32]:
        """The wall or cut that made each face, or -1."""
    @property
    def dimension(self) -> int:
        """3, or 2 for polygons."""
    @property
    def tag_names(self) -> List[str]:
        """By tag, such as the patches of a solid."""
    @property
    def periods(self) -> NDArray[float64]:
        """The edges of the periodic box, as rows; zero along an axis that does not wrap."""
    @property
    def cell_arrays(self) -> Mapping[str, Any]:
        """By name, with a row for each cell. 'id' is the index of the cell's site."""
    @property
    def point_arrays(self) -> Mapping[str, Any]:
        """By name, with a row for each point."""
    def cell_count(self) -> int:
        """The number of cells."""
    def face_count(self) -> int:
        """The number of faces."""
    def with_arrays(self, cell_arrays: Optional[Mapping[str, Any]] = None, point_arrays: Optional[Mapping[str, Any]] = None) -> Mesh:
        """A copy with these arrays of numbers or text added, or in place of their namesakes."""

def slice(mesh: Mesh, halfspace: ArrayLike, *, tolerance: float = 1e-10) -> Mesh:
    """The polygons in which the plane A, B, C, D meets the cells."""

def isosurface(mesh: Mesh, array: str, value: float, *, tolerance: float = 1e-10) -> Mesh:
    """The polygons on which a point array, or a cell array averaged at the points, has a value."""

def regularize(mesh: Mesh, min_edge: float, *, max_warp: float = 20.0) -> Regularized:
    """Collapse edges shorter than min_edge, unless a face would warp by over max_warp degrees."""

class Solid:
    """The inside of a closed triangle surface, which may have parts and holes.

    A triangle is three rows of points. patches has an index into patch_names
    for each triangle."""
    def __init__(self, points: ArrayLike, triangles: ArrayLike, patches: Optional[ArrayLike] = None, patch_names: List[str] = []) -> None:
        ...
    def points(self) -> NDArray[float64]:
        """All different."""
    def triangles(self) -> NDArray[int32]:
        """Counter-clockwise from outside."""
    def patches(self) -> NDArray[int32]:
        """For each triangle, an index into patch_names()."""
    def patch_names(self) -> List[str]:
        """Patch p is wall 6 + p of a domain."""
    def volume(self) -> float:
        """The enclosed volume."""
    def low(self) -> NDArray[float64]:
        """The first corner of the bounding box."""
    def high(self) -> NDArray[float64]:
        """The opposite corner."""
    def contains(self, point: ArrayLike) -> bool:
        """Exact. The boundary counts as inside."""

class Decomposition:
    """A solid as signed convex pieces."""
    def __init__(self, solid: Solid) -> None:
        ...
    def volume(self) -> float:
        """The signed sum of the pieces."""
    def splits(self) -> int:
        """How often a piece had to be split by a plane."""
    def volume_inside(self, cell: ArrayLike) -> float:
        """The volume of the solid within all halfspaces, rows of A, B, C, D."""
    def mesh(self) -> Mesh:
        """A cell for each piece, with the arrays sign, depth and volume. The cells overlap."""

def cut(mesh: Mesh, by: Union[ArrayLike, Sequence[ArrayLike], Solid], *, keep: str = 'both', tag: int = -1, tolerance: float = 1e-10, trim: bool = False) -> Mesh:
    """Split cells by a halfspace A, B, C, D, by planar convex polygons, or by a Solid.

    keep is 'both', 'inside' or 'outside'. The new faces get the tag, by default the next
    free one. With trim, they are divided along a polygon's outline and tagged within it."""

class ConvexBody:
    """A convex polyhedron in any dimension: empty, flat or full, bounded or not.

    It never changes. Points and directions are rows, and a plane is its normal followed by
    its offset."""
    def points(self) -> NDArray[float64]:
        """The vertices; with lines, a point of each smallest face."""
    def rays(self) -> NDArray[float64]:
        """Unit directions of the extreme rays."""
    def lines(self) -> NDArray[float64]:
        """A basis of the directions in which it is endless both ways."""
    @staticmethod
    def hull(points: ArrayLike, rays: Optional[ArrayLike] = None, lines: Optional[ArrayLike] = None) -> ConvexBody:
        """The convex hull of points, plus the cone of rays and the span of lines."""
    @staticmethod
    def from_halfspaces(ambient_dimension: int, halfspaces: ArrayLike, equations: Optional[ArrayLike] = None) -> ConvexBody:
        """The points in all halfspaces and on all equations."""
    def ambient_dimension(self) -> int:
        """That of the space around it."""
    def dimension(self) -> int:
        """That of its affine hull; -1 if it is empty."""
    def is_empty(self) -> bool:
        """Whether it has no point."""
    def is_bounded(self) -> bool:
        """Whether it has neither rays nor lines."""
    def facets(self) -> List[Facet]:
        """The faces of one dimension less than the body."""
    def volume(self) -> float:
        """Zero if it is flat or empty."""
    def measure(self) -> float:
        """Length, area or volume in its own dimension."""
    def mesh(self) -> Mesh:
        """One cell, whose tags are the facets' sources."""
    def merged(self, tolerance: float) -> ConvexBody:
        """The body with features below tolerance times its size merged."""
    def centroid(self) -> NDArray[float64]:
        """Raises InputError if it is empty or unbounded."""
    def contains(self, point: ArrayLike) -> bool:
        """Exact. The boundary counts as inside."""
    def slice(self, plane: ArrayLike) -> ConvexBody:
        """The part of the body that lies in the plane."""

def intersect(bodies: List[ConvexBody]) -> ConvexBody:
    """What all bodies have in common."""

class Polytope:
    """The intersection of halfspaces in 3D, kept up exactly as they come and go.

    It starts as all of space. Ids count up from 0 and are never used again."""
    def __init__(self) -> None:
        ...
    def __copy__(self) -> Polytope:
        ...
    def __deepcopy__(self, memo: object) -> Polytope:
        ...
    def add(self, halfspace: ArrayLike) -> Addition:
        """Add A, B, C, D, which keeps A x + B y + C z <= D."""
    def remove(self, ids: ArrayLike) -> Removal:
        """Remove one halfspace or many."""
    def has(self, id: int) -> bool:
        """Whether the halfspace is present."""
    def halfspace(self, id: int) -> NDArray[float64]:
        """As it was added."""
    def contains(self, point: ArrayLike) -> bool:
        """The boundary counts as inside."""
    def validate(self) -> List[str]:
        """The faults in what is stored. Any is one of the library."""
    def halfspace_count(self) -> int:
        """Redundant ones count."""
    def is_empty(self) -> bool:
        """Whether no point is left."""
    def is_bounded(self) -> bool:
        """The empty set is bounded."""
    def body(self) -> ConvexBody:
        """The set as it is now. A facet's source is its id."""

class Domain:
    """The region that the cells fill. The modifiers return a changed copy.

    Walls are numbered 0 to 5 for the low and high sides of x, y and z. From 6
    come the patches of a solid, then the added walls."""
    @staticmethod
    def box(low: ArrayLike, high: ArrayLike) -> Domain:
        """An upright box between two corners."""
    @staticmethod
    def triclinic(origin: ArrayLike, a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Domain:
        """A skewed box with right-handed edges a, b and c."""
    @staticmethod
    def rectangle(low: ArrayLike, high: ArrayLike) -> Domain:
        """Two dimensions: volumes are areas, and faces are edges."""
    @staticmethod
    def parallelogram(origin: ArrayLike, a: ArrayLike, b: ArrayLike) -> Domain:
        """A skewed box in two dimensions; b is counter-clockwise from a."""
    @staticmethod
    def unbounded(dimension: int = 3) -> Domain:
        """All of space, or the plane z = 0. Outer cells are infinite."""
    @staticmethod
    def solid(solid: Solid) -> Domain:
        """The inside of a solid. Cells are cut to it, and may be concave or in pieces."""
    def periodic(self, axes: str) -> Domain:
        """Wrap around along exactly these axes, such as 'xy', 'xyz' or 'none'."""
    def wall(self, facets: ArrayLike) -> Domain:
        """Add one wall. Each row A, B, C, D keeps A x + B y + C z <= D."""
    def dimension(self) -> int:
        """2 or 3."""
    def has_box(self) -> bool:
        """False for Domain.unbounded()."""
    def periodic_axes(self) -> str:
        """As given to periodic()."""
    def low(self) -> NDArray[float64]:
        """The box's first corner."""
    def high(self) -> NDArray[float64]:
        """The opposite corner."""
    def edges(self) -> NDArray[float64]:
        """The box's three edges, as rows."""

def sphere_wall(center: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """Facets for Domain.wall that stand off a sphere by at most chord_error times its radius."""

def cylinder_wall(point_on_axis: ArrayLike, axis: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """The facets of an endless cylinder."""

def cone_wall(apex: ArrayLike, axis: ArrayLike, half_angle: float, chord_error: float = 0.001) -> NDArray[float64]:
    """The facets of an endless cone that opens towards axis. The angle is in radians."""

def circle_wall(center: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """The facets of a circle, for two dimensions."""

class SiteId:
    """Names a site for as long as it exists, and serves as an index into arrays.

    A new site may take over the index of a removed one, but not its id."""
    def __init__(self, index: int, generation: int = 0) -> None:
        ...
    def index(self) -> int:
        """The site's row in arrays."""
    def generation(self) -> int:
        """Tells apart the sites that have had one index."""
    def __index__(self) -> int:
        ...
    def __hash__(self) -> int:
        ...
    def __eq__(self, other: object) -> bool:
        ...
    def __repr__(self) -> str:
        ...

class Batch:
    """Edits that CellManager.apply makes in one go, as if in order.

    An index names the site that has it before the batch."""
    def __init__(self) -> None:
        ...
    def set_domain(self, domain: Domain) -> None:
        """Change the domain too. Positions in the batch refer to the new one."""
    def insert(self, position: ArrayLike, radius: ArrayLike = 0) -> None:
        """Insert one site, or one for each row."""
    def remove(self, sites: _Sites) -> None:
        """Remove one site or many."""
    def move(self, sites: _Sites, position: ArrayLike) -> None:
        """Move one site, or many with a row for each."""
    def set_radius(self, sites: _Sites, radius: ArrayLike) -> None:
        """Give one site or many a new radius, or one each."""

class CellManager:
    """The Voronoi diagram of some sites, or with radii their power diagram, kept up under edits.

    Row k of the positions is the site with index k. Results leave out edges shorter than
    tolerance times the local spacing. An edit that raises changes nothing.

    `sites` is one site or many, each a SiteId or an index. The methods that read cells give a
    row for each, or by default for every index below index_bound(); where no site has the
    index, the row is zero or empty."""
    def __init__(self, domain: Domain, positions: Optional[ArrayLike] = None, radii: Optional[ArrayLike] = None, *, tolerance: float = 1e-10) -> None:
        ...
    def __copy__(self) -> CellManager:
        ...
    def __deepcopy__(self, memo: object) -> CellManager:
        ...
    def __len__(self) -> int:
        """The number of sites, with or without a cell."""
    def index_bound(self) -> int:
        """Every site's index is below this: the length of arrays by index."""
    def __contains__(self, site: Union[SiteId, int]) -> bool:
        """Whether the id or index names a site."""
    def domain(self) -> Domain:
        """The present domain."""
    def id(self, index: int) -> SiteId:
        """The site that has this index now."""
    def ids(self) -> NDArray[int64]:
        """The indices of all sites, rising."""
    def locate(self, points: ArrayLike) -> NDArray[int64]:
        """For each point, the index of the site whose cell holds it, or -1."""
    def apply(self, batch: Batch) -> Changes:
        """Make all edits of a batch."""
    def move_all(self, positions: ArrayLike, domain: Optional[Domain] = None) -> Changes:
        """One time step, perhaps in a new domain, with a position for every index."""
    def mesh(self, low: Optional[ArrayLike] = None, high: Optional[ArrayLike] = None) -> Mesh:
        """The conforming mesh. A domain without a box needs one, low to high, to be cut to."""
    def validate(self) -> None:
        """Prove the whole diagram, or raise InvariantError. Costs a few fresh builds."""
    def insert(self, position: ArrayLike, radius: ArrayLike = 0) -> Insertion:
        """Insert one site, or one for each row."""
    def remove(self, sites: _Sites) -> Changes:
        """Remove one site or many."""
    def move(self, sites: _Sites, position: ArrayLike) -> Changes:
        """Move one site, or many with a row for each."""
    def set_radius(self, sites: _Sites, radius: ArrayLike) -> Changes:
        """Give one site or many a new radius, or one each."""
    def volume(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Zero for a site without a cell, and infinite for an unbounded cell."""
    def surface_area(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """The sum of the face areas."""
    def radius(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """The sites' radii."""
    def site(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """The positions, wrapped into the box along periodic axes."""
    def centroid(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """NaN for an unbounded cell, and the site itself if it has no cell."""
    def volume_gradient(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """The derivative of each volume with respect to its own site."""
    def status(self, sites: Optional[_Sites] = None) -> NDArray[int8]:
        """Values of Status: whether each site has a cell, and if not, why."""
    def neighbors(self, sites: Optional[_Sites] = None) -> Tuple[NDArray[int64], NDArray[int64]]:
        """(offsets, indices): the site beyond each face that is not a wall.

        Row k has indices[offsets[k]:offsets[k + 1]]."""
    def vertices(self, sites: Optional[_Sites] = None) -> Tuple[NDArray[int64], NDArray[float64]]:
        """(offsets, points): the finite vertices of each cell."""
    def faces(self, sites: Optional[_Sites] = None, *, fields: Optional[List[str]] = None) -> Faces:
        """All faces, walls included. Naming only some fields of Faces saves time and memory."""
    def cavity_radius(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """From each site to its farthest vertex."""
    def inertia_tensor(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """About the centroid, at unit density: nine numbers a row."""
    def minkowski_metric(self, degree: int, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """The Minkowski structure metric q of that degree, from 0 to 100."""
    def neighbor_count(self, sites: Optional[_Sites] = None, *, area: float = 0.0, share: float = 0.0) -> NDArray[int32]:
        """The faces, not on walls, of at least that area and that share of the cell's surface."""
    def voronoi_index(self, sites: Optional[_Sites] = None, *, area: float = 0.0, share: float = 0.0) -> NDArray[int32]:
        """Column k counts the faces with k edges that reach both thresholds, walls included."""

def sample_uniform(domain: Domain, count: int, *, seed: int = 0, size: Optional[Callable[[Tuple[float, float, float]], float]] = None) -> NDArray[float64]:
    """Independent random points. size(point) says how wide cells should be there."""

def sample_poisson_disc(domain: Domain, count: int, *, seed: int = 0, size: Optional[Callable[[Tuple[float, float, float]], float]] = None) -> NDArray[float64]:
    """Random points that keep apart, by about three quarters of their spacing."""

def relax(cells: CellManager, *, iterations: int = 30, size: Optional[Callable[[Tuple[float, float, float]], float]] = None, volumes: Optional[ArrayLike] = None, progress: Optional[Callable[[int], object]] = None) -> Relaxation:
    """Lloyd's method: move every site to its cell's centroid, again and again.

    size(point) says how wide cells should be there, in any unit. Or the cells keep the
    volumes, as by fit_volumes. progress(count) is called after each iteration. Neither
    function may use the cells."""

def fit_volumes(cells: CellManager, volumes: ArrayLike) -> VolumeFit:
    """Set the radii so that the cells have these volumes by index, scaled to fill the domain."""

def write_vtu(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write the cells as VTK polyhedra, with all arrays."""

def write_vtp(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write each face once, with its owner's arrays."""

def write_geo(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write a geometry for Gmsh to mesh."""

def write_foam(path: Union[str, os.PathLike[str]], mesh: Mesh) -> FoamSummary:
    """Write an OpenFOAM case around a file such as case/part.foam."""

def write_ine(path: Union[str, os.PathLike[str]], body: ConvexBody) -> None:
    """Write inequalities for cddlib."""

def write_ext(path: Union[str, os.PathLike[str]], body: ConvexBody) -> None:
    """Write points and rays for cddlib."""

def read_cdd(path: Union[str, os.PathLike[str]]) -> ConvexBody:
    """Read an .ine or .ext file, exactly."""

def read_vtu(path: Union[str, os.PathLike[str]]) -> Mesh:
    """Read a .vtu file of convex cells."""

def read_solid(path: Union[str, os.PathLike[str]]) -> Solid:
    """Read an STL, OBJ, PLY or OFF file."""

def read_sites(file: Union[str, os.PathLike[str]], *, format: str = '', columns: List[str] = [], radius_column: str = '', type_radii: Dict[str, float] = {}, encoding: str = '', decimal_comma: bool = False, dimension: int = 3, check_ids: bool = True) -> SiteFrame:
    """The first frame of a table, a LAMMPS dump or data file, XYZ, .npy or a VTK file.

    The keywords are the command line's options for input."""

class SiteReader:
    """Iterates over the frames of a file, or of a series with * for a number."""
    def __init__(self, file: Union[str, os.PathLike[str]], *, format: str = '', columns: List[str] = [], radius_column: str = '', type_radii: Dict[str, float] = {}, encoding: str = '', decimal_comma: bool = False, dimension: int = 3, check_ids: bool = True) -> None:
        """The keywords are those of read_sites."""
    def __iter__(self) -> SiteReader:
        ...
    def __next__(self) -> SiteFrame:
        ...
    def is_cut_off(self) -> bool:
        """Whether the last error came from an input that ends inside a frame."""

class PvdSeries:
    """An animation for ParaView: a .pvd file, valid after every frame, and a .vtu
    file for each frame beside it."""
    def __init__(self, path: Union[str, os.PathLike[str]]) -> None:
        ...
    def add(self, mesh: Mesh, time: float) -> None:
        """Write one frame. Times must rise."""
    def __len__(self) -> int:
        """The number of frames written."""
