"""The findings of validation suites as tables, as a Markdown page, and as a report with charts."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import fill

import numpy as np

from postprocess.charts import COLOURS, chart
from postprocess.report import Figure, page
from postprocess.wording import NOTHING, Rows, figure, ratio
from validation.suite import Findings, Series, Suite

Judged = Mapping[str, tuple[Suite, Findings]]
"""By the suite's name."""

HEADING = "# Validation"
TABLE = "validation.csv"
_COLUMNS = (
    "case",
    "quantity",
    "reference",
    "result",
    "ratio",
    "difference",
    "tolerance",
    "verdict",
    "citation",
)
_MARKERS = "os^Dv<"


def comparison_rows(findings: Findings) -> Rows:
    return [
        {
            "Case": one.case.replace("_", " "),
            "Quantity": one.quantity,
            "Reference": figure(one.reference),
            "Result": NOTHING if one.result is None else f"{one.result:.4g}",
            "Ratio": ratio(one.ratio),
            "Difference": NOTHING if one.difference is None else f"{100 * one.difference:.2f} %",
            "Tolerance": f"{100 * one.tolerance:g} %",
            "Verdict": one.verdict,
            "Citation": one.citation,
        }
        for one in findings.comparisons
    ]


def criterion_rows(findings: Findings) -> Rows:
    return [
        {"Criterion": one.demand, "Measured": one.measured, "Verdict": "pass" if one.met else "fail"}
        for one in findings.criteria
    ]


def overview_rows(judged: Judged) -> Rows:
    rows = []
    for name, (_, findings) in judged.items():
        differences = [one.difference for one in findings.comparisons if one.difference is not None]
        rows.append(
            {
                "Suite": name,
                "Comparisons": str(len(findings.comparisons)),
                "Within tolerance": str(sum(one.verdict == "pass" for one in findings.comparisons)),
                "Mean difference": f"{100 * np.mean(differences):.2f} %" if differences else NOTHING,
                "Largest": f"{100 * max(differences):.2f} %" if differences else NOTHING,
                "Verdict": "pass" if findings.passed else "fail",
            }
        )
    return rows


def write_table(path: Path, judged: Judged) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["suite", *_COLUMNS])
        for name, (_, findings) in judged.items():
            writer.writerows([name, *(getattr(one, key) for key in _COLUMNS)] for one in findings.comparisons)


def draw_charts(folder: Path, name: str, findings: Findings) -> list[Figure]:
    folder.mkdir(exist_ok=True)
    caption = "Parity plot. On the line, result and reference agree; the band is the tolerance."
    figures = [Figure(name, "", folder / f"{name}_parity.png", caption)]
    _draw_parity(figures[0].path, findings)
    for title, curves in findings.curves.items():
        caption = f"{title.replace('_', ' ').capitalize()}. {findings.curve_words[2]}"
        figures.append(Figure(name, title, folder / f"{name}_{title}.png", caption))
        _draw_curves(figures[-1].path, curves, findings.curve_words)
    return figures


def validation_html(
    judged: Judged, figures: Sequence[Figure], quick: bool, versions: Mapping[str, str]
) -> str:
    sections = [
        (name, suite, criterion_rows(findings), findings.tables, comparison_rows(findings))
        for name, (suite, findings) in judged.items()
    ]
    contents = {"overview": overview_rows(judged), "sections": sections, "figures": figures}
    return page("validation.html", **contents, quick=quick, versions=versions)


def validation_markdown(judged: Judged, command: str) -> str:
    return "\n\n".join(_markdown_blocks(judged, command)) + "\n"


def _markdown_blocks(judged: Judged, command: str) -> Iterator[str]:
    yield HEADING
    yield f"`{command}` writes this page. Its report also has parity plots and the curves."
    yield _markdown_table(overview_rows(judged))
    for name, (suite, findings) in judged.items():
        yield f"## {suite.title}"
        yield fill(f"`hullproof validate {name}`. {suite.source}", 115)
        yield fill(suite.method, 115)
        if findings.criteria:
            yield _markdown_table(criterion_rows(findings))
        for title, rows in {**findings.tables, "Comparisons": comparison_rows(findings)}.items():
            yield from (f"### {title}", _markdown_table(rows))


def _markdown_table(rows: Sequence[Mapping[str, str]]) -> str:
    header, *body = (f"| {' | '.join(cells)} |" for cells in [rows[0], *(row.values() for row in rows)])
    return "\n".join([header, "|---" * len(rows[0]) + "|", *body])


def _draw_parity(path: Path, findings: Findings) -> None:
    values = np.concatenate([[], *(np.append(one.reference, one.result) for one in findings.parity)])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.array([0.0, 1.0])
    first = findings.comparisons[0]
    # A tolerance on a curve's range is the same at every value, and any other grows with the value.
    is_absolute = first.error is not None
    is_wide = not is_absolute and values.max() > 30 * values.min() > 0
    ends = np.array([values.min(), values.max()]) * ((0.5, 2) if is_wide else (0.92, 1.05))
    band = first.tolerance * (1 if is_absolute else ends)
    with chart(path, (6.5, 6)) as axes:
        axes.fill_between(ends, ends - band, ends + band, color="0.88", linewidth=0)
        axes.plot(ends, ends, color="0.3", linewidth=0.8)
        for one, colour, marker in zip(findings.parity, COLOURS, _MARKERS, strict=False):
            style = {"color": colour, "markerfacecolor": "none", "markersize": 5}
            axes.plot(one.reference, one.result, marker, label=one.label.replace("_", " "), **style)
        scale = "log" if is_wide else "linear"
        axes.set(xscale=scale, yscale=scale)
        axes.set(xlabel=f"Reference: {findings.parity_of}", ylabel=f"hullproof: {findings.parity_of}")


def _draw_curves(path: Path, curves: Sequence[Series], words: Sequence[str]) -> None:
    with chart(path, (6.5, 4.2)) as axes:
        for one, colour in zip(curves, COLOURS, strict=False):
            axes.plot(*one.result.T, color=colour, label=one.label)
            axes.plot(*one.reference.T, "o", color=colour, markerfacecolor="none")
        axes.set(xlabel=words[0], ylabel=words[1])
