"""The box that the cells fill."""
from dataclasses import dataclass
from typing import Any, Tuple

import numpy as np

from .library import Error, Handle, call, reals


@dataclass(frozen=True)
class Box:
    # xmin, xmax, ymin, ymax, zmin and zmax.
    bounds: Tuple[float, ...]
    dimension: int = 3
    periodic: Tuple[bool, ...] = (False, False, False)
    # xy, xz and yz, as in LAMMPS.
    tilt: Tuple[float, ...] = (0, 0, 0)

    @staticmethod
    def around(positions: Any, dimension: int) -> "Box":
        """Returns the bounds of the points, padded by half the spacing of a grid of as many points.
        """
        if not np.isfinite(positions).all():
            raise Error("a point has a coordinate that is not finite")
        low, high = positions.min(axis=0), positions.max(axis=0)
        sides = np.sort((high - low)[:dimension])
        spacing = 1.0
        # A side that is shorter than the spacing counts as flat.
        for first in range(dimension):
            if sides[first] > 0:
                across = len(sides[first:])
                steps = max(len(positions) ** (1 / across) - 1, 1)
                spacing = float(np.prod(sides[first:] ** (1 / across))) / steps
                if sides[first] >= spacing:
                    break
        padding = np.maximum(spacing / 2, 1e-14 * np.maximum(-low, high))
        return Box(tuple(np.column_stack([low - padding, high + padding]).flat), dimension)

    def domain(self) -> Handle:
        size = self.dimension
        low, high = reals(self.bounds[0::2][:size]), reals(self.bounds[1::2][:size])
        if not (low < high).all():
            raise Error("each side of the box must end above its start")
        if any(self.tilt):
            (xy, xz, yz), (x, y, z) = self.tilt, np.subtract(self.bounds[1::2], self.bounds[0::2])
            edges = [reals(edge) for edge in ([x, 0, 0], [xy, y, 0], [xz, yz, z])][:size]
            maker = "domain_triclinic" if size == 3 else "domain_parallelogram"
            domain = Handle("domain", maker, low, *edges)
        else:
            domain = Handle("domain", "domain_box" if size == 3 else "domain_rectangle", low, high)
        axes = sum(1 << axis for axis in range(size) if self.periodic[axis])
        call("domain_periodic", domain, axes)
        return domain
