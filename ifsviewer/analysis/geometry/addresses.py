"""Addresses (Heesterbeek 3): the code of a point, and the point of a code.

The first number of a code is the outermost map, so each further one picks a smaller piece.
"""

import re
from dataclasses import dataclass

import numpy as np

from ifsviewer.analysis.integrals.integration import prepared
from ifsviewer.analysis.scope import refuse_flames
from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.formulas.program import program_of
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.arrays import Floats, Integers
from ifsviewer.model.branching import Branching
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

MAX_LENGTH = 300
_PROBES = 512
_BEAM = 48
_CODE = re.compile(r"([0-9\s,]*)(?:\(([0-9\s,]+)\))?")
_TURN = np.linspace(0, 2 * np.pi, 32, endpoint=False)
_DIRECTIONS = np.array([np.cos(_TURN), np.sin(_TURN)]).T


@dataclass(frozen=True, eq=False)
class Address:
    code: str
    point: tuple[float, float]
    mass: float
    """Of the piece that a finite code names, or of the one point that a repeating code names."""
    pieces: list[Floats]
    """Outlines of shape (2, corners), from the largest piece inwards."""
    repeats: bool = False

    @property
    def rows(self) -> list[tuple[str, str]]:
        return [
            ("Code", self.code),
            (
                "Point" if self.repeats else "Centre of the piece",
                "{:.12g}, {:.12g}".format(*self.point)
                if self.repeats
                else "{:.7g}, {:.7g}".format(*self.point),
            ),
            ("Mass of this address" if self.repeats else "Mass of the piece", f"{self.mass:.6g}"),
        ]


class Addresses:
    def __init__(self, system: System, control: Control) -> None:
        refuse_flames(system, "addresses", control)
        self._system, self._control = system, control
        self._branching, found = Branching.of_measure(system), prepared(system, control)
        orbits = found.orbits(system, 0, 0, 64)
        orbits.skip(found.burn_in(found.view.diagonal * 1e-9))
        xs, ys, chosen = orbits.take(513)
        points, states = (
            np.array([xs[:-1].ravel(), ys[:-1].ravel()]),
            self._branching.after[chosen[1:].ravel()],
        )
        kept = ~np.isnan(points[0])
        parts = (kept & (states == state) for state in range(self._branching.states))
        self._probes = np.array(
            [_spread(points[:, part if part.any() else kept]) for part in parts]
        )

    def _images(self, words: Integers, points: Floats) -> Floats:
        """Each row of `words`, outermost map first, applied to its own points."""
        count, length = words.shape
        parents = np.arange(words.size, dtype=np.int64).reshape(words.shape)
        parents[:, 0] = 0
        links = np.vstack([[0, 0], np.column_stack([words.ravel(), parents.ravel()])])
        points, nodes = points.copy(), np.arange(1, count + 1, dtype=np.int64) * length
        interpreter_kernels.map_by_words(program_of(self._system).code(), links, nodes, points)
        return points.clip(-1e100, 1e100)

    def _pieces(self, words: Integers) -> Floats:
        return self._images(words, self._probes[self._branching.after[words[:, -1]]])

    def of_point(self, x: float, y: float, pixel: float) -> Address:
        """The nearest piece a pixel or two wide. Overlap gives a point other codes too."""
        shares, after = self._branching.shares, self._branching.after
        words, states = np.zeros((1, 0), dtype=np.int64), np.array([self._branching.states])
        beam = max(4, min(_BEAM, 2000 // len(after)))
        for _ in range(MAX_LENGTH):
            self._control.check()
            parent, index = np.nonzero(shares[states] > 0)
            words = np.column_stack([words[parent], index])
            images = np.nan_to_num(self._pieces(words), nan=1e100)
            gaps = np.hypot(images[:, 0] - x, images[:, 1] - y).min(axis=1)
            sizes = np.hypot(*np.ptp(images, axis=2).T)
            best = np.argsort(gaps - 0.03 * sizes)[:beam]
            words, states = words[best], after[index[best]]
            if sizes[best[0]] < 2 * pixel:
                break
        return self._address(words[0].tolist(), [])

    def of_code(self, text: str) -> Address:
        """As in "1 3 2", or "13(21)" for a code that ends by repeating."""
        count, match = len(self._system.maps), _CODE.fullmatch(text.strip())
        if match is None or not re.search("[0-9]", text):
            raise IFSError(
                "a code is map numbers such as 132; a part in brackets repeats, as in 1(32)"
            )
        head, cycle = (
            [int(n) - 1 for n in re.findall("[0-9]" if count < 10 else "[0-9]{1,9}", part or "")]
            for part in match.groups()
        )
        if len(head + cycle) > MAX_LENGTH:
            raise IFSError(f"a code may have at most {MAX_LENGTH} numbers")
        for place, index in enumerate(word := head + cycle * 2):
            if not 0 <= index < count:
                raise IFSError(f"number {place + 1} of the code must be a map, from 1 to {count}")
            if (
                place
                and self._system.is_recurrent
                and not self._system.chain.forward[index, word[place - 1]]
            ):
                raise IFSError(
                    f"no point has this code, as map {word[place - 1] + 1} may not follow "
                    f"map {index + 1}"
                )
        return self._address(head, cycle)

    def _address(self, head: list[int], cycle: list[int]) -> Address:
        # Twice round at least, so that the last turn has the shares of all later ones.
        word = head + cycle * max(40 // max(len(cycle), 1) + 1, 2)
        pieces = [self._pieces(np.array([word[:n]]))[0] for n in range(1, len(word) + 1)]
        pieces = [piece[:, np.isfinite(piece).all(axis=0)] for piece in pieces]
        if not pieces[-1].size:
            raise IFSError("the maps of this code meet an undefined value")
        x, y = (
            self._limit(head, cycle) if cycle else pieces[-1][:, len(_TURN) :].mean(axis=1)
        ).tolist()
        states = [self._branching.states, *self._branching.after[word[:-1]]]
        shares = self._branching.shares[states, word]
        mass = float(shares.prod()) if not cycle or (shares[-len(cycle) :] == 1).all() else 0.0
        glue = "" if len(self._system.maps) < 10 else " "
        first, repeated = (glue.join(str(index + 1) for index in part) for part in (head, cycle))
        outlines = [
            piece[:, (_DIRECTIONS @ piece).argmax(axis=1)] for piece in pieces if piece.size
        ]
        return Address(
            first + (f"({repeated})" if cycle else ""), (x, y), mass, outlines, bool(cycle)
        )

    def _limit(self, head: list[int], cycle: list[int]) -> Floats:
        points = self._probes[self._branching.after[cycle[-1]], None, :, :8]
        size = np.abs(self._probes).max() + 1e-100
        for _ in range(200):
            self._control.check()
            before, points = points, self._images(np.array([cycle * (600 // len(cycle))]), points)
            if not np.abs(points - before).max() > 1e-16 * size:
                break
        once = self._images(np.array([cycle]), points)
        if not max(np.ptp(points, axis=2).max(), np.abs(once - points).max()) < 1e-3 * size:
            raise IFSError("the repeating part does not shrink to a point")
        return np.asarray((self._images(np.array([head]), points) if head else points)[0, :, 0])


def _spread(points: Floats) -> Floats:
    """The extreme points in every direction, and then a fair sample."""
    sample = np.linspace(0, points.shape[1] - 1, _PROBES - len(_TURN)).astype(np.int64)
    return points[:, np.concatenate([(_DIRECTIONS @ points).argmax(axis=1), sample])]
