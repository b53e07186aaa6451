"""flam3's tone, against the same steps done one at a time in plain numpy."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ifsviewer.imaging.flame_tone import developed, log_density, toned
from ifsviewer.model.look import FlameTone
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import View

POINTS = 10**5


def cells_of(counts, colour=(255, 128, 0)):
    mass = counts / POINTS
    return Rendering(mass, View(0, 1, 0, 1), 0, POINTS, 0, tint=mass[..., None] * colour)


def on(ground, rgba):
    alpha = rgba[..., 3:] / 255
    return np.round(rgba[..., :3] * alpha + np.multiply(ground, 1 - alpha))


def step_by_step(counts, tone):
    k, pad = tone.supersample, 30
    wide, blurred = np.pad(counts, pad), np.zeros(np.add(counts.shape, 2 * pad))
    rows, columns = np.indices(wide.shape)
    for row, column in np.argwhere(wide):
        near = np.maximum(abs(rows - row), abs(columns - column)) <= k // 2
        m = math.ceil(wide[near].sum() * (1 if k % 2 else (k / (k + 1)) ** 2) - 1e-9)
        if m > 100:
            m = 101 + int((m - 100) ** tone.estimator_curve) ** (1 / tone.estimator_curve)
        h = max((k * tone.estimator_radius + 1) / m**tone.estimator_curve, 1 + k * 0.1)
        squares = ((rows - row) ** 2 + (columns - column) ** 2) / h**2
        disc = np.exp(-4.5 * squares) * (squares <= 1)
        blurred += disc / disc.sum() * math.log1p(wide[row, column] / POINTS * counts.size)
    taps = int(3 * k * tone.filter) + 1
    taps += (taps + k) % 2
    centres = pad + k * np.arange(len(counts) // k) + (k - 1) / 2
    distances = np.arange(len(wide)) - centres[:, None]
    weights = np.exp(-2 * (distances / (k * tone.filter)) ** 2) * (abs(distances) < taps / 2)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights @ blurred @ weights.T


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_one_step_equals_blurring_and_then_filtering(k):
    random = np.random.default_rng(k)
    shape = (70 * k, 70 * k)  # several bands, for the threads
    counts = np.floor(np.exp(random.uniform(0, 7, shape))) * (random.random(shape) < 0.02 / k**2)
    tone = FlameTone(supersample=k, filter=0.8, estimator_radius=4.3, estimator_minimum=0.1)
    levels = log_density(cells_of(counts), tone, POINTS, threads=2)
    expected = step_by_step(counts, tone)[..., None] * [1, 128 / 255, 0, 1]
    assert levels == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("level", "settings", "expected"),
    [
        (1 / 16, {}, (128, 64, 128)),  # alpha is a half
        (1 / 16, {"vibrancy": 0}, (128, 107, 128)),  # 256 / 32^(1/4) is 107.6
        (1 / 32, {"gamma_threshold": 1 / 16}, (85, 42, 170)),  # alpha is 1/8 + 0.2102
        (16, {}, (255, 255, 0)),  # alpha is 2
        (16, {"highlight_power": 0}, (255, 127, 0)),
        (16, {"highlight_power": 1}, (255, 191, 127)),
        (16, {"highlight_power": -0.5}, (255, 191, 0)),
    ],
)
def test_values_worked_by_hand(level, settings, expected):
    levels = np.float32([[[level, level / 2, 0, level]]])
    rgba = developed(levels, FlameTone(brightness=256 / 268, **settings), "#0000ff")
    assert on((0, 0, 255), rgba)[0, 0] == pytest.approx(expected, abs=1)


def test_a_draft_is_the_picture_with_no_blur_or_filter():
    cells = cells_of(np.random.default_rng(0).poisson(1, (20, 20)) * 30.0)
    sharp = FlameTone(estimator_radius=0, filter=0)
    for picture in (cells, replace(cells, tint=None)):
        draft = toned(picture, FlameTone(), "#000000", POINTS, draft=True)
        assert abs(on(0, draft) - on(0, toned(picture, sharp, "#000000", POINTS))).max() <= 1
        assert ((draft[..., 3] > 0) == (cells.mass > 0)).all()


@pytest.mark.parametrize("side", [1e-30, 1e-100])
def test_the_same_density_has_the_same_colours_at_any_zoom(side):
    whole = cells_of(np.random.default_rng(0).integers(0, 200, (12, 12)))
    part = replace(
        whole, mass=whole.mass * side**2, tint=whole.tint * side**2, view=View(0, side, 0, side)
    )
    near, far = (log_density(c, FlameTone(), POINTS / s**2) for c, s in ((whole, 1), (part, side)))
    assert near[..., 0].min() > 0
    np.testing.assert_allclose(far, near, rtol=1e-5)
