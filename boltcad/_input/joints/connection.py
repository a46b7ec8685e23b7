"""The joint file of `kind = "connection"`."""

import os
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from boltcad._base.errors import InputError
from boltcad._base.frozen import FrozenDict
from boltcad._base.units import Dimension

from .base import IN_MEMORY, Joint, Origin
from .bolted import BoltTable, FatigueTable, MethodInput
from .preload import PreloadTable
from .standards import NasaTable
from .strengths import GradeInput, MaterialInput
from .table import Table, given_keys, plain_key, plain_keys
from .values import (
    Coordinate,
    Force,
    Friction,
    Length,
    Moment,
    Name,
    PositiveForce,
    Pressure,
    Stress,
    TemperatureChange,
    choice,
    either,
    is_list,
    otherwise,
    quantity,
)

_MOST_FACES = 50  # supports, and loads

Position = tuple[Coordinate, Coordinate, Coordinate]
FaceInput = Annotated[str | tuple[float, float, float], either((is_list, Position), (otherwise, Name))]
_ByName = BeforeValidator(lambda table: plain_keys(table) if isinstance(table, Mapping) else table)
_OneOrMore = BeforeValidator(lambda names: names if is_list(names) else [names])


class ConnectionBoltTable(BoltTable):
    """The bolts, with their nuts and washers. The holes are those of the parts."""

    thread: Name | None = Field(default=None, description='Such as "M12", or "auto"; by default the holes\' size.')
    grade: GradeInput | None = None  # type: ignore[assignment]

    @model_validator(mode="before")
    @classmethod
    def _leaves_the_holes_alone(cls, data: Any) -> Any:
        drawn = ("hole", "circle", "count", "positions", "counterbore", "counterbore_diameter")
        for key in drawn if isinstance(data, Mapping) else ():
            if key in map(plain_key, data):
                raise InputError("is taken from the holes in the parts; leave it out", key)
        return data


class GroupTable(Table):
    """What differs for one group of joints, or for one joint."""

    bolt: ConnectionBoltTable = Field(default_factory=ConnectionBoltTable, description="Laid over [bolt].")
    preload: PreloadTable | None = Field(default=None, description="In place of [preload].")
    leave_out: bool = Field(default=False, description="These holes hold no bolts.")


class SealTable(Table):
    """The mean pressures that a gasket needs and bears."""

    m: Annotated[float, quantity(Dimension.NUMBER, 0, 20)] = Field(description="Times the pressure, to stay tight.")
    y: Annotated[float, quantity(Dimension.STRESS, 0)] = Field(description="To seat it.")
    limit: Stress | None = Field(default=None, description="That crushes it.")


class PartTable(Table):
    """What differs for one part, or for all its copies."""

    material: MaterialInput | None = None
    leave_out: bool = False
    bonded: Annotated[tuple[Name, ...], _OneOrMore] = Field(default=(), description="The parts that it is welded to.")
    gasket: SealTable | None = Field(default=None, description="It is a gasket, and is checked as one.")


class ContactTable(Table):
    """The faces on which the parts touch."""

    friction: Friction | None = None
    seat_friction: Friction = Field(default=0.15, description="Under the heads and nuts.")
    shear: Annotated[Literal["friction", "bearing"], choice("friction", "bearing")] = Field(
        default="friction", description='What may carry a shear load; with "bearing" the parts may slip.'
    )
    clamp_load: PositiveForce | None = Field(default=None, description="What each bolt must still clamp with.")
    roughness: Annotated[float, quantity(Dimension.LENGTH, 1e-6)] | None = Field(
        default=None, description="Rz of the faces and seats, which sets the embedding."
    )
    tolerance: Length = Field(default=0.1, description="Faces that are drawn nearer than this are taken to touch.")


class MeshTable(Table):
    """Settings of a connection's finite elements."""

    fineness: Annotated[float, quantity(Dimension.NUMBER, 0.25, 4)] = Field(
        default=1.0, description="2 halves the size of the elements."
    )


class FaceTable(Table):
    """A face of a part."""

    part: Name
    face: FaceInput = Field(description='A CadQuery selector such as ">Z", or a point on or near the face.')
    all: bool = Field(default=False, description="Take every face that the selector matches.")


class SupportTable(FaceTable):
    """A face that is held."""

    rigid: bool = Field(default=True, description="If false, it is held only on average, and may warp and expand.")


class FaceLoadTable(FaceTable):
    """The load on a face, in the assembly's axes. One without a least value is steady."""

    force: tuple[Force, Force, Force] | None = None
    at: Position | None = Field(default=None, description="Where the force acts; by default at the face's centroid.")
    moment: tuple[Moment, Moment, Moment] | None = None
    pressure: Pressure | None = Field(default=None, description="It acts where the face touches no other part.")
    force_min: tuple[Force, Force, Force] | None = Field(default=None, description="The other end of a cycle.")
    moment_min: tuple[Moment, Moment, Moment] | None = None
    pressure_min: Pressure | None = None

    @model_validator(mode="after")
    def _cycles_have_both_ends(self) -> Self:
        for key in ("force", "moment", "pressure"):
            if given_keys(self, f"{key}_min") and not given_keys(self, key):
                raise InputError(f"needs {key} as well", f"{key}_min")
        return self


class ConnectionJoint(Joint):
    """Real parts, bolted together. `step` is a STEP file, or a CadQuery assembly, shape, or dict of named shapes."""

    kind: Annotated[Literal["connection"], choice("connection")] = "connection"
    method: MethodInput = "shigley"
    step: Annotated[str, Field(min_length=1)] = Field(description="The assembly, relative to the joint file.")
    material: MaterialInput | None = Field(default=None, description="Of every part that names none.")
    parts: Annotated[dict[str, PartTable], _ByName, AfterValidator(FrozenDict)] = Field(default_factory=FrozenDict)
    bolt: ConnectionBoltTable = Field(default_factory=ConnectionBoltTable)
    preload: PreloadTable = Field(default_factory=PreloadTable)
    groups: Annotated[dict[str, GroupTable], _ByName, AfterValidator(FrozenDict)] = Field(default_factory=FrozenDict)
    contact: ContactTable = Field(default_factory=ContactTable)
    supports: Annotated[tuple[SupportTable, ...], Field(max_length=_MOST_FACES)] = ()
    loads: Annotated[tuple[FaceLoadTable, ...], Field(max_length=_MOST_FACES)] = ()
    temperature_change: TemperatureChange | None = Field(default=None, description="From assembly, of either sign.")
    temperature_change_min: TemperatureChange | None = Field(default=None, description="The other end of a range.")
    fatigue: FatigueTable = Field(default_factory=FatigueTable)
    nasa5020: NasaTable = Field(default_factory=NasaTable)
    fea: MeshTable = Field(default_factory=MeshTable)  # type: ignore[assignment]

    def __init__(self, /, **keys: Any) -> None:
        source = keys.get("step")
        drawn = _is_cadquery(source)
        if drawn or isinstance(source, os.PathLike):
            keys["step"] = os.fspath(source) if isinstance(source, os.PathLike) else IN_MEMORY
        super().__init__(**keys)
        if drawn:
            self._origin = Origin(shapes=source)


def _is_cadquery(source: object) -> bool:
    """Told by its classes, since importing CadQuery is slow."""
    if isinstance(source, Mapping | list | tuple):
        return bool(source) and all(map(_is_cadquery, source.values() if isinstance(source, Mapping) else source))
    return any(base.__module__.startswith("cadquery") for base in type(source).__mro__)
