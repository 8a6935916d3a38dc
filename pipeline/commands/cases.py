"""Help with writing case files."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def examples(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Examples to copy.")] = None,
    to: Annotated[Path | None, typer.Option(metavar="DIR", help="Copy here: all, if none is named.")] = None,
) -> None:
    """List the shipped cases, or copy some to work on."""
    from pipeline import console
    from pipeline.examples import copy_examples, shipped, title

    if not names and not to:
        console.show_facts("Examples", {name: title(path) for name, path in shipped().items()})
        console.say("Copy one with: hullproof examples NAME")
        return
    for path in copy_examples(names or list(shipped()), to or Path()):
        console.say(f"Copied {path}")
