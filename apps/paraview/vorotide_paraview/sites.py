"""Extracts the points and their arrays from any kind of VTK data."""
from dataclasses import dataclass
from typing import Any, Dict, Iterator, Optional, Tuple

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from .library import Error, reals


@dataclass
class Sites:
    positions: Any
    # Arrays of numbers, and lists of text.
    arrays: Dict[str, Any]

    def column(self, name: Optional[str]) -> Any:
        """The array of that name, which must have one number a point, or None without a name."""
        if name is None:
            return None
        values = self.arrays.get(name)
        if not isinstance(values, np.ndarray) or values.ndim != 1:
            raise Error(f"the points have no array '{name}' with one number each")
        return values


def _blocks(data: Any) -> Iterator[Tuple[Any, Any]]:
    """The positions and the attributes of each block that has points."""
    if data.IsA("vtkCompositeDataSet"):
        walk = data.NewIterator()
        walk.InitTraversal()
        while not walk.IsDoneWithTraversal():
            yield from _blocks(walk.GetCurrentDataObject())
            walk.GoToNextItem()
    elif data.IsA("vtkMolecule"):
        if data.GetNumberOfAtoms() > 0:
            yield vtk_to_numpy(data.GetAtomicPositionArray().GetData()), data.GetAtomData()
    elif not data.IsA("vtkDataSet"):
        raise Error(f"a {data.GetClassName()} has no points; for a table, use Table To Points")
    elif data.GetNumberOfPoints() > 0:
        yield (vtk_to_numpy(data.GetPoints().GetData()) if data.IsA("vtkPointSet") else
               [data.GetPoint(k) for k in range(data.GetNumberOfPoints())]), data.GetPointData()


def _arrays(attributes: Any) -> Iterator[Tuple[str, Any]]:
    for array in map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays())):
        # vtkGhostType is left out, because its flags have other meanings on cells than on points.
        if not array.GetName() or array.GetName() == "vtkGhostType":
            continue
        if array.IsA("vtkStringArray") and array.GetNumberOfComponents() == 1:
            yield array.GetName(), [array.GetValue(k) for k in range(array.GetNumberOfValues())]
        elif array.IsA("vtkDataArray") and not array.IsA("vtkBitArray"):
            yield array.GetName(), vtk_to_numpy(array)


def sites_of(data: Any) -> Sites:
    """Returns the points of all blocks in turn, with the arrays that all blocks have."""
    blocks = [(reals(points), dict(_arrays(attributes))) for points, attributes in _blocks(data)]
    if not blocks:
        return Sites(np.empty((0, 3)), {})
    arrays: Dict[str, Any] = {}
    for name, first in blocks[0][1].items():
        parts = [own[name] for points, own in blocks if len(own.get(name, ())) == len(points)]
        if len(parts) < len(blocks) or any(type(part) is not type(first) for part in parts):
            continue
        if isinstance(first, list):
            arrays[name] = [text for part in parts for text in part]
        elif all(part.shape[1:] == first.shape[1:] for part in parts):
            arrays[name] = np.concatenate(parts)
    return Sites(np.concatenate([points for points, _ in blocks]), arrays)
