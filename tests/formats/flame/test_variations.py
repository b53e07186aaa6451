"""Each variation against values recorded from libflam3, and the soundness of its enclosures."""

import json

import numpy as np
import pytest

from ifsviewer.engine.formulas.enclosures import Enclosure
from ifsviewer.formats.reading import read_text
from ifsviewer.model.formulas.map_tapes import taped
from ifsviewer.model.formulas.tape import AT_POINTS, Op
from ifsviewer.model.formulas.variations import FLAM3_NAMES
from tests.formats.flame.flam3_values import DRAWS, GRID, RECORD, SHARES, sides

RECORDS = [json.loads(line) for line in RECORD.read_text().splitlines()]
each_record = pytest.mark.parametrize("record", RECORDS, ids=[r["name"] for r in RECORDS])


def function_of(xform):
    return taped(read_text(f"<flame>{xform}</flame>", "a")[0].system.maps[0], {})


def run(function, x, y):
    tape, *outputs = function
    values, rng = {tape.x: x, tape.y: y}, np.random.default_rng(0)
    for slot in tape.needed(outputs):
        op, operands, number = tape.steps[slot]
        if operands:
            with np.errstate(all="ignore"):
                values[slot] = AT_POINTS[op](*(values[operand] for operand in operands))
        elif slot not in values:
            values[slot] = rng.random(x.shape) if op == Op.RANDOM else np.full(x.shape, number)
    return np.stack([values[slot] for slot in outputs], axis=-1)


def in_the_flames_plane(function, points):
    return run(function, points[..., 0], -points[..., 1]) * [1, -1]


def test_all_are_recorded():
    assert len({record["name"] for record in RECORDS} & set(FLAM3_NAMES)) == 99


@each_record
def test_values_are_those_of_flam3(record):
    function = function_of(record["xform"])
    if "points" in record:
        ours = in_the_flames_plane(function, GRID)
        assert ours.ravel() == pytest.approx(record["points"], rel=1e-5, abs=1e-6)
        return
    assert function.uses_chance
    ours = sides(in_the_flames_plane(function, np.tile(GRID[::4], (DRAWS, 1, 1))))
    for share, theirs in zip(SHARES, np.reshape(record["quantiles"], (4, 3, 3)), strict=True):
        slack = 1e-5 * (1 + abs(theirs))
        assert ((ours < theirs - slack).mean(axis=0) < share + 0.05).all()
        assert ((ours < theirs + slack).mean(axis=0) > share - 0.05).all()


@each_record
def test_enclosures_hold_across_jumps_and_claim_nothing_of_chance(record):
    function, rng = function_of(record["xform"]), np.random.default_rng(2)
    corners = rng.uniform(-2, 2, (2, 1, 300))
    x, y = corners + 0.1 * rng.random((2, 20, 300))
    images, boxes = run(function, x, y), np.repeat(corners[:, 0], 2, axis=0) + [[0], [0.1]] * 2
    chance, enclosure = function.uses_chance, Enclosure(function)
    stretch, image = enclosure.stretch(boxes, False), enclosure.image(boxes)
    assert not (images < image[::2].T - 1e-9).any()
    assert not (images > image[1::2].T + 1e-9).any()
    moved = np.linalg.norm(np.diff(images, axis=0), axis=-1)
    apart = np.hypot(np.diff(x, axis=0), np.diff(y, axis=0))
    assert not (moved > stretch * apart + 1e-9).any()
    assert np.isinf(stretch).all() if chance else np.isfinite(stretch).any()


@pytest.mark.parametrize(
    ("attributes", "right"),
    [
        ('linear3D="2" flatten="1" zscale="3" ztranslate="1" zcone="1" zblur="1"', (6, 8)),
        ('curl="1" curl_c1="0" curl#1#="2" curl#1#_c1="0"', (9, 12)),
        ('hemisphere="1"', (3 / 26**0.5, 4 / 26**0.5)),
        ('julia3D="1" julia3D_power="-1"', (3 / 25, -4 / 25)),
        ('julia3Dz="2" julia3Dz_power="1"', (6, 8)),
        ('crop="1" crop_right="2" crop_bottom="5"', (2, 4)),
        ('crop="1" crop_right="2" crop_bottom="5" crop_zero="1"', (0, 0)),
        ('Mobius="1" Re_A="2" Im_B="1" Re_D="1"', (6, 9)),
        ('oscilloscope="1" oscope_separation="9"', (3, -4)),
    ],
)
def test_the_names_of_other_programs(attributes, right):
    function = function_of(f'<xform weight="1" {attributes}/>')
    assert in_the_flames_plane(function, np.array([[3.0, 4.0]]))[0] == pytest.approx(right)
