"""ifsviewer integrate"""

import re
from collections import deque
from dataclasses import replace
from typing import Any

import click

from ifsviewer.cli import options, output
from ifsviewer.formats.spreadsheet import csv_text
from ifsviewer.model.checks import check_positive, check_whole
from ifsviewer.model.files import write_text
from ifsviewer.model.limits import MAX_POINTS


def _pieces(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> list[int | None]:
    words = text.split(",") if text else []
    if not all(re.fullmatch("[0-9]{1,9}|exact", word) for word in words):
        raise click.BadParameter(f"{text!r} is not a list such as 2,4,exact")
    return [None if word == "exact" else int(word) for word in words]


@click.command("integrate", context_settings={"ignore_unknown_options": True})
@click.argument("source")
@click.argument("formulas", metavar="FORMULA...", nargs=-1, required=True)
@options.entry
@options.columns
@click.option(
    "--accuracy", type=float, default=1e-6, show_default=True, help="Half the interval's width."
)
@click.option(
    "--pieces",
    callback=_pieces,
    metavar="N,...",
    help="Repeat for piecewise-linear maps, as in 2,4,exact.",
)
@click.option("--by-state", is_flag=True, help="Estimate the part from each state, or last map.")
@options.points
@options.seed
@click.option("-o", "--output", "out", metavar="OUT", help="Write the results as .csv too.")
@options.as_json
def command(
    source: str,
    formulas: tuple[str, ...],
    entry: str | None,
    columns: str | None,
    accuracy: float,
    pieces: list[int | None],
    by_state: bool,
    points: int | None,
    seed: int | None,
    out: str | None,
    as_json: bool,
) -> None:
    """Find expected values of formulas in x, y or z, with proved bounds where possible."""
    from ifsviewer.analysis.integrals.integrands import Formula  # these import numba
    from ifsviewer.analysis.integrals.integration import averages, integrals
    from ifsviewer.analysis.integrals.proved.forecast import integral_forecast
    from ifsviewer.analysis.integrals.states import with_states

    for option in (text for text in formulas if text.startswith("--")):
        raise click.NoSuchOption(option)
    check_positive("accuracy", accuracy)
    check_whole("points", points := 10**6 if points is None else points, 1, MAX_POINTS)
    check_whole("seed", seed := seed or 0, 0, 2**64 - 1)
    path = options.output_path(out, [".csv"]) if out else None
    opened, notices = options.opened(source, entry, columns)
    jobs = [
        (replace(opened, pieces=n), text, Formula(text, opened))
        for n in pieces or [opened.pieces]
        for text in formulas
    ]
    results: list[dict[str, Any]] = []
    footer = ""
    remarks: list[tuple[str, ...]] = []
    table = [("pieces", "formula", "value", "", "random iteration (95%)")]
    with output.progress_bar("Integrating") as control:
        for number, (system, text, formula) in enumerate(jobs):
            part = control.within(number / len(jobs), (number + 1) / len(jobs))
            found = deque(integrals(system, formula, accuracy, part.within(0, 0.8)), maxlen=1)[0]
            if by_state:
                found = with_states(found, system, formula, accuracy, part.within(0.8, 0.8))
            average = deque(averages(system, formula, points, part.within(0.8, 1), seed), maxlen=1)[
                0
            ]
            average = average.beside(found)
            facts = {
                name: getattr(found, name)
                for name in ("value", "lower", "upper", "method", "complete")
            }
            random = {"random_value": average.value, "random_error": average.error}
            predicted = integral_forecast(system, formula, accuracy)
            if predicted and len(jobs) == 1:
                footer = f"{predicted.text}. This run: {found.pieces:,} pieces."
            results.append(
                {"formula": text, "pieces": system.pieces}
                | facts
                | random
                | {"predicted_depth": predicted.depth if predicted else None}
                | {"finite": found.finite}
                | ({"by_state": found.by_state} if by_state else {})
            )
            remarks.append((*found.notices, *average.notices))
            table.append(
                (
                    str(system.pieces or "exact"),
                    text,
                    found.text,
                    found.status,
                    average.text,
                )
            )
            table += [
                ("", f"  state {n}", said, "estimate", "")
                for n, said in enumerate(found.state_texts, 1)
            ]
    # What holds for every formula is said once.
    for (_, text, _), said in zip(jobs, remarks, strict=True):
        shared = [len(jobs) > 1 and all(n in others for others in remarks) for n in said]
        notices += tuple(n if s else f"{text}: {n}" for n, s in zip(said, shared, strict=True))
    results = [row | {"notices": said} for row, said in zip(results, remarks, strict=True)]
    if path:
        rows = [row | {"notices": " ".join(row["notices"])} for row in results]
        for row in rows if by_state else ():
            parts = row.pop("by_state") or [None] * len(opened.maps)
            row |= {f"state_{n}": value for n, value in enumerate(parts, 1)}
        write_text(path, csv_text([rows[0], *(row.values() for row in rows)]))
    output.print_notices(notices)
    if as_json:
        output.print_json(results)
    else:
        output.print_table([row[0 if pieces else 1 :] for row in table])
        if footer:
            output.print_line(footer)
