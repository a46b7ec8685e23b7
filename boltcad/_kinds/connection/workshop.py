"""What a connection's checks ask of CAD and of the finite elements. The pipeline hands it down in `Solvers`."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from boltcad._design.connection import ChosenFaces, ConnectionDesign, OwnPart, Vector
from boltcad._design.found import Instance, Survey
from boltcad._input.joints.connection import ConnectionJoint

from .solved import Solver

_Answer = TypeVar("_Answer")


class Workshop(Protocol):
    def survey(self, joint: ConnectionJoint) -> Survey:
        """The assembly's parts and joints."""

    def solid(self, instance: Instance) -> Any:
        """The part's solid, in its place."""

    def faces(self, parts: Sequence[OwnPart], face: str | Vector, every: bool) -> ChosenFaces:
        """The faces that a selector or a point means."""

    def solver(self, joint: ConnectionJoint, design: ConnectionDesign) -> Solver:
        """It meshes when it is first asked, and remembers its answers."""

    def each(
        self, joint: ConnectionJoint, design: ConnectionDesign, jobs: Sequence[Callable[[], _Answer]]
    ) -> list[_Answer]:
        """The answers of jobs that use its solver, which two cores may share."""
