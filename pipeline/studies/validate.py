"""Running the validation suites, one case on each core, and saving what they find."""

import os
import signal
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path
from pkgutil import resolve_name

from meshing.export.mesh_files import abaqus_mesh
from pipeline import stages
from pipeline.case.loading import checked_case
from pipeline.case.values import suggest
from pipeline.errors import InputError
from pipeline.examples import shipped
from pipeline.inputs.text import read_toml
from pipeline.progress import Progress, silent
from pipeline.storage import study_folder
from pipeline.storage.disk import write_whole, writing
from postprocess.folder import REPORT
from structures.results import AnalysisError
from validation import report
from validation.report import Judged
from validation.suite import Benchmark, Outcome, Suite
from validation.surfaces import MESH_FILE

SUITES = (
    "issc2000",
    "sze2004",
    "macneal1985",
    "belytschko1985",
    "drilling",
    "girders",
    "naar2006",
    "ahmed2017",
    "passenger_ships",
    "hudik2021",
    "pillar_details",
)
"""Each is the module of that name in `validation`."""

RECORD = "validation.json"
_MOST_WORKERS = 8


def find_suites(names: Sequence[str]) -> dict[str, Suite]:
    """The start of a name is enough. With none, all."""
    chosen = []
    for name in names:
        matches = [suite for suite in SUITES if suite.startswith(name.strip().lower())]
        if len(matches) != 1:
            raise InputError(f'"{name}" is not a suite. {suggest(name, SUITES)}.')
        chosen += matches
    return {name: resolve_name(f"validation.{name}:SUITE") for name in chosen or SUITES}


def run_suites(suites: Mapping[str, Suite], quick: bool, progress: Progress) -> Judged:
    # Not at the top: a worker must set its thread count before numba is imported.
    from numba import config

    from solvers.shell.warming import load_kernels

    load_kernels(progress)
    cases = {name: suite.benchmarks(quick) for name, suite in suites.items()}
    # Small models run faster side by side than with their elements shared out.
    workers = min(config.NUMBA_NUM_THREADS, _MOST_WORKERS)
    pool = ProcessPoolExecutor(workers, get_context("spawn"), initializer=_start_worker)
    try:
        futures = {
            (name, label): pool.submit(run_benchmark, one)
            for name in cases
            for label, one in cases[name].items()
        }
        labels = {future: ": ".join(key) for key, future in futures.items()}
        for done, future in enumerate(as_completed(labels), start=1):
            future.result()
            progress(f"{done} of {len(labels)}, {labels[future]}")
    except BrokenProcessPool as error:
        raise AnalysisError("A worker process died. If memory ran out, set NUMBA_NUM_THREADS=1.") from error
    finally:
        pool.shutdown(cancel_futures=True)
    return {
        name: (suite, suite.judge({label: futures[name, label].result() for label in cases[name]}))
        for name, suite in suites.items()
    }


def run_benchmark(benchmark: Benchmark) -> Outcome:
    """By the same road as a user's case, mesh file and all."""
    if benchmark.function:
        outcome: Outcome = resolve_name(benchmark.function)(benchmark.tables)
        return outcome
    example = read_toml(shipped()[benchmark.example]) if benchmark.example else {}
    example = {key: table for key, table in example.items() if key not in ("interaction", "sensitivity")}
    with tempfile.TemporaryDirectory(prefix="hullproof-") as folder:
        if benchmark.mesh:
            (Path(folder) / MESH_FILE).write_text(abaqus_mesh(benchmark.mesh), encoding="utf-8")
        case = checked_case("benchmark", {**example, "name": "benchmark", **benchmark.tables}, Path(folder))
    results, summary = stages.analyse(case, silent)
    rows = {row["method"]: row for row in summary["results"]}
    fe = results.get(("fe", case.load_names[0]))
    return Outcome(rows, fe.curve if fe else {}, summary, {key: one.tables for key, one in results.items()})


def save(folder: Path, judged: Judged, quick: bool, plots: bool) -> None:
    versions = stages.versions()
    suites = {
        name: {"passed": findings.passed, "criteria": [vars(one) for one in findings.criteria]}
        for name, (_, findings) in judged.items()
    }
    with study_folder.draft(
        folder, RECORD, {"quick": quick, "suites": suites, "versions": versions}
    ) as files:
        report.write_table(files / report.TABLE, judged)
        figures = [
            figure
            for name, (_, findings) in judged.items()
            for figure in (report.draw_charts(files / "pictures", name, findings) if plots else [])
        ]
        (files / REPORT).write_text(
            report.validation_html(judged, figures, quick, versions), encoding="utf-8"
        )


def claim_page(path: Path) -> None:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not path.read_bytes().startswith(report.HEADING.encode()):
            raise InputError(f"{path}: exists, and is not a validation page. Choose another name.")


def save_page(path: Path, judged: Judged, arguments: Sequence[str]) -> None:
    command = " ".join(["hullproof validate", *arguments, "--markdown", "FILE"])
    with writing(path):
        write_whole(path, report.validation_markdown(judged, command))


def _start_worker() -> None:
    # Ctrl-C is for the parent, which then cancels what has not started.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["NUMBA_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"
