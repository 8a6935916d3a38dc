"""Every method against our FE on the five-deck ship, and the reconstructed thirteen-deck one."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from postprocess.wording import METHOD_NAMES, NOTHING, Rows, figure, ratio
from validation.suite import Benchmark, Comparison, Criterion, Findings, Outcome, Series, Suite

_LOADS = ("sagging", "hogging")
_SOURCE = "Our own FE"
_REDUCED = ["coupled_beam", "smith_extended", "smith", "caldwell", "paik_mansour"]
_RULE_CURVES = "with IACS curves"
_VARIANTS: dict[str, dict[str, Any]] = {
    _RULE_CURVES: {"smith": {}},
    "with the thesis's windows": {"coupled_beam": {"windows": "thesis"}},
    "with the global basis": {"coupled_beam": {"basis": "global"}},
    "with rigid couplings": {"coupled_beam": {"shear": "rigid", "vertical": "rigid"}},
}
# Naar (2006), section 6: FE, and coupled beams.
_PUBLISHED = {"sagging": ("8,400,000 kNm", "9,100,000 kNm"), "hogging": ("10,300,000 kNm", "10,400,000 kNm")}


def _five_decks(methods: list[str], loads: list[str], **tables: object) -> Benchmark:
    analysis = {"methods": methods, "loads": loads}
    return Benchmark({"analysis": analysis, "output": {"modes": 0}, **tables}, example="passenger_ship")


def _benchmarks(quick: bool) -> dict[str, Benchmark]:
    cases = {} if quick else {load: _five_decks(["fe", *_REDUCED], [load]) for load in _LOADS}
    cases["elastic"] = _five_decks(["linear", "coupled_beam"], ["hogging"], smith={})
    if not quick:
        cases |= {
            name: _five_decks(_REDUCED[:3] if name == _RULE_CURVES else _REDUCED[:1], list(_LOADS), **own)
            for name, own in _VARIANTS.items()
        }
        cases["thirteen decks"] = Benchmark({}, example="post_panamax")
    return cases


def _judge(outcomes: Mapping[str, Outcome]) -> Findings:
    comparisons = list(_deck_stresses(outcomes["elastic"]))
    parity = [Series("Coupled beams", *np.array([(one.reference, one.result) for one in comparisons]).T)]
    if "sagging" not in outcomes:
        return Findings(comparisons, parity, "elastic deck stress (MPa)")
    by_fe = {load: outcomes[load].results["fe"] for load in _LOADS}
    for load, fe in by_fe.items():
        moments = (
            row["value"] and row["value"] / 1e3 for row in (fe, outcomes[load].results["coupled_beam"])
        )
        reference, result = moments
        comparisons.append(
            Comparison(
                load, "Ultimate moment by coupled beams (MNm)", reference, result, 0.1, _SOURCE, binding=False
            )
        )
        by_rule = outcomes[_RULE_CURVES].row("coupled_beam", load)["value"]
        quantity = f"The same {_RULE_CURVES} (MNm)"
        comparisons.append(
            Comparison(load, quantity, reference, by_rule and by_rule / 1e3, 0.1, _SOURCE, binding=False)
        )
    passed = sum(fe.get("stop") == "past_peak" for fe in by_fe.values())
    criteria = [Criterion("Every FE run passes its peak", f"{passed} of {len(by_fe)}", passed == len(by_fe))]
    tables = {
        "The five-deck ship: each method over FE": _ratio_rows(outcomes),
        "The five-deck ship: what fails first": _mode_rows(outcomes),
        "The five-deck ship: the FE runs": _run_rows(outcomes),
        "The thirteen-deck ship, reconstructed, which is no validation": _reconstruction_rows(
            outcomes["thirteen decks"]
        ),
    }
    return Findings(comparisons, parity, "elastic deck stress (MPa)", criteria, tables)


def _deck_stresses(outcome: Outcome) -> Iterator[Comparison]:
    """Amidships, under the moment at which linear FE first yields."""
    rows, stresses = outcome.results, {}
    for method in ("linear", "coupled_beam"):
        table, scale = (
            outcome.tables[method, "hogging"]["along"],
            rows["linear"]["tables_moment"] / rows[method]["tables_moment"],
        )
        chosen = np.flatnonzero(
            (table["x"] == rows[method]["section_x"]) & (np.array(table["kind"]) == "deck")
        )
        stresses[method] = {
            table["plate"][at]: abs(scale * float(table["elastic_stress"][at])) for at in chosen
        }
    for plate, reference in stresses["linear"].items():
        yield Comparison(
            plate,
            "Elastic stress by coupled beams (MPa)",
            reference,
            stresses["coupled_beam"][plate],
            0.05,
            _SOURCE,
            binding=False,
        )


def _ratio_rows(outcomes: Mapping[str, Outcome]) -> Rows:
    by_fe = {load: outcomes[load].results["fe"]["value"] for load in _LOADS}
    found = {
        METHOD_NAMES[method]: {load: outcomes[load].results[method] for load in _LOADS} for method in _REDUCED
    }
    for name in _VARIANTS:
        for method in outcomes[name].results:
            found[f"{METHOD_NAMES[method]} {name}"] = {
                load: outcomes[name].row(method, load) for load in _LOADS
            }
    return [
        {"By": name}
        | {
            load.capitalize(): ratio(by_fe[load] and row["value"] and row["value"] / by_fe[load])
            for load, row in rows.items()
        }
        for name, rows in found.items()
    ]


def _first_failures(row: Mapping[str, Any], count: int) -> str:
    events = [one for one in row.get("sequence", []) if one["before_peak"]][:count]
    return "; ".join(f"{one['plate']}: {one['failure_mode'].replace('_', ' ')}" for one in events) or NOTHING


def _mode_rows(outcomes: Mapping[str, Outcome]) -> Rows:
    return [
        {"Load": load}
        | {
            METHOD_NAMES[method]: _first_failures(outcomes[load].results[method], 5)
            for method in ("fe", "coupled_beam")
        }
        for load in _LOADS
    ]


def _run_rows(outcomes: Mapping[str, Outcome]) -> Rows:
    return [
        {
            "Load": load,
            "Ultimate moment": figure(fe["value"], "kNm"),
            "Shells": f"{fe.get('elements', 0):,}",
            "Fine": f"{fe.get('fine_elements', 0):,}",
            "Cautions": " ".join(note for note in fe["notes"] if "skew" not in note) or NOTHING,
        }
        for load in _LOADS
        for fe in [outcomes[load].results["fe"]]
    ]


def _reconstruction_rows(outcome: Outcome) -> Rows:
    return [
        {"Load": load, "The thesis's FE": fe, "Its coupled beams": beams}
        | {METHOD_NAMES[method]: figure(outcome.row(method, load)["value"], "kNm") for method in _REDUCED[:3]}
        | {"First failures": _first_failures(outcome.row("coupled_beam", load), 6)}
        for load, (fe, beams) in _PUBLISHED.items()
    ]


SUITE = Suite(
    "Passenger ships: coupled beams against FE",
    "The reference is our own FE. The thirteen-deck ship is after Naar (2006), section 4.2.",
    "The examples passenger_ship and post_panamax run as shipped, under a cosine load. The first takes "
    "its curves from FE of its panels. Coupled beams "
    "are expected within 10 % of FE in ultimate moment, and within 5 % in each deck's mean elastic "
    "stress amidships. A larger difference is shown as outside, and does not fail the suite. Nothing "
    "was fitted to these ships. The example's curves were chosen with early FE results known, so both kinds "
    "are shown. In sagging, FE regains its first peak on plating that is partly coarse, so its highest "
    "moment is an upper estimate.",
    _benchmarks,
    _judge,
)
