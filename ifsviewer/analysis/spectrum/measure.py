"""The figures of a measure, with what they rest on."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ifsviewer.analysis.scope import refuse_flames
from ifsviewer.analysis.spectrum.exponents import (
    EXACT,
    ORBITS,
    Exponents,
    affine_exponents,
    formula_exponents,
)
from ifsviewer.analysis.spectrum.multifractal import Point, estimated_spectrum, similar_spectrum
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.algebra import ratios
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

_RARE = 1e-3


@dataclass(frozen=True)
class MeasureFigures:
    entropy: float
    """In natural units for each step, as the exponents are."""
    exponents: Exponents
    spectrum: tuple[Point, ...]
    notes: tuple[str, ...]

    @property
    def dimension(self) -> tuple[float, float] | None:
        """The Lyapunov dimension and its estimated error, if the maps contract on average."""
        values, errors = np.array(self.exponents[:2])
        if values[0] + errors[0] >= 0:
            return None
        low, value, high = (
            lyapunov_dimension(self.entropy, (values + side * errors).tolist())
            for side in (-1, 0, 1)
        )
        return value, max(high - value, value - low)

    @property
    def rows(self) -> list[tuple[str, str]]:
        values, errors = self.exponents[:2]
        names = ("Lyapunov exponent", "Second exponent")
        return [
            ("Lyapunov dimension", _text(*self.dimension) if self.dimension else "does not apply"),
            ("Entropy", _text(self.entropy, 0)),
            *zip(names, map(_text, values, errors), strict=False),
        ]

    @property
    def facts(self) -> dict[str, Any]:
        """For JSON, which has no infinity: an exponent of -inf is null."""
        dimension, error = self.dimension or (None, None)
        return {
            "entropy": self.entropy,
            "exponents": [v if math.isfinite(v) else None for v in self.exponents.values],
            "exponent_errors": self.exponents.errors,
            "method": self.exponents.method,
            "lyapunov_dimension": dimension,
            "lyapunov_dimension_error": error,
            "spectrum": [point._asdict() for point in self.spectrum],
            "note": " ".join(self.notes),
        }


def entropy(system: System) -> float:
    rows = system.chain.forward
    each = -(rows * np.log(np.where(rows > 0, rows, 1))).sum(axis=1)
    return float(system.probabilities @ each) + 0.0


def lyapunov_dimension(entropy: float, exponents: list[float]) -> float:
    """Each direction, the least contracted first, takes its share of the entropy, up to 1."""
    for whole, exponent in enumerate(exponents):
        if entropy < -exponent:
            return whole + entropy / -exponent
        entropy += exponent
    return float(len(exponents))


def measure_figures(system: System, control: Control) -> MeasureFigures:
    refuse_flames(system, "entropy and exponents", control)
    found, used = survey(system, control), system.probabilities > 0
    spectrum: list[Point] = []
    if system.is_affine:
        exponents = affine_exponents(system, control, on_a_line=found.on_a_line)
        code = system.coefficients
        sizes = np.abs(code[:, 0]) if len(exponents.values) == 1 else ratios(code)
        if exponents.conformal and 0 < sizes[used].min() <= sizes[used].max() < 1:
            spectrum = similar_spectrum(system, sizes, control)
    elif found.contracts:
        exponents = formula_exponents(system, found, control)
        if exponents.conformal:
            spectrum = estimated_spectrum(system, found, control)
    else:
        raise IFSError("entropy and exponents are given only where orbits draw together")
    notes = [_method_note(exponents.method, float(system.probabilities[used].min()) < _RARE)]
    notes.append(
        "The Lyapunov dimension is that of the measure if the maps are conformal and the pieces "
        "do not overlap. Otherwise the measure's may be less."
    )
    if max((point.f for point in spectrum), default=0) > len(exponents.values) + 0.01:
        spectrum = []
        notes.append("There is no spectrum, as the pieces must overlap.")
    elif spectrum:
        notes.append(
            "The spectrum assumes that the pieces are separated, which is not checked."
            + " It is an estimate from words of finite length, given where it has settled."
            * (not system.is_affine)
        )
    elif exponents.conformal and not system.is_affine:
        notes.append(
            "There is no spectrum, as its estimate did not settle: there may be too many maps, "
            "or one that does not contract everywhere."
        )
    else:
        notes.append("There is no spectrum: it needs conformal maps that contract everywhere.")
    if -math.inf in exponents.values:
        notes.append("An exponent is -∞ because a map flattens the plane.")
    if found.others:
        notes.append("There are several attractors, and this is about the one that is drawn.")
    return MeasureFigures(entropy(system), exponents, tuple(spectrum), tuple(notes))


def _method_note(method: str, rare: bool) -> str:
    if method == EXACT:
        return "The exponents come from a closed form."
    if method != ORBITS:
        return "The exponents are estimates by collocation, with the change on doubling its nodes."
    return "The exponents are estimates from random orbits, with 95% error bars." + rare * (
        " A map is hardly ever chosen, so the bars may be too narrow."
    )


def _text(value: float, error: float) -> str:
    if not math.isfinite(value):
        return "-∞"
    if not error:
        return f"{value:.10g}"
    error = max(error, 1e-12)
    return f"{value:.{max(0, 1 - math.floor(math.log10(error)))}f} ± {error:.2g}"
