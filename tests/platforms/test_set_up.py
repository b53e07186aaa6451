import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

MAIN = Path(__file__).parents[2] / "main.py"


@pytest.fixture
def set_up(tmp_path, monkeypatch):
    """Gives the options of each `venv` command that a start under that Python runs."""
    private_python = runpy.run_path(str(MAIN))["private_python"]
    names, venv = private_python.__globals__, tmp_path.resolve() / ".venv"
    names.update(VENV=venv, apt_install=lambda packages: None)

    def start(version, needed=("numpy",), prefix=tmp_path):
        made = []

        def call(command, **_):
            if command[2] == "venv":
                made.append(command[3:-1])
                for python in (venv / "bin/python", venv / "Scripts/python.exe"):
                    python.parent.mkdir(parents=True, exist_ok=True)
                    python.touch()
                (venv / "pyvenv.cfg").write_text("version = {}.{}.{}\n".format(*version))
            return 0

        monkeypatch.setattr(subprocess, "call", call)
        names["sys"] = SimpleNamespace(**vars(sys) | {"version_info": version, "prefix": prefix})
        private_python(list(needed))
        return made

    start.venv = venv
    return start


def test_packages_are_installed_afresh_for_another_python(set_up):
    assert set_up((3, 11, 2)) == [[]]
    assert set_up((3, 11, 9)) == []
    assert set_up((3, 11, 9), ["numpy", "pytest"]) == [[]]
    assert set_up((3, 13, 0)) == [["--clear"]]
    assert set_up((3, 13, 0)) == []


def test_the_running_environment_is_not_cleared(set_up):
    set_up((3, 11, 2))
    assert set_up((3, 13, 0), prefix=set_up.venv) == [[]]
