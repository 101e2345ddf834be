"""The calls of vorotide.h that the plugin makes, through ctypes."""
import ctypes
import weakref
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any, Dict

import numpy as np

STATUS_NAMES = ("ok", "empty", "outside", "duplicate", "unbounded")
_Reals = POINTER(c_double)
_Integers = POINTER(c_int64)


class Error(Exception):
    """Something that the user has to put right."""


class SiteId(ctypes.Structure):
    _fields_ = [("index", ctypes.c_int32), ("generation", ctypes.c_uint32)]


class Changes(ctypes.Structure):
    _fields_ = [("cell_count", c_int64), ("cells", _Integers), ("inserted_count", c_int64),
                ("inserted", _Integers), ("kept", c_int64), ("repaired", c_int64),
                ("rebuilt", c_int64)]


class Array(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("row_count", c_int64), ("components", c_int),
                ("reals", _Reals), ("integers", _Integers)]


class Grid(ctypes.Structure):
    _fields_ = [("dimension", c_int), ("point_count", c_int64), ("cell_count", c_int64),
                ("face_count", c_int64), ("points", _Reals), ("cell_offsets", _Integers),
                ("cell_points", _Integers), ("first_face", _Integers), ("face_offsets", _Integers),
                ("face_points", _Integers), ("cell_array_count", c_int),
                ("field_array_count", c_int), ("cell_arrays", POINTER(Array)),
                ("field_arrays", POINTER(Array)), ("storage", c_void_p)]


_library = ctypes.CDLL(str(Path(__file__).with_name("libcells.so")))
_library.vorotide_message.restype = c_char_p
_library.vorotide_index_bound.restype = c_int64


class Handle:
    """An object of the C library, made by vorotide_MAKER and freed when Python drops it."""

    def __init__(self, kind: str, maker: str, *arguments: Any) -> None:
        self._as_parameter_ = c_void_p()
        call(maker, *arguments, byref(self._as_parameter_))
        weakref.finalize(self, getattr(_library, f"vorotide_{kind}_free"), self._as_parameter_)


def call(name: str, *arguments: Any) -> None:
    """Calls vorotide_NAME, and raises Error if it fails.

    Arrays must be contiguous. A number that is not a C int must be wrapped in its ctypes type.
    """
    passed = [a.ctypes.data_as(c_void_p) if isinstance(a, np.ndarray) else a for a in arguments]
    if getattr(_library, f"vorotide_{name}")(*passed) != 0:
        raise Error(_library.vorotide_message().decode(errors="replace"))


def reals(values: Any) -> Any:
    return np.ascontiguousarray(values, np.float64)


def index_bound(cells: Handle) -> int:
    return int(_library.vorotide_index_bound(cells))


def view(pointer: Any, *shape: int) -> Any:
    """The library's memory as an array, without a copy."""
    return np.ctypeslib.as_array(pointer, shape) if all(shape) else np.empty(shape, pointer._type_)


def array_views(arrays: Any, count: int) -> Dict[str, Any]:
    return {array.name.decode(): view(array.reals or array.integers, array.row_count,
                                      array.components) for array in arrays[:count]}


def free_grid(grid: Grid) -> None:
    _library.vorotide_grid_free(byref(grid))
