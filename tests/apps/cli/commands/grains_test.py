"""`vorotide grains`, judged by closed forms, brute force, VTK, Gmsh and CalculiX."""
import collections
import itertools
import math
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.spatial import ConvexHull, cKDTree
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLUnstructuredGridReader

from solvers_test import (BOX, mesh_with_gmsh, prism, read, rows, run, scratch,  # noqa: F401
                          vorotide, write)

CUBE = f"{BOX} --periodic xyz"
ELL = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]
DOCS = Path(__file__).parents[4] / "docs/grains.md"


def columns(*names, file="a.csv"):
    return np.array([[float(row[name]) for name in names] for row in rows(file)]).squeeze()


def load(name):
    reader = vtkXMLImageDataReader() if name.endswith("i") else vtkXMLUnstructuredGridReader()
    reader.SetFileName(name)
    reader.Update()
    return reader.GetOutput()


def array(data, name):
    return vtk_to_numpy(data.GetArray(name))


def corners_of(grid):
    return [vtk_to_numpy(grid.GetCell(k).GetPoints().GetData()).copy()
            for k in range(grid.GetNumberOfCells())]


def hulls_of(name, dimension):
    return [ConvexHull(points[:, :dimension]) for points in corners_of(load(name))]


@pytest.mark.parametrize("domain, dimension, volume", [
    (BOX, 3, 1),
    ("--box 0 2 0 1 0 1 --tilt 0.3 0 0.1 --periodic xyz", 3, 2),
    ("--box 0 2e-5 0 1e-5 --periodic x", 2, 2e-10),
    ("--circle 5 5 1 --chord-error 1e-4", 2, math.pi),
])
def test_diameters_are_log_normal_and_the_summary_is_true(domain, dimension, volume):
    report = vorotide(f"grains {domain} --count 300 --diameter-spread 0.4 -o a.vtu -o a.csv")
    hulls = hulls_of("a.vtu", dimension)
    volumes, surfaces = np.array([(hull.volume, hull.area) for hull in hulls]).T
    diameters = (2 * dimension * volumes / math.pi) ** (1 / dimension)
    sphericities = math.pi * diameters ** (dimension - 1) / surfaces
    assert report["cells"] == 300
    assert volumes.sum() == pytest.approx(volume, rel=1e-4) == report["volume"]
    assert columns("asked_volume") == pytest.approx(volumes, rel=1e-6)
    assert columns("sphericity") == pytest.approx(sphericities)
    assert diameters.std() / diameters.mean() == pytest.approx(0.4)
    width = math.sqrt(math.log(1.16))
    law = stats.lognorm(width, scale=diameters.mean() / math.sqrt(1.16))
    assert stats.kstest(diameters, law.cdf).statistic < 0.01
    assert report["reached"] == pytest.approx({
        "share": 1, "diameter": diameters.mean(), "diameter_spread": 0.4,
        "sphericity": sphericities.mean()})
    assert sphericities.mean() > 0.81


@pytest.mark.parametrize("sphericity", [0.8, 0.845])
def test_a_sphericity_is_reached(sphericity):
    vorotide(f"grains {CUBE} --count 150 --sphericity {sphericity} -o a.vtu")
    found = [(36 * math.pi * hull.volume ** 2) ** (1 / 3) / hull.area
             for hull in hulls_of("a.vtu", 3)]
    assert np.mean(found) == pytest.approx(sphericity, abs=2e-3)


def test_very_unequal_grains_get_their_volumes():
    vorotide(f"grains {BOX} --count 200 --diameter-spread 1.2 --iterations 0 -o a.vtu -o a.csv")
    asked = columns("asked_volume")
    assert asked.max() > 1e6 * asked.min()
    assert [hull.volume for hull in hulls_of("a.vtu", 3)] == pytest.approx(asked, rel=1e-6, abs=0)


