"""One solid from any CAD system, meshed on its own, with a boundary for each of its faces."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import cadquery as cq
import numpy as np
from scipy.spatial import KDTree

from boltcad._base.errors import StageError
from boltcad.fea._solver import MAX_UNKNOWNS, Floats, Mesh, check_size
from boltcad.fea._solver.elements import chunks
from boltcad.fea._solver.mesh import TooLarge

from .mesher import FROM_GMSH, renumbered, untangled, upright
from .session import OPTIONS, import_gmsh
from .sizes import estimate_unknowns

_SECONDS = 45  # of the processor for one attempt: three times what the largest mesh takes
_UNKNOWNS_PER_CORNER = 15  # at least
# Mending folded elements thickens a thin curved wall. A finer mesh is tried past the first, and needed past the second.
_GOOD_VOLUME, _LOST_VOLUME = 0.005, 0.03
# What to try in turn: a factor on the least size, one on the elements to a turn, and gmsh's ways in 2D and 3D.
_ATTEMPTS = ((1.0, 1.0, 6, 1), (0.5, 1.2, 1, 10), (0.25, 1.5, 6, 10), (0.1, 2.0, 1, 1))


@dataclass(frozen=True, eq=False)
class Near:
    """Elements have `size` up to the distance `within` of these points, and beyond grow by `growth` mm for each mm."""

    points: Floats
    size: float
    within: float
    growth: float

    def job(self, largest: float) -> dict[str, Any]:
        reach = self.within + (largest - self.size) / self.growth
        sizes = {"SizeMin": self.size, "SizeMax": largest, "DistMin": self.within, "DistMax": reach}
        return {"points": self.points.tolist(), "sizes": sizes}


class SolidMesher:
    """Runs gmsh in a process of its own until it is closed. `pulse` is called while it works, and may raise."""

    def __init__(self) -> None:
        self._worker: subprocess.Popen[str] | None = None

    def close(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.kill()
            worker.communicate()

    def mesh(
        self,
        solid: cq.Shape,
        sizes: tuple[float, float],
        per_turn: float,
        refine: Sequence[Near],
        pulse: Callable[[], None],
    ) -> Mesh:
        """Elements keep between the two `sizes`, but smaller ones are taken if the solid will not mesh without them.

        The one region is "solid", and the boundaries follow `solid.Faces()`.
        """
        (least, largest), failures = sizes, list[str]()
        check_size(estimate_unknowns([solid], 3, largest, (), cq.Plane.named("XY")), 3)
        job: dict[str, Any] = {
            "refine": [each.job(largest) for each in refine if each.size < largest],
            "seconds": _SECONDS,
        }
        job["corners"] = MAX_UNKNOWNS[3] // _UNKNOWNS_PER_CORNER
        fair: Mesh | None = None
        for smaller, rounder, on_faces, inside in _ATTEMPTS:
            job["options"] = OPTIONS | {
                "Mesh.MeshSizeMax": largest,
                "Mesh.MeshSizeMin": least * smaller,
                "Mesh.MeshSizeFromCurvature": round(per_turn * rounder),
                "Mesh.Algorithm": on_faces,
                "Mesh.Algorithm3D": inside,
                "Mesh.AngleToleranceFacetOverlap": 1e-3,  # degrees: a chamfer may run out in a cusp
            }
            try:
                mesh, error = _checked(solid, self._run(solid, job, pulse))
                if error < _GOOD_VOLUME or mesh.unbent is None:
                    return mesh
                fair = fair or mesh
            except TooLarge:
                if not fair:
                    raise
            except StageError as failure:
                failures.append(str(failure).split(";")[0])
            if sum("not finished" in each for each in failures) == 2:
                break
        if not fair:
            raise StageError(failures[0])
        return fair

    def _run(self, solid: cq.Shape, job: Mapping[str, Any], pulse: Callable[[], None]) -> dict[str, Any]:
        with TemporaryDirectory() as name:
            folder = Path(name)
            solid.copy().exportBrep(str(folder / "solid.brep"))  # the copy has no triangulation
            (folder / "job.json").write_text(json.dumps(job), "utf-8")
            worker = self._worker = self._worker or _start()
            try:
                with suppress(OSError):  # a worker that could not start is noticed below
                    print(json.dumps(name), file=worker.stdin, flush=True)
                while not (folder / "done").exists() and worker.poll() is None:
                    pulse()
                    time.sleep(0.01)
            finally:
                if not (folder / "done").exists():
                    self.close()
            if not (folder / "done").exists():
                import_gmsh()  # says so if that is what is wrong
                said = folder / "failure.txt"
                raise StageError(said.read_text("utf-8") if said.exists() else "gmsh crashed")
            with np.load(folder / "mesh.npz") as answer:
                return dict(answer)


def _start() -> "subprocess.Popen[str]":
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, text=True)


def _checked(solid: cq.Shape, answer: Mapping[str, Any]) -> tuple[Mesh, float]:
    """The mesh, and the share by which its volume is wrong."""
    check_size(answer["corners"] * _UNKNOWNS_PER_CORNER, 3)
    if not len(answer["cells"]):
        raise StageError("gmsh left it without elements")
    used, cells = np.unique(answer["cells"][:, FROM_GMSH[3]], return_inverse=True)
    cells = cells.reshape(-1, 10)
    mesh = upright(renumbered(Mesh(answer["points"][used], cells, {"solid": np.arange(len(cells))})))
    sides, centres = mesh.surface(), answer["points"][answer["facets"]].mean(axis=1)
    distances, nearest = KDTree(centres).query(mesh.points[mesh.face_nodes(sides)].mean(axis=1))
    if distances.max() > 1e-6:
        raise StageError("its elements do not fill it")
    known = KDTree([(*face.Center().toTuple(), abs(face.Area()) ** 0.5) for face in solid.Faces()])
    faces = known.query(answer["faces"])[1].repeat(answer["counts"])[nearest]
    mesh = untangled(replace(mesh, boundaries={f"face {number}": sides[faces == number] for number in range(known.n)}))
    share = sum(mesh.element.volumes(mesh.points[each]).sum() for each in chunks(mesh.cells)) / solid.Volume()
    if abs(share - 1) > _LOST_VOLUME:
        raise StageError(f"its mesh has {share:.0%} of its volume")
    return mesh, abs(share - 1)
