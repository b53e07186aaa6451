"""Which moments are finite, where no bounded set is proved to hold the measure (Lemma 14)."""

import numpy as np

from ifsviewer.engine.survey.invariant_box import ratios_everywhere
from ifsviewer.engine.survey.word_ratios import word_ratios
from ifsviewer.model.algebra import CONTRACTING, ratios
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System


def finite_degree(system: System, most: int) -> int:
    """The highest degree up to `most` to which the mean of a word's ratio is shown to die away."""
    branching = Branching.of_measure(system)
    sizes = ratios(system.coefficients) if system.is_affine else ratios_everywhere(system)
    sizes = np.where(branching.used, sizes, 0)
    plain = system.is_affine and not system.is_recurrent
    words = list(word_ratios(system, None)) if plain else []
    with np.errstate(all="ignore"):
        for degree in range(most, 0, -1):
            growth = branching.by_state(sizes**degree)[:-1]
            if dies_away(growth) or any(p @ r**degree < CONTRACTING for r, p in words):
                return degree
    return 0


def dies_away(operator: Floats) -> bool:
    return bool(
        np.isfinite(operator).all() and np.abs(np.linalg.eigvals(operator)).max() < CONTRACTING
    )


def transfer_matrix(branching: Branching, blocks: Floats) -> Floats:
    """The moment equations of all the states together, from a square block for each map."""
    states, size = branching.states, blocks.shape[1]
    operator = np.zeros((states, size, states, size))
    for state in range(states):
        leads = branching.after == state
        operator[:, :, state] = np.tensordot(branching.shares[:-1, leads], blocks[leads], 1)
    return operator.reshape(states * size, -1)


def finite_powers(
    system: System, powers: list[tuple[int, int]], images: Floats, sizes: Floats
) -> Mask:
    """For affine maps. `images` expands each monomial of the image; `sizes` has no signs.

    A monomial is passed only with all those that its equation needs.
    """
    branching, totals = Branching.of_measure(system), np.sum(powers, axis=1)

    def settles(matrices: Floats, chosen: Mask) -> bool:
        return dies_away(transfer_matrix(branching, matrices[:, chosen][:, :, chosen]))

    degree = finite_degree(system, totals[-1])
    evens = range(totals[-1] // 2 * 2, degree, -2)
    finite = totals <= next((even for even in evens if settles(images, totals == even)), degree)
    needs = (sizes[branching.used].sum(axis=0) > 0) | np.eye(len(powers), dtype=bool)
    for total in np.unique(totals[~finite]):
        level, lower = totals == total, totals < total
        for index in np.flatnonzero(level):
            needed = needs[index]
            while not np.array_equal(needed, wider := needs[needed].any(axis=0)):
                needed = wider
            finite[index] = finite[needed & lower].all() and settles(sizes, needed & level)
    return np.asarray(finite)


def infinite_mean(system: System, i: int, j: int) -> float | None:
    """The mean of x^i y^j if that of its size is shown infinite: NaN when the sign is unknown."""
    if not system.is_affine or system.is_recurrent or not i + j:
        return None
    used = system.probabilities > 0
    a, b, c, d, e, f = maps = system.coefficients[used].T
    if not system.probabilities[used] @ (np.abs(a) ** i * np.abs(d) ** j) > 1 / CONTRACTING:
        return None
    if (maps >= 0).all():
        xs, ys = (
            np.outer(p, e) + np.outer(q, f) + r[:, None] for p, q, r in ((a, b, e), (c, d, f))
        )
        if (((xs > 0) | (i == 0)) & ((ys > 0) | (j == 0))).any():
            return np.inf
    slope, other, shift = (a, b, e) if i else (d, c, f)
    if (i and j) or other.any():
        return None
    # Two maps of the line share a fixed point just when these products are equal.
    products = np.outer(shift, 1 - slope)
    if np.allclose(products, products.T, rtol=1e-9, atol=0):
        return None
    return np.nan if (i + j) % 2 else np.inf
