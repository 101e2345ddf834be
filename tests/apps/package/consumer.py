"""Uses an installed Vorotide as another project would, from outside the checkout."""
import os
import re
import shlex
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[3]


def run(*command, cwd=None, **environment):
    done = subprocess.run([str(word) for word in command], cwd=cwd, text=True, capture_output=True,
                          env=os.environ | {key: str(value) for key, value in environment.items()})
    assert done.returncode == 0, f"{command}\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    return done.stdout


def first_block(page, language):
    return re.search(f"```{language}\n(.*?)```", (SOURCE / page).read_text(), re.DOTALL)[1]


def build_project(folder, lists, *options):
    (folder / "CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.18)\n" + lists)
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *options)
    run("cmake", "--build", folder / "build", "--parallel", os.cpu_count())


def pkg_config(prefix, *arguments):
    folder = next(prefix.glob("lib*/**/pkgconfig"))
    return shlex.split(run("pkg-config", *arguments, PKG_CONFIG_PATH=folder))


def check_readme_program(program, folder):
    assert re.match(r"\d+ cells kept their faces\n(\d+: area .*\n){3}", run(program, cwd=folder))
    assert b'NumberOfCells="1000"' in (folder / "cells.vtu").read_bytes()
    (folder / "cells.vtu").unlink()
