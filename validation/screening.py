"""Choosing a standard detail for each pillar load: Hudik (2021), section 7.1.4.4. Loads are in kN."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from postprocess.wording import NOTHING, Rows, figure, ratio


@dataclass(frozen=True)
class Standard:
    name: str
    mass: float
    capacities: Mapping[str, float | None]
    """In compression and in tension, where known."""
    deck_height: float | None = None
    bulkhead_thickness: float | None = None
    source: str = "given"

    def suits(self, deck_height: float | None, bulkhead_thickness: float | None) -> bool:
        """Its capacity holds for a lower deck, and for thicker plating."""
        is_too_high = deck_height and self.deck_height and deck_height > self.deck_height
        is_too_thin = bulkhead_thickness and bulkhead_thickness < (self.bulkhead_thickness or 0)
        return not (is_too_high or is_too_thin)

    def utilisation(self, load: float, safety_factor: float) -> float | None:
        capacity = self.capacities.get("tension" if load < 0 else "compression")
        return capacity and safety_factor * abs(load) / capacity


@dataclass(frozen=True)
class Choice:
    location: str
    load: float
    detail: str
    utilisation: float | None
    """Of the detail that is there. None if that has no capacity for this place."""
    lightest: str | None
    lightest_utilisation: float | None
    verdict: str


def choose(
    location: str, load: float, present: Standard, suitable: Sequence[Standard], safety_factor: float
) -> Choice:
    usages = {one.name: one.utilisation(load, safety_factor) for one in suitable}
    carrying = [one for one in suitable if (usage := usages[one.name]) is not None and usage <= 1]
    lightest = min(carrying, key=lambda one: one.mass, default=None)
    if not lightest:
        verdict = "none carries it" if usages and None not in usages.values() else "not known"
        return Choice(location, load, present.name, usages.get(present.name), None, None, verdict)
    verdict = "ok" if present in carrying else "change"
    return Choice(
        location, load, present.name, usages.get(present.name), lightest.name, usages[lightest.name], verdict
    )


def choice_rows(choices: Sequence[Choice]) -> Rows:
    return [
        {
            "Location": one.location,
            "Load": figure(one.load, "kN"),
            "Detail": one.detail,
            "Utilisation": ratio(one.utilisation),
            "Lightest": one.lightest or NOTHING,
            "With it": ratio(one.lightest_utilisation),
            "Verdict": one.verdict,
        }
        for one in choices
    ]


def standard_rows(standards: Sequence[Standard]) -> Rows:
    loads = dict.fromkeys(load for one in standards for load in one.capacities)
    return [
        {"Detail": one.name, "Mass": figure(one.mass, "kg")}
        | {load.capitalize(): figure(one.capacities.get(load), "kN") for load in loads}
        | {"From": one.source}
        for one in standards
    ]
