import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer import affine, render
from ifsviewer.algorithms.registry import draw
from ifsviewer.engine.clouds import blob_kernels, spread_kernels
from ifsviewer.engine.clouds.clouds import Cloud, Rack
from ifsviewer.engine.clouds.leaves import root
from ifsviewer.engine.clouds.merging import BlobMerger
from ifsviewer.engine.clouds.stamping import cut_of, stamp
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.view import View
from tests.reference import tv

DISC = np.array([0.0, 0.0, 1.0])
TURNING = affine(
    [[0.6, 0.8, -0.8, 0.6, 0, 0, 1], [0.5, 0, 0, 0.3, 1, 0, 1], [0.4, 0, 0, 0.6, 0, 1, 1]]
)


@pytest.fixture(autouse=True, scope="module")
def kernels():
    prepare(blob_kernels, spread_kernels)


def moments(xs, ys, weights, shapes):
    products = np.array([xs * xs, xs * ys, ys * ys], dtype=float) + shapes
    return [weights.sum(), weights @ xs, weights @ ys, *(products @ weights)]


@given(st.integers(0, 999), st.integers(4, 90), st.sampled_from([2.0, 1e-3]))
def test_merging_keeps_the_mass_the_mean_and_the_covariance(seed, across, cap):
    generator = np.random.default_rng(seed)
    xs, ys = generator.uniform(-0.4, 0.4, (2, 3000)).astype(np.float32)
    shapes = np.tile(np.float32([[2e-5], [-1e-5], [3e-5]]), 3000)
    cloud = Cloud(xs, ys, generator.dirichlet(np.ones(3000)), 0.01, shapes=shapes)
    leaf, matrix = root(), generator.uniform(-0.8, 0.8, (2, 2))
    leaf[0, :4] = matrix.ravel()
    merger = BlobMerger(DISC, across, cap)
    merger.add(leaf, Rack(DISC, [[cloud]]))
    merged = merger.cloud(0)
    shape = (matrix @ [[2e-5, -1e-5], [-1e-5, 3e-5]] @ matrix.T).ravel()[[0, 1, 3], None]
    expected = moments(*(matrix @ [xs, ys]), cloud.weights, shape)
    found = moments(merged.xs, merged.ys, merged.weights, merged.shapes)
    assert found == pytest.approx(expected, abs=1e-6)


@given(st.floats(-2, 10), st.floats(-2, 8), st.floats(0.1, 3), st.floats(0.1, 3))
def test_a_blob_covers_its_box_also_across_the_edge(x, y, width, height):
    plan = Request(TURNING, (8, 6), View(0, 8, 0, 6)).planned(View(0, 8, 0, 6), 1)
    shapes = np.float32([[width**2], [0], [height**2]]) / 11
    cloud = Cloud(np.float32([x]), np.float32([y]), np.ones(1), 1, shapes=shapes)
    mass = stamp(cut_of(root(), Rack(DISC, [[cloud]]), plan, spread=True), plan, Control()).mass

    def shares(centre, size, pixels):
        return np.diff(np.clip((np.arange(pixels + 1) - centre) / size + 0.5, 0, 1))

    assert mass == pytest.approx(np.outer(shares(y, height, 6), shares(x, width, 8)), abs=1e-4)


@pytest.mark.parametrize("highlight", [False, True])
def test_an_estimate_is_close_and_its_tint_follows_its_mass(highlight):
    colours = ("#c08040",) * 3
    found = draw("power-domain", Request(TURNING, (96, 96), colours=colours, highlight=highlight))
    assert found.error_bound is None
    assert tv(found.mass, render(TURNING, "random", (96, 96), points=3 * 10**7).mass) < 0.015
    ink = [192] if highlight else [192, 128, 64]
    assert found.tint == pytest.approx(found.mass[..., None] * ink, rel=2e-5, abs=1e-15)


@pytest.mark.parametrize("far", [3.0, 1e4, 1e12])
def test_merging_keeps_points_far_outside_the_disc(far):
    xs, ys = np.float32([[0.1, far, -far, 0.3], [0.2, 0.5, -2 * far, far]])
    weights = np.array([1, 1e-9, 1e-20, 1e-30])
    merger = BlobMerger(DISC, 50, 0.5)
    merger.add(root(), Rack(DISC, [[Cloud(xs, ys, weights, 0.01)]]))
    merged = merger.cloud(0)
    order = np.argsort(-merged.weights)
    assert merged.weights[order] == pytest.approx(weights, rel=1e-6, abs=0)
    gaps = np.hypot(merged.xs[order] - xs, merged.ys[order] - ys)
    assert (gaps < 1e-5 * np.hypot(xs, ys)).all()
    assert np.isfinite(merged.shapes).all()


def test_a_light_cell_is_pooled_with_its_neighbours_and_a_heavy_one_is_not():
    generator = np.random.default_rng(0)
    xs, ys = generator.uniform(-0.5, 0.5, (2, 40_000)).astype(np.float32)
    weights = np.where(xs < 0, 1e-3, 1.0)
    merger = BlobMerger(DISC, 64, 4e-3)
    merger.add(root(), Rack(DISC, [[Cloud(xs, ys, weights / weights.sum(), 1e-4)]]))
    merged = merger.cloud(0)
    assert 0 < 8 * (merged.xs < -0.15).sum() < (merged.xs > 0.15).sum()


@pytest.mark.parametrize("side", [400, 6000])
def test_no_mass_is_lost_where_millions_of_blobs_share_a_few_pixels(side):
    view = (-side / 2, side / 2 + 1, -side / 2, side / 2 + 1)
    mass = render(TURNING, size=(800, 800), view=view, tolerance=0.5).mass
    assert mass.sum() == pytest.approx(1, abs=1e-6)
    assert tv(mass, render(TURNING, "random", (800, 800), view=view).mass) < 0.02


def test_a_leaf_keeps_its_mass_beside_one_that_is_far_heavier():
    plan = Request(TURNING, (8, 8), View(0, 8, 0, 8)).planned(View(0, 8, 0, 8), 1)
    cloud = Cloud(np.float32([0]), np.float32([0]), np.ones(1), 0.01)
    leaves = np.vstack([root(), root()])
    leaves[:, 4:7] = [[1.5, 1.5, 1e-100], [6.5, 6.5, 1e-140]]
    mass = stamp(cut_of(leaves, Rack(DISC, [[cloud]]), plan, spread=True), plan, Control()).mass
    assert mass[[1, 6], [1, 6]] == pytest.approx([1e-100, 1e-140], rel=1e-6, abs=0)
