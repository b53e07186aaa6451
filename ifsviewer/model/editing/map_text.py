"""A formula map as the one line that a user types."""

import math
import re
from dataclasses import replace
from itertools import accumulate

from ifsviewer.model.editing.parts import labelled
from ifsviewer.model.errors import FormulaError
from ifsviewer.model.formulas.parser import RESERVED, names_in, parse
from ifsviewer.model.maps import AffineMap, ComplexMap, Map, RealMap
from ifsviewer.model.numbers import exact_text
from ifsviewer.model.system import Parameter, System, formulas_of

_PART = re.compile(r"\s*(?:([xyz])\s*['′]?\s*=\s*)?")
_GAP = re.compile(r";|(?<!\d),|,(?!\d)")
"""Between the two of a pair. A comma between digits may be a decimal one."""
_HEAD = re.compile(r"^\s*(?:[A-Za-z]\d*\s*)?\(\s*x\s*,\s*y\s*\)\s*(?:=|->|→|↦)")
_PAIR = "give one formula for x and one for y, as in (x/2, y/2)"
_NEW_PARAMETER = re.compile(r"[A-Za-z][0-9]*")
"""Longer names are more likely slips, such as sinx."""


def text_of(item: Map) -> str:
    formulas = formulas_of(item)
    if formulas.get("y") == "0":
        del formulas["y"]
    return ";  ".join(f"{name}′ = {text}" for name, text in formulas.items())


def as_formulas(item: AffineMap) -> RealMap:
    def line(*values: float) -> str:
        terms = [
            f"{exact_text(v)}{name}" for v, name in zip(values, ("*x", "*y", ""), strict=True) if v
        ]
        return " + ".join(terms).replace("+ -", "- ") or "0"

    x, y = line(item.a, item.b, item.e), line(item.c, item.d, item.f)
    return labelled(RealMap(x, y), item)


def with_text(system: System, index: int, text: str) -> System:
    """Read "z^2/2", "x^2/3; y/2" or "(x^2/3, y/2)". New short names become parameters.

    The position of a mistake counts from the start of `text`.
    """
    formulas, starts = _split(text)
    old = system.maps[index]
    item: Map = (
        ComplexMap(formulas["z"])
        if "z" in formulas
        else RealMap(formulas.get("x", "0"), formulas.get("y", "0"))
    )
    item = labelled(item, old)
    rest = (*system.maps[:index], *system.maps[index + 1 :], system.final)
    others = set().union(*(_names(m) for m in rest if m is not None))
    dropped = _names(old) - _names(item) - others
    parameters = [p for p in system.parameters if p.name not in dropped]
    for name in sorted(_names(item) - RESERVED - set(system.values)):
        if _NEW_PARAMETER.fullmatch(name):
            value = 0.5 + 0j if "z" in formulas else 0.5
            parameters.append(
                Parameter(name, math.e, 0, 4) if name == "e" else Parameter(name, value)
            )
    try:
        maps = (*system.maps[:index], item, *system.maps[index + 1 :])
        return replace(system, maps=maps, parameters=tuple(parameters))
    except FormulaError as error:
        coordinate = error.reason.partition(", ")[2][:1]
        raise FormulaError(error.reason, error.position + starts.get(coordinate, 0)) from None


def _names(item: Map) -> set[str]:
    return set().union(*map(names_in, formulas_of(item).values()))


def _with_semicolon(text: str) -> str:
    """A pair as books write it, with every character still in its place."""
    text = _HEAD.sub(lambda head: " " * len(head[0]), text)
    depths = list(accumulate((sign == "(") - (sign == ")") for sign in text))
    first, last = len(text) - len(text.lstrip()), len(text.rstrip()) - 1
    bracketed = first < last and depths[last] == 0 and min(depths[first:last]) > 0
    gaps = [gap.start() for gap in _GAP.finditer(text) if depths[gap.start()] == bracketed]
    if len(gaps) != 1 or not text[gaps[0] + 1 : last + 1 - bracketed].strip():
        return text
    changes = {gaps[0]: ";"} | ({first: " ", last: " "} if bracketed else {})
    return "".join(changes.get(place, sign) for place, sign in enumerate(text))


def _parts_no_pair(text: str, position: int) -> bool:
    """Whether this is a comma or semicolon outside any function, and the brackets are in order."""
    before = text[:position]
    while (simpler := re.sub(r"\([^()]*\)", " 0", before)) != before:
        before = simpler
    in_function = re.search(r"\w\s*\([^()]*$", before)
    balanced = text.count("(") == text.count(")")
    return bool(_GAP.match(text, position)) and balanced and not in_function


def _split(text: str) -> tuple[dict[str, str], dict[str, int]]:
    """The formulas by coordinate, and where each starts."""
    formulas: dict[str, str] = {}
    starts, start = {}, 0
    parts = _with_semicolon(text).rstrip("; ").split(";")
    for number, part in enumerate(parts):
        lead = _PART.match(part)
        assert lead is not None
        formula, place = part[lead.end() :].rstrip(), start + lead.end()
        try:
            mentioned = {node.text for node in parse(formula, None)}
        except FormulaError as error:
            position = error.position + place
            reason = _PAIR if _parts_no_pair(text, position) else error.reason
            if "bracket is missing" in reason and _GAP.match(text, position):
                position = len(text.rstrip())  # of a pair, whose comma is in order
            raise FormulaError(reason, position) from None
        alone = "z" if len(parts) == 1 and mentioned & {"z", "i"} else "x"
        name = lead[1] or ("y" if number else alone)
        if name in formulas or (name == "z" and len(parts) > 1):
            raise FormulaError("give one formula for z, or one for x; and one for y", start)
        formulas[name], starts[name], start = formula, place, start + len(part) + 1
    return formulas, starts
