"""The ranges within which the labels of a map and a camera can be drawn."""

from ifsviewer.model.errors import IFSError
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.view import View

LABEL_RANGES = {"shade": (0, 1), "pull": (-100, 100), "opacity": (0, 100)}
"""Flames have pulls outside 0 to 1, which push the colour away or overshoot."""


def check_range(value: float, low: float, high: float, place: str) -> None:
    if not low <= value <= high:
        raise IFSError(f"{place} must be from {low:g} to {high:g}, not {value:g}")


def check_camera(camera: FlameCamera) -> None:
    for side in camera.size:
        check_range(side, 1, 1e6, "camera: the size")
    check_range(camera.scale, 1e-100, 1e100, "camera: the scale")
    check_range(camera.zoom, -100, 100, "camera: the zoom")
    check_range(camera.rotate, -1e9, 1e9, "camera: rotate")
    View.checked(camera.view(), "camera: the view")
