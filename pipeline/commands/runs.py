"""Running a case, and reporting on a saved run."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from pipeline.commands.shared import CaseFile, NoPlots, RunFolder, point_to_report

app = typer.Typer()


@app.command()
def run(
    case: CaseFile,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to save. By default runs/ and the file's name.")
    ] = None,
    no_plots: NoPlots = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace an earlier run there.")] = False,
) -> None:
    """Run every method of a case, compare them and write a report."""
    from pipeline import api, console

    folder = out or Path("runs") / case.stem
    with console.live_progress() as progress, warnings.catch_warnings(record=True) as caught:
        outcome = api.run(case, folder, plots=not no_plots, overwrite=overwrite, progress=progress)
    console.show_summary(outcome.summary)
    console.show_notes(str(warning.message) for warning in caught)
    point_to_report(folder)
    raise typer.Exit(0 if outcome.ok else 1)


@app.command()
def report(folder: RunFolder, no_plots: NoPlots = False) -> None:
    """Write a saved run's pictures and report again."""
    from pipeline import api, console
    from pipeline.reporting import write_report

    saved = api.load_run(folder)
    trouble = write_report(folder, saved.summary, plots=not no_plots)
    console.show_summary(saved.summary)
    console.show_notes([trouble] if trouble else [])
    point_to_report(folder)
    raise typer.Exit(0 if saved.ok else 1)
