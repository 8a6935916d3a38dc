"""The [structure] of a T-column and of a whole detail."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from pipeline.case.girder.ship_tables import Range, TubeProfile
from pipeline.case.tables import ProfileTable, Stiffener
from pipeline.case.values import (
    NUMBER,
    AnyCase,
    Length,
    Number,
    Table,
    Text,
    Thickness,
    Whole,
    between,
    shorthand,
    suggest,
)
from solvers.closed_form.column_buckling import Curve
from solvers.closed_form.effective_width import RULES
from structures.pillar.detail import Variant

_Size = Annotated[Number, between(20, 5000, "Give it in mm")]
_Offset = Annotated[Number, between(-5000, 5000, "Give it in mm")]


def _rule_or_width(value: Any) -> Any:
    if isinstance(value, str):
        rule = "_".join(value.lower().replace("á", "a").replace("-", " ").split())
        rule = rule.replace("_", "").replace("x", "").replace("*", "") if rule[:1].isdigit() else rule
        if rule not in RULES:
            raise ValueError(f'"{value}" is no rule, and a width takes no quotes. {suggest(rule, RULES)}')
        return rule
    if isinstance(value, bool) or not isinstance(value, int | float) or not 20 <= value <= 10_000:
        raise ValueError(f"give a width from 20 to 10000 mm, or one of: {', '.join(RULES)}")
    return float(value)


def _is_flat_bar(profile: ProfileTable) -> ProfileTable:
    if profile.shape != "flat":
        raise ValueError('an edge bar is a flat bar. Write it as "FB 100x10"')
    return profile


class TeeTable(Table):
    depth: _Size
    """Between the mid-surfaces of the plating and the flange [mm]."""
    web_thickness: Thickness
    """Of the web [mm]."""
    flange_breadth: _Size
    """Of the flange [mm]."""
    flange_thickness: Thickness
    """Of the flange [mm]."""
    material: Text | None = None
    """Default: the structure's."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        thickest = max(self.web_thickness, self.flange_thickness)
        if min(self.depth, self.flange_breadth) < 3 * thickest:
            raise ValueError("depth and flange_breadth must be at least three thicknesses. Give all in mm")
        return self

    def describe(self) -> str:
        flange = f"{self.flange_breadth:g} × {self.flange_thickness:g} mm"
        return f"web {self.depth:g} × {self.web_thickness:g} mm, flange {flange}, {self.material}"


def _designation_as_tee(value: Any) -> Any:
    if isinstance(value, str):
        raise ValueError(
            "a designation would not say whether its depth is clear. Write { depth = 150, web_thickness = 8, "
            "flange_breadth = 100, flange_thickness = 10 }, with the depth between mid-surfaces"
        )
    return value


_Tee = Annotated[TeeTable, BeforeValidator(_designation_as_tee)]


class BeamsTable(TeeTable):
    depth: _Size = 450
    web_thickness: Thickness = 7
    flange_breadth: _Size = 150
    flange_thickness: Thickness = 15


class DeckTable(Table):
    thickness: Thickness = 6
    """Of the plating [mm]."""
    stiffener: Stiffener = Field(default="HP 100x5", validate_default=True)
    """A profile."""
    spacing: Length | None = None
    """Of the stiffeners [mm]. Default: the bulkhead's."""
    material: Text | None = None
    """Default: the structure's."""


class PillarsTable(Table):
    profile: TubeProfile
    """`"CHS 245x20"` (round) or `"SHS 200x16"` (square): outside size x wall."""
    material: Text = "S355"
    """Also of the connections."""
    length: Annotated[Number, between(100, 20_000, "Give it in mm")] = 1500
    """From each connection to its rigid end [mm]."""
    offset: _Offset = 0
    """The x of the axis [mm]. At 0 it lies in the bulkhead, and so off the column's centroid."""
    connection_thickness: Thickness | None = None
    """Of the tube within the beams' depth [mm]. Default: the pillar's wall."""
    plate_thickness: Thickness | None = None
    """Of the plates that close that tube [mm]. Default: the pillar's wall."""


