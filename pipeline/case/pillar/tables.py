"""The [structure] of a T-column and of a whole detail."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from pipeline.case.girder.ship_tables import Range, TubeProfile
from pipeline.case.tables import ProfileTable, Stiffener
from pipeline.case.values import AnyCase, Length, Number, Table, Text, Thickness, Whole, between, suggest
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
    web_thickness: Thickness
    flange_breadth: _Size
    flange_thickness: Thickness
    material: Text | None = None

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
    stiffener: Stiffener = Field(default="HP 100x5", validate_default=True)
    spacing: Length | None = None
    material: Text | None = None


class PillarsTable(Table):
    profile: TubeProfile
    material: Text = "S355"
    length: Annotated[Number, between(100, 20_000, "Give it in mm")] = 1500
    offset: _Offset = 0
    connection_thickness: Thickness | None = None
    plate_thickness: Thickness | None = None


class OpeningTable(Table):
    y: Range
    z: Range
    mirrored: bool = False
    edge_bar: Annotated[Stiffener, AfterValidator(_is_flat_bar)] | None = None


class _ColumnKeys(Table):
    material: Text
    bulkhead_thickness: Thickness
    effective_width: Annotated[float | str, PlainValidator(_rule_or_width)] = "40t"
    spacing: Annotated[Number, between(200, 5000, "Give it in mm")] = 600
    ends: Annotated[Literal["fixed", "pinned"], AnyCase] = "fixed"


def _as_pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, 0)


class ColumnTable(_ColumnKeys):
    kind: Annotated[Literal["pillar_column"], AnyCase]
    length: Annotated[Number, between(200, 30_000, "Give it in mm")]
    column: _Tee
    eccentricity: Annotated[tuple[_Offset, _Offset], BeforeValidator(_as_pair)] = (0, 0)


class DetailTable(_ColumnKeys):
    kind: Annotated[Literal["pillar_bulkhead"], AnyCase]
    variant: Annotated[Variant, AnyCase] = "intact"
    deck_height: Annotated[Number, between(1000, 15_000, "Give it in mm")]
    column: _Tee | None = None
    stiffener: Stiffener = Field(default="HP 120x6", validate_default=True)
    stiffening: Annotated[Literal["vertical", "horizontal"], AnyCase] = "vertical"
    crossing_thickness: Thickness | None = None
    deck: DeckTable = Field(default_factory=DeckTable)
    beams: Annotated[BeamsTable, BeforeValidator(_designation_as_tee)] = Field(default_factory=BeamsTable)
    pillars: PillarsTable
    openings: Annotated[list[OpeningTable], Field(max_length=8)] = Field(default_factory=list)
    frame_spacing: Annotated[Number, between(500, 10_000, "Give it in mm")] = 2800
    bays: Annotated[Whole, Field(ge=2, le=20)] = 8


_ElementSize = Annotated[Number, between(1, 2000, "Give it in mm")]


class ColumnMeshTable(Table):
    size: _ElementSize | None = None


class DetailMeshTable(Table):
    size: _ElementSize = 50
    far_size: _ElementSize = 200


class CheckTable(Table):
    load: Annotated[Number, between(1e4, 1e9, "Give its size in N: 750000 for 750 kN")] | None = None
    curve: Annotated[Curve, AnyCase] = "c"
