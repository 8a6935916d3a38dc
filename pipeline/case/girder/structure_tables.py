"""The [structure] table of a box girder and of a hull module."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pipeline.case.girder.ship_tables import Coordinate, Extent, ShipKeys
from pipeline.case.tables import ProfileTable, Stiffener
from pipeline.case.values import (
    AnyCase,
    Length,
    Names,
    Number,
    Table,
    Text,
    Thickness,
    Whole,
    as_list,
    between,
    one_or_each,
)

MOST_PLATES = 500
MOST_STIFFENERS = 2000

_Point = tuple[Coordinate, Coordinate]
_Distance = Annotated[Number, between(0, 400_000, "Give it in mm, from the plate's start")]
_Pitch = Annotated[Number, between(10, 100_000, "Give it in mm")]


def _is_symmetric(profile: ProfileTable) -> ProfileTable:
    if profile.shape not in ("flat", "tee"):
        raise ValueError('a frame is a flat bar or a tee. Write it as "FB 600x10" or "T 600x10+200x15"')
    return profile


FrameProfile = Annotated[Stiffener, AfterValidator(_is_symmetric)]


class PlatingTable(Table):
    thickness: Thickness
    material: Text | None = None
    stiffener: Annotated[list[Stiffener], BeforeValidator(one_or_each), Field(min_length=1)] | None = None
    stiffener_material: Text | None = None
    stiffeners: Annotated[Whole, Field(ge=0, le=MOST_STIFFENERS)] | None = None
    spacing: _Pitch | None = None
    first: _Distance | None = None
    positions: (
        Annotated[list[_Distance], BeforeValidator(one_or_each), Field(max_length=MOST_STIFFENERS)] | None
    ) = None
    frame_spacing: Length | None = None
    frame: FrameProfile | None = None

    @model_validator(mode="after")
    def _places_its_stiffeners(self) -> Self:
        placed = [key for key in ("stiffeners", "spacing", "positions") if getattr(self, key) is not None]
        if self.positions is not None and len(placed) > 1:
            raise ValueError(f"give positions or {placed[0]}, not both")
        if self.first is not None and self.spacing is None:
            raise ValueError("first needs a spacing. Add it, or give positions")
        if self.stiffener and not placed:
            raise ValueError(
                "say where the stiffeners stand, with stiffeners (a count), spacing or positions"
            )
        if not self.stiffener and placed and self.stiffeners != 0 and self.positions != []:
            raise ValueError(f'{placed[0]} needs a stiffener, such as stiffener = "FB 150x12"')
        if any(after <= before for before, after in pairwise(self.positions or [])):
            raise ValueError("list the positions in rising order, each from the plate's start")
        return self

    def stations(self, length: float, centred: bool) -> list[float]:
        """How far along each stiffener stands. A row of a given spacing may be `centred`."""
        if self.positions is not None or not self.stiffener:
            return self.positions or []
        if self.spacing is None:
            return [
                length * number / ((self.stiffeners or 0) + 1)
                for number in range(1, (self.stiffeners or 0) + 1)
            ]
        first = self.spacing if self.first is None else self.first
        count = (
            max(0, int((length - first) / self.spacing + 0.6)) if self.stiffeners is None else self.stiffeners
        )
        if centred and self.first is None:
            first = (length - (count - 1) * self.spacing) / 2
        return [first + number * self.spacing for number in range(count)]


def _face_plate_as_table(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    number = r"\s*(\d+(?:[.,]\d+)?)\s*"
    if not (found := re.fullmatch(rf"\s*(?:FB)?{number}[x×*]{number}", value, re.IGNORECASE)):
        raise ValueError(f'"{value}" is not a face plate: write "250x15", its breadth x thickness')
    return {"breadth": float(found[1].replace(",", ".")), "thickness": float(found[2].replace(",", "."))}


class FacePlateTable(Table):
    breadth: Annotated[Number, between(1, 10_000, "Give it in mm")]
    thickness: Thickness
    material: Text | None = None


class PlateTable(PlatingTable):
    x: Extent | None = None
    name: Annotated[Text, Field(min_length=1)] | None = None
    start: _Point = Field(alias="from")
    end: _Point = Field(alias="to")
    radius: Annotated[Number, between(-1e7, 1e7, "Give it in mm")] | None = None
    side: Annotated[Literal["left", "right"], AnyCase] = "left"
    face_plate: Annotated[FacePlateTable, BeforeValidator(_face_plate_as_table)] | None = None


Member = Literal["plating", "webs", "flanges"]


class CorrosionTable(Table):
    plates: Names | None = None
    members: (
        Annotated[list[Annotated[Member, AnyCase]], BeforeValidator(as_list), Field(min_length=1)] | None
    ) = None
    loss: Annotated[Number, between(0, 100, "Give it in mm")] | None = None
    percent: Annotated[Number, between(0, 90, "Give 10 for a tenth of the thickness")] | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if (self.loss is None) == (self.percent is None):
            raise ValueError("give either loss, in mm, or percent")
        if 0 < (self.percent or 0) < 0.5:
            raise ValueError(f"percent = {self.percent:g} looks like a fraction. Give 10 for a tenth")
        return self

    def leaves(self, thickness: float) -> float:
        return thickness * (1 - (self.percent or 0) / 100) - (self.loss or 0)


class DamageTable(Table):
    y: _Point | None = None
    z: _Point | None = None
    polygon: Annotated[list[_Point], Field(min_length=3, max_length=200)] | None = None

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if (self.polygon is None) == (self.y is None and self.z is None):
            raise ValueError("give either ranges, as in y = [2000, 6000] and z = [0, 900], or a polygon")
        if len(set(self.corners)) < 3:
            raise ValueError("it has no area. Give different ends to each range, or three different corners")
        return self

    @property
    def corners(self) -> list[complex]:
        if self.polygon:
            return [complex(*corner) for corner in self.polygon]
        (left, right), (low, high) = (span or (-1e6, 1e6) for span in (self.y, self.z))
        return [complex(left, low), complex(right, low), complex(right, high), complex(left, high)]


class FramesTable(Table):
    profile: FrameProfile
    material: Text | None = None


class GirderTable(ShipKeys):
    material: Text
    stiffener_material: Text | None = None
    frame_spacing: Length
    frame_spaces: Annotated[Whole, Field(ge=1, le=1000)] = 2
    ends: Annotated[Literal["plane", "periodic"], AnyCase] | None = None
    frames: FramesTable | None = None
    corrosion: Annotated[list[CorrosionTable], Field(max_length=MOST_PLATES)] = Field(default_factory=list)
    damage: Annotated[list[DamageTable], Field(max_length=20)] = Field(default_factory=list)


class HullTable(GirderTable):
    kind: Annotated[Literal["hull_module"], AnyCase]
    symmetric: bool = False
    plates: Annotated[list[PlateTable], Field(min_length=1, max_length=MOST_PLATES)]


class BoxTable(GirderTable):
    kind: Annotated[Literal["box_girder"], AnyCase]
    breadth: Length
    depth: Length
    deck: PlatingTable
    bottom: PlatingTable
    sides: PlatingTable
