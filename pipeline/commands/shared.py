"""What several commands take and print."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A TOML case file.")]
RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `hullproof run` wrote.")]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Make no pictures.")]


def point_to_report(folder: Path) -> None:
    from pipeline import console
    from postprocess.folder import REPORT

    console.say(f"Report: {(folder / REPORT).resolve().as_uri()}")
