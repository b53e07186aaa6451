"""The tree of pieces, kept whole so that it can be shown level by level."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ifsviewer.model.arrays import Floats, Integers


class Fate(IntEnum):
    OPEN = 0
    """Still larger than the tolerance."""
    DONE = 1
    DROPPED = 2


@dataclass(frozen=True, eq=False)
class Tree:
    """One entry for each node, in order of depth. Node 0 is the whole."""

    words: tuple[tuple[int, ...], ...]
    """The maps that make each piece, the outermost first."""
    parents: Integers
    depths: Integers
    masses: Floats
    fates: Integers
    outlines: Floats
    sizes: Floats
    """In pixels."""
    maps: int

    @property
    def depth(self) -> int:
        return int(self.depths[-1])

    def leaves(self, level: int) -> Integers:
        """The pieces that there are after `level` steps, dropped ones included."""
        ended = (self.depths < level) & (self.fates != Fate.OPEN)
        return np.flatnonzero(ended | (self.depths == level))

    def kept(self, level: int) -> Integers:
        leaves = self.leaves(level)
        return np.asarray(leaves[self.fates[leaves] != Fate.DROPPED])

    def lineage(self, node: int) -> list[int]:
        """From a node up to the root."""
        nodes = [node]
        while nodes[-1]:
            nodes.append(int(self.parents[nodes[-1]]))
        return nodes

    def under(self, node: int, level: int) -> Integers:
        """The leaves at this level that descend from a node."""
        leaves = above = self.leaves(level)
        for _ in range(level - self.depths[node]):
            above = np.where(self.depths[above] > self.depths[node], self.parents[above], above)
        return np.asarray(leaves[above == node])

    def address(self, node: int) -> str:
        """As `Addresses.of_code` reads it."""
        return (" " if self.maps > 9 else "").join(str(index + 1) for index in self.words[node])

    def shares(self, level: int) -> Floats:
        """The mass in each map's part of the picture, from level 1 on."""
        leaves = self.leaves(level)
        outermost = [self.words[leaf][0] for leaf in leaves]
        return np.asarray(np.bincount(outermost, self.masses[leaves], self.maps), dtype=float)

    def spans(self) -> Floats:
        """Each node's left and right end, from 0 to 1, in a drawing of the tree.

        Room grows more slowly than the number of leaves, so that short branches stay visible.
        """
        count = len(self.words)
        leaves = 1.0 - np.isin(np.arange(count), self.parents[1:])
        for node in range(count - 1, 0, -1):
            leaves[self.parents[node]] += leaves[node]
        claims = leaves**0.7
        totals = np.bincount(self.parents[1:], claims[1:], count)
        lefts, widths, used = np.zeros(count), np.ones(count), np.zeros(count)
        for node, parent in enumerate(self.parents[1:], 1):
            widths[node] = widths[parent] * claims[node] / totals[parent]
            lefts[node] = lefts[parent] + used[parent]
            used[parent] += widths[node]
        return np.column_stack([lefts, lefts + widths])
