"""The stages after the checks. `geometry` and `fea` are imported only when they are needed."""

import hashlib
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from boltcad._base.errors import InputError, StageError, located, suggestion
from boltcad._base.files import write_text
from boltcad._design.designs import has_solids
from boltcad._input.joints import AnyJoint
from boltcad._kinds.analysis import LoadTable, file_name
from boltcad._sheet.result import Result

from .checking import check
from .output import publish, set_aside, staging, stale_files
from .reporting import write_report

MODELS = ("assembly", "solid", "connection")
FORMATS = ("inp", "msh")


@dataclass(frozen=True)
class Stages:
    """What to make besides result.json."""

    cad: bool = True
    fea: bool = True
    models: Sequence[str] = ()
    report: bool = True
    helical: bool = False
    formats: Sequence[str] = ()

    def __post_init__(self) -> None:
        for key, known in (("models", MODELS), ("formats", FORMATS)):
            names = getattr(self, key)
            object.__setattr__(self, key, (names,) if isinstance(names, str) else tuple(dict.fromkeys(names)))
            for name in getattr(self, key):
                if name not in known:
                    raise InputError(f"is not known; {suggestion(str(name), known)}", key, name)
                if not self.fea:
                    raise InputError(f'"{name}" needs the finite-element stage, which is turned off')
        if self.helical and not self.cad:
            raise InputError("helical threads need the CAD stage, which is turned off")


def run(
    joint: AnyJoint,
    out: str | os.PathLike[str],
    *,
    loads: LoadTable | None = None,
    cad: bool = True,
    fea: bool = True,
    models: Sequence[str] = (),
    report: bool = True,
    helical: bool = False,
    formats: Sequence[str] = (),
    strict: bool = False,
) -> Result:
    """Check the joint, and write its result, solids, finite-element fields and report into the folder `out`.

    `models` adds "assembly", "solid" or "connection" to the basic cross-check, and `formats` "inp" or "msh" files.
    If a stage fails, what the stages before it made is written, and then StageError is raised.
    """
    stages = Stages(cad, fea, models, report, helical, formats)
    result, failure = produce(check(joint, loads=loads, strict=strict), Path(out), stages)
    if failure:
        raise failure
    return result


def produce(
    result: Result, out: Path, stages: Stages, progress: Callable[[str], object] = lambda _: None
) -> tuple[Result, StageError | None]:
    """Run the stages on a checked joint. Nothing in `out` changes until they have ended."""
    with located(file=file_name(result.joint)), staging(out) as scratch:
        job = _Job(result, scratch, progress)
        if has_solids(result.design):
            _model_stages(job, stages)
        elif stages.cad or stages.fea:
            job.warn("No solids or meshes are built, because the joint has no [[layers]] to give them a shape.")
        if stages.report:
            solids = job.written("cad")
            job.stage(
                "report", "Writing the report", lambda to: write_report(job.result, to / "report.html", solids=solids)
            )
        identity = hashlib.sha256(repr((result.joint.to_dict(), result.design)).encode()).hexdigest()
        if stale := stale_files(out, identity, [folder.name for folder in job.folders] + ["result"]):
            listed = ", ".join(stale[:4]) + (f" and {len(stale) - 4} more" if len(stale) > 4 else "")
            job.warn(f"These files in the output folder are from an earlier run of another joint: {listed}.")
        if renamed := set_aside(job.folders, out, "result.json"):
            job.warn(f"Files of your own were in the way in the output folder, and are now {', '.join(renamed)}.")
        write_text(scratch / "result" / "result.json", job.result.to_json())
        publish([*job.folders, scratch / "result"], out, identity)
    return job.result, job.failure


class _Job:
    """A run under way: its result so far, and the folders of the stages that have succeeded."""

    def __init__(self, result: Result, scratch: Path, progress: Callable[[str], object]) -> None:
        self.result, self.scratch, self.progress = result, scratch, progress
        self.folders: list[Path] = []
        self.failure: StageError | None = None

    def warn(self, message: str) -> None:
        self.result = replace(self.result, warnings=(*self.result.warnings, message))

    def written(self, name: str) -> bool:
        return self.scratch / name in self.folders

    def attempt(self, doing: str, work: Callable[[], object]) -> bool:
        self.progress(doing)
        try:
            outcome = work()
        except InputError:
            raise
        except Exception as error:  # whatever the libraries raise, the earlier stages' work is kept
            cause = str(error) if isinstance(error, StageError) else f"{type(error).__name__}: {error}"
            self.warn(f"{doing} failed: {cause}")
            if not self.failure:
                self.failure = StageError(f"{doing} failed: {cause}")
                self.failure.__cause__ = error
            return False
        if isinstance(outcome, Result):
            self.result = outcome
        return True

    def stage(self, name: str, doing: str, write: Callable[[Path], object]) -> bool:
        folder = self.scratch / name
        folder.mkdir()
        if succeeded := self.attempt(doing, lambda: write(folder)):
            self.folders.append(folder)
        return succeeded


def _model_stages(job: _Job, stages: Stages) -> None:
    def write_solids(folder: Path) -> None:
        from boltcad.geometry import export

        export(job.result, folder, helical=stages.helical)

    def write_fields(folder: Path) -> None:
        from boltcad.fea import export

        export(job.result, folder, formats=("vtu", *stages.formats))

    if stages.cad and not job.stage("cad", "Building the solids", write_solids):
        return
    if stages.fea and job.attempt("Solving the finite elements", lambda: verify(job.result)):
        for model in stages.models:
            job.attempt(f"Solving the {model} model", partial(verify, job.result, [model]))
        job.stage("fea", "Writing the fields", write_fields)


def verify(result: Result, models: Iterable[str] = ()) -> Result:
    from boltcad.fea import verify

    return verify(result, models=tuple(models))
