"""The members of coupled beams against our FE, on the structures of Naar (2006), sections 3.2.3 and 3.5.3."""

import re
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from postprocess.wording import NOTHING, Rows, ratio
from structures.arrays import Floats
from validation.suite import Benchmark, Comparison, Criterion, Findings, Outcome, Series, Suite

_SIDE = {
    "steel": (206_000, 0.3, 235),
    "height": 2800,
    "frame_spacing": 2700,
    "spacing": 700,
    "frame": {"depth": 504, "thickness": 7, "flange_breadth": 200, "flange_thickness": 8},
    "waves": (3.5, 2.7, 2.7),
    "between_stiffeners": 8,
    "slips": [150],
}
_WINDOW = {"window": (1700, 1400), "slips": [40]}
_SIDES = {
    "side A": _SIDE | {"thickness": 5, "stiffener": "HP 100x6"},
    "side B": _SIDE | {"thickness": 8, "stiffener": "HP 120x8"},
    "side C": _SIDE | {"thickness": 8, "stiffener": "HP 120x8"} | _WINDOW,
    "side D": _SIDE | {"thickness": 10, "stiffener": "HP 120x8"} | _WINDOW,
    "side E": _SIDE | {"thickness": 10, "stiffener": "HP 140x8"},
}
_DECK = {
    "materials": {"steel": {"youngs_modulus": 206_000, "yield_stress": 250}},
    "structure": {
        "kind": "stiffened_panel",
        "material": "steel",
        "span": 2730,
        "spacing": 680,
        "thickness": 5,
        "stiffener": "HP 100x8",
    },
    "imperfections": [{"kind": "waves", "plate": 3.4, "column": 2.73, "tripping": 2.73}],
    "analysis": {"methods": "fe", "loads": "reversed"},
    "solver": {"max_steps": 2000},
    "output": {"modes": 0},
}
_SOURCE = "Our own FE"
_IN_SHEAR, _IN_THRUST = (
    "pipeline.methods.ship.members:side_in_shear",
    "pipeline.methods.ship.members:deck_reversed",
)


def _benchmarks(quick: bool) -> dict[str, Benchmark]:
    if quick:
        return {"side C": Benchmark(_SIDES["side C"] | {"slips": [12]}, function=_IN_SHEAR)}
    turned = {
        f"side B, to {slip} mm and back": _SIDES["side B"] | {"slips": [slip, -slip]} for slip in (80, 150)
    }
    cases = {name: Benchmark(side, function=_IN_SHEAR) for name, side in (turned | _SIDES).items()}
    for name, strains in (
        ("deck D, shortened first", [0.004, -0.004]),
        ("deck D, stretched first", [-0.003, 0.002]),
    ):
        cases[name] = Benchmark(_DECK | {"loads": {"reversed": {"strains": strains}}}, function=_IN_THRUST)
    return cases


def _judge(outcomes: Mapping[str, Outcome]) -> Findings:
    sides = {name: one for name, one in outcomes.items() if name in _SIDES}
    strengths = {name: float(one.curve["fe"][1].max()) for name, one in sides.items()}
    comparisons = [
        Comparison(
            name,
            "Strength (N/mm)",
            strengths[name],
            one.results["membrane"]["strength"],
            0.1,
            _SOURCE,
            binding=False,
        )
        for name, one in sides.items()
    ]
    comparisons += [
        Comparison(
            name,
            "Stiffness (MPa)",
            one.results["fe"]["stiffness"],
            one.results["membrane"]["stiffness"],
            0.05,
            _SOURCE,
        )
        for name, one in sides.items()
    ]
    comparisons += [
        Comparison(
            name,
            "Whole path, over the strength",
            None,
            None,
            0.1,
            _SOURCE,
            _mean_difference(one),
            binding=False,
        )
        for name, one in outcomes.items()
    ]
    parity = [
        Series(
            label,
            np.array(list(strengths.values())),
            np.array([one.results[rule]["strength"] for one in sides.values()]),
        )
        for rule, label in (("membrane", "Our member"), ("thesis", "Eq. 81"))
    ]
    ended = sum(one.results["fe"]["stop"] == "last_turn" for one in outcomes.values())
    criteria = [
        Criterion("Every FE path reaches its end", f"{ended} of {len(outcomes)}", ended == len(outcomes))
    ]
    groups = {"sides_in_shear": "side .$", "side_B_reversed": "side B,", "deck_D_reversed": "deck"}
    curves = {
        title: own
        for title, start in groups.items()
        if (own := [_series(name, one) for name, one in outcomes.items() if re.match(start, name)])
    }
    words = (
        "Slip (mm), or for the deck strain over yield",
        "Shear flow (N/mm), or stress over yield",
        "Lines are the members, and rings FE.",
    )
    return Findings(
        comparisons,
        parity,
        "strength in shear (N/mm)",
        criteria,
        {"Each side over FE": _side_rows(sides)},
        curves,
        words,
    )


