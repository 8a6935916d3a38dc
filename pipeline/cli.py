"""The command line. Each command imports what it needs, so that `--help` stays quick."""

import io
import sys
import warnings
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipeline.errors import InputError
from pipeline.version import __version__

app = typer.Typer(
    help="Ultimate strength of ship structures: non-linear FE beside the simplified methods.",
    epilog="Exit status: 0 all ok; 1 an analysis was incomplete or failed, or a check missed; 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A TOML case file.")]
RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `hullproof run` wrote.")]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Make no pictures.")]


class Shown(StrEnum):
    STEPS = "steps"
    MODES = "modes"
    IMPERFECTION = "imperfection"
    MESH = "mesh"


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"hullproof {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The options that come before a command."""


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
    _point_to_report(folder)
    raise typer.Exit(0 if outcome.ok else 1)


@app.command()
def check(
    case: CaseFile,
    picture: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Where to draw the mesh. By default NAME.mesh.png.")
    ] = None,
    no_plots: NoPlots = False,
    window: Annotated[bool, typer.Option("--view", help="Show the mesh in a window instead.")] = False,
) -> None:
    """Check a case and show its section and mesh, without solving."""
    from pipeline import console, preview
    from pipeline.case.loading import load_case
    from pipeline.run_folder import writing
    from postprocess.rendering import draw_mesh, open_window

    checked = load_case(case)
    if picture and picture.suffix.lower() != ".png":
        raise InputError(f"{picture}: --picture needs a name that ends in .png.")
    job = checked.shell_job(checked.load_names[0]) if checked.needs_mesh else None
    facts, notes = preview.describe_job(checked, job) if job else (checked.describe(), [])
    console.show_facts(checked.name, facts)
    console.show_notes([*checked.remarks(), *notes])
    console.say("The case is valid." + ' It has no mesh, since "fe" is not in analysis.methods.' * (not job))
    if no_plots:
        return
    if drawing := checked.drawing():
        from postprocess.section_drawing import draw_section

        beside = picture.with_suffix(".section.png") if picture else Path(f"{case.stem}.section.png")
        with writing(target := beside if job else picture or beside):
            draw_section(target, drawing)
        console.say(f"Section picture: {target}")
    if not job:
        return
    target = picture or Path(f"{case.stem}.mesh.png")
    imported = checked.is_imported
    with preview.mesh_folder(job) as folder, writing(target):
        trouble = open_window(folder, Shown.MESH, imported) if window else draw_mesh(folder, target, imported)
    if trouble:
        console.show_notes([trouble])
    elif not window:
        console.say(f"Mesh picture: {target}")


@app.command()
def report(folder: RunFolder, no_plots: NoPlots = False) -> None:
    """Write a saved run's pictures and report again."""
    from pipeline import api, console
    from pipeline.reporting import write_report

    saved = api.load_run(folder)
    trouble = write_report(folder, saved.summary, plots=not no_plots)
    console.show_summary(saved.summary)
    console.show_notes([trouble] if trouble else [])
    _point_to_report(folder)
    raise typer.Exit(0 if saved.ok else 1)


@app.command()
def view(
    folder: RunFolder,
    show: Annotated[Shown, typer.Option(case_sensitive=False, help="What to look at.")] = Shown.STEPS,
    load: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which load. By default the first.")
    ] = None,
) -> None:
    """Look round a saved run's FE model in a window."""
    from pipeline import console
    from pipeline.run_folder import read_summary
    from postprocess.folder import fe_rows, fields_folder, is_imported
    from postprocess.rendering import open_window

    summary = read_summary(folder)
    rows = fe_rows(summary)
    if not rows:
        raise InputError(f'{folder}: has no FE results. Run its case with "fe" in analysis.methods.')
    row = next((row for row in rows if not load or row["load"] == load.lower()), None)
    if not row:
        remedy = f"Choose from: {', '.join(dict.fromkeys(row['load'] for row in rows))}"
        raise InputError(f'{folder}: has no FE results for --load "{load}". {remedy}.')
    if show == Shown.MODES and not row.get("buckling"):
        raise InputError(f"{folder}: has no buckling modes. Run its case with output.modes above 0.")
    if trouble := open_window(fields_folder(folder, row["method"], row["load"]), show, is_imported(summary)):
        console.complain(trouble)
        raise typer.Exit(1)