def test_phases_have_their_shares_and_sizes():
    report = vorotide(f"grains {CUBE} --count 400 --phase big 3 2 0.2 --phase =small 1 1 0"
                      " -o a.csv -o a.vtu")
    small = np.array([row["phase"] == "'=small" for row in rows("a.csv")])
    volumes, diameters = columns("volume", "diameter").T
    assert volumes[small].sum() == pytest.approx(0.25)
    assert diameters[small].std() < 1e-8
    assert diameters[~small].std() / diameters[~small].mean() == pytest.approx(0.2)
    assert diameters[~small].mean() / diameters[small].mean() == pytest.approx(2, rel=0.01)
    assert [(phase["name"], phase["cells"]) for phase in report["phases"]] == [
        ("big", sum(~small)), ("=small", sum(small))]
    assert list(array(load("a.vtu").GetCellData(), "phase")) == list(small)


@pytest.mark.parametrize("option, text", [
    ("--diameters", "1\n2\n3\n"),
    ("--volumes", "7 27\n2 1\n5 8\n"),
    ("--diameters", "\ufeffSample 4\r\n\r\nNote;Diameter (µm)\r\na;0,5\r\nb;1\r\nc;1,5\r\n"),
    ("--volumes", 'diameter,"volume",id\n9,8e0,1\n9,27,2\n9,1,0\n'),
])
def test_sizes_come_from_a_file(option, text):
    write("sizes.txt", text)
    vorotide(f"grains {BOX} {option} sizes.txt -o a.csv")
    assert columns("volume") == pytest.approx(np.array([1, 8, 27]) / 36)


def test_a_sample_gives_its_distribution_to_any_count():
    write("sizes.csv", "phase,diameter\nb,1\na,3\nb,2\nb,1\n")
    vorotide(f"grains {BOX} --diameters sizes.csv --count 40 -o a.csv")
    found = collections.Counter((row["phase"], round(float(row["volume"]) * 370))
                                for row in rows("a.csv"))
    assert found == {("b", 1): 20, ("b", 8): 10, ("a", 27): 10}


def test_grains_are_stretched_and_the_box_is_not():
    vorotide("grains --box 0 3.1 0 1 0 1 --periodic yz --count 200 --stretch 3 1 1"
             " -o a.vtu -o a.csv")
    corners = corners_of(load("a.vtu"))
    extents = np.mean([np.ptp(points, axis=0) for points in corners], axis=0)
    assert extents / extents[2] == pytest.approx([3, 1, 1], rel=0.08)
    assert load("a.vtu").GetBounds()[:2] == (0, 3.1)
    assert [ConvexHull(points).volume for points in corners] == pytest.approx(
        columns("asked_volume"), rel=1e-6)


def test_random_orientations_are_uniform_and_follow_bunge():
    vorotide("grains --box 0 1 0 1 --count 3000 --diameter-spread 0 --iterations 0"
             " -o a.csv -o a.vtu")
    angles = columns("phi1", "Phi", "phi2")
    turns = Rotation.from_quat(columns("qx", "qy", "qz", "qw"))
    assert (Rotation.from_euler("ZXZ", angles, degrees=True) * turns.inv()).magnitude().max() < 1e-9
    assert stats.kstest(turns.magnitude(), lambda x: (x - np.sin(x)) / math.pi).pvalue > 0.01
    for cosines in turns.as_matrix().reshape(-1, 9).T:
        assert stats.kstest(cosines, stats.uniform(-1, 2).cdf).pvalue > 0.001
    assert (array(load("a.vtu").GetCellData(), "euler_bunge") == angles).all()


@pytest.mark.parametrize("option, text", [
    ("", "0 30 0\n90 0 0\n"),
    ("", "id,phi1 [rad],Phi [rad],phi2 [rad]\n2,1.570796327,0,0\n1,0,0.523598776,0\n"),
    ("--angles radians", "0 0.523598776 0\n1.570796327 0 0\n"),
    ("", "0.965925826 0.258819045 0 0\n-0.707106781 0 0 -0.707106781\n"),
])
def test_orientations_come_from_a_file(option, text):
    write("turns.txt", text)
    line = f"grains {BOX} --orientations turns.txt {option} -o a.csv --count "
    vorotide(line + "2")
    assert columns("phi1", "Phi", "phi2") == pytest.approx(np.array([[0, 30, 0], [90, 0, 0]]))
    vorotide(line + "10")
    assert sorted(columns("Phi")) == pytest.approx([0] * 5 + [30] * 5)