def _series(name: str, outcome: Outcome) -> Series:
    return Series(name, np.column_stack(outcome.curve["fe"]), np.column_stack(outcome.curve["member"]))


def _mean_difference(outcome: Outcome) -> float | None:
    """Along the whole path, over FE's highest load."""
    if outcome.results["fe"]["stop"] != "last_turn":
        return None
    (moves, loads), (own_moves, own_loads) = outcome.curve["fe"], outcome.curve["member"]
    turns = own_moves[[0, *(np.flatnonzero(np.diff(np.sign(np.diff(own_moves)))) + 1), -1]]
    by_fe = np.interp(travel := _travel(own_moves, turns), _travel(moves, turns), loads)
    return float(np.trapezoid(np.abs(own_loads - by_fe), travel) / travel[-1] / np.abs(loads).max())


def _travel(moves: Floats, turns: Floats) -> Floats:
    """How far each point is along the legs between the turns. A snap-back gets no further."""
    travel, first = np.zeros(len(moves)), 0
    for start, end in pairwise(turns):
        gone = np.maximum.accumulate((moves[first:] - start) * np.sign(end - start))
        last = first + int(np.argmax(gone >= abs(end - start) * (1 - 1e-6)))
        travel[first : last + 1], first = travel[first] + gone[: last + 1 - first], last
    return travel


def _side_rows(sides: Mapping[str, Outcome]) -> Rows:
    rows = []
    for name, one in sides.items():
        (slips, flows), fe = one.curve["fe"], one.results["fe"]
        row = {"Side": name[-1], "Fails by": one.results["membrane"]["mode"].replace("_", " ")}
        for rule, label in (("membrane", ""), ("thesis", " by the thesis")):
            row[f"Stiffness{label}"] = ratio(one.results[rule]["stiffness"] / fe["stiffness"])
            row[f"Strength{label}"] = ratio(one.results[rule]["strength"] / flows.max())
        is_long = slips[-1] >= 150 - 1e-6
        row["FE's share left at 150 mm"] = ratio(flows[-1] / flows.max()) if is_long else NOTHING
        row["The member's"] = (
            ratio(one.curve["member"][1][-1] / one.curve["member"][1].max()) if is_long else NOTHING
        )
        rows.append(row)
    return rows


SUITE = Suite(
    "Members of coupled beams against FE",
    "The structures are those of Naar (2006), sections 3.2.3 and 3.5.3. The reference is our own FE.",
    "A side is one frame space of an endless row between two rigid decks, of which the upper is free to "
    "sink. The yield stress of 235 MPa, the windows' place at mid-height and all imperfections are "
    "assumed. Deck D is a stiffened panel without its girders, against the IACS curve. A whole path is "
    "judged by the mean difference of the load along it. The default decay of a buckled side was chosen "
    "on sides B and E, so their paths are no independent check. Strengths and paths outside 10 % are "
    "findings, and do not fail the suite.",
    _benchmarks,
    _judge,
)
