"""Products of slopes, against plain numpy."""

from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.survey import slope_kernels


def multiplied(matrices):
    prepare(slope_kernels)
    logs = np.empty(2 * len(matrices) - 1)
    return slope_kernels.multiply_out(np.array(matrices).reshape(-1, 4), logs), logs


@given(st.integers(0, 2**32), st.sampled_from([1, 2, 8, 32]))
def test_the_logarithms_add_up_to_that_of_the_products_ratio(seed, count):
    matrices = np.random.default_rng(seed).normal(size=(count, 2, 2))
    vanished, logs = multiplied(matrices)
    assert not vanished
    assert logs[:count] == pytest.approx(np.log(np.linalg.norm(matrices, 2, axis=(1, 2))))
    product = reduce(np.matmul, matrices[::-1])
    assert logs.sum() == pytest.approx(np.log(np.linalg.norm(product, 2)), abs=1e-6)


def test_a_product_that_cancels_has_vanished_but_a_tiny_one_has_not():
    assert multiplied([[[0.3, -0.3], [0.3, -0.3]]] * 2)[0]
    assert not multiplied([np.diag([1, 1e-60]), np.diag([1e-60, 1])])[0]
