"""A build backend for pip (PEP 517 and 660) that runs CMake, and needs no package from any index.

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

NEEDS = ("The build needs CMake 4.4, GCC 16 and the libraries in docs/python.md. "
         "On Debian, Ubuntu and macOS, `./run python` installs them.")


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
            'Provides-Extra: mpi\nRequires-Dist: mpi4py; extra == "mpi"\n'
            "Description-Content-Type: text/markdown\n\n" + Path("README.md").read_text("utf-8"))


def wheel_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    # From macOS 11 on, pip takes a wheel only if its minor version is 0.
    system = re.sub(r"^(macosx-(?!10\.)\d+)(\.\d+)*", r"\1.0", sysconfig.get_platform())
    return f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', system)}"


def compile_package(build: Path) -> None:
    if not shutil.which("cmake"):
        raise SystemExit(NEEDS)
    options = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG",
               "-DCMAKE_UNITY_BUILD=ON", "-DBUILD_SHARED_LIBS=OFF", "-DVOROTIDE_PYTHON=ON",
               "-DVOROTIDE_CLI=OFF", "-DVOROTIDE_TESTS=OFF", "-DVOROTIDE_PYTHON_DIR=.",
               f"-DPython_EXECUTABLE={sys.executable}",
               *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    if shutil.which("ninja"):
        os.environ.setdefault("CMAKE_GENERATOR", "Ninja")
    if shutil.which("ccache"):
        os.environ.setdefault("CMAKE_CXX_COMPILER_LAUNCHER", "ccache")
        os.environ.setdefault("CCACHE_BASEDIR", os.getcwd())
    if subprocess.call(["cmake", "-S", ".", "-B", str(build), *options]) != 0:
        raise SystemExit(NEEDS)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.check_call(["cmake", "--build", build, "-j", jobs, "-t", "python_package"])


def installed_files(build: Path) -> dict[str, bytes]:
    staged = build / "staged"
    subprocess.check_call(["cmake", "--install", build, "--component", "python", "--strip",
                           "--prefix", staged])
    return {file.relative_to(staged).as_posix(): file.read_bytes()
            for file in sorted(staged.rglob("*")) if file.is_file()}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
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


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    # Building beside the sources lets a compiler cache see the same relative paths each time.
    parent = "." if os.access(".", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix=".wheel-", dir=parent) as folder:
        build = Path(folder).resolve()
        compile_package(build)
        return write_wheel(wheel_directory, installed_files(build))


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    """Builds the package under build/, and returns a wheel that only puts it on the path."""
    build = Path("build", f"editable-{sys.implementation.cache_tag}").resolve()
    compile_package(build)
    return write_wheel(wheel_directory, {"vorotide.pth": os.fsencode(build / "python") + b"\n"})


def source_files() -> list[Path]:
    """Returns the files that git tracks, or outside a checkout all but the products of builds."""
    if Path(".git").exists() and shutil.which("git"):
        names = subprocess.check_output(["git", "ls-files", "-z"]).split(b"\0")
        files = [Path(os.fsdecode(name)) for name in names]
    else:
        made = r"(build|dist|\.git|\.wheel-[^/]*)/|PKG-INFO$|[^/]*\.(whl|tar\.gz)$|.*cache_*/"
        files = [file for file in Path().rglob("*") if not re.match(made, file.as_posix())]
    return sorted(file for file in files if file.is_file())


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    root = f"vorotide-{version()}"
    files = source_files()
    with tarfile.open(Path(sdist_directory, f"{root}.tar.gz"), "w:gz") as archive:
        for file in files:
            archive.add(file, f"{root}/{file.as_posix()}")
        content = metadata().encode()
        entry = tarfile.TarInfo(f"{root}/PKG-INFO")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return f"{root}.tar.gz"
