"""`boltcad check` and `boltcad run`."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from boltcad._base.errors import InputError
from boltcad._base.files import file_stem, write_text
from boltcad._base.names import distinct
from boltcad._input.joints import load
from boltcad._kinds.analysis import sized_joint
from boltcad._run import checking
from boltcad._run.case_table import refuse_table_name, write_tables
from boltcad._run.pipeline import Stages, produce
from boltcad._run.reporting import write_report
from boltcad._run.sweeps.plan import plan
from boltcad._sheet.result import Result

from .console import print_json, stage_progress, tell
from .options import Files, Json, Loads, Models, Scheduler, Strict, Workers, added_models
from .summary import print_summary
from .sweep import run_jobs


class Format(StrEnum):
    INP = "inp"
    MSH = "msh"


def check(
    files: Files,
    loads: Loads = None,
    table: Annotated[
        Path | None, typer.Option(help="With --loads: write a row for each case, as .csv or .xlsx.")
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Write the analytic part of the report, as HTML.")] = None,
    save: Annotated[Path | None, typer.Option(help="Write a joint file with all that was sized filled in.")] = None,
    strict: Strict = False,
    json: Json = False,
) -> None:
    """Size what is "auto" and make the checks. Several files get one summary, and may share --loads."""
    if table and not loads:
        raise InputError("--table writes a row for each load case, so it needs --loads")
    if table:
        refuse_table_name(table)
    names = distinct(file_stem(file.stem) for file in files)
    reports, saves = _one_each(report, names), _one_each(save, names)
    _refuse_overwriting([*files, loads], {"--table": [table] if table else [], "--report": reports, "--save": saves})
    if len(files) > 1:
        from boltcad._run.structure import check_structure

        from .structure import print_structure

        structure = check_structure(files, loads, strict)
        _write(structure.results, table, reports, saves)
        if json:
            print_json(structure.to_dict())
        else:
            print_structure(structure)
        raise typer.Exit(0 if structure.ok else 1)
    result = _checked(files[0], loads, strict)
    _write({"": result}, table, reports, saves)
    _show(result, json)
    raise typer.Exit(0 if result.ok else 1)


def _checked(file: Path, loads: Path | None, strict: bool) -> Result:
    joint = load(file)
    with _solving(file, loads) if joint.kind == "connection" else nullcontext():
        if not (loads and joint.load_table.elements):
            return checking.check(joint, loads=loads, strict=strict)
    from boltcad._input.tables.loads import LoadFile

    from .structure import unclaimed_text

    result = checking.check(joint, loads=(source := LoadFile(loads)), strict=strict)
    if source.unclaimed:
        tell(unclaimed_text(source.unclaimed))
    return result


@contextmanager
def _solving(file: Path, loads: Path | None) -> Iterator[None]:
    """With progress, and with the cases of a table kept beside it until all is done."""
    from boltcad._base.journal import journalled

    path = loads and loads.parent / f".{loads.name}.{file.stem}.boltcad-cases.jsonl"
    try:
        with journalled(path) if path else nullcontext(), stage_progress():
            yield
    except KeyboardInterrupt:
        if path and path.exists():
            tell(f"Interrupted. The finished cases are kept in {path}: run the same command to resume.")
        raise


def _one_each(path: Path | None, joints: list[str]) -> list[Path]:
    """With several joints, each adds its name to the file's."""
    if path is None:
        return []
    return [path.parent / f"{path.stem}-{name}{path.suffix}" for name in joints] if joints[1:] else [path]


def _write(results: dict[str, Result], table: Path | None, reports: list[Path], saves: list[Path]) -> None:
    if table:
        write_tables(results, table)
    for result, path in zip(results.values(), reports, strict=False):
        write_report(result, path)
    for result, path in zip(results.values(), saves, strict=False):
        write_text(path, sized_joint(result).to_toml(folder=path.parent))


def run(
    files: Files,
    out: Annotated[Path, typer.Option(help="The folder for the files.")] = Path("out"),
    loads: Loads = None,
    models: Models = None,
    export: Annotated[
        list[Format] | None, typer.Option(help="Also write the models for other solvers; may be repeated.")
    ] = None,
    helical: Annotated[bool, typer.Option("--helical", help="Cut real threads on bolts and nuts.")] = False,
    no_cad: Annotated[bool, typer.Option("--no-cad", help="Write no CAD files.")] = False,
    no_fea: Annotated[bool, typer.Option("--no-fea", help="Skip the finite elements.")] = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write no report.")] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    strict: Strict = False,
    json: Json = False,
) -> None:
    """Check, build, mesh, solve and report. Several files get a folder each, and one table."""
    formats = [name.value for name in export or ()]
    stages = Stages(not no_cad, not no_fea, added_models(models), not no_report, helical, formats)
    if len(files) > 1 or scheduler:
        run_jobs(plan(files, {}, stages, loads, out, always_write=True, strict=strict), out, workers, scheduler, json)
    checked = _checked(files[0], loads, strict)
    with stage_progress() as progress:
        result, failure = produce(checked, out, stages, progress)
    _show(result, json)
    tell(f"The files are in {out}")
    if failure:
        raise failure
    raise typer.Exit(0 if result.ok else 1)


def _show(result: Result, json: bool) -> None:
    if json:
        print_json(result.to_dict())
    else:
        print_summary(result)


def _refuse_overwriting(inputs: list[Path | None], outputs: dict[str, list[Path]]) -> None:
    taken = [path.resolve() for path in inputs if path]
    for flag, path in ((flag, path) for flag, paths in outputs.items() for path in paths):
        if path.resolve() in taken:
            raise InputError(f"{flag} would overwrite {path}, which this command also uses; choose another name")
        taken.append(path.resolve())
