"""Exact Voronoi and power diagrams that stay right while their sites move, appear and vanish.

Start with Domain and CellManager. Names are those of the C++ library. Arguments may be arrays or
nested sequences, with a point in each row. Results are NumPy arrays, or memoryviews where NumPy is
missing, and later edits leave them as they are.
"""
from vorotide._core import *  # noqa: F401, F403
from vorotide._core import __version__ as __version__  # noqa: F401
from vorotide._results import *  # noqa: F401, F403

# This makes help() and tracebacks show each name as part of vorotide, where users find it.
for _name, _value in list(globals().items()):
    if not _name.startswith("_"):
        _value.__module__ = __name__
