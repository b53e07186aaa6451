import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer import load
from ifsviewer.engine.clouds import stamp_kernels
from ifsviewer.engine.clouds.clouds import Cloud, Rack
from ifsviewer.engine.clouds.leaves import MASS, OUTER, root
from ifsviewer.engine.clouds.stamping import cut_of, stamp
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.view import View


@given(st.integers(0, 999), st.sampled_from([7, 64, 100, 128]), st.integers(1, 1100))
def test_points_land_where_a_histogram_puts_them(seed, width, count):
    """Leaves lie inside, across the edge and outside. Eighths are exact in singles."""
    prepare(stamp_kernels)
    generator, view = np.random.default_rng(seed), View(0, width, 0, 70)
    colours = ("#ff0000", "#0000ff")
    plan = Request(load("heighway-dragon"), (width, 70), view, colours=colours).planned(view, 1)
    xs, ys = generator.integers(-8, 9, (2, count)).astype(np.float32) / 8
    cloud = Cloud(xs, ys, generator.random(count), 1)
    leaves = root().repeat(12, axis=0)
    leaves[:, :4] = generator.integers(-12, 13, (12, 4))
    leaves[:, 4:6] = generator.integers(-20, [width + 20, 90], (12, 2)) + 1 / 16
    leaves[:, MASS], leaves[:, OUTER] = generator.random(12), np.arange(12) % 2
    found = stamp(cut_of(leaves, Rack(np.array([0, 0, 1.0]), [[cloud]]), plan), plan, Control())
    a, b, c, d, e, f, masses = leaves.T[:7, :, None]
    rows, columns, weights = c * xs + d * ys + f, a * xs + b * ys + e, masses * cloud.weights

    def histogram(part):
        edges = np.arange(71), np.arange(width + 1)
        points = rows[part].ravel(), columns[part].ravel()
        return np.histogram2d(*points, edges, weights=weights[part].ravel())[0]

    assert found.mass.flags.c_contiguous
    assert np.allclose(found.mass, histogram(slice(None)))
    assert np.allclose(found.tint[..., 2], 255 * histogram(slice(1, None, 2)))
    assert found.tint[..., 1].max() == pytest.approx(0)