def test_a_negative_number_below_one_shows_a_decimal_comma():
    write("turns.txt", "phi1;Phi;phi2\n-0,125;30;0\n")
    vorotide(f"grains {BOX} --orientations turns.txt --count 2 -o a.csv")
    assert list(columns("phi1")) == [-0.125] * 2


def voxels_of(name):
    image = load(name)
    counts = np.array(image.GetDimensions()) - 1
    z, y, x = np.indices(counts[::-1]).reshape(3, -1)
    centres = image.GetOrigin() + (np.stack([x, y, z], axis=1) + 0.5) * image.GetSpacing()
    return image, centres, array(image.GetCellData(), "material")


@pytest.mark.parametrize("domain, voxels, periods", [
    ("--box -1 1 0 1 2 3 --periodic xyz", "21 12 9", (2, 1, 1)),
    ("--box 0 1 0 1 --periodic y", "40 30", (0, 1, 0)),
    ("--solid ell.obj", "20 20 8", (0, 0, 0)),
    ("--box 0 1 0 1 0 1 --wall 1 1 0 1.27", "15 15 15", (0, 0, 0)),
])
def test_a_voxel_has_the_grain_of_least_power(domain, voxels, periods):
    write("ell.obj", prism(ELL, 0, 1, ["a", "b", "c"]))
    vorotide(f"grains {domain} --count 40 --voxels {voxels} -o a.vti -o a.vtu -o a.csv -o a.yaml")
    image, centres, material = voxels_of("a.vti")
    assert [n - 1 for n in image.GetDimensions()] == [int(n) for n in f"{voxels} 1".split()[:3]]
    cells = load("a.vtu").GetCellData()
    offsets = centres[:, None] - array(cells, "site")
    offsets -= periods * np.round(offsets / np.maximum(periods, 1e-9))
    dimension = len(voxels.split())
    powers = (offsets[..., :dimension] ** 2).sum(axis=2) - array(cells, "radius") ** 2
    x, y, _ = centres.T
    outside = (x > 1) & (y > 1) if "solid" in domain else (x + y > 1.27) & ("wall" in domain)
    assert (material == np.where(outside, 40, array(cells, "id")[powers.argmin(axis=1)])).all()

    assert (array(image.GetFieldData(), "euler_bunge") == columns("phi1", "Phi", "phi2")).all()
    entries = np.array([text.split(",") for text in re.findall(r"O: \[(.*?)\]", read("a.yaml"))])
    assert len(entries) == material.max() + 1
    assert entries[:40].astype(float) == pytest.approx(columns("qw", "qx", "qy", "qz"))
    # DAMASK's own reader takes no appended data, and no other compressor.
    assert re.search(r'vtkZLibDataCompressor.*Name="material" format="binary"', read("a.vti"), re.S)


def test_voxels_of_stretched_grains_lie_in_their_hulls():
    vorotide(f"grains {BOX} --count 30 --stretch 1 1 4 --voxels 12 12 12 -o a.vti -o a.vtu")
    _, centres, material = voxels_of("a.vti")
    assert centres[[0, -1]] == pytest.approx(np.array([[1 / 24] * 3, [23 / 24] * 3]))
    for grain, hull in enumerate(hulls_of("a.vtu", 3)):
        heights = centres @ hull.equations[:, :3].T + hull.equations[:, 3]
        assert ((heights.max(axis=1) < 0) == (material == grain)).all()


