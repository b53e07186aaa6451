"""Compiling kernels ahead of their first call, so that no readout includes it."""

import contextlib
import functools
import importlib
import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NoReturn, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from ifsviewer.engine.runtime import kernel_cache
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.signatures import signature_of

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add only: the other fast-math flags would remove NaN tests.
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cfunc_wrapper": True,
}
_waiting: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
"""By module, the kernels that are not yet compiled, with their signatures."""


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def light_helper(function: Function) -> Function:
    """A helper that makes no arrays, and so is spared counting the references to those it gets."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """Declare a serial kernel that releases the GIL. `prepare` compiles it.

    Only Python may call it. What kernels share is a `helper`.
    """
    if numba.config.DISABLE_JIT:  # for debugging: plain Python, as silent on overflow as a kernel
        return cast(Function, _quietly(function))
    compiled = numba.njit(**_OPTIONS)(function)
    _waiting[_short(function.__module__)].append((compiled, signature_of(function)))
    return cast(Function, compiled)


def prepare(*modules: ModuleType, control: Control | None = None) -> None:
    """Load or compile every kernel of `modules`."""
    names = [name for module in modules if _waiting[name := _short(module.__name__)]]
    if control is not None:
        kernel_cache.wait_for(names, control)
    for name in names:
        with global_compiler_lock:
            if _waiting[name]:  # or another thread has done it
                _load_module(name)
        kernel_cache.prune()


def compile_and_exit(names: Sequence[str]) -> NoReturn:
    """The whole life of a child process, which yields to the window."""
    if hasattr(os, "nice"):
        os.nice(2 if names[0] not in kernel_cache.LATER else 12)
    for name in names:
        prepare(importlib.import_module(f"ifsviewer.{name}"))
    os._exit(0)


def _quietly(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return function(*arguments)

    return call


def _short(module: str) -> str:
    return module.removeprefix("ifsviewer.")


def _load_module(name: str) -> None:
    if not (ready := kernel_cache.is_ready(name)):
        kernel_cache.discard(name)
    found = [_load(compiled, signature) for compiled, signature in _waiting[name]]
    _waiting[name] = []
    if not (ready and all(found)):
        kernel_cache.mark_ready(name)


def _load(compiled: Any, signature: Any) -> bool:
    """Whether the cache was left as it was."""
    if compiled.signatures:  # an interrupted call got this far
        return True
    # numba reads its setting here, once; a program that imports us keeps its own.
    outer, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(kernel_cache.folder())
    with contextlib.suppress(RuntimeError):  # nowhere is writable
        compiled.enable_caching()
    numba.config.CACHE_DIR = outer
    if not (found := _from_cache(compiled, signature)):
        try:
            compiled.compile(signature)
        except Exception:  # a full disk, or a damaged cache that cannot be removed
            compiled._cache.disable()
            compiled.compile(signature)
    compiled.disable_compile()
    return found


def _from_cache(compiled: Any, signature: Any) -> bool:
    """numba's own way first loads its whole compiler, which takes a quarter of the start-up."""
    try:
        context = compiled.targetctx
        rtsys.initialize(context)
        if (found := compiled._cache._load_overload(signature, context)) is not None:
            context.insert_user_function(found.entry_point, found.fndesc, [found.library])
            compiled.add_overload(found)
            # numba keeps this intermediate code to link into compiled callers. There are none.
            found.library._shared_module = None
    except Exception:  # these are numba's internals; its public way follows
        return False
    return found is not None
