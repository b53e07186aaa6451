"""ifsviewer compare"""

from collections import deque
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from ifsviewer.algorithms.registry import ALGORITHMS, draw
from ifsviewer.analysis.comparison import drakopoulos, equal_effort
from ifsviewer.analysis.comparison.pictures import compare, describe
from ifsviewer.analysis.comparison.race import RUNNERS, race
from ifsviewer.cli import options, output
from ifsviewer.engine.raster.request import Request
from ifsviewer.exports.race_files import RACE_KINDS, write_race
from ifsviewer.formats.presets import preset_system
from ifsviewer.imaging.chart import log_chart
from ifsviewer.imaging.difference import difference
from ifsviewer.imaging.pictures import write_png
from ifsviewer.model.errors import IFSError


@click.command("compare")
@click.argument("source", required=False)
@options.entry
@options.columns
@click.option(
    "-a",
    "--algorithm",
    "names",
    multiple=True,
    type=click.Choice(list(ALGORITHMS)),
    help="Give it twice, or more often for a race.  [default: power-domain and random]",
)
@click.option(
    "--equal",
    type=click.Choice(equal_effort.MODES),
    help="Give random iteration the other algorithm's time or points.",
)
@click.option("--race", "racing", is_flag=True, help="Measure error against time.")
@click.option(
    "--paper", is_flag=True, help="Rerun the experiment of Drakopoulos et al.; no SOURCE."
)
@click.option(
    "-o",
    "--output",
    "out",
    metavar="OUT",
    help="The difference picture as .png; for a race, its .csv or .png; for --paper, a chart.",
)
@options.size("512x512")
@options.view
@options.tolerance
@options.points
@options.seed
@options.threads
@options.as_json
def command(
    source: str | None,
    entry: str | None,
    columns: str | None,
    names: tuple[str, ...],
    equal: str | None,
    racing: bool,
    paper: bool,
    out: str | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Say how two algorithms' pictures differ, or which gets there sooner."""
    if paper:
        if source or names or equal or racing or _any_given(["entry", "columns", *settings]):
            output.print_notices(
                ["--paper has its own systems, algorithms and settings, and uses no others."]
            )
        _paper(options.output_path(out, [".png"]) if out else None, as_json)
        return
    if source is None:
        raise IFSError("give a SOURCE to compare on, or --paper")
    path = options.output_path(out, RACE_KINDS if racing else [".png"]) if out else None
    system, notices = options.opened(source, entry, columns)
    output.print_notices(notices)
    if len(names) < 2:
        names = (*(names or ["power-domain"]), "power-domain" if "random" in names else "random")
    if racing:
        if equal:
            output.print_notices(["--equal is not used: a race compares at every effort."])
        _race(Request(system, **settings), names, path, as_json)
    else:
        _pair(Request(system, **settings), names, equal, path, as_json)


def _any_given(names: Iterable[str]) -> bool:
    source_of = click.get_current_context().get_parameter_source
    return any(source_of(name) is ParameterSource.COMMANDLINE for name in names)


def _pair(
    request: Request, names: tuple[str, ...], equal: str | None, path: Path | None, as_json: bool
) -> None:
    if len(names) > 2:
        raise IFSError("two algorithms can be compared at a time; add --race for more")
    if equal and names.count("random") != 1:
        raise IFSError("--equal needs random iteration on exactly one side")
    with output.progress_bar("Drawing") as control:
        pictures = {n: draw(n, request, control) for n in names if not (equal and n == "random")}
        if equal:
            (rival,) = pictures.values()
            pictures["random"] = equal_effort.matched(request, rival, equal, control)
    first, second = ((name, pictures[name]) for name in names)
    found = compare(first, second)
    if path:
        write_png(
            path, difference(first[1].mass, second[1].mass, dark=True, as_sets=found.tv is None)
        )
    output.print_notices(first[1].notices + second[1].notices)
    if as_json:
        sides = [{"algorithm": name} | output.facts(picture) for name, picture in (first, second)]
        output.print_json({"renderings": sides} | asdict(found))
        return
    rows = [(name, pictures[name].summary(ALGORITHMS[name].depth_label)) for name in names]
    output.print_table(rows + describe(found, (first[0], second[0])))


def _race(request: Request, names: tuple[str, ...], path: Path | None, as_json: bool) -> None:
    for name in set(names) - set(RUNNERS):
        raise IFSError(f"{name} draws a set, and a race measures the error of a measure")
    with output.progress_bar("Racing") as control:
        result = deque(race(request, list(dict.fromkeys(names)), control), maxlen=1)[0]
    if path:
        write_race(path, result)
    output.print_notices(result.notices)
    if as_json:
        output.print_json(asdict(result) | {"verdict": result.verdict})
        return
    rows = [
        [f"{v:.4g}" if isinstance(v, float) else str(v) for v in row[:5]] for row in result.table
    ]
    output.print_table(rows)
    output.print_line(result.reference_text)
    output.print_line(result.verdict)
    output.print_line(result.reason)


def _paper(path: Path | None, as_json: bool) -> None:
    with output.progress_bar("Rerunning") as control:
        heats = list(drakopoulos.heats(preset_system, control))
    if path:
        _chart_paper(path, heats)
    conclusion = "\n\n".join((drakopoulos.NOTES, *drakopoulos.conclusion(heats)))
    if as_json:
        published = (trial for heat in heats for trial in heat.published.values())
        rows = [asdict(trial) | {"agreement": trial.agreement} for trial in published]
        equal = [asdict(trial) for heat in heats for trial in heat.equal_time.values()]
        output.print_json({"trials": rows, "equal_time": equal, "conclusion": conclusion})
        return
    output.print_table([drakopoulos.HEADER, *(t.cells for heat in heats for t in heat.trials)])
    click.echo(click.wrap_text(conclusion, 96, preserve_paragraphs=True))


def _chart_paper(path: Path, heats: list[drakopoulos.Heat]) -> None:
    dots: dict[str, tuple[list[float], list[float]]] = {}
    for heat in heats:
        for terms, trials in (("equal time", heat.equal_time), ("as in the paper", heat.published)):
            for name, trial in trials.items():
                times, errors = dots.setdefault(f"{ALGORITHMS[name].title}, {terms}", ([], []))
                times.append(trial.seconds)
                errors.append(trial.error)
    title = f"A dot for each system; lower is more accurate. {drakopoulos.conclusion(heats)[1]}"
    write_png(path, log_chart(dots, title, "time (s)", "error", joined=False))