def simplices_by_gmsh(name, dimension):
    """The nodes, and the elements of each physical group."""
    run("gmsh", f"-{dimension}", "-v", "1", "-format", "msh2", name, "-o", "out.msh")
    sections = dict(re.findall(r"\$(\w+)\n\d+\n(.*?)\$End", read("out.msh"), re.S))
    names = dict(re.findall(r'(\d+) "(.*)"', sections["PhysicalNames"]))
    nodes = np.array(sections["Nodes"].split(), dtype=float).reshape(-1, 4)[:, 1:dimension + 1]
    groups = collections.defaultdict(list)
    for _, _, _, group, _, *corners in map(str.split, sections["Elements"].splitlines()):
        groups[names[group]].append([int(corner) - 1 for corner in corners])
    return nodes, {name: np.array(elements) for name, elements in groups.items()}


@pytest.mark.parametrize("options, dimension, axes", [
    (f"{CUBE} --count 25 --min-edge 0.04", 3, "xyz"),
    (f"{CUBE} --count 1", 3, "xyz"),
    (f"{BOX} --periodic xz --count 8 --stretch 1 2 1 --relative-edge 0.1", 3, "xz"),
    ("--box 0 1 0 1 --periodic xy --count 60 --min-edge 0.02", 2, "xy"),
])
def test_gmsh_meshes_opposite_flat_sides_alike(options, dimension, axes):
    report = vorotide(f"grains {options} --flat-sides -o a.geo -o a.vtu -o a.csv")
    points = vtk_to_numpy(load("a.vtu").GetPoints().GetData())[:, :dimension]
    assert points.min() == 0 and points.max() == 1
    nodes, groups = simplices_by_gmsh("a.geo", dimension)
    for name in axes:
        step = np.eye(dimension)["xyz".index(name)]
        assert {tuple(point + step) for point in points if point @ step == 0} == {
            tuple(point) for point in points if point @ step == 1}
        gaps, image = cKDTree(nodes).query(nodes + step)
        low, high = groups[name + "min"], groups[name + "max"]
        assert gaps[low].max() < 1e-9
        assert sorted(map(sorted, image[low].tolist())) == sorted(map(sorted, high.tolist()))
    for row in rows("a.csv"):
        corners = nodes[groups["cell_" + row["id"]]]
        volumes = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / math.factorial(dimension)
        assert volumes.sum() == pytest.approx(float(row["volume"]), rel=1e-3)
        assert 0 < float(row["sphericity"]) < 1
    assert report["volume"] == pytest.approx(1, abs=1e-12)
    assert report.get("short_edges_left", 0) <= report.get("short_edges_before", 0) / 10
    assert read("a.geo").count("Periodic") == len(axes)


def test_collapsing_edges_in_a_curved_solid_makes_no_faces_cross():
    teeth = [(1 + 0.3 * math.cos(k * math.pi / 4)) * complex(math.cos(k / 8), math.sin(k / 8))
             for k in range(41)]
    write("gear.obj", prism([(0, 0)] + [(z.real, z.imag) for z in teeth], 0, 0.4, "abc"))
    report = vorotide("grains --count 100 --solid gear.obj --relative-edge 0.5 --seed 1 -o a.geo")
    assert sum(mesh_with_gmsh("a.geo").values()) == pytest.approx(report["volume"], rel=1e-6)


def test_flat_sides_change_no_measure_of_a_grain():
    for count in 2, 30:
        vorotide(f"grains {CUBE} --count {count} -o whole.csv")
        vorotide(f"grains {CUBE} --count {count} --flat-sides -o a.csv")
        names = "x", "volume", "surface_area", "phi1"
        assert columns(*names) == pytest.approx(columns(*names, file="whole.csv"))
        assert [row["neighbors"] for row in rows("a.csv")] == [
            row["neighbors"] for row in rows("whole.csv")]


def mesh_as_in_the_docs():
    """Makes mesh.inp, and returns the deck that pulls it."""
    commands, deck = re.search(r"```sh\n(gmsh [^`]*)```.*?```\n(\*INCLUDE[^`]*)```",
                               DOCS.read_text(), re.S).groups()
    run("sh", "-ec", commands)
    return deck


def solve(deck):
    """Returns the force on the side xmax."""
    write("pull.inp", deck)
    run("ccx", "pull")
    return float(re.search(r"total force.*\n\n *(\S+)", read("pull.dat"))[1])


