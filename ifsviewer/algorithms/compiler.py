"""Compiling kernels ahead of their first call, so that no readout includes it."""

import atexit
import contextlib
import hashlib
import importlib
import os
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba

from ifsviewer.algorithms.control import Control
from ifsviewer.model.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add only: the other fast-math flags would remove NaN tests.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


@dataclass
class _Group:
    """The kernels of one module."""

    kernels: list[tuple[Any, str]] = field(default_factory=list)
    folder: Path | None = None
    child: subprocess.Popen[bytes] | None = None
    ready: bool = False
    lock: threading.Lock = field(default_factory=threading.Lock)


_groups: dict[str, _Group] = defaultdict(_Group)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def kernel(signature: str) -> Callable[[Function], Function]:
    """Declare a serial kernel that releases the GIL. `prepare` compiles it."""

    def declare(function: Function) -> Function:
        group = _groups[function.__module__]
        group.folder = group.folder or _folder_for(function)
        compiled = numba.njit(no_cfunc_wrapper=True, **_OPTIONS)(function)
        # numba reads its setting here, once; a program that imports us keeps its own.
        outer, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(group.folder)
        with contextlib.suppress(RuntimeError):  # nowhere is writable
            compiled.enable_caching()
        numba.config.CACHE_DIR = outer
        group.kernels.append((compiled, signature))
        return cast(Function, compiled)

    return declare


def _folder_for(function: Callable[..., Any]) -> Path:
    """A cache folder named after every source the kernels use; numba checks only their own."""
    used = [value.py_func for value in function.__globals__.values() if hasattr(value, "py_func")]
    files = {__file__, *(item.__code__.co_filename for item in (function, *used))}
    digest = hashlib.sha256(f"{sys.version}{numba.__version__}{numba.config.BOUNDSCHECK}".encode())
    digest.update(llvmlite.binding.get_host_cpu_features().flatten().encode())
    for name in sorted(files):
        digest.update(f"{name}{Path(name).stat().st_mtime}".encode() + Path(name).read_bytes())
    return cache_folder() / "kernels" / digest.hexdigest()[:16]


def prepare(*modules: ModuleType, control: Control | None = None) -> None:
    """Load or compile every kernel of `modules`."""
    groups = {module.__name__: _groups[module.__name__] for module in modules}
    waiting = {name: group for name, group in groups.items() if not group.ready}
    if control is not None:
        _compile_in_children(waiting, control)
    for group in waiting.values():
        with group.lock:
            if not group.ready:
                _load(group)


def _load(group: _Group) -> None:
    for compiled, signature in group.kernels:
        compiled.compile(signature)
        compiled.disable_compile()
    group.ready = True
    if group.folder is not None:
        with contextlib.suppress(OSError):
            (group.folder / "ready").touch()


def _is_cold(group: _Group) -> bool:
    """Whether a child process would have work to do, and a place to leave it."""
    folder = group.folder
    return folder is not None and os.access(folder, os.W_OK) and not (folder / "ready").exists()


def _compile_in_children(groups: dict[str, _Group], control: Control) -> None:
    cold = {name: group for name, group in groups.items() if _is_cold(group)}
    if not cold or control.on_compiling is None:
        return
    control.on_compiling(True)
    for name, group in cold.items():
        with group.lock, contextlib.suppress(OSError):
            group.child = group.child or _spawn(name)
    for child in (group.child for group in cold.values() if group.child is not None):
        while child.poll() is None:
            control.check()
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(0.02)
    control.on_compiling(False)


def _spawn(module: str) -> subprocess.Popen[bytes]:
    command = f"import {__name__} as compiler; compiler.prepare_named({module!r})"
    child = subprocess.Popen(
        [sys.executable, "-c", command],
        cwd=Path(__file__).resolve().parents[2],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(child.wait)
    atexit.register(child.kill)
    return child


def prepare_named(module: str) -> None:
    prepare(importlib.import_module(module))
