"""What `vorotide mesh` does around the mesher: options, the summary, files and exit statuses."""
import math
import os
import re
import subprocess

import pytest
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from exports_test import SQUARE, areas_by_gmsh, check_case, needs_cgns, read_cgns
from solvers_test import BOX, prism, read, rows, run, scratch, vorotide, write  # noqa: F401


@pytest.fixture(autouse=True)
def block(scratch):  # noqa: F811
    write("block.obj", prism(SQUARE, 0.25, 0.75, ["inlet", "outlet", "side"]))


def patch_types(case):
    return dict(re.findall(r"^    (\S+)\n.*\n +type (\w+)",
                           read(f"{case}/constant/polyMesh/boundary"), re.M))


def test_the_summary_the_case_and_the_tables_agree():
    report = vorotide("mesh block.obj --scale 2 --size 0.15 --patch-type side=symmetry --binary"
                      " -o case/a.foam -o cells.csv --faces faces.csv")
    log, volume = check_case("case")
    assert volume == pytest.approx(report["volume"]) == pytest.approx(1, rel=0.01)
    assert f" {report['cells']}\n" in log
    assert float(re.search(r"Max skewness = (\S+)", log)[1]) == pytest.approx(report["skewness"])
    types = {"inlet": "patch", "outlet": "patch", "side": "symmetry"}
    assert {patch["name"]: patch["type"] for patch in report["patches"]} == types
    assert patch_types("case") == types
    assert sum(float(row["volume"]) for row in rows("cells.csv")) == pytest.approx(volume)
    faces = rows("faces.csv")
    for patch in report["patches"]:
        areas = [float(row["area"]) for row in faces if row["patch"] == patch["name"]]
        assert (len(areas), sum(areas)) == (patch["faces"], pytest.approx(patch["area"]))


def test_regions_split_into_meshes():
    report = vorotide(f"mesh block.obj {BOX} --size 0.08 --region core .4 .5 .5"
                      " --region air .1 .1 .1 -o case/a.foam")
    assert {zone["name"]: zone["volume"] for zone in report["zones"]} == pytest.approx(
        {"core": 0.125, "air": 0.875}, rel=0.02)
    run("splitMeshRegions", "-case", "case", "-cellZones", "-overwrite")
    log = run("checkMesh", "-case", "case", "-region", "core")
    assert re.search(rf"cells: +{report['zones'][0]['cells']}\n", log)


@pytest.mark.parametrize("option, point", [
    ("--ball-size 0.1 0.1 0.1 0.15 0.04", (0.1, 0.1, 0.1)),
    ("--box-size 0.8 1 0 0.2 -.5 0.2 0.04", (0.9, 0.1, 0.1)),
    ("--near-size in* 0.2 0.04", (0.45, 0.55, 0.12)),
    ("--patch-size out*=0.04", (0.45, 0.55, 0.77)),
])
def test_each_size_applies_where_it_is_asked_for(option, point):
    vorotide(f"mesh block.obj {BOX} --size 0.2 --wall-size 0.12 {option} -o cells.csv")
    cell = min(rows("cells.csv"), key=lambda row: math.dist(point, [float(row[x]) for x in "xyz"]))
    assert float(cell["volume"]) ** (1 / 3) < 0.055


def test_a_section_is_one_layer_of_the_thickness_given():
    report = vorotide("mesh block.obj --box 0 1 0 1 --inside 0.1 0.1 0.5 --size 0.05"
                      " --thickness 0.3 -o case/a.foam")
    log, volume = check_case("case")
    assert report["volume"] == pytest.approx(0.75, rel=0.01)
    assert volume == pytest.approx(0.3 * report["volume"])
    assert [patch_types("case")[name] for name in ("zmin", "zmax", "side")] == [
        "empty", "empty", "wall"]


def test_gmsh_gets_the_regions_of_a_section():
    vorotide("mesh block.obj --box 0 1 0 1 --size 0.1 --region core 0.4 0.5 0.5"
             " --region air 0.1 0.1 0.5 -o a.geo")
    assert areas_by_gmsh("a.geo") == pytest.approx(
        {"core": 0.25, "air": 0.75, "side": 2, "xmin": 1, "xmax": 1, "ymin": 1, "ymax": 1},
        rel=0.02)


