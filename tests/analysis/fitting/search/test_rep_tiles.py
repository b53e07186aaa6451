import numpy as np
import pytest

from ifsviewer import fit
from ifsviewer.analysis.fitting.search.rep_tiles import rep_tiling

CHAIR = [[1, 0], [1, 1]]


def filled(cells, height, width):
    return np.kron(cells, np.ones((height, width))) > 0


@pytest.mark.parametrize("cells", [CHAIR, [[1, 0], [1, 0], [1, 1]], [[1, 1], [1, 1], [0, 1]]])
def test_the_copies_cover_the_shape_evenly(cells):
    lit = np.argwhere(filled(cells, 10, 14)) + 0.5
    maps = rep_tiling(lit)
    images = lit @ maps[:, :4].reshape(4, 2, 2).transpose(0, 2, 1) + maps[:, None, 4:]
    blocks, counts = np.unique(images.reshape(-1, 2) // [5, 7], axis=0, return_counts=True)
    assert np.array_equal(blocks, np.argwhere(filled(cells, 2, 2)))
    assert set(counts) == {4 * 5 * 7}


def test_other_shapes_have_no_tiling():
    cross = filled([[0, 1, 0], [1, 1, 1], [0, 1, 0]], 10, 10)
    disc = np.hypot(*np.mgrid[-20:21, -20:21]) < 20
    assert all(rep_tiling(np.argwhere(shape) + 0.5) is None for shape in (cross, disc))


def test_four_maps_fit_the_chair_with_its_tiling():
    found = fit(np.pad(filled(CHAIR, 67, 67), 9), maps=4)
    assert found.matches
    sizes = np.linalg.svd(found.system.coefficients[:, :4].reshape(4, 2, 2), compute_uv=False)
    assert sizes == pytest.approx(0.5, abs=1e-12)
