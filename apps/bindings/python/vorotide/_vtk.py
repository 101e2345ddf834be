"""Makes a vtkUnstructuredGrid from plain arrays, with whichever VTK this Python has.

The ParaView plugin uses a copy of this file, so it must import nothing from the package.
"""
from typing import Any, Mapping, Optional, Tuple

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import VTK_ID_TYPE, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (VTK_POLYGON, VTK_POLYHEDRON, vtkCellArray,
                                           vtkUnstructuredGrid)


def _ids(numbers: Any) -> Any:
    return numpy_to_vtk(numbers, deep=True, array_type=VTK_ID_TYPE)


def _lists(offsets: Any, items: Any) -> Any:
    lists = vtkCellArray()
    lists.SetData(_ids(offsets), _ids(items))
    return lists


def add_arrays(fields: Any, arrays: Mapping[str, Any]) -> None:
    """Copies arrays of numbers, and lists of text, to a grid's cell, point or field data."""
    for name, values in arrays.items():
        if isinstance(values, list):
            array = vtkStringArray()
            for text in values:
                array.InsertNextValue(text)
        else:
            array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        fields.AddArray(array)


def make_grid(points: Any, cells: Tuple[Any, Any], faces: Optional[Tuple[Any, Any, Any]],
              cell_arrays: Mapping[str, Any], point_arrays: Mapping[str, Any],
              field_arrays: Mapping[str, Any]) -> Any:
    """Returns a grid with copies of all these arrays.

    cells is (offsets, points). faces is None for polygons. For polyhedra it is (the first face of
    each cell, the offsets of the faces, their points).
    """
    grid = vtkUnstructuredGrid()
    grid.SetPoints(vtkPoints())
    grid.GetPoints().SetData(numpy_to_vtk(np.ascontiguousarray(points), deep=True))
    count = len(cells[0]) - 1
    if faces is None or count == 0:
        grid.SetCells(VTK_POLYGON, _lists(*cells))
    else:
        first, offsets, corners = faces
        types = numpy_to_vtk(np.full(count, VTK_POLYHEDRON, np.uint8), deep=True)
        if hasattr(grid, "SetPolyhedralCells"):
            grid.SetPolyhedralCells(types, _lists(*cells), _lists(first, np.arange(first[-1])),
                                    _lists(offsets, corners))
        else:
            # Before VTK 9.4 all faces are in one stream, where each cell starts with its number of
            # faces and each face with its number of points.
            stream = np.insert(corners, offsets[:-1], np.diff(offsets))
            starts = offsets[first[:-1]] + first[:-1]
            grid.SetCells(types, _lists(*cells), _ids(starts + np.arange(count)),
                          _ids(np.insert(stream, starts, np.diff(first))))
    add_arrays(grid.GetCellData(), cell_arrays)
    add_arrays(grid.GetPointData(), point_arrays)
    add_arrays(grid.GetFieldData(), field_arrays)
    return grid
