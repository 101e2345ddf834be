"""A build backend for pip (PEP 517) that runs CMake, and needs no package from any index.

Further arguments for CMake come from the environment variable CMAKE_ARGS.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

SOURCES = ["CMakeLists.txt", "README.md", "pyproject.toml", "apps", "docs", "io", "lib", "voronoi"]
NEEDS = ("The build needs CMake, a C++20 compiler and the libraries in docs/python.md. "
         "On Debian and Ubuntu, `./run python` installs them.")


def project(pattern: str) -> str:
    found = re.search(pattern, Path("CMakeLists.txt").read_text())
    assert found, pattern
    return found[1]


def version() -> str:
    return project(r"project\(vorotide VERSION (\S+)")


def metadata() -> str:
    summary = project(r'DESCRIPTION "(.*)"')
    return (f"Metadata-Version: 2.1\nName: vorotide\nVersion: {version()}\nSummary: {summary}\n"
            "Requires-Python: >=3.9\n"
            'Provides-Extra: numpy\nRequires-Dist: numpy; extra == "numpy"\n'
            "Description-Content-Type: text/markdown\n\n" + Path("README.md").read_text("utf-8"))


def wheel_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


def compile_package(build: Path) -> dict[str, bytes]:
    if not shutil.which("cmake"):
        raise SystemExit(NEEDS)
    options = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG",
               "-DCMAKE_UNITY_BUILD=ON", "-DBUILD_SHARED_LIBS=OFF", "-DVOROTIDE_PYTHON=ON",
               "-DVOROTIDE_CLI=OFF", "-DVOROTIDE_TESTS=OFF", "-DVOROTIDE_PYTHON_DIR=.",
               f"-DPython_EXECUTABLE={sys.executable}",
               *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    if shutil.which("ninja"):
        os.environ.setdefault("CMAKE_GENERATOR", "Ninja")
    if subprocess.call(["cmake", "-S", ".", "-B", str(build), *options]) != 0:
        raise SystemExit(NEEDS)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.check_call(["cmake", "--build", build, "-j", jobs, "-t", "vorotide_python"])
    staged = build / "staged"
    subprocess.check_call(["cmake", "--install", build, "--component", "python", "--strip",
                           "--prefix", staged])
    return {file.relative_to(staged).as_posix(): file.read_bytes()
            for file in sorted(staged.rglob("*")) if file.is_file()}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    # Beside the sources, a compiler cache sees the same relative paths each time.
    parent = "." if os.access(".", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix=".wheel-", dir=parent) as build:
        files = compile_package(Path(build).resolve())
    info = f"vorotide-{version()}.dist-info"
    files[f"{info}/METADATA"] = metadata().encode()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: vorotide\nRoot-Is-Purelib: false\n"
                              f"Tag: {wheel_tag()}\n").encode()
    record = "".join(record_line(*item) for item in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()
    name = f"vorotide-{version()}-{wheel_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    root = f"vorotide-{version()}"
    with tarfile.open(Path(sdist_directory, f"{root}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{root}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        content = metadata().encode()
        entry = tarfile.TarInfo(f"{root}/PKG-INFO")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return f"{root}.tar.gz"
