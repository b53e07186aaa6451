"""The look and the camera as tables of our own format."""

from dataclasses import asdict
from typing import Any

from ifsviewer.formats.text import quoted
from ifsviewer.formats.toml_values import Table, as_number, as_numbers, as_text, pairs
from ifsviewer.model.errors import IFSError
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.flames.checks import check_camera
from ifsviewer.model.look import FlameTone, Look


def read_look(given: Any) -> Look:
    return Look(**_fields(given, asdict(Look()), "look"))


def read_camera(given: Any) -> FlameCamera:
    model = asdict(FlameCamera((1, 1), (0.0, 0.0), 1.0))
    values = _fields(given, model, "camera")
    if not values.keys() >= {"size", "centre", "scale"}:
        raise IFSError("camera needs size, centre and scale")
    camera = FlameCamera(**values)
    check_camera(camera)
    return camera


def _fields(given: Any, model: Table, place: str) -> Table:
    if not isinstance(given, dict):
        raise IFSError(f"{place} must be a table")
    if unknown := [key for key in given if key not in model]:
        raise IFSError(f"{place} has no key {quoted(unknown[0])}")
    return {key: _field(key, value, model[key], f"{place}: {key}") for key, value in given.items()}


def _field(key: str, value: Any, like: Any, place: str) -> Any:
    """`value`, which must be of the kind of the default `like`."""
    if key == "flame":
        return FlameTone(**_fields(value, asdict(FlameTone()), place))
    if key == "palette" and isinstance(value, list):
        return tuple(as_text(colour, place) for colour in value)
    if isinstance(like, tuple):
        if len(as_numbers(value, place)) != 2:
            raise IFSError(f"{place} needs 2 numbers")
        return tuple(_field(key, part, like[0], place) for part in value)
    if isinstance(like, int):
        if type(value) is not type(like) or abs(value) > 1e9:
            kind = "true or false" if isinstance(like, bool) else "a whole number"
            raise IFSError(f"{place} must be {kind}")
        return value
    return as_number(value, place) if isinstance(like, float) else as_text(value, place)


def written(look: Look | None, camera: FlameCamera | None) -> str:
    text = "" if camera is None else "\n[camera]\n" + pairs(asdict(camera))
    if look is not None:
        usual = asdict(Look())
        values = {key: value for key, value in asdict(look).items() if value != usual[key]}
        tone = values.pop("flame", None)
        text += "\n[look]\n" + pairs({"colour_by": look.colour_by} | values)
        text += "" if tone is None else "\n[look.flame]\n" + pairs(tone)
    return text
