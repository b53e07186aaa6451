import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from ifsviewer import load, render
from ifsviewer.gui.startup import display

linux_only = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="about X11")


def test_presets_lists_names_that_load(command):
    rows = json.loads(command("presets --json")[1])
    assert len(rows) >= 25
    assert all(load(row["name"]).description and row["source"] for row in rows)


def test_info_gives_ratios(command):
    maps = json.loads(command("info barnsley-fern --json")[1])["maps"]
    assert maps[1]["ratio"] == pytest.approx(np.hypot(0.85, 0.04))
    assert "0.8509" in command("info barnsley-fern")[1]


def test_render_writes_the_mass_that_python_returns(command):
    line = "render barnsley-fern -o m.npy --algorithm random --size 40x30 --view -3 3 0 9"
    status, out, _ = command(f"{line} --points 1e5 --seed 4 --json")
    expected = render(
        load("barnsley-fern"), "random", (40, 30), (-3, 3, 0, 9), points=10**5, seed=4
    )
    assert (status, json.loads(out)["points"]) == (0, 10**5)
    assert np.array_equal(np.load("m.npy"), expected.mass)


def test_render_writes_a_picture(command):
    command("render sierpinski-carpet -o c.png --size 90x90")
    with Image.open("c.png") as image:
        assert image.size == (90, 90)
        assert image.getpixel((45, 45)) == image.getpixel((0, 0)) != image.getpixel((4, 45))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("render nothing -o a.png", "nothing"),
        ("render barnsley-fern -o a.bmp", ".png"),
        ("render barnsley-fern -o no/folder/a.png --size 8x8", "cannot write"),
        # Each of these would first work for hours.
        ("render vicsek -o no/a.npy --algorithm random --points 1e12", "no folder"),
        ("compare vicsek -o no/a.png --points 1e12", "no folder"),
        ("integrate vicsek x -o no/a.csv --points 1e12", "no folder"),
        ("render barnsley-fern -o a.png --size big", "big"),
        ("render barnsley-fern -o a.png --tolerance -1", "tolerance"),
        ("render barnsley-fern", "--output"),
        ("info barnsley-fern --entry 3", "no entry 3"),
        ("missing.ifs", "missing.ifs"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(command, line, cause):
    status, out, errors = command(line)
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert cause in errors


@linux_only
def test_no_display_or_library_is_explained(command, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert "no display" in command("")[2]
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setitem(display.X_LIBRARIES, "libnot-there.so.1", "libnot-there1")
    assert "libnot-there1" in command("")[2].partition("apt-get install")[2]


def test_importing_loads_neither_qt_nor_numba():
    code = "import sys, ifsviewer.cli; print({'PySide6', 'pyqtgraph', 'numba'} & set(sys.modules))"
    root = Path(__file__).parents[2]
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).strip()
        == "set()"
    )