def test_in_calculix_equal_grains_have_the_stress_of_the_closed_form():
    vorotide(f"grains {CUBE} --count 6 --flat-sides --min-edge 0.05 -o grains.geo"
             " --sections sections.inp")
    deck = re.sub(r"\*ELASTIC[^*]*", "*ELASTIC\n200000, 0.3\n", mesh_as_in_the_docs())
    assert re.findall(r"ELSET=(cell.*)", read("mesh.inp")) == [f"cell_{k}" for k in range(6)]
    prints = "".join(f"*EL PRINT, ELSET=cell_{k}, GLOBAL=YES\nS\n" for k in range(6))
    assert solve(deck.replace("*END STEP", prints + "*END STEP")) == pytest.approx(200, rel=1e-5)
    stresses = np.array([line.split()[2:8] for line in read("pull.dat").splitlines()
                         if re.match(r" +\d+ +1 ", line)], dtype=float)
    assert len(stresses) > 100
    assert abs(stresses - (200, 0, 0, 0, 0, 0)).max() < 1e-3


def test_calculix_turns_a_cubic_crystal_as_bunge_does():
    write("turn.txt", "25 40 70\n")
    vorotide(f"grains {BOX} --count 4 --orientations turn.txt -o grains.geo"
             " --sections sections.inp")
    deck = mesh_as_in_the_docs()
    # The crystal has to be free to shear, so two corners are held in place of two sides.
    low, high = (re.search(rf"^(\d+), 0, {y}, 0$", read("mesh.inp"), re.M)[1] for y in (0, 1))
    force = solve(re.sub(r"ymin.*\nzmin.*", f"{low}, 2, 3\n{high}, 3, 3", deck))
    c11, c12, c44 = 168400, 121400, 75400
    # The sample's x axis in the crystal's frame.
    a, b, c = Rotation.from_euler("ZXZ", [25, 40, 70], degrees=True).as_matrix()[0] ** 2
    s11 = (c11 + c12) / (c11 - c12) / (c11 + 2 * c12)
    compliance = s11 - (2 / (c11 - c12) - 1 / c44) * (a * b + b * c + c * a)
    assert force == pytest.approx(0.001 / compliance, rel=1e-5)


class Tess:
    """Reads a .tess file word by word, as Neper's manual defines it."""

    def __init__(self, name):
        self.words = collections.deque(read(name).split())
        self.expect("***tess **format 3.5 **general")
        self.dimension, self.kind = self.take()[0], self.take(str)[0]
        count = self.expect("**cell").take()[0]
        self.ids = self.expect("*id").take(int, count)
        self.groups = self.expect("*group").take(int, count)
        self.expect("*crysym triclinic *seed").take(float, 5 * count)
        self.angles = self.expect("*ori euler-bunge:passive").take(float, 3 * count)
        self.points = self.table("**vertex", lambda: np.array(self.take(float, 4)[:3]))
        self.edges = self.table("**edge", lambda: self.take(int, 3)[:2])
        self.faces = self.table("**face", lambda: (self.list(), self.list(), self.take(float, 9)))
        if self.dimension == 3:
            self.cells = self.table("**polyhedron", self.list)
        self.expect("**domain *general").take(str)
        self.corners = self.table("*vertex", lambda: (self.take(str, 4), self.list()))
        self.creases = self.table("*edge", self.part)
        if self.dimension == 3:
            self.sides = self.table("*face", lambda: self.list() and self.part())
        self.images = {}
        if self.kind == "periodic":
            self.periods = np.array(self.expect("**periodicity *general").take(float, 6)[3:])
            for name, width in [("seed", 4), ("vertex", 4), ("edge", 5), ("face", 5)]:
                if name != "face" or self.dimension == 3:
                    self.images[name] = self.table("*" + name, lambda: self.take(int, width))
        assert list(self.words) == ["***end"]

    def expect(self, text):
        assert self.take(str, len(text.split())) == text.split()
        return self

    def take(self, kind=int, count=1):
        return [kind(self.words.popleft()) for _ in range(count)]

    def list(self, kind=int):
        return self.take(kind, self.take()[0])

    def table(self, name, entry):
        return dict((self.take()[0], entry()) for _ in range(self.expect(name).take()[0]))

    def part(self):
        """Its rim, parameters, label and members."""
        return self.list(), self.take(str) and self.list(float), self.take(str)[0], self.list()

    def places(self, vertices):
        return np.array([self.points[vertex] for vertex in vertices])

    def fan(self, face):
        """The middle, and the area along the normal."""
        vertices, edges, (offset, *normal, _, _, _, _, _) = self.faces[face]
        assert [self.edges[abs(edge)][::np.sign(edge)] for edge in edges] == [
            [a, b] for a, b in zip(vertices, vertices[1:] + vertices[:1])]
        ring = self.places(vertices)
        area = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 2
        assert area / np.linalg.norm(area) == pytest.approx(np.array(normal), abs=1e-6)
        assert ring.mean(axis=0) @ normal == pytest.approx(offset, abs=1e-9)
        return ring.mean(axis=0), area


