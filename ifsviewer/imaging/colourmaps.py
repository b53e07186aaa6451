"""Colour maps as plain arrays, so that the command line needs no Qt."""

from functools import cache

import numpy as np

from ifsviewer.model.arrays import Bytes

# Each runs from dark to light at a steady pace. Viridis is by Smith and van der Walt (CC0).
COLOUR_MAPS = {
    "Viridis": "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725",
    "Ember": "#1c0b3a #4f1470 #8c2470 #c63f55 #ee6f2d #fbaa2b #fbe08a #fffbe6",
    "Leaf": "#07291c #0d4d2c #1b7439 #3f9c41 #7ac24f #bde27a #f4fbc9",
    "Ice": "#0c1440 #1a3480 #1f5fb8 #2c90d6 #5cc0e4 #aae6ef #f4feff",
    "Grey": "#1e1e1e #ffffff",
}
SERIES = ("#3d8bf2", "#f0883e", "#3fb66b", "#d96fd0", "#a47be8", "#b8a820")
"""Colours for the curves of a plot; each shows on either ground."""
DIVERGING = "#4aa3ff #2b5c94 #111318 #9c5426 #ffa24a", "#1857a8 #86b1e3 #ffffff #f0ad79 #b84d07"
"""For a dark and for a light ground: zero has the ground's colour."""


def channels(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


@cache
def gradient(anchors: str) -> Bytes:
    """Shape (256, 3): a smooth run through colours given as "#rrggbb #rrggbb ..."."""
    stops = np.array([channels(colour) for colour in anchors.split()])
    places, steps = np.linspace(0, 1, len(stops)), np.linspace(0, 1, 256)
    columns = [np.interp(steps, places, stops[:, channel]) for channel in range(3)]
    return np.array(columns).T.round().astype(np.uint8)