@needs_cgns
def test_cgns_has_the_patches():
    report = vorotide("mesh block.obj --size 0.1 -o a.cgns")
    cells, patches = read_cgns("a.cgns")
    assert cells.GetNumberOfCells() == report["cells"]
    assert {name: faces.GetNumberOfCells() for name, faces in patches.items()} == {
        patch["name"]: patch["faces"] for patch in report["patches"]}


def test_a_mesh_with_bad_cells_is_written_and_the_status_says_so():
    # Cells that fill so thin a slab are past checkMesh's limit on the aspect ratio.
    line = "mesh block.obj --box 0 1 0 1 0 1e-5 --size 0.3 -o case/a.foam -o cells.csv"
    assert "badCells" in vorotide(line, 3)
    assert "High aspect ratio" in run("checkMesh", "-case", "case")
    bad = [row["cell"] for row in rows("cells.csv") if row["bad"] == "1"]
    assert re.findall(r"\d+", read("case/constant/polyMesh/sets/badCells").split("(")[1]) == bad


def messages_of(line):
    done = subprocess.run([os.environ["VOROTIDE"], *line.split()], capture_output=True, text=True,
                          check=True)
    return done.stdout + done.stderr


def test_results_of_an_older_mesh_are_pointed_out():
    line = "mesh block.obj --size 0.2 -o case/a.foam"
    write("case/0/U", "")
    assert "foamListTimes" not in messages_of(line)
    write("case/0.5/U", "")
    assert "foamListTimes" in messages_of(line)


def test_layers_that_are_mostly_missing_get_a_warning():
    assert "got their layers" not in messages_of("mesh block.obj --size 0.1 --layers 2 0.01")
    assert "1000 times as wide" in messages_of("mesh block.obj --size 0.1 --layers 2 1e-6")


def test_patches_that_were_split_are_listed_with_their_centres():
    text = messages_of("mesh block.obj --size 0.1 --split-angle 30")
    assert sorted(re.findall(r"side_\d .*\((.*)\)", text)) == [
        "0.2, 0.55, 0.5", "0.45, 0.3, 0.5", "0.45, 0.8, 0.5", "0.7, 0.55, 0.5"]


def test_a_leak_leaves_its_path_and_the_old_case():
    line = "mesh block.obj --size 0.1 --inside 0.4 0.5 0.4 -o case/a.foam"
    done = subprocess.run([os.environ["VOROTIDE"], *line.split()], capture_output=True, text=True)
    assert re.search(r"about \d+ cells", done.stderr)
    points = read("case/constant/polyMesh/points")
    write("block.obj", re.sub(r"g outlet\n(f.*\n)*", "", read("block.obj")))
    assert "case/a_leak.vtp" in vorotide(line, 1)
    assert read("case/constant/polyMesh/points") == points
    reader = vtkXMLPolyDataReader()
    reader.SetFileName("case/a_leak.vtp")
    reader.Update()
    assert reader.GetOutput().GetNumberOfLines() == 1
    low, high = reader.GetOutput().GetBounds()[4:]
    assert low < 0.5 < 0.75 < high


@pytest.mark.parametrize("line, status, message", [
    ("", 2, "--size is required"),
    ("--size -1", 2, "--size: -1 is not positive"),
    ("--size 1 --patch-size side", 2, "takes NAME=H"),
    ("--size 1 --patch-type side=wal", 2, "is not one of patch, wall"),
    ("--size 1 --region a 1 2", 2, "takes a name and 3"),
    ("--size 1 --region a 1 2 3 --inside 1 2 3", 2, "excludes"),
    ("--size 1 --layers 1.5 0.1", 2, "whole number"),
    ("--size 1 --box 0 1 1 0 0 1", 2, "low bound"),
    ("--size 1 --thickness 1", 2, "needs --dimension 2"),
    ("--size 1 --pin a.csv -o a.csv", 2, "would replace the input"),
    ("--size 1e-9 -o missing/a.vtu", 1, "its folder does not exist"),
    ("none.stl --size 1 -o case/a.foam", 1, "none.stl: cannot be read"),
])
def test_bad_input_is_explained(line, status, message):
    write("a.csv", "0.5 0.5 0.5\n")
    assert message in vorotide("mesh block.obj " + line, status)
    assert sorted(os.listdir()) == ["a.csv", "block.obj"]