@pytest.mark.parametrize("domain, corners, sides", [
    (f"{BOX} --min-edge 0.03", 8, 6),
    (CUBE, 8, 6),
    (f"{CUBE} --flat-sides --min-edge 0.03", 8, 6),
    ("--solid ell.obj", 12, 8),
    ("--box 0 1 0 1 --wall 1 1 0 1.5", 5, None),
    ("--box 0 1 0 1 --periodic x", 4, None),
])
def test_a_tess_file_follows_its_specification(domain, corners, sides):
    write("ell.obj", prism(ELL, 0, 1, ["a", "b", "c"]))
    vorotide(f"grains {domain} --count 12 --phase a 1 1 0.2 --phase b 1 1 0 -o a.tess -o a.csv")
    tess = Tess("a.tess")
    fans = {face: tess.fan(face) for face in tess.faces}
    volumes = [area[2] for _, area in fans.values()] if tess.dimension == 2 else [
        sum(np.sign(face) * np.dot(*fans[abs(face)]) for face in faces) / 3
        for faces in tess.cells.values()]
    ids = np.array(tess.ids) - 1
    assert np.bincount(ids, volumes) == pytest.approx(columns("volume"))
    assert tess.angles == columns("phi1", "Phi", "phi2")[ids].ravel().tolist()
    assert tess.groups == [" ab".index(rows("a.csv")[k]["phase"]) for k in ids]

    assert len(tess.corners) == corners
    if tess.kind == "standard" or "flat" in domain:
        for ends, _, _, members in tess.creases.values():
            length = np.linalg.norm(np.diff(tess.places(
                tess.corners[end][1][0] for end in ends), axis=0))
            assert length == pytest.approx(sum(np.linalg.norm(np.diff(
                tess.places(tess.edges[edge]), axis=0)) for edge in members))
    if sides:
        assert len(tess.sides) == sides
        for _, (offset, *normal), _, members in tess.sides.values():
            assert all(fans[face][0] @ normal == pytest.approx(offset) for face in members)
        uses = collections.Counter(map(abs, itertools.chain(*tess.cells.values())))
        assert {face for face, count in uses.items() if count == 1} == {
            *itertools.chain(*(side[3] for side in tess.sides.values())),
            *itertools.chain(*((k, row[0]) for k, row in tess.images.get("face", {}).items()))}

    places = {"vertex": lambda k, _: tess.points[k], "face": lambda k, _: fans[k][0],
              "edge": lambda k, turn: tess.places(tess.edges[k][::turn])}
    for name in set(places) & set(tess.images):
        assert tess.images[name]
        for image, (first, x, y, z, *turn) in tess.images[name].items():
            assert first not in tess.images[name]
            assert places[name](image, 1) == pytest.approx(
                places[name](first, *turn or [1]) + tess.periods * (x, y, z), abs=1e-12)


