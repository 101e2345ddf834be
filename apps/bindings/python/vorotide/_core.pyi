# Made by apps/bindings/python/tools/write_stub.py.
import os
from typing import Any, Callable, Dict, List, Mapping, Optional, Sequence, Tuple, Union

from numpy import float64, int8, int32, int64
from numpy.typing import ArrayLike, NDArray

from vorotide._results import *

__version__: str
_Sites = Union[SiteId, Sequence[Union[SiteId, int]], ArrayLike]

def set_threads(count: int) -> None:
    """Limit the number of threads that the library uses in this process.

    count is at most 4096. With 0, which is the default, all cores are used."""

class Mesh:
    """Polyhedral cells over shared points, with each face stored once.

    A mesh never changes, and its arrays are read-only views. In two dimensions
    cells are polygons and faces are edges."""
    def __init__(self, points: ArrayLike, face_offsets: ArrayLike, face_points: ArrayLike, owner: ArrayLike, neighbor: ArrayLike, *, dimension: int = 3, tag: Optional[ArrayLike] = None, tag_names: List[str] = [], tag_types: List[str] = [], twin: Optional[ArrayLike] = None, shift: Optional[ArrayLike] = None, periods: Optional[ArrayLike] = None, box_corner: Optional[ArrayLike] = None) -> None:
        """Make a mesh from its faces.

        Each argument has the meaning of the property with its name. twin, shift and
        periods must be given together, and box_corner is the corner of the periodic box.
        The mesh is checked, and gets the cell arrays volume, surface_area, centroid and
        faces."""
    @property
    def points(self) -> NDArray[float64]:
        """The points, with three coordinates a row."""
    @property
    def face_offsets(self) -> NDArray[int64]:
        """The start of each face in face_points.

        Face f has the points face_points[face_offsets[f]:face_offsets[f + 1]]."""
    @property
    def face_points(self) -> NDArray[int64]:
        """The indices of each face's points, counter-clockwise from outside its owner."""
    @property
    def cell_offsets(self) -> NDArray[int64]:
        """The start of each cell in cell_faces.

        Cell c has the faces cell_faces[cell_offsets[c]:cell_offsets[c + 1]]."""
    @property
    def cell_faces(self) -> NDArray[int64]:
        """The indices of each cell's faces."""
    @property
    def owner(self) -> NDArray[int64]:
        """For each face, the cell out of which its normal points."""
    @property
    def neighbor(self) -> NDArray[int64]:
        """For each face the cell on its other side, or -1 on a wall or a periodic boundary."""
    @property
    def twin(self) -> NDArray[int64]:
        """The other copy of each face on a periodic boundary, or -1."""
    @property
    def shift(self) -> NDArray[int32]:
        """For each face, the periods by which its twin must move to lie on it."""
    @property
    def tag(self) -> NDArray[int32]:
        """For each face, the number of the wall or cut that made it, or -1."""
    @property
    def dimension(self) -> int:
        """The dimension, which is 3 for polyhedra and 2 for polygons."""
    @property
    def tag_names(self) -> List[str]:
        """The name of each tag, such as that of a solid's patch."""
    @property
    def tag_types(self) -> List[str]:
        """The kind of boundary of each tag, such as 'wall'."""
    @property
    def zone_names(self) -> List[str]:
        """The name for each value of the cell array 'zone'."""
    @property
    def box_corner(self) -> NDArray[float64]:
        """The corner of the periodic box from which its edges start."""
    @property
    def periods(self) -> NDArray[float64]:
        """The edges of the periodic box, as rows; zero along an axis that does not wrap."""
    @property
    def cell_arrays(self) -> Mapping[str, Any]:
        """The arrays with a row for each cell, by name. 'id' is the index of the cell's site."""
    @property
    def point_arrays(self) -> Mapping[str, Any]:
        """The arrays with a row for each point, by name."""
    def cell_count(self) -> int:
        """Return the number of cells."""
    def face_count(self) -> int:
        """Return the number of faces."""
    def with_arrays(self, cell_arrays: Optional[Mapping[str, Any]] = None, point_arrays: Optional[Mapping[str, Any]] = None) -> Mesh:
        """Return a copy with these arrays of numbers or text added.

        Each replaces any array that has the same name."""
    @staticmethod
    def from_cells(points: ArrayLike, cells: Any, *, dimension: int = 3) -> Mesh:
        """Make a mesh from a list of cells, each of which is a list of faces.

        A face is a list of indices into points, counter-clockwise from outside.
        Cells that share a face are neighbours. In two dimensions a cell is one
        counter-clockwise list of indices."""
    def to_vtk(self) -> Any:
        """Return a vtkUnstructuredGrid with copies of all that write_vtu would write.

        This needs NumPy and VTK's Python module, of version 9 or later."""
    def intersect(self, other: Union[Mesh, Solid]) -> Mesh:
        """Return the pieces of the cells that lie inside another mesh or a solid."""
    def subtract(self, other: Union[Mesh, Solid]) -> Mesh:
        """Return the pieces of the cells that lie outside another mesh or a solid."""
    def unite(self, other: Union[Mesh, Solid]) -> Mesh:
        """Return the union with another mesh or a solid.

        It has the cells of this mesh, and then the pieces of `other` that lie outside
        them."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def slice(mesh: Mesh, halfspace: ArrayLike, *, tolerance: float = 1e-10) -> Mesh:
    """Return the polygons in which the plane A x + B y + C z = D meets the cells.

    halfspace is A, B, C, D. The result is a mesh of dimension 2."""

def isosurface(mesh: Mesh, array: str, value: float, *, tolerance: float = 1e-10) -> Mesh:
    """Return the polygons on which the named point array has the given value.

    If there is no point array of that name, the cell array is averaged at the points."""

def regularize(mesh: Mesh, min_edge: float, *, max_warp: float = 20.0, relative_edge: float = 0.0) -> Regularized:
    """Collapse the short edges of a mesh, and return the new mesh with a summary.

    An edge is short if it is below min_edge, or below relative_edge times the size of the
    smallest cell that has it. A collapse is refused if it would warp a face by more than
    max_warp degrees."""

def cut_to_box(mesh: Mesh) -> Mesh:
    """Cut the cells of a periodic mesh along the sides of its box.

    Each piece is moved into the box. The mesh that is returned is not periodic."""

def convex_pieces(mesh: Mesh) -> Mesh:
    """Return a mesh in which each concave cell is divided into convex pieces.

    The pieces keep their cell's values in the cell arrays."""

