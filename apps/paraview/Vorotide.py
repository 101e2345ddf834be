"""Adds the filter Voronoi Cells to ParaView. The folder vorotide_paraview must lie beside it."""
# mypy: allow-subclassing-any, allow-untyped-decorators
import os
import sys
from typing import Any, Optional, Tuple

from paraview import print_error, print_warning
from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smdomain, smhint, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkParallelCore import vtkMultiProcessController

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
try:
    from vorotide_paraview.box import Box
    from vorotide_paraview.library import Error
    from vorotide_paraview.moving_cells import MovingCells
    from vorotide_paraview.sites import sites_of
finally:
    del sys.path[0]

NONE = "None"
BOUNDS = """<BoundsDomain name="bounds" mode="normal">
  <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
</BoundsDomain>"""
ARRAYS = f"""<ArrayListDomain name="arrays" input_domain_name="columns" none_string="{NONE}">
  <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
</ArrayListDomain>"""
SWITCH = '<BooleanDomain name="bool"/>'
WITH_BOX = """<Hints><PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
  property="UseBox" value="1"/></Hints>"""


def setting(kind: str, name: str, default: str, text: str, inner: str = "") -> str:
    """Returns the XML of a property, whose value ParaView passes to the method Set + name."""
    return f"""<{kind}VectorProperty name="{name}" command="Set{name}" default_values="{default}"
                 number_of_elements="{len(default.split())}">
               {inner}<Documentation>{text}</Documentation></{kind}VectorProperty>"""


@smproxy.filter(name="VoronoiCells", label="Voronoi Cells")
@smhint.xml('<ShowInMenu category="Vorotide"/>')
@smproperty.input(name="Input")
@smdomain.xml('<InputArrayDomain name="columns" number_of_components="1" optional="1"/>')
@smdomain.datatype(dataTypes=["vtkDataSet", "vtkMolecule"], composite_data_supported=True)
class VoronoiCells(VTKPythonAlgorithmBase):
    """The exact Voronoi or power cells of the input's points."""

    def __init__(self) -> None:
        super().__init__(nInputPorts=1, inputType="vtkDataObject", nOutputPorts=1,
                         outputType="vtkUnstructuredGrid")
        self._cells = MovingCells()
        self._uses_box = False
        self._bounds: Tuple[float, ...] = (0, 1, 0, 1, 0, 1)
        self._tilt: Tuple[float, ...] = (0, 0, 0)
        self._periodic = [False, False, False]
        self._dimension = 3
        self._radius_array: Optional[str] = None
        self._radius_scale = 1.0
        self._id_array: Optional[str] = None

    # All properties are declared in one place to fix their order, since ParaView would otherwise
    # sort them by their methods.
    @smproperty.xml("".join([
        setting("Int", "UseBox", "0",
                "Fill the box below, in place of the padded bounds of the points.", SWITCH),
        setting("Double", "Box", "0 1 0 1 0 1", "The low and high ends of x, y and z.",
                BOUNDS + WITH_BOX),
        setting("Double", "Tilt", "0 0 0", "xy, xz and yz of a triclinic box, as in LAMMPS.",
                WITH_BOX),
        *(setting("Int", f"Periodic{axis.upper()}", "0", f"Wrap around along {axis}.",
                  SWITCH + WITH_BOX) for axis in "xyz"),
        setting("Int", "Planar", "0", "Ignore z, and make polygons.", SWITCH),
        setting("String", "RadiusArray", NONE, "The radii of a power diagram.", ARRAYS),
        setting("Double", "RadiusScale", "1", "Multiplies the radii: 0.5 for diameters."),
        setting("String", "IdArray", NONE,
                "Tells the points apart if their order or number changes with time.", ARRAYS)]))
    def SetUseBox(self, value: int) -> None:
        self._uses_box = bool(value)
        self.Modified()

    def SetBox(self, *bounds: float) -> None:
        self._bounds = bounds
        self.Modified()

    def SetTilt(self, *tilt: float) -> None:
        self._tilt = tilt
        self.Modified()

    def SetPeriodicX(self, value: int) -> None:
        self._periodic[0] = bool(value)
        self.Modified()

    def SetPeriodicY(self, value: int) -> None:
        self._periodic[1] = bool(value)
        self.Modified()

    def SetPeriodicZ(self, value: int) -> None:
        self._periodic[2] = bool(value)
        self.Modified()

    def SetPlanar(self, value: int) -> None:
        self._dimension = 2 if value else 3
        self.Modified()

    def SetRadiusArray(self, name: Optional[str]) -> None:
        self._radius_array = name if name and name != NONE else None
        self.Modified()

    def SetRadiusScale(self, scale: float) -> None:
        self._radius_scale = scale
        self.Modified()

    def SetIdArray(self, name: Optional[str]) -> None:
        self._id_array = name if name and name != NONE else None
        self.Modified()

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        output = vtkDataObject.GetData(outputs)
        output.Initialize()
        try:
            self._fill(vtkDataObject.GetData(inputs[0]), output)
        except Error as error:
            print_error(f"Voronoi Cells: {error}")
        return 1

    def _fill(self, data: Any, output: Any) -> None:
        processes = vtkMultiProcessController.GetGlobalController()
        if processes is not None and processes.GetNumberOfProcesses() > 1:
            raise Error("it needs all points in one process, and this server has several")
        sites = sites_of(data)
        if len(sites.positions) == 0:
            return
        box = (Box(self._bounds, self._dimension, tuple(self._periodic), self._tilt)
               if self._uses_box else Box.around(sites.positions, self._dimension))
        radii = sites.column(self._radius_array)
        self._cells.update(box, sites.positions,
                           None if radii is None else self._radius_scale * radii.astype(float),
                           sites.column(self._id_array))
        if self._id_array == "id":
            del sites.arrays["id"]
        output.ShallowCopy(self._cells.grid(sites.arrays))
        missing = ", ".join(f"{n} {status}" for status, n in self._cells.without_cell().items())
        if missing:
            print_warning(f"Voronoi Cells: some points have no cell: {missing}")
