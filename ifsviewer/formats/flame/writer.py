"""A system as a flame, alone or among others."""

import html
from dataclasses import asdict

from ifsviewer.formats.flame import reader
from ifsviewer.formats.flame.elements import kept_in
from ifsviewer.formats.flame.picture import STAND_IN
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.formulas.xforms import to_coefs
from ifsviewer.model.look import FlameTone, Look
from ifsviewer.model.maps import IDENTITY, AffineMap, FlameMap, Map, Variation
from ifsviewer.model.named_palettes import COLOUR_MAPS
from ifsviewer.model.numbers import exact_text
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_FLAME_SIDE = 800
_PLAIN_TONE = FlameTone(quality=50, estimator_radius=0)
_Attributes = dict[str, str]


def flame_element(system: System) -> str:
    look, count = system.look or Look(), len(system.maps)
    own = {"name": system.name} | _camera(system) | _tone(look)
    kept = kept_in(system.extras)
    # A flame that brought no colours goes back with none, and with its palette's number.
    bare = look.palette == STAND_IN and look.flame is not None and "palette" in kept
    if not bare:
        kept.pop("palette", None)
    # flam3 has no colouring by density, so a flame that is shown so keeps its own colours.
    by_address = bare or look.colour_by == "address" or (look.flame is not None and not look.tone)
    shades = system.shades if by_address else [(k + 0.5) / count for k in range(count)]
    weights, chaos = _choice(system)
    lines = [f"<flame {_joined(own, kept)}>"]
    for index, (typed, resolved) in enumerate(zip(system.maps, system.resolved, strict=True)):
        item = typed if isinstance(typed, FlameMap) else resolved
        first = {"weight": _listed(weights[index]), "color": _listed(shades[index])}
        last = {"chaos": _listed(*chaos[index])} if chaos else {}
        lines.append(f"  <xform {_joined(first | _xform(item) | last, kept_in(item.extras))}/>")
    if (final := system.final) is not None:
        values = {"color": _listed(final.shade or 0)} | _xform(final)
        lines.append(f"  <finalxform {_joined(values, kept_in(final.extras))}/>")
    if not bare:
        colours = _colours_of(look) if by_address else system.colours
        palette = _spread(colours, smooth=by_address)
        lines.append('  <palette count="256" format="RGB">')
        lines += ["    " + "".join(palette[k : k + 8]) for k in range(0, 256, 8)]
        lines.append("  </palette>")
    return "\n".join([*lines, "</flame>"])


def _colours_of(look: Look) -> tuple[str, ...]:
    if not isinstance(look.palette, str):
        return tuple(look.palette)
    return tuple(COLOUR_MAPS.get(look.palette, COLOUR_MAPS[str(Look.palette)]).split())


def _camera(system: System) -> _Attributes:
    view = system.view or View(-1, 1, -1, 1)
    scale = _FLAME_SIDE / max(view.width, view.height)
    camera = system.camera or FlameCamera((_FLAME_SIDE, _FLAME_SIDE), view.centre, scale)
    return {
        "size": _listed(*camera.size),
        "center": _listed(camera.centre[0], -camera.centre[1]),
        **{name: _listed(getattr(camera, name)) for name in ("scale", "zoom", "rotate")},
    }


def _tone(look: Look) -> _Attributes:
    values = {name: _listed(value) for name, value in asdict(look.flame or _PLAIN_TONE).items()}
    return (
        values
        | {
            "oversample": values["supersample"],  # as Apophysis spells it
            "background": _listed(
                *(v / 255 for v in bytes.fromhex((look.ground or "#000000")[1:]))
            ),
            "palette_mode": "linear" if look.blend else "step",
        }
    )


def _choice(system: System) -> tuple[list[float], list[list[float]]]:
    """Weights and xaos, whose products are the transitions."""
    weights, rows = system.weights.tolist(), system.transitions
    if rows is None:
        return weights, []
    if any(m.weight is None for m in system.maps) or any(
        value and weight < 1e-50 for row in rows for value, weight in zip(row, weights, strict=True)
    ):
        weights = [1.0] * len(rows)
    return weights, [[v / w if w else 1 for v, w in zip(row, weights, strict=True)] for row in rows]


def _xform(item: Map) -> _Attributes:
    values = {"color_speed": _listed(item.pull), "symmetry": _listed(1 - 2 * item.pull)}
    values["opacity"] = _listed(item.opacity)
    if isinstance(item, AffineMap):
        item = FlameMap(item, (Variation("linear"),))
    assert isinstance(item, FlameMap)
    for variation in item.variations:
        values[variation.name] = _listed(float(values.get(variation.name, 0)) + variation.amount)
        values |= {f"{variation.name}_{name}": _listed(v) for name, v in variation.parameters}
    values["coefs"] = _listed(*to_coefs(item.before))
    if item.after.coefficients != IDENTITY.coefficients:
        values["post"] = _listed(*to_coefs(item.after))
    return values


def _spread(colours: tuple[str, ...], *, smooth: bool) -> list[str]:
    """256 entries as RRGGBB: a run through the colours, or a band for each."""
    stops, entries = [bytes.fromhex(colour[1:]) for colour in (*colours, colours[-1])], []
    for step in range(256):
        band = (step * len(colours) // 256, 0)
        place, share = divmod(step * (len(colours) - 1), 255) if smooth else band
        ends = zip(stops[place], stops[place + 1], strict=True)
        entries.append(bytes(round(a + (b - a) * share / 255) for a, b in ends).hex().upper())
    return entries


def _joined(own: _Attributes, kept: _Attributes) -> str:
    pairs = own | {name: text for name, text in kept.items() if name not in own}
    text = " ".join(
        f'{name}="{html.escape("".join(filter(str.isprintable, value)))}"'
        for name, value in pairs.items()
    )
    return text.encode("ascii", "xmlcharrefreplace").decode()


def _listed(*values: float) -> str:
    return " ".join(exact_text(float(value)) for value in values)


def as_flame(system: System) -> str:
    return f"<flames>\n{flame_element(system)}\n</flames>\n"


def repeated_variations(system: System) -> list[str]:
    """A flame has one attribute for each variation, so their amounts are added."""
    for item in (*system.maps, system.final):
        names = [v.name for v in item.variations] if isinstance(item, FlameMap) else []
        if len(set(names)) < len(names):
            return ["A variation that a map has twice would become one, which may change the map."]
    return []


def lost_look(system: System) -> list[str]:
    look = system.look
    if look is None or (look.flame and look.colour_by == "address"):
        return []
    return ["A flame has its own kind of palette and tone, so the look is kept only in part."]


def with_flame(text: str, system: System, place: int | None, names: list[str]) -> str:
    spans, element = list(reader.spans(text)), flame_element(system)
    start, end = (spans[-1][1],) * 2 if place is None else spans[place]
    return text[:start] + "\n" * (place is None) + element + text[end:]
