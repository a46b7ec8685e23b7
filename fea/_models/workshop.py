"""What a connection's checks are handed: its assembly read, its faces found, and its model solved."""

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np

from boltcad._base.errors import InputError
from boltcad._base.progress import announce, listening
from boltcad._design.connection import ChosenFaces, ConnectionDesign, OwnPart, Vector
from boltcad._design.found import Instance, Survey
from boltcad._input.joints.base import IN_MEMORY, input_files, origin_of
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._kinds.connection.modelling import model_key, setup_of
from boltcad._kinds.connection.setup import Loading
from boltcad._kinds.connection.solved import Solved, Solver
from boltcad.fea._solver.cores import heeded, shared
from boltcad.fea._solver.equilibrium import one_thread
from boltcad.geometry._reading import placed_solid, survey
from boltcad.geometry._reading.choosing import chosen_faces
from boltcad.geometry._solids.kernel import cad_stage

from .connection import ConnectionModel

_WORTH_SHARING = 1000  # unknowns in the contacts
_REMEMBERED = 1024  # answers
_latest = threading.local()  # the last model, which a sweep of loads or preloads and the export go on with
_CAD = threading.RLock()  # CadQuery sets up its selectors and overloads on first use, which two threads cannot share
_Answer = TypeVar("_Answer")


class Workshop:
    """For one check of one joint."""

    def __init__(self) -> None:
        self._survey: Survey | None = None
        self._kept = vars(_latest)  # this thread's, also when another helps it
        self._solvers: dict[object, Solver] = {}

    def survey(self, joint: ConnectionJoint) -> Survey:
        if self._survey is None:
            source = origin_of(joint).shapes if joint.step == IN_MEMORY else input_files(joint)["step"]
            if source is None:
                raise InputError("are not stored with a joint; make the joint from them again", "step", IN_MEMORY)
            announce("Reading the assembly")
            with _CAD:
                self._survey = survey(source)
        return self._survey

    def solid(self, instance: Instance) -> Any:
        with _CAD:
            return placed_solid(instance)

    def faces(self, parts: Sequence[OwnPart], face: str | Vector, every: bool) -> ChosenFaces:
        with _CAD, cad_stage("find the face"):
            return chosen_faces(parts, face, every)

    def solver(self, joint: ConnectionJoint, design: ConnectionDesign) -> Solver:
        if (key := model_key(joint, design)) not in self._solvers:
            self._solvers[key] = lru_cache(_REMEMBERED)(partial(self._solve, joint, design))
        return self._solvers[key]

    def model(self, joint: ConnectionJoint, design: ConnectionDesign) -> ConnectionModel:
        """Only one is kept, since each takes hundreds of megabytes."""
        if self._kept.get("key") != (key := model_key(joint, design)):
            self._kept.clear()
            with _CAD, cad_stage("make the finite-element model"):
                self._kept.update(model=ConnectionModel(setup_of(joint, design), _tell), key=key)
        model: ConnectionModel = self._kept["model"]
        return model

    def each(
        self, joint: ConnectionJoint, design: ConnectionDesign, jobs: Sequence[Callable[[], _Answer]]
    ) -> list[_Answer]:
        # The first job meshes, which is for this thread alone.
        done = [] if self._kept.get("key") == model_key(joint, design) else [job() for job in jobs[:1]]
        if len(done) == len(jobs):
            return done
        own, errors = threading.get_ident(), np.geterr()

        def answer(job: Callable[[], _Answer]) -> _Answer:
            if threading.get_ident() == own:
                return job()
            with listening(lambda _: beat()), np.errstate(**errors):
                return job()

        with one_thread(), heeded(lambda: None) as beat:
            return [*done, *shared(answer, jobs[len(done) :], self.model(joint, design).ports, _WORTH_SHARING)]

    def _solve(self, joint: ConnectionJoint, design: ConnectionDesign, loading: Loading, **options: Any) -> Solved:
        return self.model(joint, design).solve(loading, **options)


def _tell(doing: str) -> None:
    announce(doing[0].upper() + doing[1:])
