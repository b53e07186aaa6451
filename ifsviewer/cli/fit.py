"""ifsviewer fit"""

import math
from dataclasses import replace

import click

from ifsviewer.analysis.fitting.options import MAX_MAPS, Options
from ifsviewer.api.files import prepare_saving
from ifsviewer.api.fitting import best_fit
from ifsviewer.api.systems import affine
from ifsviewer.cli import options, output
from ifsviewer.formats.registry import usual_suffixes
from ifsviewer.model.files import as_path, check_writable


@click.command("fit")
@click.argument("picture")
@click.option("-o", "--output", "out", required=True, help=f"The code, as {usual_suffixes()}.")
@click.option("--maps", type=int, help=f"2 to {MAX_MAPS}.  [default: the fewest that do the job]")
@click.option("--seconds", type=float, default=10, show_default=True, help="The most to spend.")
@click.option("--seed", type=int, default=0, show_default=True, help="For the search.")
@click.option("--similarities", is_flag=True, help="Allow no map to shear or squash.")
@click.option("--threshold", type=float, help="The contrast at which the shape begins, 0 to 1.")
@options.as_json
def command(
    picture: str,
    out: str,
    maps: int | None,
    seconds: float,
    seed: int,
    similarities: bool,
    threshold: float | None,
    as_json: bool,
) -> None:
    """Find the code of the shape in a picture."""
    asked, path = Options(maps, seconds, seed, similarities), as_path(picture)
    _check_output(out)
    with output.progress_bar("Searching") as control:
        found = best_fit(path, asked, threshold, control)
    system = replace(found.system, name=output.printable(path.stem), view=found.view)
    saving = prepare_saving(system, out)
    notices = found.notices + saving.harms + saving.notices
    output.print_notices(notices)
    saving.write()
    missed, extra = int(found.missed.sum()), int(found.extra.sum())
    if as_json:
        names = ("view", "distance", "bound", "score", "matches", "verdict")
        output.print_json(
            {"output": out, "maps": len(system.maps), "size": found.drawn.shape[::-1]}
            | {name: getattr(found, name) for name in names}
            | {"missed": missed, "extra": extra, "notices": notices}
        )
        return
    bound = "not proved" if found.bound is None else f"{math.ceil(found.bound * 10) / 10} px"
    output.print_line(found.verdict)
    output.print_table(
        [
            ("Hausdorff distance", f"{found.distance:.1f} px"),
            ("Collage bound", bound),
            ("F1", f"{found.score:.3f}"),
            ("Missed", f"{missed:,} px"),
            ("Extra", f"{extra:,} px"),
        ]
    )


def _check_output(out: str) -> None:
    """Refuse before the search, and not after it."""
    check_writable(prepare_saving(affine([[0.5, 0, 0, 0.5, e, e] for e in (0, 1)]), out).path)