@app.command()
def converge(
    case: CaseFile,
    refine: Annotated[
        str, typer.Option(metavar="FACTORS", help="How many times as fine as the case's own each mesh is.")
    ] = "1,2,3",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to save. By default runs/NAME_convergence.")
    ] = None,
    no_plots: NoPlots = False,
) -> None:
    """Refine a case's mesh, and report the strengths, their order and their limit."""
    from pipeline import console, study_folder
    from pipeline import converge as studies

    cases = studies.refined_cases(case, studies.read_factors(refine))
    folder = out or Path("runs") / f"{case.stem}_convergence"
    study_folder.claim(folder, studies.RECORD)
    with console.live_progress() as progress:
        study = studies.run_study(cases, progress)
    console.show_title(study.case)
    console.show_table(study.level_rows())
    console.show_table(study.limit_rows())
    console.show_notes(study.notes())
    studies.save(folder, study, plots=not no_plots)
    _point_to_report(folder)
    raise typer.Exit(0 if study.ok else 1)


@app.command()
def imperfections(
    case: CaseFile,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to save. By default runs/NAME_imperfections.")
    ] = None,
    no_plots: NoPlots = False,
) -> None:
    """Run a column or a pillar detail with each imperfection in turn."""
    from pipeline import console, study_folder
    from pipeline.pillar import imperfection_study as studies
    from validation.imperfection_study import notes, trial_rows

    cases, folder = studies.seeded_cases(case), out or Path("runs") / f"{case.stem}_imperfections"
    study_folder.claim(folder, studies.RECORD)
    with console.live_progress() as progress:
        found = studies.run_study(cases, progress)
    console.show_title(found.name)
    console.show_table(trial_rows(found.trials))
    console.show_notes(notes(found.trials))
    studies.save(folder, found, plots=not no_plots)
    _point_to_report(folder)
    raise typer.Exit(0 if all(one.value for one in found.trials) else 1)


@app.command()
def screen(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A TOML file that names loads and details.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to save. By default runs/NAME_screening.")
    ] = None,
    no_plots: NoPlots = False,
) -> None:
    """Find the lightest standard detail that carries each of a table of pillar loads."""
    from pipeline import console, study_folder
    from pipeline.pillar import screening
    from pipeline.pillar.screening_file import read_screening

    checked, folder = read_screening(file), out or Path("runs") / f"{file.stem}_screening"
    study_folder.claim(folder, screening.RECORD)
    with console.live_progress() as progress:
        screened = screening.screen(checked, folder, not no_plots, progress)
    screening.save(folder, screened)
    console.show_title(screened.name)
    console.say(screened.about)
    for rows in screened.tables.values():
        console.show_table(rows)
    console.show_notes(screened.notes)
    _point_to_report(folder)
    raise typer.Exit(0 if screened.ok else 1)


@app.command()
def validate(
    suites: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SUITE]...",
            help="issc2000, sze2004, macneal1985, belytschko1985, drilling, girders, naar2006, ahmed2017, "
            "passenger_ships, hudik2021 or pillar_details. By default all.",
        ),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Run only a few cases of each suite.")] = False,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to save.")] = Path("runs/validation"),
    markdown: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the tables here.")] = None,
    no_plots: NoPlots = False,
) -> None:
    """Compare the solver with published results."""
    from pipeline import console, study_folder
    from pipeline import validate as runner

    chosen = runner.find_suites(suites or [])
    study_folder.claim(out, runner.RECORD)
    if markdown:
        runner.claim_page(markdown)
    with console.live_progress() as progress:
        judged = runner.run_suites(chosen, quick, progress)
    console.show_validation(judged)
    runner.save(out, judged, quick, plots=not no_plots)
    if markdown:
        runner.save_page(markdown, judged, [*(chosen if suites else []), *["--quick"] * quick])
    _point_to_report(out)
    raise typer.Exit(0 if all(findings.passed for _, findings in judged.values()) else 1)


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


def _point_to_report(folder: Path) -> None:
    from pipeline import console
    from postprocess.folder import REPORT

    console.say(f"Report: {(folder / REPORT).resolve().as_uri()}")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the terminal cannot spell must not stop the table.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="hullproof")
    except Exception as error:
        from pipeline import console
        from structures.results import AnalysisError

        if not isinstance(error, InputError | AnalysisError):
            raise
        console.complain(str(error))
        sys.exit(2 if isinstance(error, InputError) else 1)