def improve(mesh: Mesh, *, max_non_orthogonality: float = 70.0, max_skewness: float = 4.0, min_volume_ratio: float = 0.01, boundary_slack: float = 0.05, relative_edge: float = 0.001, wall_angle: float = 30.0, min_flatness: float = 0.85, may_split: bool = True) -> Improved:
    """Edit the cells that a finite-volume solver would reject, or that exceed the limits.

    The result has the new mesh and the counts of the edits. The measures are those of
    OpenFOAM's checkMesh. The boundary moves by at most boundary_slack times the size of a
    cell."""

class Solid:
    """The inside of a closed triangle surface, which may have parts and holes.

    Each triangle is three indices into points. patches has an index into
    patch_names for each triangle."""
    def __init__(self, points: ArrayLike, triangles: ArrayLike, patches: Optional[ArrayLike] = None, patch_names: List[str] = []) -> None:
        ...
    def points(self) -> NDArray[float64]:
        """Return the corners of the triangles, each once, with three coordinates a row."""
    def triangles(self) -> NDArray[int32]:
        """Return three indices into points() for each triangle.

        They run counter-clockwise as seen from outside."""
    def patches(self) -> NDArray[int32]:
        """Return an index into patch_names() for each triangle."""
    def patch_names(self) -> List[str]:
        """Return the names of the patches. In a domain, patch p is wall 6 + p."""
    def volume(self) -> float:
        """Return the enclosed volume."""
    def low(self) -> NDArray[float64]:
        """Return the low corner of the bounding box."""
    def high(self) -> NDArray[float64]:
        """Return the high corner of the bounding box."""
    def contains(self, point: ArrayLike) -> bool:
        """Return whether the point lies inside or on the boundary, decided exactly."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

class Decomposition:
    """A solid as a sum of convex pieces, each of which is added or taken away."""
    def __init__(self, solid: Solid) -> None:
        ...
    def volume(self) -> float:
        """Return the signed sum of the pieces' volumes, which is the solid's volume."""
    def splits(self) -> int:
        """Return how many times a piece had to be split by a plane."""
    def volume_inside(self, cell: ArrayLike) -> float:
        """Return the volume of the solid within a convex cell.

        cell has a row A, B, C, D for each halfspace A x + B y + C z <= D."""
    def mesh(self) -> Mesh:
        """Return a mesh with a cell for each piece. The cells overlap.

        Its cell arrays are sign, depth and volume."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def cells_of(solid: Solid) -> Mesh:
    """Return a mesh with one cell for each connected part of a solid.

    The solid's patches become the tags from 6 on."""

def cut(mesh: Mesh, by: Union[ArrayLike, Sequence[ArrayLike], Solid], *, keep: str = 'both', tag: int = -1, tolerance: float = 1e-10, trim: bool = False) -> Mesh:
    """Return a mesh whose cells are split by a plane, by polygons or by a Solid.

    `by` is a halfspace A, B, C, D, one or more planar convex polygons, or a Solid. For a
    halfspace or a Solid, keep chooses 'both' sides, or only the 'inside' or the
    'outside'. The new faces get the given tag, by default the next free one.

    A polygon always splits a cell right across. With trim, the new face is divided along
    the polygon's outline, and only the part within the outline is tagged."""

