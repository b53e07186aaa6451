"""Exact moments of an affine system, degree by degree (Wang and Liu, Theorem 6; Lemma 14)."""

from dataclasses import dataclass

import numpy as np

from ifsviewer.analysis.integrals.proved.finiteness import finite_powers, transfer_matrix
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System

_MAX_UNKNOWNS = 1500


@dataclass(frozen=True, eq=False)
class ExactMoments:
    """The last axis runs over `powers`. Errors bound the rounding."""

    powers: list[tuple[int, int]]
    by_state: Floats
    """A row for each state of the branching, and the whole measure's last."""
    errors: Floats
    by_map: Floats
    """Over the part of the measure whose outermost map is each one; they add up to the whole."""
    finite: Mask
    """Which are shown to be finite. The rest are left as zero."""


def powers_to(degree: int) -> list[tuple[int, int]]:
    return [(total - j, j) for total in range(degree + 1) for j in range(total + 1)]


def exact_moments(system: System, degree: int, survey: Survey) -> ExactMoments | None:
    """None when there are too many, or they overflow."""
    branching, maps = Branching.of_measure(system), system.coefficients
    states, powers = branching.states, powers_to(degree)
    if states * (degree + 1) > _MAX_UNKNOWNS or len(maps) * len(powers) ** 2 > 2e7:
        return None
    images, sizes = _substitutions(maps, degree), _substitutions(np.abs(maps), degree)
    finite = np.ones(len(powers), dtype=bool)
    if survey.hull is None:
        finite = finite_powers(system, powers, images, sizes)
    images[:, ~finite] = sizes[:, ~finite] = 0
    values, errors = np.zeros((2, states + 1, len(powers)))
    values[:, 0], relative = 1, rounding.moment_step(degree, len(maps), len(powers))

    def step(matrices: Floats, moments: Floats, block: slice) -> Floats:
        return np.asarray(
            branching.shares @ np.einsum("mij,mj->mi", matrices[:, block], moments[branching.after])
        )

    for total in range(1, degree + 1):
        block = slice(total * (total + 1) // 2, (total + 1) * (total + 2) // 2)
        operator = transfer_matrix(branching, images[:, block, block])
        inverse = np.linalg.inv(np.eye(len(operator)) - operator)
        values[:-1, block] = (inverse @ step(images, values, block)[:-1].ravel()).reshape(
            states, -1
        )
        image = step(images, values, block)
        slack = step(sizes, errors + relative * np.abs(values), block)
        residual = (np.abs(image - values[:, block]) + slack)[:-1].ravel()
        # Doubled, since the inverse is itself rounded (Lemma 14).
        errors[:-1, block] = 2 * (np.abs(inverse) @ residual).reshape(states, -1)
        values[-1, block] = image[-1]
        errors[-1, block] = step(sizes, errors + relative * np.abs(values), block)[-1]
    parts = np.einsum("mij,mj->mi", images, values[branching.after]) * branching.shares[-1][:, None]
    return (
        ExactMoments(powers, values, errors, parts, finite) if np.isfinite(errors).all() else None
    )


def _substitutions(maps: Floats, degree: int) -> Floats:
    """Shape (maps, powers, powers): each monomial of the image, in monomials of the point."""
    powers = powers_to(degree)
    across, up = np.array(powers).T
    terms = {(0, 0): np.zeros((degree + 1, degree + 1, len(maps)))}
    terms[0, 0][0, 0] = 1
    for i, j in powers[1:]:
        lower, (of_x, of_y, shift) = (
            (terms[i - 1, j], maps.T[[0, 1, 4]]) if i else (terms[i, j - 1], maps.T[[2, 3, 5]])
        )
        term = terms[i, j] = lower * shift
        term[1:] += lower[:-1] * of_x
        term[:, 1:] += lower[:, :-1] * of_y
    return np.array([terms[power][across, up] for power in powers]).transpose(2, 0, 1)
