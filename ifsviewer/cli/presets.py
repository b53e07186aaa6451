"""ifsviewer presets"""

import click

from ifsviewer.cli import options
from ifsviewer.cli.output import print_json, print_table
from ifsviewer.formats.presets import presets


@click.command("presets")
@options.as_json
def command(as_json: bool) -> None:
    """List the systems that ship with the program."""
    rows = [
        {
            "name": preset.name,
            "group": preset.group,
            "title": preset.system.name,
            "description": preset.system.description,
            "source": preset.system.source,
        }
        for preset in presets().values()
    ]
    if as_json:
        print_json(rows)
    else:
        print_table([(row["name"], row["group"], row["title"]) for row in rows])