class ConvexBody:
    """A convex polyhedron in any dimension, which may be empty, flat or unbounded.

    A body never changes. Points and directions are the rows of arrays. A plane or a
    halfspace is a row with its normal followed by its offset."""
    def points(self) -> NDArray[float64]:
        """Return the vertices.

        A body with lines has no vertex, and gives a point of each smallest face instead."""
    def rays(self) -> NDArray[float64]:
        """Return the unit directions of the extreme rays."""
    def lines(self) -> NDArray[float64]:
        """Return an orthonormal basis of the directions in which the body is infinite both ways."""
    @staticmethod
    def hull(points: ArrayLike, rays: Optional[ArrayLike] = None, lines: Optional[ArrayLike] = None) -> ConvexBody:
        """Return the convex hull of points, plus the cone of rays and the span of
        lines."""
    @staticmethod
    def from_halfspaces(ambient_dimension: int, halfspaces: ArrayLike, equations: Optional[ArrayLike] = None) -> ConvexBody:
        """Return the body that lies in all halfspaces and on all planes in equations."""
    def ambient_dimension(self) -> int:
        """Return the dimension of the space in which the body lies."""
    def dimension(self) -> int:
        """Return the body's own dimension, such as 2 for a polygon, or -1 if it is empty."""
    def is_empty(self) -> bool:
        """Return whether the body has no point."""
    def is_bounded(self) -> bool:
        """Return whether the body is bounded, so that it has neither rays nor lines."""
    def facets(self) -> List[Facet]:
        """Return the faces that have one dimension less than the body."""
    def volume(self) -> float:
        """Return the volume, which is zero for a flat or empty body."""
    def measure(self) -> float:
        """Return the length, area or volume of the body in its own dimension."""
    def mesh(self) -> Mesh:
        """Return the body as a mesh of one cell.

        The tag of each face is the source of its facet. Raises InputError for a body that is
        unbounded, flat, or in neither two nor three dimensions."""
    def merged(self, tolerance: float) -> ConvexBody:
        """Return a copy in which features below tolerance times the body's size are merged."""
    def centroid(self) -> NDArray[float64]:
        """Return the centre of mass. Raises InputError if the body is empty or unbounded."""
    def contains(self, point: ArrayLike) -> bool:
        """Return whether the point lies inside or on the boundary, decided exactly."""
    def slice(self, plane: ArrayLike) -> ConvexBody:
        """Return the part of the body that lies in the plane."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def intersect(bodies: List[ConvexBody]) -> ConvexBody:
    """Return the intersection of one or more bodies."""

class Polytope:
    """An intersection of halfspaces in 3D, to which halfspaces can be added and from which
    they can be removed.

    It starts as all of space, and every decision about it is exact. The ids of the
    halfspaces count up from 0, and are never used again."""
    def __init__(self) -> None:
        ...
    def __copy__(self) -> Polytope:
        ...
    def __deepcopy__(self, memo: object) -> Polytope:
        ...
    def add(self, halfspace: ArrayLike) -> Addition:
        """Add the halfspace A, B, C, D, which keeps A x + B y + C z <= D.

        The result has its id and its effect on the polytope."""
    def remove(self, ids: ArrayLike) -> Removal:
        """Remove one halfspace or many, and return the vertices that were lost and gained."""
    def has(self, id: int) -> bool:
        """Return whether the polytope has a halfspace with this id."""
    def halfspace(self, id: int) -> NDArray[float64]:
        """Return the halfspace with this id, as it was added."""
    def contains(self, point: ArrayLike) -> bool:
        """Return whether the point lies inside or on the boundary."""
    def validate(self) -> List[str]:
        """Check the stored topology and geometry, and return a message for each fault.

        Any fault is a bug in the library."""
    def halfspace_count(self) -> int:
        """Return the number of halfspaces, including those that are redundant."""
    def is_empty(self) -> bool:
        """Return whether the intersection is empty."""
    def is_bounded(self) -> bool:
        """Return whether the intersection is bounded. An empty one is."""
    def body(self) -> ConvexBody:
        """Return the present intersection as a ConvexBody.

        The source of each facet is the id of its halfspace."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