class OpeningTable(Table):
    y: Range
    """A range on one side of the column [mm]."""
    z: Range
    """A range under the beams [mm]."""
    mirrored: bool = False
    """Cuts it on both sides."""
    edge_bar: Annotated[Stiffener, AfterValidator(_is_flat_bar)] | None = None
    """A flat bar all round, centred on the plating."""


class _ColumnKeys(Table):
    material: Text
    """A name under `[materials]`, or `"S235"` or `"S355"`."""
    bulkhead_thickness: Thickness
    """Of the plating [mm]."""
    effective_width: Annotated[float | str, PlainValidator(_rule_or_width, float | str)] = "40t"
    """A width [mm], or `"40t"`, `"50t"`, `"von_karman"`, `"faulkner"`, `"faulkner_residual"` or `"rina"`."""
    spacing: Annotated[Number, between(200, 5000, "Give it in mm")] = 600
    """Of the bulkhead's stiffeners [mm]."""
    ends: Annotated[Literal["fixed", "pinned"], AnyCase] = "fixed"
    """Of the column. In a whole detail, only the closed forms use it."""


@shorthand(NUMBER)
def _as_pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, 0)


class ColumnTable(_ColumnKeys):
    kind: Annotated[Literal["pillar_column"], AnyCase]
    """A T-column with its strip of bulkhead."""
    length: Annotated[Number, between(200, 30_000, "Give it in mm")]
    """Of the column [mm]."""
    column: _Tee
    """Its web and flange."""
    eccentricity: Annotated[tuple[_Offset, _Offset], BeforeValidator(_as_pair)] = (0, 0)
    """Of the load from the centroid towards the flange, or `[x, y]` [mm]. It acts only on FE with pinned
    ends."""


class DetailTable(_ColumnKeys):
    kind: Annotated[Literal["pillar_bulkhead"], AnyCase]
    """A bulkhead between two decks, with a pillar above and below."""
    variant: Annotated[Variant, AnyCase] = "intact"
    """What stands between the decks."""
    deck_height: Annotated[Number, between(1000, 15_000, "Give it in mm")]
    """From deck to deck [mm]. The column is shorter by the beams' depth."""
    column: _Tee | None = None
    """Its web and flange. The `crossing` and `through_pillar` variants have none."""
    stiffener: Stiffener = Field(default="HP 120x6", validate_default=True)
    """The bulkhead's profile."""
    stiffening: Annotated[Literal["vertical", "horizontal"], AnyCase] = "vertical"
    """The way that the bulkhead's stiffeners run."""
    crossing_thickness: Thickness | None = None
    """Of the second bulkhead of a `crossing` [mm]. Default: the first's."""
    deck: DeckTable = Field(default_factory=DeckTable)
    """Of both decks."""
    beams: Annotated[BeamsTable, BeforeValidator(_designation_as_tee)] = Field(default_factory=BeamsTable)
    """Of both decks. Their `material` is the webs', and the flanges have the deck's."""
    pillars: PillarsTable
    """Above and below."""
    openings: Annotated[list[OpeningTable], Field(max_length=8)] = Field(default_factory=list)
    """Up to 8, in the bulkhead."""
    frame_spacing: Annotated[Number, between(500, 10_000, "Give it in mm")] = 2800
    """The model reaches this far each way along x [mm]."""
    bays: Annotated[Whole, Field(ge=2, le=20)] = 8
    """The model reaches so many spacings each way along y."""


_ElementSize = Annotated[Number, between(1, 2000, "Give it in mm")]


class ColumnMeshTable(Table):
    size: _ElementSize | None = None
    """Of an element [mm]. Default: 4 on the web and on each outstand, and 80 along."""


class DetailMeshTable(Table):
    size: _ElementSize = 50
    """Near the column [mm]."""
    far_size: _ElementSize = 200
    """From two spacings away [mm]."""


class CheckTable(Table):
    load: Annotated[Number, between(1e4, 1e9, "Give its size in N: 750000 for 750 kN")] | None = None
    """Each method's utilisation is this over its strength [N]. It does not change the exit status."""
    curve: Annotated[Curve, AnyCase] = "c"
    """The buckling curve of `cfm_eurocode`."""
