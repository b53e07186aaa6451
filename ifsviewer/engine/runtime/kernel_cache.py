"""Where compiled kernels are kept, and the child processes that compile them.

This does not import numba, so children can be started before anything slow is.
"""

import atexit
import contextlib
import os
import re
import shutil
import subprocess
import sys
import threading
import time
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ifsviewer.engine.runtime import cache_key
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.folders import cache_folder

FIRST_PICTURE = (
    (
        "engine.trees.affine.tree_kernels",
        "engine.clouds.stamp_kernels",
        "engine.survey.hull_kernels",
    ),
    ("engine.orbits.orbit_kernels", "engine.clouds.merge_kernels"),
)
"""The modules that the first picture needs, as two equal loads."""
LATER = (
    "engine.survey.slope_kernels",
    "engine.survey.extent_kernels",
    "engine.clouds.blob_kernels",
    "engine.clouds.spread_kernels",
    "algorithms.plotkin.closure_kernels",
    "engine.flames.flame_kernels",
    "engine.formulas.interpreter_kernels",
    "engine.orbits.formula_orbit_kernels",
    "engine.trees.formula.word_kernels",
    "engine.clouds.member_kernels",
    "algorithms.published.plain_tree_kernels",
    "imaging.flame_kernels",
    "analysis.fitting.search.attractor_kernels",
    "analysis.fitting.search.annealing_kernels",
)
_DAY = 24 * 3600
_KEPT_FOLDERS, _KEPT_SECONDS = 4, 30 * _DAY
"""The newest few folders of other versions may lie idle for this long; the rest for a day."""
_PACKAGE = Path(__file__).resolve().parents[2]
_children: dict[str, subprocess.Popen[bytes]] = {}
_lock = threading.Lock()


@cache
def folder() -> Path:
    return cache_folder() / "kernels" / cache_key.key(_PACKAGE)


def _files(module: str) -> list[Path]:
    """numba names a folder after a module's own, and the files after the module and kernel."""
    *_, package, name = module.split(".")
    return sorted(folder().glob(f"{package}_*/{name}.*.nb[ic]"))


def _checksums(module: str) -> bytes:
    sums = [(path.name, zlib.crc32(path.read_bytes())) for path in _files(module)]
    return ascii(sums).encode()


def mark_ready(module: str) -> None:
    """The mark lists the files' checksums: numba would run damaged machine code unawares."""
    with contextlib.suppress(OSError):
        partial = folder() / f"{module}.{os.getpid()}.part"
        partial.write_bytes(_checksums(module))
        partial.replace(folder() / f"{module}.ready")


def is_ready(module: str) -> bool:
    """Whether the module's files are all there, and as they were written."""
    with contextlib.suppress(OSError):
        return (folder() / f"{module}.ready").read_bytes() == _checksums(module)
    return False


def discard(module: str) -> None:
    """A process that has loaded these files no longer needs them; any other compiles afresh."""
    with contextlib.suppress(OSError):
        for path in [folder() / f"{module}.ready", *_files(module)]:
            path.unlink(missing_ok=True)


@cache
def prune() -> None:
    """Note that our folder is in use, and remove those that no version has used of late."""
    with contextlib.suppress(OSError):
        os.utime(folder())
    with contextlib.suppress(OSError):  # another process may be pruning too
        others = [
            (time.time() - _last_use(path), path)
            for path in folder().parent.iterdir()
            if path != folder() and re.fullmatch(f"[0-9a-f]{{{cache_key.LENGTH}}}", path.name)
        ]
        for rank, (idle, path) in enumerate(sorted(others)):
            if idle > (_KEPT_SECONDS if rank < _KEPT_FOLDERS else _DAY):
                shutil.rmtree(path, ignore_errors=True)


def _last_use(path: Path) -> float:
    """Release 1.0.0 touches only its marks."""
    return max(item.lstat().st_mtime for item in [path, *path.glob("*.ready")])


def _is_cold(module: str) -> bool:
    """Whether a child process would have work to do, and a place to leave it."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return False
    with contextlib.suppress(OSError):
        folder().mkdir(parents=True, exist_ok=True)
        return os.access(folder(), os.W_OK) and not is_ready(module)
    return False


def compile_ahead(modules: Sequence[str]) -> None:
    """Start one child for those of the modules that need it, and do not wait."""
    with _lock, contextlib.suppress(OSError):
        if wanted := [name for name in modules if name not in _children and _is_cold(name)]:
            # numba would import scipy for its linear algebra, which no kernel uses.
            code = "import gc, sys; gc.disable(); sys.modules['scipy.linalg'] = None; "
            code += (
                "from ifsviewer.engine.runtime.compiler import compile_and_exit; "
                f"compile_and_exit({wanted})"
            )
            nowhere = subprocess.DEVNULL
            child = subprocess.Popen(
                [sys.executable, "-c", code],
                cwd=_PACKAGE.parent,
                stdin=nowhere,
                stdout=nowhere,
                stderr=nowhere,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            atexit.register(child.wait)
            atexit.register(child.kill)
            _children.update(dict.fromkeys(wanted, child))


def wait_for(modules: Sequence[str], control: Control) -> None:
    """Have them compiled by children, when the caller must stay responsive."""
    if control.on_compiling is None or not any(map(_is_cold, modules)):
        return
    control.on_compiling(True)
    compile_ahead(modules)
    while any(
        _is_cold(name) and name in _children and _children[name].poll() is None for name in modules
    ):
        control.check()
        time.sleep(0.02)
    control.on_compiling(False)
