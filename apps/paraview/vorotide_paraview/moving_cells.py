"""A cell manager that follows its sites from one time step to the next."""
from ctypes import byref, c_double, c_int64
from typing import Any, Dict, Mapping, Optional, Tuple

import numpy as np

from ._vtk import add_arrays, make_grid
from .box import Box
from .library import (STATUS_NAMES, Changes, Error, Grid, Handle, SiteId, array_views, call,
                      free_grid, index_bound, reals, view)

# If more than this share of the sites come, go or change their radius, a fresh build is quicker.
MOST_EDITED = 0.1


class MovingCells:
    def __init__(self) -> None:
        self._cells: Optional[Handle] = None
        self._box: Optional[Box] = None
        # The id, the radius and the manager's index of each site of the last step.
        self._ids: Any = None
        self._radii: Any = None
        self._indices: Any = None
        # How many cells were kept, repaired and rebuilt when the sites last moved.
        self.work: Tuple[int, int, int] = (0, 0, 0)

    def update(self, box: Box, positions: Any, radii: Any = None, ids: Any = None) -> None:
        """Brings the cells to a new time step.

        Sites are matched by their ids, or without ids by their rows. After an error in the library,
        the next step builds the cells afresh.
        """
        count = len(positions)
        positions = reals(positions * [1, 1, box.dimension - 2])
        radii = np.zeros(count) if radii is None else np.array(radii, np.float64)
        ids = np.arange(count) if ids is None else np.array(ids)
        if len(np.unique(ids)) < count:
            raise Error("two points have the same id")
        cells, self._cells = self._cells, None
        old = self._box
        if (cells is None or old is None or old.dimension != box.dimension
                or old.periodic != box.periodic
                or not self._follow(cells, box, positions, radii, ids)):
            cells = Handle("cell_manager", "cell_manager_create", box.domain(), c_int64(count),
                           positions, radii, None)
            self._indices = np.arange(count, dtype=np.int64)
            self.work = (0, 0, count)
        self._cells, self._box, self._ids, self._radii = cells, box, ids, radii

    def _follow(self, cells: Handle, box: Box, positions: Any, radii: Any, ids: Any) -> bool:
        """Edits the cells of the last step. Returns False instead if too much has changed."""
        _, before, now = np.intersect1d(self._ids, ids, assume_unique=True, return_indices=True)
        gone = np.delete(self._indices, before)
        come = np.delete(np.arange(len(ids)), now)
        resized = now[self._radii[before] != radii[now]]
        if len(gone) + len(come) + len(resized) > MOST_EDITED * len(ids):
            return False
        indices = np.empty(len(ids), np.int64)
        indices[now] = self._indices[before]

        def site(index: int) -> SiteId:
            found = SiteId()
            call("id", cells, c_int64(index), byref(found))
            return found

        def changes() -> Changes:
            last = Changes()
            call("last_changes", cells, byref(last))
            return last

        batch = Handle("batch", "batch_create")
        for index in gone:
            call("batch_remove", batch, site(index))
        for row in resized:
            call("batch_set_radius", batch, site(indices[row]), c_double(radii[row]))
        call("apply", cells, batch)

        moved = np.zeros((index_bound(cells), 3))
        moved[indices[now]] = positions[now]
        call("move_all", cells, c_int64(len(moved)), moved,
             None if box == self._box else box.domain())
        step = changes()
        self.work = (step.kept, step.repaired, step.rebuilt)

        batch = Handle("batch", "batch_create")
        for row in come:
            call("batch_insert", batch, positions[row], c_double(radii[row]))
        call("apply", cells, batch)
        indices[come] = view(changes().inserted, len(come))
        self._indices = indices
        return True

    def without_cell(self) -> Dict[str, int]:
        """How many sites have no cell, by their status."""
        status = np.empty(len(self._indices), np.intc)
        call("status", self._cells, c_int64(len(status)), self._indices, status)
        return {name: int(count) for name, count in zip(STATUS_NAMES, np.bincount(status))
                if count > 0 and name != "ok"}

    def grid(self, arrays: Mapping[str, Any]) -> Any:
        """The cells as a vtkUnstructuredGrid, each with its site's row of the arrays."""
        lists = Grid()
        call("mesh_grid", Handle("mesh", "mesh_create", self._cells, None, None), byref(lists))
        try:
            offsets = view(lists.cell_offsets, lists.cell_count + 1)
            faces = None
            if lists.dimension == 3:
                ends = view(lists.face_offsets, lists.face_count + 1)
                faces = (view(lists.first_face, lists.cell_count + 1), ends,
                         view(lists.face_points, ends[-1]))
            own = array_views(lists.cell_arrays, lists.cell_array_count)
            row_of = np.zeros(self._indices.max(initial=0) + 1, np.int64)
            row_of[self._indices] = np.arange(len(self._indices))
            rows = row_of[own["id"].ravel().astype(np.int64)]
            own["id"] = self._ids[rows]
            grid = make_grid(view(lists.points, lists.point_count, 3),
                             (offsets, view(lists.cell_points, offsets[-1])), faces, own, {},
                             array_views(lists.field_arrays, lists.field_array_count))
        finally:
            free_grid(lists)
        for name, values in arrays.items():
            while grid.GetCellData().HasArray(name):
                name = "input_" + name
            chosen = [values[row] for row in rows] if isinstance(values, list) else values[rows]
            add_arrays(grid.GetCellData(), {name: chosen})
        add_arrays(grid.GetFieldData(), {"kept_repaired_rebuilt": np.array([self.work], np.int64)})
        return grid
