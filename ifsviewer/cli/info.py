"""ifsviewer info"""

from typing import Any

import click

from ifsviewer.cli import options
from ifsviewer.cli.output import print_json, print_line, print_notices, print_table
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.reading import entries_of
from ifsviewer.model.maps import AffineMap, Map
from ifsviewer.model.numbers import exact_text
from ifsviewer.model.system import System, formulas_of


@click.command("info")
@click.argument("source")
@options.entry
@options.as_json
def command(source: str, entry: str | None, as_json: bool) -> None:
    """Describe a system, or list the entries of a collection."""
    entries = entries_of(source)
    if entry is None and len(entries) > 1:
        _list(entries, as_json)
        return
    system, notices = options.chosen(entries, entry, source)
    from ifsviewer.algorithms.classes import classify  # imports numba

    verdict = classify(system)
    if as_json:
        found = {"class": verdict.kind, "figure": verdict.figure, "evidence": verdict.evidence}
        print_json(_describe(system) | found | {"notices": notices})
    else:
        _print(system)
        print_line(f"class: {verdict}")
        print_line(verdict.evidence)
        print_notices(notices)


def _list(entries: list[Entry], as_json: bool) -> None:
    rows: list[dict[str, Any]] = [
        {
            "index": index,
            "name": item.name,
            "maps": item.system and len(item.system.maps),
            "notices": item.notices,
            "error": item.error,
        }
        for index, item in enumerate(entries)
    ]
    if as_json:
        print_json({"entries": rows})
        return
    print_table([(str(r["index"]), r["name"], r["error"] or f"{r['maps']} maps") for r in rows])


def _describe(system: System) -> dict[str, Any]:
    chances = system.probabilities.tolist()
    return {
        "name": system.name,
        "description": system.description,
        "source": system.source,
        "maps": [
            _map(item) | {"probability": p} for item, p in zip(system.maps, chances, strict=True)
        ],
        "transitions": system.transitions,
        "domain": system.domain,
        "parameters": {name: [value.real, value.imag] for name, value in system.values.items()},
        "pieces": system.pieces,
    }


def _map(item: Map) -> dict[str, Any]:
    if isinstance(item, AffineMap):
        return {"affine": item.coefficients, "ratio": item.ratio}
    return formulas_of(item)


def _print(system: System) -> None:
    for line in filter(None, (system.name, system.description, system.source)):
        print_line(line)
    print_line()
    rows = [("map", "p", "ratio", "a b c d e f, or formula")]
    for number, (item, chance) in enumerate(zip(system.maps, system.probabilities, strict=True), 1):
        ratio, code = "", ";  ".join(f"{key}' = {text}" for key, text in formulas_of(item).items())
        if isinstance(item, AffineMap):
            ratio, code = f"{item.ratio:.4f}", "  ".join(map(exact_text, item.coefficients))
        rows.append((str(number), f"{chance:.6g}", ratio, code))
    print_table(rows)
    for name, value in system.values.items():
        print_line(f"{name} = " + f"{value:g}".replace("j", "i"))
    if system.transitions is not None:
        print_line("transitions:")
        print_table([[f"  {value:g}" for value in row] for row in system.transitions])