def test_threads_change_no_byte_and_a_seed_does():
    files = "a.vti", "a.tess", "a.csv"
    texts = []
    for options in "--threads 1", "--threads 3", "--seed 1":
        vorotide(f"grains {CUBE} --count 1500 --iterations 1 --voxels 48 48 48 {options} -o "
                 + " -o ".join(files))
        texts.append([read(name) for name in files])
    assert texts[0] == texts[1]
    assert all(one != other for one, other in zip(texts[0], texts[2]))


@pytest.mark.parametrize("line, text, status, message", [
    (BOX, "", 2, "needs --count"),
    ("--count 5", "", 2, "needs a domain"),
    ("--count 5 --unbounded", "", 1, "infinite"),
    (f"{BOX} --count 99999999999", "", 2, "--count"),
    (f"{BOX} --count 5 --flat-sides", "", 2, "needs --periodic"),
    (f"{BOX} --count 5 --diameter-spread -1", "", 2, "from 0 to 2"),
    (f"{BOX} --count 5 --stretch 1 1 1000", "", 1, "factor of 100"),
    (f"{BOX} --count 1 --phase a 1 1 0 --phase b 1 1 0", "", 1, "2 phases need"),
    (f"{BOX} --count 5 --phase a 1 1 0 --phase a 1 1 0", "", 1, "two phases are named 'a'"),
    (f"{BOX} --count 5 -o a.vti", "", 2, "needs --voxels"),
    (f"{BOX} --count 9999999 --voxels 1e6 1e6 1e9 -o a.vti", "", 1, "voxels are more than"),
    (f"{CUBE} --tilt 0.1 0 0 --count 9999999 -o a.tess", "", 1, "tilted"),
    (f"{CUBE} --tilt 0.1 0 0 --count 9999999 --voxels 2 2 2 -o a.vti", "", 1, "tilted"),
    (f"{BOX} --diameters f.csv", "1\n1e5\n", 1, "the limit is 1e+12"),
    (f"{BOX} --diameters f.csv", "1\n\n-2\n", 1, 'f.csv:3: the diameter "-2" is not positive'),
    (f"{BOX} --diameters f.csv", "volume\n1\n", 1, 'f.csv:1: "volume" is neither'),
    (f"{BOX} --diameters f.csv", "3,25\n7,5\n", 1, "f.csv:1: the comma may be"),
    (f"{BOX} --diameters f.csv", "diameter\n1,250\n980\n", 1, "f.csv:2: a comma may be"),
    (f"{BOX} --diameters f.csv", "id diameter\n1 2\n1 3\n", 1, "f.csv:3: the id 1 comes twice"),
    (f"{BOX} --diameters f.csv", "diameter,phase\n1,a\n2,\n", 1, "f.csv:3: the phase is missing"),
    (f"{BOX} --diameters f.csv -o f.csv", "1\n", 2, "would replace the input"),
    (f"{BOX} --count 2 --orientations f.csv", "1 2 3\n", 1, "may be radians"),
    (f"{BOX} --count 2 --orientations f.csv", "1 20 30 40\n", 1, "f.csv:1: the length of"),
    (f"{BOX} --count 2 --orientations f.csv", "1 20 30\n1 nan 2\n", 1, 'f.csv:2: Phi is "nan"'),
    (f"{BOX} --count 2 --orientations f.csv", "1 20 30\n1 2\n", 1, "f.csv:2: expected 3 fields"),
])
def test_bad_input_is_named(line, text, status, message):
    write("f.csv", text)
    assert message in vorotide(f"grains {line}", status)


def test_gmsh_fills_grains_that_have_sliver_faces():
    vorotide("grains --count 120 --box 0 100 0 100 0 100 --periodic xyz --phase a 0.8 30 0.3"
             " --phase b 0.2 18 0.2 --flat-sides --min-edge 2 -o a.geo")
    nodes, groups = simplices_by_gmsh("a.geo", 3)
    corners = nodes[np.concatenate([groups[f"cell_{k}"] for k in range(120)])]
    volumes = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(1e6)