class Domain:
    """The region that the cells fill.

    A domain never changes, so periodic(), wall() and with_outside_sites()
    return a changed copy. Walls 0 to 5 are the low and high sides of x, y
    and z. The patches of a solid follow from 6 on, and then the added
    walls."""
    @staticmethod
    def box(low: ArrayLike, high: ArrayLike) -> Domain:
        """Return an axis-aligned box between two corners."""
    @staticmethod
    def triclinic(origin: ArrayLike, a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Domain:
        """Return a skewed box with the corner origin and the right-handed edges a, b and c."""
    @staticmethod
    def rectangle(low: ArrayLike, high: ArrayLike) -> Domain:
        """Return a box in two dimensions, where volumes are areas and faces are edges."""
    @staticmethod
    def parallelogram(origin: ArrayLike, a: ArrayLike, b: ArrayLike) -> Domain:
        """Return a skewed box in two dimensions. The edge b is counter-clockwise from a."""
    @staticmethod
    def unbounded(dimension: int = 3) -> Domain:
        """Return all of space, or with dimension 2 the plane z = 0.

        The outer cells are infinite."""
    @staticmethod
    def solid(solid: Solid) -> Domain:
        """Return the inside of a solid as a domain.

        Cells are cut to the solid, and may be concave or in pieces."""
    def periodic(self, axes: str) -> Domain:
        """Return a copy that is periodic along exactly these axes, such as 'xy' or 'none'."""
    def wall(self, facets: ArrayLike) -> Domain:
        """Return a copy with one more wall, which has one facet or many.

        Each facet is a row A, B, C, D, and keeps A x + B y + C z <= D."""
    def with_outside_sites(self) -> Domain:
        """Return a copy in which sites that lie beyond the walls take part.

        Each such site gets the part of its cell that lies in the domain."""
    def has_outside_sites(self) -> bool:
        """Return whether sites beyond the walls take part."""
    def dimension(self) -> int:
        """Return the dimension, which is 2 or 3."""
    def has_box(self) -> bool:
        """Return whether the domain has a box, as all but Domain.unbounded() do."""
    def periodic_axes(self) -> str:
        """Return the periodic axes, in the form that periodic() takes."""
    def low(self) -> NDArray[float64]:
        """Return the corner of the box from which its edges start."""
    def high(self) -> NDArray[float64]:
        """Return the corner opposite low()."""
    def edges(self) -> NDArray[float64]:
        """Return the three edges of the box, as rows."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def sphere_wall(center: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """Return the facets of a sphere, as halfspaces for Domain.wall.

    They touch the sphere from outside, and are at most chord_error times its radius away
    from it."""

def cylinder_wall(point_on_axis: ArrayLike, axis: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """Return the facets of an infinite cylinder, as sphere_wall does for a sphere."""

def cone_wall(apex: ArrayLike, axis: ArrayLike, half_angle: float, chord_error: float = 0.001) -> NDArray[float64]:
    """Return the facets of an infinite cone, as sphere_wall does for a sphere.

    The cone opens from apex in the direction axis. half_angle is in radians."""

def circle_wall(center: ArrayLike, radius: float, chord_error: float = 0.001) -> NDArray[float64]:
    """Return the facets of a circle in 2D, as sphere_wall does for a sphere."""

class SiteId:
    """Names a site for as long as it exists, and serves as an index into arrays.

    A new site may reuse the index of a removed one, but never gets the same id."""
    def __init__(self, index: int, generation: int = 0) -> None:
        ...
    def index(self) -> int:
        """Return the site's index, which is its row in arrays."""
    def generation(self) -> int:
        """Return the number that tells apart sites which have had the same index."""
    def __index__(self) -> int:
        ...
    def __hash__(self) -> int:
        ...
    def __eq__(self, other: object) -> bool:
        ...
    def __repr__(self) -> str:
        ...
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

class Batch:
    """Collects edits for CellManager.apply, which makes them all at
    once.

    The result is that of making them in order. A site that is given
    by its index is the one that has this index before the batch is
    applied."""
    def __init__(self) -> None:
        ...
    def set_domain(self, domain: Domain) -> None:
        """Make the batch change the domain too.

        Positions in the batch refer to the new domain."""
    def insert(self, position: ArrayLike, radius: ArrayLike = 0) -> None:
        """Insert one site, or one for each row of position.

        radius is one number for all new sites, or one for each."""
    def remove(self, sites: _Sites) -> None:
        """Remove one site or many."""
    def move(self, sites: _Sites, position: ArrayLike) -> None:
        """Move one site or many. position has a row for each."""
    def set_radius(self, sites: _Sites, radius: ArrayLike) -> None:
        """Set the radius of one site or many. radius is one number, or one for each site."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

class CellManager:
    """Holds the Voronoi diagram of some sites, and keeps it up to date under edits.

    With radii it is their power diagram. Row k of positions becomes the site with index
    k. Results leave out edges that are shorter than tolerance times the local spacing of
    the sites. An edit that raises an error changes nothing.

    An argument `sites` is one site or many, each a SiteId or an index. The methods that
    read cells return a row for each of these sites. Without `sites` they return a row for
    every index below index_bound(). The row of an index that no site has is then zero or
    empty, and its status is Status.no_site."""
    def __init__(self, domain: Domain, positions: Optional[ArrayLike] = None, radii: Optional[ArrayLike] = None, *, tolerance: float = 1e-10) -> None:
        ...
    def __copy__(self) -> CellManager:
        ...
    def __deepcopy__(self, memo: object) -> CellManager:
        ...
    def __len__(self) -> int:
        """Return the number of sites, with or without a cell."""
    def index_bound(self) -> int:
        """Return a number that is above the index of every site.

        It is the length of arrays that have a row for each index."""
    def __contains__(self, site: Union[SiteId, int]) -> bool:
        """Return whether the id or index names a site that exists."""
    def domain(self) -> Domain:
        """Return the present domain."""
    def id(self, index: int) -> SiteId:
        """Return the id of the site that has this index now.

        Raises InputError if no site has it."""
    def ids(self) -> NDArray[int64]:
        """Return the indices of all sites, in rising order."""
    def locate(self, points: ArrayLike) -> NDArray[int64]:
        """Return for each point the index of the site whose cell holds it.

        A point outside the domain gets -1."""
    def apply(self, batch: Batch) -> Changes:
        """Make all edits of a batch at once, and return what changed."""
    def move_all(self, positions: ArrayLike, domain: Optional[Domain] = None) -> Changes:
        """Move all sites at once, as in a time step, and return what changed.

        positions has a row for every index below index_bound(). The rows of unused indices
        are ignored. If a domain is given, it replaces the present one."""
    def mesh(self, low: Optional[ArrayLike] = None, high: Optional[ArrayLike] = None) -> Mesh:
        """Return the conforming mesh of all cells, by rising index.

        For a domain without a box, give low and high. They are the corners of a box that
        holds every site, and the cells are cut to it."""
    def validate(self) -> None:
        """Check the whole diagram, and raise InvariantError if it has a fault.

        This takes as long as a few fresh builds."""
    def insert(self, position: ArrayLike, radius: ArrayLike = 0) -> Insertion:
        """Insert one site, or one for each row of position.

        radius is one number for all new sites, or one for each."""
    def remove(self, sites: _Sites) -> Changes:
        """Remove one site or many."""
    def move(self, sites: _Sites, position: ArrayLike) -> Changes:
        """Move one site or many. position has a row for each."""
    def set_radius(self, sites: _Sites, radius: ArrayLike) -> Changes:
        """Set the radius of one site or many. radius is one number, or one for each site."""
    def volume(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the volume of each cell, or in two dimensions its area.

        It is zero for a site without a cell, and infinite for an unbounded cell."""
    def surface_area(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the surface area of each cell."""
    def radius(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the radius of each site."""
    def site(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the position of each site, wrapped into the box along periodic
        axes."""
    def centroid(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the centroid of each cell.

        It is NaN for an unbounded cell. A site without a cell gets its own position."""
    def volume_gradient(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the derivative of each cell's volume with respect to the
        position of its own site."""
    def status(self, sites: Optional[_Sites] = None) -> NDArray[int8]:
        """Return for each site a value of Status, which says whether it has a cell."""
    def neighbors(self, sites: Optional[_Sites] = None) -> Tuple[NDArray[int64], NDArray[int64]]:
        """Return (offsets, indices), with the site beyond each face that is not a wall.

        Row k has the neighbours indices[offsets[k]:offsets[k + 1]]."""
    def vertices(self, sites: Optional[_Sites] = None) -> Tuple[NDArray[int64], NDArray[float64]]:
        """Return (offsets, points), with the finite vertices of each cell.

        Row k has the vertices points[offsets[k]:offsets[k + 1]]."""
    def measure(self, fields: List[str] = [], sites: Optional[_Sites] = None, *, each_face_once: bool = False, cut_to_balls: bool = False, out: Optional[Mapping[str, Any]] = None) -> Dict[str, Any]:
        """Compute several measures of cells and faces in one pass, and return them by name.

        This is the quickest way to get them. fields names the arrays to make. volume,
        surface_area, centroid, volume_gradient, second_moment and free_area have a row
        for each site. neighbor, wall, shift, separation, area, normal, face_centroid and
        face_volume_gradient have a row for each face. The field offsets says which faces
        belong to row k: those from offsets[k] up to offsets[k + 1].

        out maps further names to arrays of your own, which are filled in place. They may
        be longer than is needed, and the result then has the part that was filled.

        each_face_once lists a face between two sites only for the site with the lower
        index. cut_to_balls measures the part of each cell that lies within its site's
        radius, and is needed for free_area."""
    def faces(self, sites: Optional[_Sites] = None, *, fields: Optional[List[str]] = None) -> Faces:
        """Return all faces of the cells, including those on walls.

        fields names the members of Faces to compute, by default all. Naming only some
        saves time and memory."""
    def cavity_radius(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the distance from each site to the farthest vertex of its cell."""
    def inertia_tensor(self, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return each cell's tensor of inertia about its centroid, at unit density.

        A row has the nine numbers of one tensor."""
    def minkowski_metric(self, degree: int, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return each cell's Minkowski structure metric q of a degree from 0 to 100."""
    def neighbor_count(self, sites: Optional[_Sites] = None, *, area: float = 0.0, share: float = 0.0) -> NDArray[int32]:
        """Return the number of faces of each cell, apart from those on walls.

        A face counts only if it has at least the given area, and at least the given share
        of the cell's surface."""
    def voronoi_index(self, sites: Optional[_Sites] = None, *, area: float = 0.0, share: float = 0.0, edge: float = 0.0) -> NDArray[int32]:
        """Return the Voronoi index of each cell: column k counts its faces with k edges.

        Faces on walls are included. A face counts only if it has at least the given area,
        and at least the given share of the cell's surface. An edge that is shorter than
        `edge` does not count."""
    def bond_order(self, degree: int = 6, sites: Optional[_Sites] = None) -> NDArray[float64]:
        """Return the bond order psi of each cell in 2D, as its real and imaginary part.

        The default degree, 6, gives the hexatic order."""
    def dual(self) -> Dual:
        """Return the Delaunay triangulation, or with radii the regular triangulation."""
    def gradient(self, *, volume: Optional[ArrayLike] = None, surface_area: Optional[ArrayLike] = None, centroid: Optional[ArrayLike] = None, free_area: Optional[ArrayLike] = None, area: Optional[ArrayLike] = None, each_face_once: bool = False, cut_to_balls: bool = False) -> Gradient:
        """Return the gradient of an energy, given its derivatives with respect to measures.

        volume, surface_area, centroid and free_area have a row for every index. area has
        a value for each face that measure() lists with the same each_face_once and
        cut_to_balls. An array that is left out stands for zeros. Except for centroid, one
        number may stand for a whole array."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def trace_rays(cells: CellManager, starts: ArrayLike, ends: ArrayLike) -> Overlaps:
    """Return the cells that each ray crosses, in order, and its length in each.

    Ray k runs from starts[k] to ends[k]."""

def natural_neighbors(cells: CellManager, points: ArrayLike) -> Overlaps:
    """Return the natural neighbours of each point, with Sibson's interpolation weights.

    A point has none if it is outside the domain, or if a site at that point would have an
    infinite cell."""

def overlap_volumes(cells: CellManager, others: CellManager) -> Overlaps:
    """Return the volumes that the cells of two diagrams share.

    There is a row for each index of `cells`, which lists the cells of `others` that
    overlap that cell. Both must have the same domain, and no unbounded cell."""

def write_restart(path: Union[str, os.PathLike[str]], cells: CellManager) -> None:
    """Save the whole state of a manager. If the write fails, an old file stays whole."""

def read_restart(path: Union[str, os.PathLike[str]]) -> CellManager:
    """Read a manager that write_restart has saved.

    On the same kind of processor, it gives the same results as the original after the
    same edits, bit for bit."""

def sample_uniform(domain: Domain, count: int, *, seed: int = 0, size: Optional[Callable[[Tuple[float, float, float]], float]] = None) -> NDArray[float64]:
    """Return count independent random points of the domain.

    size(point) says how wide cells should be at a point, in any unit. The same
    seed gives the same points."""

def sample_poisson_disc(domain: Domain, count: int, *, seed: int = 0, size: Optional[Callable[[Tuple[float, float, float]], float]] = None) -> NDArray[float64]:
    """Return count random points of the domain that keep apart.

    Their least distance is about three quarters of their mean spacing. seed and
    size are as for sample_uniform."""

def relax(cells: CellManager, *, iterations: int = 30, size: Optional[Callable[[Tuple[float, float, float]], float]] = None, volumes: Optional[ArrayLike] = None, progress: Optional[Callable[[int], object]] = None, pinned: Optional[_Sites] = None) -> Relaxation:
    """Move every site to the centroid of its cell, repeatedly (Lloyd's method).

    It stops after the given iterations, or when the energy stops falling.
    size(point) says how wide cells should be at a point, in any unit. If volumes is
    given instead, the cells get these volumes after every move, as by fit_volumes.
    The pinned sites stay where they are.

    progress(count) is called after each iteration. Neither size nor progress may
    use the manager that is being relaxed."""

def fit_volumes(cells: CellManager, volumes: ArrayLike, *, cut_to_balls: bool = False) -> VolumeFit:
    """Set the radii so that the cells have these volumes, scaled to fill the domain.

    volumes has a value for every index, or is one number for all. With cut_to_balls the
    volumes are those of the part of each cell within its site's radius, and are not
    scaled."""

class Surface:
    """Triangles that may leave gaps, overlap, cross each other and face
    either way.

    The arguments are those of Solid."""
    def __init__(self, points: ArrayLike, triangles: ArrayLike, patches: Optional[ArrayLike] = None, patch_names: List[str] = []) -> None:
        ...
    @property
    def points(self) -> NDArray[float64]:
        """The points, with three coordinates a row."""
    @property
    def triangles(self) -> NDArray[int32]:
        """For each triangle, three indices into points."""
    @property
    def patches(self) -> NDArray[int32]:
        """For each triangle, an index into patch_names."""
    @property
    def patch_names(self) -> List[str]:
        """The names of the patches. If none was given, there is one patch, 'surface'."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def make_mesh(surface: Surface, size: float, *, wall_size: float = 0.0, patch_sizes: Union[Mapping[str, float], Sequence[Tuple[str, float]], None] = None, near_sizes: List[Tuple[str, float, float]] = [], ball_sizes: List[Tuple[ArrayLike, float, float]] = [], box_sizes: List[Tuple[ArrayLike, float]] = [], box: Optional[ArrayLike] = None, inside: Optional[ArrayLike] = None, regions: Union[Mapping[str, ArrayLike], Sequence[Tuple[str, ArrayLike]], None] = None, dimension: int = 3, feature_angle: float = 40.0, patch_types: Union[Mapping[str, str], Sequence[Tuple[str, str]], None] = None, layers: int = 0, first_layer: float = 0.0, growth: float = 1.2, layers_on: List[str] = [], pinned: Optional[ArrayLike] = None, progress: Optional[Callable[[str, int], object]] = None) -> MesherResult:
    """Fill a space with polyhedral cells whose walls follow the surface, for a solver.

    The keywords are the options of 'vorotide mesh'. A box is given as its low and its
    high corner. The entries of near_sizes are (patch, distance, size), those of
    ball_sizes (centre, radius, size), and those of box_sizes (box, size). progress(stage,
    expected_cells) is called as each stage begins.

    Raises LeakError if the space is not closed."""

class Polycrystal:
    """Grains of given sizes that fill a domain, each with a phase and an orientation."""
    def __init__(self, domain: Domain, count: int = 0, *, diameter_spread: Optional[float] = None, phases: List[Tuple[str, float, float, float]] = [], diameters: Optional[ArrayLike] = None, volumes: Optional[ArrayLike] = None, phase_names: List[str] = [], orientations: Optional[ArrayLike] = None, stretch: Optional[ArrayLike] = None, sphericity: float = 0.0, iterations: int = 15, seed: int = 0, flat_sides: bool = False, min_edge: float = 0.0, relative_edge: float = 0.0, progress: Optional[Callable[[str, float], object]] = None) -> None:
        """The keywords are the options of 'vorotide grains'.

        Give at most one of diameter_spread, phases, diameters and volumes. Each of the
        phases is (name, share, diameter, spread). phase_names has the phase of each of
        the diameters or volumes. An orientation is Bunge's three Euler angles in degrees,
        or a quaternion w, x, y, z. progress(stage, share) is called now and then with the
        name of the stage and the share of it that is done."""
    @property
    def domain(self) -> Domain:
        """The domain that the grains fill."""
    @property
    def grains(self) -> Mapping[str, Any]:
        """The properties of the grains by name, as arrays with a row for each grain.

        The names are phase, volume, asked_volume, surface_area, diameter, sphericity,
        centroid, euler_bunge and quaternion."""
    @property
    def phases(self) -> List[GrainStatistics]:
        """For each phase, the statistics that were asked for and those reached."""
    @property
    def statistics(self) -> GrainStatistics:
        """The statistics of all grains together."""
    @property
    def edges(self) -> Tuple[int, int, float]:
        """The numbers of short edges before and after collapsing, and the length of the
        shortest edge. All three are zero if no edges were to be collapsed."""
    def mesh(self) -> Mesh:
        """Return a mesh with a cell for each grain.

        With flat_sides, and in a solid, it has a cell for each piece of a grain."""
    def voxels(self, counts: List[int]) -> Voxels:
        """Return the grains on a grid of voxels over the bounds of the domain.

        counts has the number of voxels along each axis."""
    def __reduce__(self) -> Tuple[Any, ...]:
        """Support pickle and copy."""

def write_grain_table(path: Union[str, os.PathLike[str]], polycrystal: Polycrystal) -> None:
    """Write a .csv file with a row for each grain."""

def write_tess(path: Union[str, os.PathLike[str]], polycrystal: Polycrystal) -> None:
    """Write Neper's tessellation file, in which ids count from 1."""

def write_damask_material(path: Union[str, os.PathLike[str]], polycrystal: Polycrystal) -> None:
    """Write DAMASK's material.yaml, without the laws of the phases."""

def write_abaqus_sections(path: Union[str, os.PathLike[str]], polycrystal: Polycrystal) -> None:
    """Write an orientation and a solid section for each grain, for Abaqus and CalculiX."""

def write_vti(path: Union[str, os.PathLike[str]], polycrystal: Polycrystal, counts: List[int]) -> None:
    """Write the grains as a grid of voxels, for DAMASK and other FFT solvers.

    counts has the number of voxels along each axis."""

def read_grain_sizes(file: Union[str, os.PathLike[str]], measure: str = 'diameter') -> Tuple[NDArray[float64], List[str]]:
    """Read the sizes of grains from a table, and return (sizes, phase_names).

    measure names the column to read, 'diameter' or 'volume'. The names come from the
    column 'phase', and their list is empty if there is no such column."""

def read_orientations(file: Union[str, os.PathLike[str]], unit: str = 'unknown') -> NDArray[float64]:
    """Read a table of orientations, and return them as Bunge's Euler angles in degrees.

    The table holds Euler angles or quaternions. unit is that of its angles, 'degrees' or
    'radians'. If it is 'unknown', the header decides. Failing that, the angles are
    degrees, and it is an error if all are so small that they could be radians."""

def write_vtu(path: Union[str, os.PathLike[str]], mesh: Mesh, *, compress: bool = False, convex: bool = False, for_meshio: bool = False) -> None:
    """Write the cells as VTK polyhedra, with all arrays.

    compress packs the arrays with zlib. convex writes the convex_pieces of the cells.
    for_meshio sorts the cells by their number of points and leaves out arrays of text, so
    that meshio can read the file."""

def write_vtp(path: Union[str, os.PathLike[str]], mesh: Mesh, *, compress: bool = False, outer_faces: bool = False, faces_between: str = '') -> None:
    """Write each face once as a VTK polygon, with the arrays of the cell that owns it.

    outer_faces chooses the faces that have a cell on one side only. faces_between names a
    cell array, and chooses the faces between cells that differ in it. With neither, all
    faces are written."""

def write_geo(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write a geometry for Gmsh to mesh."""

def write_cell_table(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write a .csv file of the cells' centroids, volumes, regions and arrays."""

def write_face_table(path: Union[str, os.PathLike[str]], mesh: Mesh) -> None:
    """Write a .csv file of the faces' cells, areas, normals and distances."""

def write_foam(path: Union[str, os.PathLike[str]], mesh: Mesh, *, improve: bool = True, binary: bool = False, thickness: float = 0.0) -> FoamSummary:
    """Write an OpenFOAM case, and return a summary of its mesh.

    path is an empty file such as case/part.foam, and the mesh is written beside it. With
    improve, bad cells are repaired first, which a mesh from make_mesh does not need. A 2D
    mesh becomes one layer of cells of the given thickness, which by default is the power
    of ten nearest to the width of a cell."""

def write_cgns(path: Union[str, os.PathLike[str]], mesh: Mesh, *, thickness: float = 0.0) -> None:
    """Write the cells, patches and zones as a CGNS file.

    thickness is as for write_foam. Raises InputError if the module was built without
    CGNS."""

def write_ine(path: Union[str, os.PathLike[str]], body: ConvexBody) -> None:
    """Write the inequalities of a body in cddlib's format."""

def write_ext(path: Union[str, os.PathLike[str]], body: ConvexBody) -> None:
    """Write the points, rays and lines of a body in cddlib's format."""

def read_cdd(path: Union[str, os.PathLike[str]]) -> ConvexBody:
    """Read a body from an .ine or .ext file of cddlib, without rounding its numbers."""

def read_vtu(path: Union[str, os.PathLike[str]]) -> Mesh:
    """Read a .vtu file of polyhedra or polygons."""

def read_solid(path: Union[Union[str, os.PathLike[str]], Sequence[Union[str, os.PathLike[str]]]]) -> Solid:
    """Read a solid from an STL, OBJ, PLY, OFF or STEP file.

    path may also be a list of files that bound a solid together."""

def read_surface(files: Union[Union[str, os.PathLike[str]], Sequence[Union[str, os.PathLike[str]]]], *, scale: float = 1.0, split_angle: float = 0.0, cell_size: float = 0.0, note: Optional[Callable[[str], object]] = None) -> Surface:
    """Read a surface for make_mesh from one or more STL, OBJ, PLY, OFF or STEP files.

    The surface may have gaps and overlaps. scale multiplies all coordinates. If
    split_angle is not 0, patches are split where the surface turns by more than that many
    degrees.

    A STEP file is read in millimetres, and is triangulated finely enough for cells of
    cell_size. note(text) is called with what a user should know, such as the unit of that
    file."""

def read_sites(file: Union[str, os.PathLike[str]], *, format: str = '', columns: List[str] = [], radius_column: str = '', type_radii: Dict[str, float] = {}, encoding: str = '', decimal_comma: bool = False, dimension: int = 3, check_ids: bool = True, atom_style: str = '', datasets: List[str] = [], topology: Optional[Union[str, os.PathLike[str]]] = None, select: List[str] = [], first: int = 0, last: int = -1, stride: int = 1) -> SiteFrame:
    """Read one frame of sites from a file in any format that the command line reads.

    The frame is chosen by `first`, which counts from 0. The keywords are the input
    options of the command line, such as type_radii for `--type-radius`. With check_ids
    false, ids may repeat and may be negative."""

class SiteReader:
    """Iterates over the frames of a file, or of a numbered series such as `dump.*`."""
    def __init__(self, file: Union[str, os.PathLike[str]], *, format: str = '', columns: List[str] = [], radius_column: str = '', type_radii: Dict[str, float] = {}, encoding: str = '', decimal_comma: bool = False, dimension: int = 3, check_ids: bool = True, atom_style: str = '', datasets: List[str] = [], topology: Optional[Union[str, os.PathLike[str]]] = None, select: List[str] = [], first: int = 0, last: int = -1, stride: int = 1) -> None:
        """The keywords are those of read_sites."""
    def __iter__(self) -> SiteReader:
        ...
    def __next__(self) -> SiteFrame:
        ...
    def is_cut_off(self) -> bool:
        """Return whether the last error arose because the input ends inside a frame."""

class PvdSeries:
    """An animation for ParaView: a .pvd file, and beside it a file for each
    frame.

    The .pvd file is valid after every frame."""
    def __init__(self, path: Union[str, os.PathLike[str]], *, compress: bool = False, convex: bool = False, for_meshio: bool = False, outer_faces: bool = False, faces_between: str = '') -> None:
        """The keywords are those of write_vtu and write_vtp. Frames are .vtu files, or .vtp
        files if outer_faces or faces_between is given."""
    def add(self, mesh: Mesh, time: float) -> None:
        """Write one frame. The time must rise from frame to frame."""
    def __len__(self) -> int:
        """Return the number of frames written."""
