"""The finished rows of a sweep, written as they come, so that an interrupted one resumes."""

from contextlib import suppress
from pathlib import Path

from boltcad._base.files import writing
from boltcad._base.journal import append, entries
from boltcad._run.output import is_whole

from .jobs import FAILS, PASSES, Job, Row


class Journal:
    def __init__(self, folder: Path | None) -> None:
        self.path = folder / ".boltcad-sweep.jsonl" if folder else None
        self.rows: dict[str, Row] = {}
        if not self.path:
            return
        with writing(self.path.parent):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch()
        latest: dict[object, str] = {}
        for entry in entries(self.path):
            with suppress(LookupError, TypeError):
                # A folder holds only the files of the last job that wrote to it.
                if folder_name := entry["folder"]:
                    self.rows.pop(latest.get(folder_name, ""), None)
                    latest[folder_name] = entry["job"]
                if entry["row"].get("status") in (PASSES, FAILS):
                    self.rows[entry["job"]] = entry["row"]

    def finished(self, job: Job) -> Row | None:
        """The job's row from an earlier sweep, if it came to a verdict and its files are still there."""
        if job.folder and not is_whole(job.folder):
            return None
        return self.rows.get(job.identity()) if self.rows else None

    def add(self, job: Job, row: Row) -> None:
        if self.path:
            entry = {"job": job.identity(), "folder": job.folder and job.folder.name, "row": row}
            with writing(self.path):
                append(self.path, entry)
