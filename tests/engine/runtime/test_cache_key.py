"""A kernel must never be loaded from a cache that was made from other sources."""

import ast
import os
import shutil
from pathlib import Path

import grimp
import pytest

import ifsviewer
from ifsviewer.engine.runtime import cache_key, kernel_cache

PACKAGE = Path(ifsviewer.__file__).parent


def _modules_using(*decorators):
    return {
        ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        for path in PACKAGE.rglob("*.py")
        for node in ast.parse(path.read_bytes()).body
        for decorator in getattr(node, "decorator_list", ())
        if ast.unparse(decorator).partition("(")[0].rpartition(".")[2] in decorators
    }


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))


def _edit(path):
    """With the size and time kept, as an installer may keep them."""
    before = path.stat()
    path.write_bytes(path.read_bytes()[:-1] + b" ")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_the_key_changes_with_every_module_that_a_kernel_imports(copy):
    graph = grimp.build_graph("ifsviewer", cache_dir=None)
    own = {f"ifsviewer.{name}" for name in _modules_using("kernel", "helper", "njit", "jit")}
    modules = own.union(*map(graph.find_upstream_modules, own))
    assert "ifsviewer.model.formulas.tape" in modules
    for module in sorted(modules):
        place, before = copy.joinpath(*module.split(".")[1:]), cache_key.key(copy)
        _edit(place / "__init__.py" if place.is_dir() else place.with_suffix(".py"))
        assert cache_key.key(copy) != before, module


def test_the_key_does_not_change_with_the_rest(copy):
    before = cache_key.key(copy)
    for path in [*(copy / "gui").rglob("*.py"), *(copy / "formats").rglob("*.py")]:
        _edit(path)
    assert cache_key.key(copy) == before


@pytest.mark.parametrize(
    "line",
    [
        "import ifsviewer.far.constants",
        "from ifsviewer.far.constants import SIZE",
        "from ifsviewer.far import constants as c",
        "from ifsviewer.far import (\n    other,\n    constants,\n)",
    ],
)
def test_each_form_of_import_is_followed(line, tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "far" / "constants.py").write_text("SIZE = 1\n")
    (tmp_path / "between.py").write_text(line)
    (tmp_path / "new_kernels.py").write_text("from ifsviewer.between import SIZE\n")
    assert tmp_path / "far" / "constants.py" in cache_key.sources(tmp_path)


def test_every_module_of_kernels_is_compiled_ahead_once():
    listed = [name for load in (*kernel_cache.FIRST_PICTURE, kernel_cache.LATER) for name in load]
    assert sorted(listed) == sorted(_modules_using("kernel"))


def test_no_compiled_function_calls_a_kernel():
    """A kernel that comes from the cache has nothing left for a caller to link."""
    functions = [
        (node, {ast.unparse(decorator) for decorator in node.decorator_list})
        for path in PACKAGE.rglob("*.py")
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.FunctionDef)
    ]
    kernels = {node.name for node, marks in functions if "kernel" in marks}
    called = {
        ast.unparse(call.func).rpartition(".")[2]
        for node, marks in functions
        if marks & {"kernel", "helper", "light_helper"}
        for call in ast.walk(node)
        if isinstance(call, ast.Call)
    }
    assert "weave" in kernels
    assert "_weave" in called
    assert not kernels & called
